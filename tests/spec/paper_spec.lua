-- The figures of Büchse, Koller and Vogler (2013), and the counts of Zhang et al. (2006).
local furca = require "furca"
local support = require "support"

local term = furca.term

local function texts(items, view)
  local list = {}
  for n, item in ipairs(items) do
    list[n] = tostring(view and view(item) or item)
  end
  table.sort(list)
  return list
end

describe("the 2013 paper:", function()
  local grammar = furca.read "examples/fig2.irtg"
  local result = furca.binarize(grammar.rules[1])
  local run = result.stepper

  it("Fig. 2 is the same IRTG in both notations", function()
    assert.equal(term "con3(x1,x2,x3)", grammar.rules[1].terms[1])
    assert.equal(term "con4(x3,a,x1,x2)", grammar.rules[1]:term "target")
    assert.equal(grammar, furca.read "examples/fig2.furca")
  end)

  it("Fig. 3: the one derivation gives bcd and dabc", function()
    local derivation = grammar:derivations(5)[1]
    assert.equal(1, grammar:count())
    assert.equal(term "alpha(alpha1,alpha2,alpha3)", derivation.tree)
    assert.same({ "con3(b,c,d)", "con4(d,a,b,c)" }, texts(derivation.terms))
    assert.equal("b c d", derivation.values.source)
    assert.equal("d a b c", derivation.values.target)
    assert.equal(derivation, grammar:evaluate "alpha(alpha1,alpha2,alpha3)")
    assert.equal(term "con4(d,a,b,x1)", grammar:homomorphism "target" "alpha(alpha1,x1,alpha3)")
  end)

  it("Fig. 4: two binary rules", function()
    local top, virtual = table.unpack(result.rules)
    assert.equal(2, #result.rules)
    assert.same({ "A", virtual.lhs, "D" }, { top.lhs, table.unpack(top.children) })
    assert.same({ "B", "C" }, virtual.children)
    assert.same({ "con2(con2(x2,a),x1)", "con2(x1,x2)" }, texts(top.terms))
    assert.same({ "con2(x1,x2)", "con2(x1,x2)" }, texts(virtual.terms))
    assert.is_true(furca.verify("examples/fig2.furca", "examples/fig4.furca").equivalent)
  end)

  it("Fig. 5: binary terms, variable trees, the shared one, and ξ", function()
    assert.same(
      { "con2(con2(x1,x2),x3)", "con2(x1,con2(x2,x3))" },
      texts((run:get("G", 1):kbest(9)))
    )
    assert.equal(5, run:get("G", 2):count())
    assert.same(
      { "((x1 x2) x3)", "(x1 (x2 x3))" },
      texts(run:get("G'", 1):kbest(9), furca.variable_tree)
    )
    assert.same(
      { "((x1 x2) x3)", "((x1 x3) x2)" },
      texts(run:get("G'", 2):kbest(9), furca.variable_tree)
    )
    assert.same({ "((x1 x2) x3)" }, texts(run:get("Gv"):kbest(9), furca.variable_tree))
    assert.equal(term "α′(α″(x1,x2),x3)", run:get "xi")
  end)

  it("G′2 is the paper's grammar, with 6 states and 7 rules", function()
    assert.same({ 6, 7 }, { #run:get("G'", 2):states(), #run:get("G'", 2) })
  end)

  it("Fig. 6: t2 and its boxes", function()
    assert.equal(term "con2(con2(x3,a),con2(x1,x2))", run:get("t", 2))
    assert.is_true(run:get("G''", 2):contains(run:get("t", 2)))
    assert.equal(3, run:get("G''", 2):count())
    local boxes = run:get("boxes", 2)
    assert.equal(
      run:get("t", 2),
      furca.homomorphism { ["α′"] = boxes[1], ["α″"] = boxes[2] }(run:get "xi")
    )
  end)

  it("Figs. 7 to 9: the virtual nonterminal derives a sequence of two trees", function()
    local transducer = furca.read "examples/fig7.furca"
    local rule = transducer.rules[1]
    assert.same({ "NNP", "JJ", "NN" }, rule.children)
    assert.equal(term [[NP(con3(NP(con3(DT(the(con0)),x1,POS("'s"(con0)))),x2,x3))]], rule.terms[1])
    assert.equal(term "con5(das,x2,x3,der,x1)", rule.terms[2])
    local top, virtual = table.unpack(furca.binarize(rule).rules)
    assert.same({ "NNP", virtual.lhs }, top.children)
    assert.same({ "JJ", "NN" }, virtual.children)
    assert.same({ "con2(x1,x2)", "con2(x1,x2)" }, texts(virtual.terms))
    assert.same({
      "NP(NP(DT(the) NNP(Commission) POS('s)) JJ(strategic) NN(plan)) | das langfristige Programm der Kommission @ 1",
    }, support.language((furca.binarize(transducer))))
  end)

  it("construction (ii) admits no variable tree that no term has", function()
    furca.algebra { name = "paper-free", eval = tostring }
    furca.brule {
      name = "two-terms",
      algebra = "paper-free",
      expand = function(symbol)
        return symbol == "f"
            and { "g(g(g(x1,x2),x3), g(x4,g(x5,x6)))", "g(g(x1,g(x2,x3)), g(g(x4,x5),x6))" }
          or nil
      end,
    }
    local function binarize(other)
      return furca.binarize(furca.rule {
        lhs = "A",
        children = { "B", "B", "B", "B", "B", "B" },
        terms = { "f(x1,x2,x3,x4,x5,x6)", other },
        interpretations = {
          { name = "a", algebra = "paper-free" },
          { name = "b", algebra = "paper-free" },
        },
      })
    end
    local mixed = binarize "g(g(g(x1,x2),x3),g(g(x4,x5),x6))"
    assert.same({ { 2, 1 }, 0 }, { mixed:counts() })
    assert.is_false(mixed.binarized)
    assert.is_true(binarize("g(g(x1,g(x2,x3)),g(g(x4,x5),x6))").binarized)
  end)
end)

describe("permutations:", function()
  it("of length 1 to 8, 1, 2, 6, 22, 90, 394, 1806 and 8558 binarize", function()
    local counts = {}
    for n = 1, 8 do
      local lines, source = {}, ("[X] "):rep(n)
      support.each_permutation(n, function(order)
        lines[#lines + 1] = ("[X] ||| %s||| [%s]"):format(source, table.concat(order, "] ["))
      end)
      local stats = furca.stats(furca.grammar(table.concat(lines, "\n")))
      counts[n] = stats.rules - stats.suprabinary + stats.binarizable
    end
    assert.same({ 1, 2, 6, 22, 90, 394, 1806, 8558 }, counts)
  end)

  it("2413 and 3142 are the only unbinarizable ones of four", function()
    local failures = {}
    support.each_permutation(4, function(order)
      failures[#failures + 1] = not furca.binarize(table.concat(order, " ")).binarized
          and table.concat(order)
        or nil
    end)
    assert.same({ "2413", "3142" }, texts(failures))
  end)

  it("ties go to the left-heavy tree", function()
    assert.equal("(((x1 x2) x3) x4)", tostring(furca.binarize("(1,2,3,4)").variable_tree))
    assert.equal("((x1 ((x2 x3) x4)) x5)", tostring(furca.binarize("(5,2,3,4,1)").variable_tree))
  end)
end)

describe("the examples:", function()
  it("figures.lua prints the figures", function()
    local result = support.run { "examples/figures.lua" }
    assert.equal(0, result.status)
    support.has(
      result.out,
      "A  → ⟨A′ D, D a A′⟩\nA′ → ⟨B C, B C⟩",
      "ξ = α′(α″(x1,x2),x3)",
      "NP′ = x1:JJ x2:NN → x1 x2"
    )
  end)

  it("commutative.lua binarizes (2,4,1,3) into bags, and not into strings", function()
    local result = support.run { "examples/commutative.lua" }
    support.has(
      result.out,
      "has no binarization",
      "target allows 15, they share 5",
      "inlining 2 virtual rules"
    )
  end)

  it("every grammar binarizes to the same language", function()
    for name in require("lfs").dir "examples" do
      if name:find "%.furca$" or name:find "%.irtg$" or name:find "cfg$" then
        local grammar = furca.read("examples/" .. name)
        local binary = furca.binarize(grammar)
        assert.is_true(furca.verify(grammar, binary).equivalent, name)
        assert.equal(grammar:count(), binary:count())
      end
    end
  end)
end)
