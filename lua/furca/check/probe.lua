-- Finding out by experiment which operations an algebra has, and which a b-rule rewrites.
local context = require "furca.definitions.context"
local signature = require "furca.definitions.signature"
local term = require "furca.terms.term"
local trial = require "furca.values.trial"

---@class furca.Probe
---@field private brule furca.BRule
---@field private meaning furca.Algebra
---@field private bound integer
---@field private pools furca.Pool[] for each variable
local Probe = {}
Probe.__index = Probe

local probe = {}

--- No algebra has an operation of this name.
probe.NONSENSE = "nosuchsymbol"

local SAMPLES = 8

---@param brule furca.BRule
---@param meaning furca.Algebra
---@param bound integer
---@return furca.Probe
function probe.new(brule, meaning, bound)
  local self = setmetatable({ brule = brule, meaning = meaning, bound = bound }, Probe)
  if not meaning.builtin then
    self.pools = meaning:pools_for(term.variable(1), context.open_place(math.max(bound, 4)))
  end
  return self
end

--- Does the b-rule do anything with this name and arity but keep it?
---@param name string
---@param arity integer
---@return boolean
function Probe:is_rewritten(name, arity)
  local known = context.at(context.open_place(arity))
  local ok, answer = pcall(self.brule.expand, signature.symbol(name, arity), arity, known)
  return ok and answer ~= nil
end

---@param name string
---@return boolean
function Probe:is_ever_rewritten(name)
  for arity = 1, self.bound do
    if self:is_rewritten(name, arity) then
      return true
    end
  end
  return false
end

--- Does it rewrite this name, but not just any?
---@param name string
---@param arity integer
---@return boolean
function Probe:is_singled_out(name, arity)
  return self:is_rewritten(name, arity) and not self:is_rewritten(probe.NONSENSE, arity)
end

--- The operation's value on the nth sample, where argument `changed` has another value.
---@param self furca.Probe
---@param whole furca.Term
---@param n integer
---@param changed? integer
---@return boolean has_value
---@return any value_or_error
local function outcome(self, whole, n, changed)
  local assignment = {}
  for j = 1, whole.arity do
    local values = self.pools[j]
    local place = n * j // 2 + n // 4 + (j == changed and 1 or 0)
    assignment[j] = values[place % math.max(#values, 1) + 1]
  end
  return trial.evaluate(self.meaning, whole, assignment)
end

--- Has each variable a value to try at all?
---@return boolean
function Probe:has_values()
  return self.meaning.builtin or self.pools[1][1] ~= nil
end

--- The error of `eval`, if it fails on each sample.
---@param name string
---@param arity integer
---@return string?
function Probe:failure(name, arity)
  local whole, cause = term.over_variables(signature.symbol(name, arity), arity), nil
  for n = 1, SAMPLES do
    local has_value, value = outcome(self, whole, n)
    if has_value then
      return nil
    end
    cause = tostring(value)
  end
  return cause
end

---@param self furca.Probe
---@param whole furca.Term
---@param j integer
---@return boolean
local function depends_on(self, whole, j)
  if #self.pools[j] < 2 then
    return true -- one value cannot show that it does not
  end
  for n = 1, 8 * SAMPLES do
    local has_first, first = outcome(self, whole, n)
    local has_second, second = outcome(self, whole, n, j)
    if has_first ~= has_second or has_first and not self.meaning:compare(first, second) then
      return true
    end
  end
  return false
end

--- Has the name this arity? An `eval` seldom counts its arguments, but it ignores those too many.
---@param name string
---@param arity integer
---@return boolean
function Probe:has_arity(name, arity)
  if self:failure(name, arity) then
    return false
  end
  local whole = term.over_variables(signature.symbol(name, arity), arity)
  for j = arity, 1, -1 do
    if not depends_on(self, whole, j) then
      return false
    end
  end
  return true
end

--- Does this unary symbol give back each sample as it is?
---@param symbol string
---@return boolean
function Probe:is_identity(symbol)
  if not self.pools then
    return false
  end
  local test = trial.new(self.meaning, term.variable(1), function()
    return { self.pools[1] }
  end, SAMPLES)
  return test:compare(term.over_variables(symbol, 1)).same == true
end

--- Does the name mean something else than any other name would?
---@param name string
---@return boolean
function Probe:is_special(name)
  local meaning = self.meaning
  for arity = 1, 3 do
    local operation = term.over_variables(signature.symbol(name, arity), arity)
    for n = 1, 3 do
      local has_value, value = outcome(self, operation, n)
      local has_usual, usual = outcome(self, term.over_variables(probe.NONSENSE, arity), n)
      if has_value and not has_usual then
        return true
      elseif has_value and meaning:compare(value, usual) == false then
        local as_label =
          meaning:format(usual):gsub(probe.NONSENSE, (operation.symbol:gsub("%%", "%%%%")))
        if as_label ~= meaning:format(value) then
          return true
        end
      end
    end
  end
  return false
end

return probe
