-- What an algebra says of its operations: their symbols and arities, and perhaps their sorts.
local errors = require "furca.base.errors"
local text = require "furca.base.text"

--- The sorts that a term or a nonterminal may have, in order. Where they are unknown it is nil.
---@alias furca.Sorts string[]

---@class furca.Operation
---@field symbol string or CONCATENATION
---@field arity? integer nil if it takes any number of arguments
---@field sorts? string[] of its arguments
---@field result? string its sort

---@class furca.Signature
---@field operations furca.Operation[] in the order of their symbols
---@field has_sorts boolean
---@field private by_symbol table<string, furca.Operation[]>
---@field private sort? fun(symbol: string, sorts: string[]): string? for undeclared sorts
local Signature = {}
Signature.__index = Signature

local signature = {}

--- Stands for con0, con2, con3, ...
signature.CONCATENATION = "conK"

-- With more sorts than this, or more combinations of them at one node, they count as unknown.
signature.MOST_SORTS = 64
local MOST_COMBINATIONS = 4096

local FORMS = 'an arity, "any", { SORT, ..., result = SORT }, or a list of these'

---@param symbol string
---@param declared table
---@return furca.Operation
local function with_sorts(symbol, declared)
  local what = "a sort of the operation " .. symbol
  local sorts = text.map(declared, function(sort)
    return errors.expect(sort, "string", what)
  end)
  local result = errors.expect(declared.result, "string", what)
  return { symbol = symbol, arity = #sorts, sorts = sorts, result = result }
end

---@param operations furca.Operation[]
---@param symbol string
---@param declared any
local function add_declared(operations, symbol, declared)
  if math.type(declared) == "integer" and declared >= 0 then
    table.insert(operations, { symbol = symbol, arity = declared })
  elseif declared == "any" then
    table.insert(operations, { symbol = symbol })
  elseif type(declared) == "table" and declared.result then
    table.insert(operations, with_sorts(symbol, declared))
  elseif type(declared) == "table" and declared[1] then
    for _, form in ipairs(declared) do
      add_declared(operations, symbol, form)
    end
  else
    errors.fail("in operations, %s must be given %s", symbol, FORMS)
  end
end

---@param declared? table<string, any> the field `operations`
---@param sort? fun(symbol: string, sorts: string[]): string?
---@return furca.Signature
function signature.new(declared, sort)
  local self = { operations = {}, by_symbol = {}, sort = sort, has_sorts = sort ~= nil }
  for _, symbol in ipairs(text.sorted_keys(declared or {})) do
    if type(symbol) ~= "string" then
      errors.fail("operations has symbols as its keys, as in { plus = 2, minus = { 2, 3 } }")
    end
    add_declared(self.operations, symbol, declared[symbol])
  end
  for _, operation in ipairs(self.operations) do
    self.by_symbol[operation.symbol] = self.by_symbol[operation.symbol] or {}
    table.insert(self.by_symbol[operation.symbol], operation)
    self.has_sorts = self.has_sorts or operation.result ~= nil
  end
  return setmetatable(self, Signature)
end

--- The symbol that a name stands for at this arity.
---@param name string
---@param arity integer
---@return string
function signature.symbol(name, arity)
  return name == signature.CONCATENATION and "con" .. arity or name
end

--- The declarations that fit a node.
---@param symbol string
---@param arity integer
---@return furca.Operation[]
---@return boolean is_declared at any arity
function Signature:forms_of(symbol, arity)
  local declared = self.by_symbol[symbol]
  if not declared and symbol == "con" .. arity then
    declared = self.by_symbol[signature.CONCATENATION]
  end
  local forms = {}
  for _, operation in ipairs(declared or {}) do
    if (operation.arity or arity) == arity then
      forms[#forms + 1] = operation
    end
  end
  return forms, declared ~= nil
end

---@return string[]
function Signature:constants()
  local names = {}
  for _, operation in ipairs(self.operations) do
    if operation.arity == 0 and operation.symbol ~= signature.CONCATENATION then
      names[#names + 1] = operation.symbol
    end
  end
  return names
end

---@param sorts? furca.Sorts
---@param sort string
---@return boolean
local function allows(sorts, sort)
  for _, allowed in ipairs(sorts or { sort }) do
    if allowed == sort then
      return true
    end
  end
  return false
end

---@param forms furca.Operation[]
---@param arguments table<integer, furca.Sorts>
---@return furca.Sorts
local function declared_results(forms, arguments)
  local results = {}
  for _, form in ipairs(forms) do
    local fits = form.result ~= nil
    for j, sort in ipairs(form.sorts or {}) do
      fits = fits and allows(arguments[j], sort)
    end
    if fits then
      results[form.result] = true
    end
  end
  return text.sorted_keys(results)
end

--- Asks `sort` about each combination of the arguments' sorts.
---@param self furca.Signature
---@param symbol string
---@param arity integer
---@param arguments table<integer, furca.Sorts>
---@return furca.Sorts?
local function computed_results(self, symbol, arity, arguments)
  local combinations = 1
  for j = 1, arity do
    combinations = combinations * #(arguments[j] or {})
    if not arguments[j] or combinations > MOST_COMBINATIONS then
      return nil
    end
  end
  local results = {}
  for number = 0, combinations - 1 do
    local chosen, rest = {}, number
    for j = 1, arity do
      chosen[j], rest = arguments[j][rest % #arguments[j] + 1], rest // #arguments[j]
    end
    local result = self.sort(symbol, chosen)
    if result then
      results[result] = true
    end
  end
  results = text.sorted_keys(results)
  return #results <= signature.MOST_SORTS and results or nil
end

--- The sorts that an operation may give. There are none if it cannot take such arguments.
---@param symbol string
---@param arity integer
---@param arguments table<integer, furca.Sorts>
---@return furca.Sorts?
function Signature:results(symbol, arity, arguments)
  local forms = self:forms_of(symbol, arity)
  if forms[1] and forms[1].result then
    return declared_results(forms, arguments)
  end
  return self.sort and computed_results(self, symbol, arity, arguments)
end

---@param whole furca.Term
---@param of_variables table<integer, furca.Sorts>
---@return furca.Sorts?
function Signature:sorts_of(whole, of_variables)
  if whole.variable then
    return of_variables[whole.variable]
  end
  local arguments = {}
  if self.has_sorts then
    for j, child in ipairs(whole.children) do
      arguments[j] = self:sorts_of(child, of_variables)
    end
  end
  return self:results(whole.symbol, whole.arity, arguments)
end

--- A sort for each variable that a declaration asks one of: that of the first which fits.
---@param whole furca.Term
---@param wanted? string the term's own sort
---@param found? table<integer, string>
---@return table<integer, string>
function Signature:expected_sorts(whole, wanted, found)
  found = found or {}
  if whole.variable then
    found[whole.variable] = wanted
    return found
  end
  local chosen
  for _, form in ipairs((self:forms_of(whole.symbol, whole.arity))) do
    if not chosen and form.sorts and (wanted or form.result) == form.result then
      chosen = form
    end
  end
  if self.has_sorts then
    for j, child in ipairs(whole.children) do
      self:expected_sorts(child, chosen and chosen.sorts[j], found)
    end
  end
  return found
end

return signature
