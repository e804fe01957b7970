-- A rule's home: the grammar that it comes from, which tells what its children derive, and of which
-- sorts.
--
-- A rule does not point to its grammar, but it shares the grammar's list of interpretations. So that
-- list is the key by which the grammar is found.
local algebra = require "furca.definitions.algebra"
local signature = require "furca.definitions.signature"
local text = require "furca.base.text"

local home = {}

---@class furca.Home
---@field rules? furca.Rule[]
---@field by_state table<furca.Algebra, table<string, furca.Sorts>>[] for each interpretation

---@type table<furca.Interpretation[], furca.Home>
local homes = setmetatable({}, { __mode = "k" })

--- Has the algebra of some interpretation sorts?
---@param head { interpretations: furca.Interpretation[] }
---@return boolean
function home.has_sorts(head)
  for _, side in ipairs(head.interpretations) do
    if algebra.named(side.algebra).signature.has_sorts then
      return true
    end
  end
  return false
end

--- From now on, the rules of this grammar know their home.
---@param grammar furca.Grammar
function home.remember(grammar)
  for _, side in ipairs(grammar.interpretations) do
    if algebra.is_assignable(side.algebra) then -- strings, trees and tuples need none
      homes[grammar.interpretations] = { rules = grammar.rules, by_state = {} }
    end
  end
end

--- Rules with the `copy` of some interpretations belong to the same grammar.
---@param interpretations furca.Interpretation[]
---@param copy furca.Interpretation[]
function home.share(interpretations, copy)
  homes[copy] = homes[interpretations] or homes[copy]
end

--- The rules of the grammar that a rule, or a grammar of some such rules, comes from.
---@param head { interpretations: furca.Interpretation[] }
---@return furca.Rule[]?
function home.rules_of(head)
  return homes[head.interpretations] and homes[head.interpretations].rules
end

--- For a made-up rule with one interpretation: its children have these sorts.
---@param rule furca.Rule
---@param of_children table<integer, furca.Sorts>
function home.assume_sorts(rule, of_children)
  local by_state = {}
  for j, child in ipairs(rule.children) do
    by_state[child] = of_children[j]
  end
  local meaning = algebra.named(rule.interpretations[1].algebra)
  homes[rule.interpretations] = { by_state = { { [meaning] = by_state } } }
end

---@param by_state table<string, furca.Sorts>
---@param children string[]
---@return table<integer, furca.Sorts>
local function look_up(by_state, children)
  local found = {}
  for j, child in ipairs(children) do
    found[j] = by_state[child]
  end
  return found
end

--- Both lists of sorts as one, or nil if either is unknown or there are too many.
---@param known? furca.Sorts
---@param more? furca.Sorts
---@return furca.Sorts?
local function union(known, more)
  if not known or not more then
    return nil
  end
  local all = {}
  for _, list in ipairs { known, more } do
    for _, sort in ipairs(list) do
      all[sort] = true
    end
  end
  all = text.sorted_keys(all)
  return #all <= signature.MOST_SORTS and all or nil
end

--- Each state starts without sorts, and gains those of its rules until none changes. The sorts of a
--- state without rules are unknown, and so are those of one that derives nothing.
---@param rules furca.Rule[]
---@param i integer
---@param meaning furca.Algebra
---@return table<string, furca.Sorts>
local function infer(rules, i, meaning)
  local by_state, users, agenda, is_waiting = {}, {}, {}, {}
  for r, rule in ipairs(rules) do
    agenda[r], is_waiting[rule], by_state[rule.lhs] = rule, true, {}
    for _, child in ipairs(rule.children) do
      users[child] = users[child] or {}
      table.insert(users[child], rule)
    end
  end
  for _, rule in ipairs(agenda) do
    is_waiting[rule] = false
    local known = by_state[rule.lhs]
    local found = known
      and meaning.signature:sorts_of(rule.terms[i], look_up(by_state, rule.children))
    local all = union(known, found)
    by_state[rule.lhs] = all
    if known and (not all or #all > #known) then
      for _, user in ipairs(users[rule.lhs] or {}) do
        if not is_waiting[user] then
          agenda[#agenda + 1] = user
          is_waiting[user] = true
        end
      end
    end
  end
  for state, found in pairs(by_state) do
    by_state[state] = found[1] and found
  end
  return by_state
end

--- The sorts that each child may have, as far as the rule's grammar tells.
---@param rule furca.Rule
---@param i integer an interpretation
---@return table<integer, furca.Sorts>
function home.sorts_of_children(rule, i)
  local source, meaning =
    homes[rule.interpretations], algebra.named(rule.interpretations[i].algebra)
  if not source or not meaning.signature.has_sorts then
    return {}
  end
  source.by_state[i] = source.by_state[i] or {}
  local by_algebra = source.by_state[i]
  by_algebra[meaning] = by_algebra[meaning] or infer(source.rules or {}, i, meaning)
  return look_up(by_algebra[meaning], rule.children)
end

--- The place of a rule's whole term, whose children are the rule's.
---@param rule furca.Rule
---@param i integer
---@return furca.Place
function home.place_of(rule, i)
  return {
    ground = text.map(rule.children, function()
      return false
    end),
    possible_sorts = function()
      return home.sorts_of_children(rule, i)
    end,
    rule = function()
      return rule
    end,
  }
end

return home
