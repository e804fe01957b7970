-- Which symbols a b-rule is checked on, and which others the algebra has. They come from the user, from
-- a grammar, from the algebra's `operations`, and from the b-rule's own terms. Only for an algebra that
-- declares nothing are they also guessed, from the text of the definitions.
local errors = require "furca.base.errors"
local probe = require "furca.check.probe"
local signature = require "furca.definitions.signature"
local source_words = require "furca.check.source_words"
local text = require "furca.base.text"

local CONCATENATION = signature.CONCATENATION
local USUAL_BOUND, MOST_BOUND = 5, 12

---@class furca.Symbol
---@field name string which may be CONCATENATION
---@field symbol string
---@field arity integer
---@field is_checked? boolean the b-rule is asked about it
---@field is_identity? boolean it is unary and changes no sample, as is a sum of one number

---@class furca.Symbols
---@field list furca.Symbol[] by arity, and then by symbol
---@field names string[] of those that are checked
---@field probe furca.Probe
---@field is_guessed boolean the algebra may have others
---@field private by_key table<string, furca.Symbol>
local Symbols = {}
Symbols.__index = Symbols

local symbols = {}

---@param name string
---@param arity integer
---@param is_checked? boolean
function Symbols:add(name, arity, is_checked)
  local symbol = signature.symbol(name, arity)
  if symbol == "con1" and name == CONCATENATION then
    return
  end
  local key = ("%05d %s"):format(arity, symbol)
  name = symbol == "con" .. arity and CONCATENATION or name
  self.by_key[key] = self.by_key[key] or { name = name, symbol = symbol, arity = arity }
  self.by_key[key].is_checked = self.by_key[key].is_checked or is_checked and arity > 0
end

---@class furca.Search
---@field found furca.Symbols
---@field brule furca.BRule
---@field meaning furca.Algebra
---@field bound integer
---@field probe furca.Probe

