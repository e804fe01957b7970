-- The parser against listing all derivations, on seeded random grammars, as written and binarized.
local furca = require "furca"
local support = require "support"
local text = require "furca.base.text"

local random = require("furca.base.random").new(2008)

local function shuffle(list)
  return require("trees").shuffle(random, list)
end

--- The children in some order, each with `fanouts[j]` components, among a few words.
local function random_items(fanouts)
  local items = {}
  for j, fanout in ipairs(fanouts) do
    for component = 1, fanout do
      items[#items + 1] = { j, component }
    end
  end
  for _ = 1, random(0, 2) do
    items[#items + 1] = random(2) == 1 and "a" or "b"
  end
  return shuffle(items)
end

local function random_string(fanouts)
  return furca.concat(text.map(random_items(fanouts), function(item)
    return type(item) == "table" and furca.variable(item[1]) or furca.word(item)
  end))
end

local KINDS = {
  cfg = function(fanouts)
    return { random_string(fanouts) }
  end,
  scfg = function(fanouts)
    return { random_string(fanouts), random_string(fanouts) }
  end,
  lcfrs = function(fanouts, own)
    local components, items = { {}, own == 2 and {} or nil }, random_items(fanouts)
    local cut = own == 2 and random(0, #items) or #items
    for n, item in ipairs(items) do
      table.insert(components[n <= cut and 1 or 2], item)
    end
    return { furca.tuple(components) }
  end,
}

--- A state uses only later ones, so the language is finite.
local function random_grammar(kind)
  local rules, fanout = {}, { 1, kind == "lcfrs" and 2 or 1, kind == "lcfrs" and random(2) or 1 }
  for state = 1, 3 do
    for _ = 1, 2 do
      local children, fanouts = {}, {}
      for j = 1, state == 3 and 0 or random(0, state == 1 and 4 or 2) do
        local child = random(state + 1, 3)
        children[j], fanouts[j] = "Q" .. child, fanout[child]
      end
      rules[#rules + 1] = {
        lhs = "Q" .. state,
        children = children,
        terms = KINDS[kind](fanouts, fanout[state]),
        weight = random(9) / 10,
      }
    end
  end
  return furca.grammar { formalism = kind, rules = rules }
end

--- For each input that the grammar has: its count, its summed weight and its best weight.
local function listed(grammar, sides)
  local found = {}
  for _, derivation in ipairs(grammar:derivations(2000)) do
    local parts = {}
    for i = 1, sides do
      local value = derivation.values[i]
      parts[i] = type(value) == "table" and table.concat(value[1], " ") or value
    end
    local input = table.concat(parts, " ||| ")
    local own = found[input] or { count = 0, inside = 0, best = derivation.weight }
    found[input], own.count, own.inside = own, own.count + 1, own.inside + derivation.weight
  end
  return found
end

describe(
  "counts and weights are those of all derivations, as written and binarized, for",
  function()
    for _, case in ipairs { { "cfg", 1 }, { "scfg", 1 }, { "scfg", 2 }, { "lcfrs", 1 } } do
      it(("%s on %d sides"):format(case[1], case[2]), function()
        local compared = 0
        for _ = 1, 25 do
          local grammar = random_grammar(case[1])
          local found = grammar:count() <= 2000 and listed(grammar, case[2]) or {}
          local parsers = { furca.parser(grammar), furca.parser((furca.binarize(grammar))) }
          local inputs = shuffle(text.sorted_keys(found))
          table.insert(inputs, 1, case[2] == 1 and "b a b" or "a b ||| b")
          for _, input in ipairs(next(found) and table.move(inputs, 1, 6, 1, {}) or {}) do
            local expected, context =
              found[input] or { count = 0, inside = 0 }, input .. "\n" .. tostring(grammar)
            for _, parser in ipairs(parsers) do
              local parse = parser:parse(input)
              assert.equal(expected.count, parse.count, context)
              assert.near(expected.inside, parse.inside, 1e-9, context)
              assert.near(expected.best or 0, parse.best and parse.best.weight or 0, 1e-12, context)
              assert.equal(expected.count, parse.chart:count(), context)
            end
            compared = compared + 1
          end
        end
        assert.is_true(compared > 80)
      end)
    end
  end
)

describe("with recursion, empty rules and cycles", function()
  it("the parser's own binarization, furca's, and none at all agree", function()
    local parsed = 0
    for _ = 1, 40 do
      local rules = { "S -> 'a' [0.3]", "T -> 'b' [0.3]" }
      for n = 3, 6 do
        local right = {}
        for j = 1, random(0, 4) do
          right[j] = ({ "S", "T", "S", "'a'", "'b'" })[random(5)]
        end
        rules[n] = ("%s -> %s [0.1]"):format(
          random(2) == 1 and "S" or "T",
          table.concat(right, " ")
        )
      end
      local grammar, inputs =
        support.grammar("cfg", table.unpack(rules)), { "", "a", "a b", "a a b a", "b a a a a" }
      assert.is_true(furca.payoff(grammar, inputs).equal, tostring(grammar))
      local binary = furca.parse(furca.binarize(grammar), inputs)
      for n, parse in ipairs((furca.parse(grammar, inputs))) do
        assert.equal(parse.count, binary[n].count)
        assert.near(parse.inside, binary[n].inside, 1e-8)
        parsed = parsed + (parse.parsed and 1 or 0)
      end
    end
    assert.is_true(parsed > 60)
  end)
end)
