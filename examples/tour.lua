-- One rule through five papers: where (2,4,1,3) fails, how to get round that, and what it costs.
-- Run it with: furca examples/tour.lua
local furca = require "furca"

local RULE = "(2,4,1,3)"

local function heading(title)
  print(("\n%s\n%s"):format(title, ("-"):rep(utf8.len(title))))
end

--- The rule with children that derive any pair of strings of x, and pairs to parse with it.
local rules, inputs = { "A -> B C D E, C E B D" }, {}
for name in ("BCDE"):gmatch "." do
  for _, right in ipairs { "x, x", "x N, N", "N, x N" } do
    rules[#rules + 1] = name .. " -> " .. right:gsub("N", name)
  end
end
for length = 4, 7 do
  inputs[#inputs + 1] = ("x "):rep(length) .. "||| " .. ("x "):rep(length)
end

print "The rule puts B C D E in the order C E B D."

heading "Algorithm 1 finds no binarization (Büchse, Koller and Vogler 2013)"
print(furca.explain(RULE))

heading "Shift-reduce gets stuck (Zhang, Huang, Gildea and Knight 2006)"
print(furca.step(RULE, { method = "shift-reduce" }))

heading "No forest helps (Zhang, Fang, Xu and Wu 2011)"
local extracted = furca.extract {
  trees = "(A (B b) (C c) (D d) (E e))",
  target = { "c e b d" },
  align = { "0-2 1-0 2-3 3-1" },
  forest = "cyk-inf",
  compose = 1,
}
print "Each span gets a node, but no new node has a translation of its own."
print "So each rule for A keeps all four children:"
for _, rule in ipairs(extracted.rules) do
  if rule.lhs == "A" then
    print("  " .. rule:format())
  end
end

heading "It binarizes as an LCFRS of fan-out 3 (Gómez-Rodríguez and Satta 2009)"
print(furca.binarize(RULE, { minimize = "fanout" }))
local payoff = furca.payoff(furca.grammar { rules = rules }, inputs, { minimize = "fanout" })
print("\nThe work of parsing two strings of each length:\n" .. tostring(payoff))
print "Guessing where the gap is costs more at these lengths. But the work grows more slowly."

heading "A (2,2)-BRCG captures its alignment, by copying (Søgaard 2008)"
local clauses = furca.induce(RULE)
local parse = furca.parse(clauses, "B C D E ||| C E B D")
print(parse)

heading "Parsing a pair of n words takes time of the order of"
print(("  n^%d  with the rule as it is"):format(payoff.exponent.written))
print(("  n^%d   as an LCFRS, which has the same derivations"):format(payoff.exponent.binarized))
print(("  n^%d   as a (2,2)-BRCG, which has the same alignment"):format(parse.exponent))
