-- Figs. 2 to 9 of Büchse, Koller and Vogler (2013), computed.
-- Run it with: furca examples/figures.lua
local furca = require "furca"

local function heading(title)
  print("\n" .. title)
end

local function list(label, rtg, view)
  local shown = {}
  for n, tree in ipairs((rtg:kbest(10))) do
    shown[n] = tostring(view and view(tree) or tree)
  end
  print(("  %s: %s"):format(label, table.concat(shown, "  ")))
end

local grammar = furca.grammar {
  formalism = "scfg",
  rules = { "A -> B C D, D a B C", "B -> b, b", "C -> c, c", "D -> d, d" },
}
print("Fig. 2: an IRTG that encodes an SCFG")
print(grammar.rules[1]:as_irtg())

heading("Fig. 3: a derivation tree, its semantic terms and their values")
local derivation = grammar:derivations(1)[1]
print(derivation)
print(("  %s  %s"):format(derivation.terms[1], derivation.terms[2]))

heading("Fig. 4: the binary rules")
local binarization = furca.binarize(grammar.rules[1])
print(binarization)

heading("Fig. 5: the outline of the algorithm")
local run = binarization.stepper
for i = 1, 2 do
  list("(b) binary terms " .. i, run:get("G", i))
  list("(c) variable trees " .. i, run:get("G'", i), furca.variable_tree)
end
print(("  (d) t1 = %s, t2 = %s"):format(run:get("t", 1), run:get("t", 2)))
print(("  (e) ξ = %s"):format(run:get("xi")))

heading("Fig. 6: t2, cut into boxes")
for _, box in ipairs(run:get("boxes", 2)) do
  print("  " .. tostring(box))
end

heading("Figs. 7 and 8: a tree-to-string rule, and the IRTG rule for it")
local rule = furca.rule [[NP(NP(DT(the) x1:NNP POS("'s")) x2:JJ x3:NN) -> das x2 x3 der x1]]
print(rule)
print(rule:as_irtg())

heading("Fig. 9: its binarization")
print(furca.binarize(rule))
