-- Seeded terms of several operations, on which `normalize` and the b-rule behind it are tested.
local random = require "furca.base.random"
local term = require "furca.terms.term"
local text = require "furca.base.text"

---@class furca.SortedTerm
---@field term furca.Term
---@field sorts table<integer, furca.Sorts> of its variables, if the algebra has sorts

---@class furca.TermSource
---@field private signature furca.Signature
---@field private operations furca.Symbol[] with arguments
---@field private constants furca.Symbol[]
---@field private sorts string[] that values can have
---@field private draw function
local TermSource = {}
TermSource.__index = TermSource

local random_terms = {}

local MOST_SORTS, ATTEMPTS, MOST_ARITY = 12, 200, 3

---@generic T
---@param self furca.TermSource
---@param items T[]
---@return T?
local function pick(self, items)
  return items[1] and items[self.draw(#items)]
end

--- The declared sorts, and those that operations make of them and of the constants.
---@param self furca.TermSource
---@return string[]
local function reachable_sorts(self)
  local sorts, seen = {}, {}
  local function add(found)
    for _, sort in ipairs(found or {}) do
      if not seen[sort] and #sorts < MOST_SORTS then
        sorts[#sorts + 1] = sort
        seen[sort] = true
      end
    end
  end
  for _, operation in ipairs(self.signature.operations) do
    add(operation.sorts)
  end
  for _, constant in ipairs(self.constants) do
    add(self.signature:results(constant.symbol, 0, {}))
  end
  if sorts[1] and self.operations[1] then
    for _ = 1, ATTEMPTS do
      local operation, arguments = pick(self, self.operations), {}
      for j = 1, operation.arity do
        arguments[j] = { pick(self, sorts) }
      end
      add(self.signature:results(operation.symbol, operation.arity, arguments))
    end
  end
  return sorts
end

---@param meaning furca.Algebra
---@param symbols furca.Symbol[]
---@return furca.TermSource
function random_terms.new(meaning, symbols)
  local self =
    { signature = meaning.signature, operations = {}, constants = {}, draw = random.new(2013) }
  for _, entry in ipairs(symbols) do
    if entry.arity <= MOST_ARITY then
      table.insert(entry.arity > 0 and self.operations or self.constants, entry)
    end
  end
  self.sorts = reachable_sorts(self)
  return setmetatable(self, TermSource)
end

--- The sorts that are easier to reach come more often.
---@param self furca.TermSource
---@param rank integer
---@return table<integer, furca.Sorts>
local function some_sorts(self, rank)
  local sorts, reach = {}, math.min(#self.sorts, self.draw(2) == 1 and 2 or MOST_SORTS)
  if self.sorts[1] then
    for j = 1, rank do
      sorts[j] = { self.sorts[self.draw(reach)] }
    end
  end
  return sorts
end

---@param self furca.TermSource
---@param whole furca.Term
---@param sorts table<integer, furca.Sorts>
---@return boolean
local function is_well_sorted(self, whole, sorts)
  local found = self.signature:sorts_of(whole, sorts)
  return not found or found[1] ~= nil
end

--- Up to `most` ways to give the variables of a term sorts that suit it.
---@param whole furca.Term
---@param most integer
---@return table<integer, furca.Sorts>[]
function TermSource:sortings(whole, most)
  local found, seen = {}, {}
  for _ = 1, self.sorts[1] and ATTEMPTS or 1 do
    local sorts = some_sorts(self, #whole:variables())
    local key = table.concat(
      text.map(sorts, function(one)
        return one[1]
      end),
      "\n"
    )
    if #found < most and not seen[key] and is_well_sorted(self, whole, sorts) then
      found[#found + 1] = sorts
      seen[key] = true
    end
  end
  return found[1] and found or { {} }
end

--- Puts an operation over some of the parts, if their sorts allow it.
---@param self furca.TermSource
---@param parts furca.Term[]
---@param sorts table<integer, furca.Sorts>
---@return furca.Term[] parts
local function join_some(self, parts, sorts)
  local operation = pick(self, self.operations)
  local rest, arguments = table.move(parts, 1, #parts, 1, {}), {}
  for j = 1, operation.arity do
    arguments[j] = rest[1] and table.remove(rest, self.draw(#rest))
  end
  if #arguments < operation.arity or operation.arity == 1 and self.draw(2) == 1 then
    return parts
  end
  rest[#rest + 1] = term.new(operation.symbol, arguments)
  return is_well_sorted(self, rest[#rest], sorts) and rest or parts
end

--- A term with each of the variables once, and perhaps a constant or two.
---@param rank integer
---@return furca.SortedTerm?
function TermSource:term(rank)
  if not self.operations[1] then
    return nil
  end
  for _ = 1, ATTEMPTS // 10 do
    local sorts, parts = some_sorts(self, rank), {}
    for j = 1, rank do
      parts[j] = term.variable(j)
    end
    if self.constants[1] then
      for _ = 1, self.draw(0, 2) + (rank == 0 and 1 or 0) do
        table.insert(parts, term.new(pick(self, self.constants).symbol, {}))
      end
    end
    if parts[1] then
      for step = 1, ATTEMPTS do
        parts = join_some(self, parts, sorts)
        if #parts == 1 and (step == ATTEMPTS or self.draw(2) == 1) then
          return { term = parts[1], sorts = sorts }
        end
      end
    end
  end
  return nil
end

--- f(x1,..,g(..),..,xk) for each two operations and each place, or `most` of them at even steps.
---@param most integer
---@return furca.SortedTerm[]
function TermSource:nestings(most)
  local all = {}
  for _, outer in ipairs(self.operations) do
    for place = 1, outer.arity do
      for _, inner in ipairs(self.operations) do
        all[#all + 1] = { outer, place, inner }
      end
    end
  end
  local nestings = {}
  for n = 1, math.min(#all, most) do
    local outer, place, inner = table.unpack(all[n * #all // math.min(#all, most)])
    local variables = term.over_variables("f", outer.arity + inner.arity - 1).children
    local arguments = table.move(variables, 1, place - 1, 1, {})
    arguments[place] =
      term.new(inner.symbol, { table.unpack(variables, place, place + inner.arity - 1) })
    table.move(variables, place + inner.arity, #variables, place + 1, arguments)
    local whole = term.new(outer.symbol, arguments)
    local sorts = self:sortings(whole, 1)[1]
    if is_well_sorted(self, whole, sorts) then
      nestings[#nestings + 1] = { term = whole, sorts = sorts }
    end
  end
  return nestings
end

return random_terms
