-- The sets of variables that a rule's variable trees have, sorted by the interpretations that allow
-- each. pictures/lattice.lua draws them. A set is an integer with a bit for each variable.
local core = require "furca.core"
local text = require "furca.base.text"
local tuple = require "furca.terms.tuple"
local variable_tree = require "furca.terms.variable_tree"

---@class furca.VariableSet
---@field bits integer
---@field variables integer[]
---@field sides integer[] the interpretations that allow it
---@field fanout? integer of a set of an LCFRS rule's children

---@class furca.Join
---@field left integer
---@field right integer

---@class furca.VariableSets
---@field variables integer[] all that are looked at
---@field sets furca.VariableSet[]
---@field parts table<integer, table<integer, boolean>>[] for each interpretation: the sides of each set's forks
---@field joins furca.Join[] one for each set that forks allowed by all lead up to
---@field bound? integer the greatest fan-out that is allowed

local variable_sets = {}

local MOST_MERGED_SETS = 500

---@param variables integer[]
---@return integer[]
local function singletons(variables)
  return text.map(variables, function(variable)
    return variable_tree.set_of { variable }
  end)
end

--- The ways up from single variables, by the forks that all interpretations have.
---@param variables integer[]
---@param parts table<integer, table<integer, boolean>>[]
---@param sets furca.VariableSet[] smaller ones first
---@return furca.Join[]
local function shared_joins(variables, parts, sets)
  local reached, joins = {}, {}
  for _, bits in ipairs(singletons(variables)) do
    reached[bits] = true
  end
  for _, set in ipairs(sets) do
    for _, left in ipairs(text.sorted_keys(parts[1][set.bits] or {})) do
      local right = set.bits & ~left
      local is_join = reached[left] and reached[right] and not reached[set.bits]
      for _, of_side in ipairs(parts) do
        is_join = is_join and of_side[set.bits] and of_side[set.bits][left]
      end
      if is_join then
        reached[set.bits] = true
        joins[#joins + 1] = { left = left, right = right }
      end
    end
  end
  return joins
end

---@param sets furca.VariableSet[]
local function sort_by_size(sets)
  table.sort(sets, function(a, b)
    if #a.variables ~= #b.variables then
      return #a.variables < #b.variables
    end
    return math.ult(a.bits, b.bits)
  end)
end

--- The sets of the trees, restricted to some variables. The single variables and the set of them all
--- count as allowed everywhere, even where an interpretation has no tree.
---@param trees furca.Trees
---@param variables integer[]
---@return furca.VariableSets
function variable_sets.of_trees(trees, variables)
  local whole, parts, found = variable_tree.set_of(variables), {}, {}
  for i in ipairs(trees.rule.terms) do
    local forks = trees:forks(i, whole)
    parts[i] = {}
    for n = 1, #forks, 2 do
      local bits = forks[n] | forks[n + 1]
      parts[i][bits] = parts[i][bits] or {}
      parts[i][bits][forks[n]], parts[i][bits][forks[n + 1]] = true, true
      found[bits] = true
    end
  end
  found[whole] = true
  for _, bits in ipairs(singletons(variables)) do
    found[bits] = true
  end
  local sets = {}
  for bits in pairs(found) do
    local set = { bits = bits, variables = variable_tree.variables_of(bits), sides = {} }
    for i, of_side in ipairs(parts) do
      if of_side[bits] or bits == whole or #set.variables == 1 then
        table.insert(set.sides, i)
      end
    end
    sets[#sets + 1] = set
  end
  sort_by_size(sets)
  local joins = shared_joins(variables, parts, sets)
  return { variables = variables, sets = sets, parts = parts, joins = joins }
end

--- For the children of an LCFRS rule that conflict, with the other children taken out: the sets that
--- merges within the rule's fan-out lead up to, and those that one more merge would make.
--- It is nil if there are too many.
---@param rule furca.Rule
---@param variables integer[]
---@return furca.VariableSets?
function variable_sets.of_merges(rule, variables)
  if variables[#variables] > 64 then
    return nil
  end
  local bound = core.tuple_cost(rule.terms[1], rule.rank)
  local owners = tuple.positions(tuple.restrict(rule, variables).terms[1])
  local sets, seen, reached, joins = {}, {}, {}, {}
  local function add(bits)
    local members = {}
    for n, variable in ipairs(variables) do
      members[n] = bits >> (variable - 1) & 1 == 1
    end
    local fanout = #tuple.endpoints(owners, members) // 2
    local set = { bits = bits, variables = variable_tree.variables_of(bits), fanout = fanout }
    set.sides = fanout <= bound and { 1 } or {}
    sets[#sets + 1] = set
    seen[bits] = true
    return fanout <= bound
  end
  for n, bits in ipairs(singletons(variables)) do
    add(bits)
    reached[n] = bits
  end
  for n, right in ipairs(reached) do -- the list grows while it is read
    for m = 1, n - 1 do
      local left = reached[m]
      if left & right == 0 and not seen[left | right] and add(left | right) then
        reached[#reached + 1] = left | right
        joins[#joins + 1] = { left = left, right = right }
      end
    end
    if #reached > MOST_MERGED_SETS then
      return nil
    end
  end
  if not seen[variable_tree.set_of(variables)] then
    add(variable_tree.set_of(variables))
  end
  sort_by_size(sets)
  return { variables = variables, sets = sets, parts = { {} }, joins = joins, bound = bound }
end

return variable_sets
