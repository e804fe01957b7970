-- The field `native` of a b-rule or a cost claims that the core can do its work. These tests
-- compare the two on sample inputs. A small test runs before a claim is first relied on, so that an
-- edited copy of a shipped definition is not taken for the original; `check` runs a larger one.
local algebra = require "furca.definitions.algebra"
local core = require "furca.core"
local cost = require "furca.definitions.cost"
local errors = require "furca.base.errors"
local pricer = require "furca.binarize.pricer"
local random = require "furca.base.random"
local rule = require "furca.grammar.rule"
local side = require "furca.binarize.side"
local term = require "furca.terms.term"
local text = require "furca.base.text"

local claims = {}

---@class furca.Effort
---@field arity integer up to which symbols are tried
---@field rules integer how many sample rules of each rank

---@type furca.Effort
local FIRST_USE = { arity = 5, rules = 2 }

--- The most children for which all bracketings, or all merges, are listed.
local MOST_BRACKETED, MOST_MERGED = 9, 7
claims.MOST_BRACKETED = MOST_BRACKETED

---@param subject furca.BRule
---@param arity integer
---@param ground boolean[]
---@return string? cause
local function test_concatenation(subject, arity, ground)
  local symbol, wanted = "con" .. arity, term.bracketings(1, arity)
  local terms = subject:terms(symbol, arity, ground)
  if not terms then
    return arity > 2 and ("it keeps %s as it is"):format(symbol) or nil
  end
  for _, bracketing in ipairs(wanted) do
    if not terms:contains(bracketing) then
      return ("it does not offer %s"):format(bracketing)
    end
  end
  if terms:count_trees() ~= #wanted then
    return ("it offers more for %s than its bracketings"):format(symbol)
  end
  return nil
end

---@param subject furca.BRule
---@param meaning furca.Algebra
---@param effort furca.Effort
---@return string? cause
local function test_bracketings(subject, meaning, effort)
  if not meaning.associative then
    return ("the algebra %s is not associative"):format(meaning.name)
  end
  for arity = 2, math.min(effort.arity, MOST_BRACKETED) do
    local cause = test_concatenation(subject, arity, {})
      or arity == 4 and test_concatenation(subject, arity, { [2] = true })
    if cause then
      return cause
    end
  end
  return nil
end

