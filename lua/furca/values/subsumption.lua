-- Comparing terms of the clause algebra. A term's clauses are put together into one, and two clauses
-- mean the same, whatever the children derive, just if each is an instance of the other.
local clause = require "furca.terms.clause"
local text = require "furca.base.text"

local subsumption = {}

---@class furca.Composition
---@field count integer of the variables so far
---@field bound table<integer, (string|integer)[]> what a variable has been replaced by
---@field children furca.Predicate[] by the variables of the term

--- The items with each bound variable replaced.
---@param self furca.Composition
---@param items (string|integer)[]
---@param out? (string|integer)[]
---@return (string|integer)[]
local function resolve(self, items, out)
  out = out or {}
  for _, item in ipairs(items) do
    if self.bound[item] then
      resolve(self, self.bound[item], out)
    else
      out[#out + 1] = item
    end
  end
  return out
end

--- Makes `variable`, if it is just one variable, stand for the items.
---@param self furca.Composition
---@param variable (string|integer)[]
---@param items (string|integer)[]
---@return boolean
local function bind(self, variable, items)
  if #variable ~= 1 or type(variable[1]) == "string" then
    return false
  end
  for _, item in ipairs(items) do
    if item == variable[1] then
      return #items == 1
    end
  end
  self.bound[variable[1]] = items
  return true
end

--- Equates what a clause asks of a child with what the child's clause gives. Unless one side of each
--- argument is a single variable, the two may overlap in many ways, and it gives up.
---@param self furca.Composition
---@param asked furca.Predicate
---@param given furca.Predicate
---@return boolean
local function unify(self, asked, given)
  if #asked ~= #given then
    return false
  end
  for a = 1, #asked do
    local left, right = resolve(self, asked[a]), resolve(self, given[a])
    if not bind(self, left, right) and not bind(self, right, left) then
      return false
    end
  end
  return true
end

--- A node's predicates, with variables that no other node has.
---@param self furca.Composition
---@param node furca.Term
---@return furca.Predicate[]?
local function fresh_predicates(self, node)
  local predicates, offset = clause.of_node(node), self.count
  for _, predicate in ipairs(predicates or {}) do
    for _, items in ipairs(predicate) do
      for n, item in ipairs(items) do
        if type(item) ~= "string" then
          items[n] = offset + item
          self.count = math.max(self.count, offset + item)
        end
      end
    end
  end
  return predicates
end

---@param self furca.Composition
---@param node furca.Term
---@return furca.Predicate? left its left side, or nil if the clauses cannot be put together
local function add_node(self, node)
  local predicates = fresh_predicates(self, node)
  if not predicates then
    return nil
  end
  for j = 1, #predicates - 1 do
    local child = node.children[j]
    if child and child.variable and not self.children[child.variable] then
      self.children[child.variable] = predicates[j + 1]
    else
      local given = child and not child.variable and add_node(self, child)
      if not given or not unify(self, predicates[j + 1], given) then
        return nil
      end
    end
  end
  return predicates[1]
end

--- The one clause that a term amounts to, with a predicate for each variable in their order.
---@param whole furca.Term
---@return furca.Predicate[]?
function subsumption.compose(whole)
  local self = { count = 0, bound = {}, children = {} }
  local left = add_node(self, whole)
  local predicates = { left }
  for j = 1, #whole:variables() do
    if not self.children[j] then
      return nil
    end
    predicates[j + 1] = self.children[j]
  end
  return left
    and text.map(predicates, function(predicate)
      return text.map(predicate, function(items)
        return resolve(self, items)
      end)
    end)
end

--- Is `special` an instance of `general`? Its variables count as words that occur nowhere else.
---@param general furca.Predicate[]
---@param special furca.Predicate[]
---@return boolean
function subsumption.holds(general, special)
  return #general == #special and clause.match(general, special) ~= nil
end

return subsumption