--- The arities that a name has in the algebra, as far as can be told.
---@param search furca.Search
---@param name string
---@return integer[]
local function arities_of(search, name)
  local meaning, arities = search.meaning, {}
  for arity = 1, search.bound do
    local forms, is_declared = meaning.signature:forms_of(signature.symbol(name, arity), arity)
    local has
    if is_declared then
      has = forms[1] ~= nil
    elseif meaning.builtin then
      has = name == CONCATENATION or meaning.name == "tree" and arity == 1
    elseif name == CONCATENATION and meaning.associative then
      has = true
    elseif not search.probe:has_values() then
      has = search.probe:is_rewritten(name, arity)
    elseif search.probe:is_singled_out(name, arity) and arity > 2 then
      has = not search.probe:failure(name, arity)
    else
      has = search.probe:has_arity(name, arity)
    end
    if has then
      arities[#arities + 1] = arity
    end
  end
  return arities
end

--- Fails with the error of `eval`, if that keeps a name from being checked where it matters.
---@param search furca.Search
---@param name string
---@param arities integer[]
local function demand_values(search, name, arities)
  if search.meaning.builtin or not search.probe:has_values() then
    return
  end
  for _, arity in ipairs(arities) do
    if search.probe:is_rewritten(name, arity) then
      return
    end
  end
  for arity = 1, search.bound do
    local matters = search.probe:is_rewritten(name, arity)
      or arity == search.bound and not arities[1]
    local failure = matters and search.probe:failure(name, arity)
    if failure then
      error(failure, 0)
    end
  end
end

--- Each is a name, or NAME/ARITY.
---@param search furca.Search
---@param given string[]
local function add_given(search, given)
  for _, entry in ipairs(given) do
    local name, digits = errors.expect(entry, "string", "a symbol"):match("^(.+)/(%d%d?)$")
    local arities = digits and { math.tointeger(digits) } or arities_of(search, entry)
    if not digits then
      demand_values(search, entry, arities)
    end
    for _, arity in ipairs(arities) do
      search.found:add(name or entry, arity, true)
    end
  end
end

---@param search furca.Search
---@param rules { rule: furca.Rule, i: integer }[]
---@param are_checked boolean
local function add_used(search, rules, are_checked)
  for _, entry in ipairs(rules) do
    for node in entry.rule.terms[entry.i]:walk() do
      if node.arity > 0 and node.arity <= search.bound then
        search.found:add(node.symbol, node.arity, are_checked)
      end
    end
  end
end

---@param search furca.Search
---@param are_checked boolean
local function add_declared(search, are_checked)
  for _, operation in ipairs(search.meaning.signature.operations) do
    for arity = operation.arity or 1, math.min(operation.arity or search.bound, search.bound) do
      search.found:add(operation.symbol, arity, are_checked)
    end
  end
end

--- A guessed name is checked only if the b-rule rewrites it. Other operations serve to build terms.
---@param search furca.Search
---@param are_checked boolean
local function add_guessed(search, are_checked)
  local meaning, tester = search.meaning, search.probe
  local names = source_words.of(search.brule.expand, meaning.eval)
  local is_indifferent, has_checked = tester:is_ever_rewritten(probe.NONSENSE), false
  table.insert(names, CONCATENATION)
  for _, name in ipairs(names) do
    local is_own = false
    for arity = 1, meaning.builtin and 1 or search.bound do
      is_own = is_own or tester:is_singled_out(name, arity)
    end
    local is_known = is_own
      or not meaning.builtin and tester:has_values() and tester:is_special(name)
    local is_checked = is_known and (is_own or is_indifferent)
    if name == CONCATENATION and (meaning.associative or not has_checked) then
      is_known, is_checked = true, true
    end
    if is_known then
      for _, arity in ipairs(arities_of(search, name)) do
        search.found:add(name, arity, is_checked and are_checked)
        has_checked = has_checked or is_checked
      end
    end
  end
  if meaning.name == "tree" then
    search.found:add("S", 1, are_checked)
  end
end

--- The symbols of the b-rule's answers. If the algebra has them at all, it has them at that arity.
---@param search furca.Search
local function add_answered(search)
  for _, key in ipairs(text.sorted_keys(search.found.by_key)) do
    local asked = search.found.by_key[key]
    local ok, terms = false, nil
    if asked.is_checked then
      ok, terms =
        pcall(search.brule.answer, search.brule, search.meaning, asked.symbol, asked.arity)
    end
    if ok and terms then
      for _, used in ipairs(terms:symbols()) do
        if used.kind ~= "variable" then
          search.found:add(used.symbol, used.arity)
        end
      end
    end
  end
end

---@param brules furca.BRule[]
---@param meaning furca.Algebra
---@param bound integer
---@param given? string[] if so, only these are checked
---@param rules { rule: furca.Rule, i: integer }[] of a grammar, with an interpretation in this algebra
---@return furca.Symbols
function symbols.find(brules, meaning, bound, given, rules)
  local self = setmetatable({ by_key = {}, list = {}, names = {} }, Symbols)
  self.is_guessed = not meaning.builtin and not meaning.operations
  for _, brule in ipairs(brules) do
    self.probe = probe.new(brule, meaning, bound)
    local search =
      { found = self, brule = brule, meaning = meaning, bound = bound, probe = self.probe }
    add_given(search, given or {})
    add_used(search, rules, not given)
    add_declared(search, not given)
    if not meaning.operations then
      add_guessed(search, not given and (meaning.builtin or not rules[1]))
    end
    add_answered(search)
  end
  local names = {}
  for n, key in ipairs(text.sorted_keys(self.by_key)) do
    self.list[n] = self.by_key[key]
    self.list[n].is_identity = self.list[n].arity == 1
      and self.probe:is_identity(self.list[n].symbol)
    if self.list[n].is_checked then
      names[self.list[n].name] = true
    end
  end
  self.names = text.sorted_keys(names)
  if not self.names[1] then
    errors.fail(
      "found no symbol of the algebra %s to check the b-rule on; --symbol names one",
      meaning.name
    )
  end
  return self
end

--- What the options `bound` and `symbol` ask for.
---@param options furca.Options
---@return integer bound
---@return string[]? given
function symbols.options(options)
  local bound = options.bound or USUAL_BOUND
  if bound < 3 or bound > MOST_BOUND then
    errors.fail("the bound must be from 3 to %d", MOST_BOUND)
  end
  return bound, type(options.symbol) == "string" and { options.symbol } or options.symbol
end

--- The operations with more than two arguments that are known but not checked, each with its arity.
---@return string[]
function Symbols:unchecked()
  local names = {}
  for _, entry in ipairs(self.list) do
    if entry.arity > 2 and not entry.is_checked then
      names[entry.symbol .. "/" .. entry.arity] = true
    end
  end
  return text.sorted_keys(names)
end

return symbols
