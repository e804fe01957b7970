-- Algorithm 1 against brute force, on seeded random input.
local brute = require "brute"
local furca = require "furca"
local seeded = require("furca.base.random").new
local support = require "support"

local function agree(rule, options, sets)
  local result, shared = furca.binarize(rule, options), brute.intersect(sets)
  local allowed, count = result:counts()
  local context = rule:as_irtg()
  for i, set in ipairs(sets) do
    assert.equal(brute.size(set), allowed[i], context)
  end
  assert.equal(brute.size(shared), count, context)
  assert.equal(
    brute.left_heavy(shared),
    result.variable_tree and tostring(result.variable_tree),
    context
  )
  assert.is_true(furca.verify(rule, result).equivalent, context)
  for i = 1, result.binarized and #sets or 0 do
    local selected = result.stepper:get("t", i)
    assert.equal(result.variable_tree, selected:variable_tree(), context)
    assert.is_true(result.stepper:get("G''", i):contains(selected), context)
  end
  return result.binarized
end

describe("Algorithm 1 finds what brute force finds", function()
  for _, as_written in ipairs { false, true } do
    it("on string and tree rules" .. (as_written and ", as written" or ""), function()
      local random, successes = seeded(as_written and 1 or 2), 0
      for _ = 1, 400 do
        local rule, sets = brute.rule(random, random(3, 6), random(3)), {}
        for i, term in ipairs(rule.terms) do
          sets[i] = brute.trees(term, as_written)
        end
        successes = successes + (agree(rule, { as_written = as_written }, sets) and 1 or 0)
      end
      assert.is_true(successes > 100 and successes < 350)
    end)
  end

  it("under random finite b-rules", function()
    local random, successes = seeded(3), 0
    for _ = 1, 40 do
      local expands =
        { brute.brule(random, "r1"), brute.brule(random, "r2"), brute.brule(random, "r3") }
      for _ = 1, 12 do
        local rule, sets, brules = brute.total_rule(random, random(3, 5), random(3)), {}, {}
        for i, term in ipairs(rule.terms) do
          sets[i], brules["i" .. i] = brute.trees_under(term, expands[i]), "r" .. i
        end
        successes = successes + (agree(rule, { brule = brules }, sets) and 1 or 0)
      end
    end
    assert.is_true(successes > 100 and successes < 420)
  end)
end)

describe("a grammar of random rules", function()
  local random, rules = seeded(4), {}
  local sides = { { name = "source", algebra = "tree" }, { name = "target", algebra = "string" } }
  for n = 1, 600 do
    local rank, children = random(1, 6), {}
    for j = 1, rank do
      children[j] = "B" .. random(2)
    end
    local terms = {
      brute.tree_term(random, brute.shuffled(random, rank)),
      brute.string_term(random, brute.shuffled(random, rank)),
    }
    rules[n] = furca.rule {
      lhs = "A",
      children = children,
      terms = terms,
      interpretations = sides,
      weight = n,
    }
  end
  local grammar = furca.grammar { rules = rules }

  it("binarizes in the batch path as each rule does alone, whatever the cache holds", function()
    local expected, seen = {}, {}
    for _, rule in ipairs(rules) do
      for n, made in ipairs(furca.binarize(rule).rules) do
        expected[#expected + 1] = (n == 1 or not seen[made.lhs]) and made or nil
        seen[made.lhs] = true
      end
    end
    assert.equal(furca.grammar { rules = expected }, (furca.binarize(grammar)))
  end)

  it("verifies, shared or not, in each format that holds it", function()
    for _, options in ipairs { { to = "irtg" }, { to = "furca" }, { to = "irtg", no_share = true } } do
      options.output = support.path()
      assert.is_true(furca.binarize(grammar, options).binarized > 50)
      assert.is_true(furca.verify(grammar, options.output).equivalent)
    end
  end)
end)
