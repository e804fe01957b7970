-- What one grammar of variable trees says of a forest: does it have a tree that holds all the parts?
--
-- A part is a binary tree over some variables. All that matters of it here is the set of states that
-- derive it, so a join only has to look at the states of its two halves.
local text = require "furca.base.text"

---@alias furca.States table<string, boolean>

---@class furca.Referee
---@field is_empty boolean it has no tree at all
---@field private start string
---@field private leaves furca.States[] for each variable
---@field private sets table<string, integer> the variables of each state, as bits
---@field private rules_of table<string, furca.RtgRule[]> the binary rules of each state
---@field private rules_over table<string, furca.RtgRule[]> the same, by their first child
---@field private forks? table<string, boolean> by the sets of their halves
local Referee = {}
Referee.__index = Referee

local referee = {}

---@param self furca.Referee
---@param state string
---@return integer
local function set_of(self, state)
  if not self.sets[state] then
    local children = self.rules_of[state][1].children
    self.sets[state] = set_of(self, children[1]) | set_of(self, children[2])
  end
  return self.sets[state]
end

---@param lists table<string, furca.RtgRule[]>
---@param key string
---@param rule furca.RtgRule
local function file_under(lists, key, rule)
  lists[key] = lists[key] or {}
  table.insert(lists[key], rule)
end

---@param trees furca.Rtg of variable trees, trimmed
---@return furca.Referee
function referee.new(trees)
  local self = { start = trees.start, is_empty = trees:is_empty(), leaves = {}, sets = {} }
  self.rules_of, self.rules_over = {}, {}
  for _, rule in ipairs(trees:rules()) do
    if rule.children[1] then
      file_under(self.rules_of, rule.state, rule)
      file_under(self.rules_over, rule.children[1], rule)
    else
      local variable = math.tointeger(rule.symbol:match("%d+"))
      self.leaves[variable] = self.leaves[variable] or {}
      self.leaves[variable][rule.state], self.sets[rule.state] = true, 1 << (variable - 1)
    end
  end
  return setmetatable(self, Referee)
end

---@param variable integer
---@return furca.States
function Referee:leaf(variable)
  return self.leaves[variable] or {}
end

--- The states that derive a fork, from those of its halves. The left half has the lowest variable.
---@param left furca.States
---@param right furca.States
---@return furca.States
function Referee:fork(left, right)
  local states = {}
  for state in pairs(left) do
    for _, rule in ipairs(self.rules_over[state] or {}) do
      states[rule.state] = states[rule.state] or right[rule.children[2]]
    end
  end
  return states
end

--- Has some tree all these parts as subtrees?
---@param parts table<integer, furca.States> by their variables; together they have all
---@return boolean
function Referee:admits(parts)
  local sets, known = text.sorted_keys(parts), {}
  local function is_made_of_parts(set)
    for _, part in ipairs(sets) do
      if part & set ~= 0 and part & ~set ~= 0 then
        return false
      end
    end
    return true
  end
  local function can_build(state)
    local set = set_of(self, state)
    if parts[set] then
      return parts[set][state] == true
    elseif known[state] == nil then
      known[state] = false
      if is_made_of_parts(set) then
        for _, rule in ipairs(self.rules_of[state] or {}) do
          if can_build(rule.children[1]) and can_build(rule.children[2]) then
            known[state] = true
            break
          end
        end
      end
    end
    return known[state]
  end
  return not self.is_empty and can_build(self.start)
end

--- Has any tree a fork with these two halves, however they are bracketed inside?
---@param left integer
---@param right integer
---@return boolean
function Referee:has_fork(left, right)
  if not self.forks then
    self.forks = {}
    for _, rules in pairs(self.rules_of) do
      for _, rule in ipairs(rules) do
        self.forks[set_of(self, rule.children[1]) .. " " .. set_of(self, rule.children[2])] = true
      end
    end
  end
  return self.forks[left .. " " .. right] == true
end

return referee
