local furca = require "furca"
local support = require "support"

describe("a tree-adjoining grammar", function()
  it("derives strings and trees, and is written as it was read", function()
    local grammar = furca.read "examples/adjoining.furca"
    support.has(
      table.concat(support.language(grammar, 8), "\n"),
      "kim really likes cats | S(NP(kim) VP(ADV(really) VP(V(likes) NP(cats))))"
    )
    assert.equal("S(NP↓ VP@(V@(likes) NP↓))", grammar.rules[1]:format())
    assert.equal(grammar, furca.grammar(grammar:text "furca"))
    support.has(support.failure(furca.rule, "VP(NP* V↓)"), "label of its root")
  end)

  it("has its rank lowered where a node is too wide to binarize", function()
    local grammar = support.grammar("tag", "S(X(A↓ B↓) A↓ B↓ A↓)", "A(a)", "B(b)")
    local notices, lowered = support.notices(furca.binarize, grammar, { partial = true })
    assert.same({ "", 4 }, { notices, support.greatest_rank(lowered) })
    assert.same(support.language(grammar), support.language(lowered))
    support.has(furca.explain(grammar.rules[1]), "more than three children", "lowers the rank to 4")
  end)

  it("binarizes whatever its elementary trees, with the same language", function()
    local random = require("furca.base.random").new(1975)
    local function tree(depth, footed)
      if depth == 0 or depth < 3 and random(3) == 1 then
        return footed and "X*" or random(3) == 1 and "w" .. random(3) or "N↓"
      end
      local parts, count = {}, random(2)
      local foot = random(count)
      for j = 1, count do
        parts[j] = tree(depth - 1, footed and j == foot)
      end
      return ("%s(%s)"):format(random(2) == 1 and "A@" or "B", table.concat(parts, " "))
    end
    local suprabinary = 0
    for n = 1, 60 do
      local footed = n % 2 == 0
      local rule = ("X(%s %s)"):format(tree(2, footed), tree(2, false))
      local grammar =
        support.grammar("tag", footed and "S(X@(c))" or "S(X↓)", rule, "N(n)", "A(l A* r)")
      local binary, report = furca.binarize(grammar)
      assert.equal(0, report.left, rule)
      assert.same(support.language(grammar), support.language(binary))
      assert.is_true(furca.verify(grammar, binary).equivalent, rule)
      suprabinary = suprabinary + report.suprabinary
    end
    assert.is_true(suprabinary > 15, suprabinary)
  end)
end)