--- An LCFRS rule whose children have one or two components, with some words among them.
---@param algebra_name string
---@param rank integer
---@param draw fun(n: integer): integer
---@return furca.Rule
local function sample_rule(algebra_name, rank, draw)
  local items, children = { "a", "b" }, {}
  for child = 1, rank do
    children[child] = "B" .. child
    for component = 1, draw(2) do
      table.insert(items, draw(#items + 1), { child, component })
    end
  end
  local split = draw(#items)
  local components = { table.move(items, 1, split, 1, {}) }
  if split < #items then
    components[2] = table.move(items, split + 1, #items, 1, {})
  end
  return rule.new {
    lhs = "A",
    children = children,
    terms = { core.tuple(components) },
    interpretations = { { name = "string", algebra = algebra_name } },
  }
end

--- The first sample rule on which the definition and the core differ, as its term.
---@param algebra_name string
---@param effort furca.Effort
---@param describe fun(sample: furca.Rule, natively: boolean): string
---@return furca.Term?
local function first_difference(algebra_name, effort, describe)
  local draw = random.new(1)
  for rank = 3, math.min(effort.arity, MOST_MERGED) do
    for _ = 1, effort.rules do
      local sample = sample_rule(algebra_name, rank, draw)
      if describe(sample, true) ~= describe(sample, false) then
        return sample.terms[1]
      end
    end
  end
  return nil
end

---@param sample furca.Rule
---@param sides table a setup for the core
---@return string
local function describe_result(sample, sides)
  local found = core.binarize(sample, sides, true)
  local terms = text.map(found.rules or {}, function(made)
    return tostring(term.new(made.lhs, made.terms))
  end)
  return ("%s %s %s"):format(found.outcome, found.cost, table.concat(terms, " "))
end

---@param subject furca.BRule
---@param meaning furca.Algebra
---@param effort furca.Effort
---@return string? cause
local function test_merges(subject, meaning, effort)
  if algebra.native_of(meaning.name) ~= "tuple" then
    return ("the algebra %s is not one of tuples"):format(meaning.name)
  end
  local differing = first_difference(meaning.name, effort, function(sample, natively)
    local only = side.new(subject, sample, 1, false)
    only.native = natively and subject.native or nil
    local _, shared = core.variable_trees(sample, { only })
    local described = shared:rtg():count_trees()
    if subject.native == "merges" then -- only the search for a cheapest tree builds these terms
      local sides = { only, objective = "complexity", by_maximum = true }
      sides.price = pricer.new(sample, {}, cost.NATIVE.complexity)
      return described .. describe_result(sample, sides)
    end
    return described .. describe_result(sample, { only })
  end)
  return differing and ("it does not merge %s as the core does"):format(differing)
end

--- Why the b-rule's claim is false for this algebra, or nil if the test finds no fault.
---@param subject furca.BRule one with the field `native`
---@param meaning furca.Algebra
---@param effort furca.Effort
---@return string? cause
function claims.test_brule(subject, meaning, effort)
  if subject.merges_down then
    return "its boxes merge down"
  end
  local test = subject.native == "bracketings" and test_bracketings or test_merges
  return test(subject, meaning, effort)
end

--- The prices of all forks of a rule.
---@param priced furca.Cost
---@param sample furca.Rule
---@return string
local function describe_prices(priced, sample)
  local price, prices = pricer.new(sample, {}, priced), {}
  for left = 1, (1 << sample.rank) - 1 do
    for right = 1, (1 << sample.rank) - 1 do
      if left & right == 0 and left & -left < right & -right then
        prices[#prices + 1] = ("%g"):format(price(sample, left, right))
      end
    end
  end
  return table.concat(prices, " ")
end

--- Why the cost's claim is false, or nil if the test finds no fault.
---@param subject furca.Cost one with the field `native`
---@param effort furca.Effort
---@return string? cause
local function test_cost(subject, effort)
  local known = cost.NATIVE[subject.native]
  if subject.combine ~= known.combine then
    return ('its combine is not "%s"'):format(known.combine)
  elseif subject.price == known.price then
    return nil
  end
  local differing = first_difference("tuple", effort, function(sample, natively)
    return describe_prices(natively and known or subject, sample)
  end)
  return differing and ("it does not price the forks of %s as the core does"):format(differing)
end

--- For each definition and algebra, whether the claim has passed its first test.
---@type table<table, table<any, boolean>>
local verdicts = setmetatable({}, { __mode = "k" })

---@param definition furca.BRule|furca.Cost
---@param key any what else the verdict depends on
---@param what string
---@param test fun(): string?
---@return string? native
local function tested_claim(definition, key, what, test)
  if not definition.native then
    return nil
  end
  verdicts[definition] = verdicts[definition] or {}
  if verdicts[definition][key] == nil then
    local cause = test()
    verdicts[definition][key] = cause == nil
    if cause then
      errors.notice("the field native of %s %s is ignored, since %s", what, definition.name, cause)
    end
  end
  return verdicts[definition][key] and definition.native or nil
end

--- The b-rule's field `native`, if it passes the small test.
---@param subject furca.BRule
---@param meaning furca.Algebra
---@return string?
function claims.of_brule(subject, meaning)
  return tested_claim(subject, meaning, "the b-rule", function()
    return claims.test_brule(subject, meaning, FIRST_USE)
  end)
end

--- The cost's field `native`, if it passes the small test.
---@param subject furca.Cost
---@return string?
function claims.of_cost(subject)
  return tested_claim(subject, true, "the cost", function()
    return test_cost(subject, FIRST_USE)
  end)
end

return claims
