-- Formalisms: algebras, b-rules and a notation, joined under a name.
-- A notation is spared the weight, which is read and written here for all of them.
local algebra = require "furca.definitions.algebra"
local brule = require "furca.definitions.brule"
local core = require "furca.core"
local errors = require "furca.base.errors"
local registry = require "furca.base.registry"
local scanner = require "furca.notation.scanner"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

---@class furca.Interpretation
---@field name string
---@field algebra string
---@field brule? string

---@class furca.Formalism
---@field name string
---@field interpretations furca.Interpretation[]
---@field read fun(text: string, is_typed?: boolean): table?, string?, integer?
---@field write fun(rule: furca.Rule): string?, string?
---@field show? fun(rule: furca.Rule): string?
---@field draw? fun(rule: furca.Rule, marked: table<integer, boolean>): furca.Diagram|furca.Picture|nil
---@field claims? fun(text: string): any
---@field reads_back? boolean a claim that `read` gives back each rule that `write` spells
---@field native? "cfg"|"scfg"|"tree-to-string"|"lcfrs" a claim that it has the notation of that formalism
local Formalism = { __name = "furca.formalism" }
Formalism.__index = Formalism

local formalism = { registry = registry.new("a formalism") }

local FIELDS = {
  name = "string",
  interpretations = "table",
  read = "function",
  write = "function",
  show = "function|nil",
  draw = "function|nil",
  claims = "function|nil",
  reads_back = "boolean|nil",
  native = "string|nil",
}

--- The algebras of each notation that the core knows.
local NATIVE_ALGEBRAS =
  { cfg = "string", scfg = "string string", ["tree-to-string"] = "tree string", lcfrs = "tuple" }

local SIDE_FIELDS = {
  name = "string",
  algebra = "string|algebra",
  brule = "string|brule|nil",
  alto_class = "string|nil",
}

--- Checks a list of interpretations, and gives it with names for algebras and b-rules.
---@param given any
---@param opaque? boolean allow algebras that are not defined
---@return furca.Interpretation[]
function formalism.interpretations_of(given, opaque)
  local seen = {}
  local sides = text.map(errors.expect(given, "table", "the interpretations"), function(spec)
    errors.expect_fields(spec, SIDE_FIELDS, "an interpretation")
    local known = not opaque or type(spec.algebra) ~= "string"
    local side =
      { name = spec.name, algebra = known and algebra.name_of(spec.algebra) or spec.algebra }
    local chosen = spec.brule and brule.new(spec.brule)
    if chosen and not chosen:suits(side.algebra) then
      errors.fail("the %s does not suit the algebra %s", chosen, side.algebra)
    elseif seen[side.name] then
      errors.fail("two interpretations have the name %s", side.name)
    end
    side.brule, seen[side.name] = chosen and chosen.name, true
    return side
  end)
  return sides[1] and sides
    or errors.fail(
      'expected a list of interpretations, each like { name = "source", algebra = "string" }'
    )
end

--- Defines a formalism or, given a name, finds one.
---@param spec table|string
---@return furca.Formalism
function formalism.new(spec)
  if type(spec) == "string" or errors.kind_of(spec) == "formalism" then
    return type(spec) == "string" and formalism.registry:get(spec) or spec
  end
  errors.expect_fields(spec, FIELDS, "a formalism")
  local self = setmetatable({}, Formalism)
  for field in pairs(FIELDS) do
    self[field] = spec[field]
  end
  self.interpretations = formalism.interpretations_of(spec.interpretations)
  local algebras = table.concat(algebra.names_in(self), " ")
  if self.native and NATIVE_ALGEBRAS[self.native] ~= algebras then
    errors.fail(
      'the field native of a formalism is "cfg", "scfg", "tree-to-string" or "lcfrs", '
        .. "and the formalism must have the algebras of that one"
    )
  end
  formalism.registry:add(self)
  return self
end

---@param sides furca.Interpretation[]
---@return boolean
function Formalism:fits(sides)
  for i = 1, math.max(#sides, #self.interpretations) do
    local side = self.interpretations[i]
    if not side or not sides[i] or side.algebra ~= sides[i].algebra then
      return false
    end
  end
  return true
end

--- The formalism that a grammar or a rule says it has.
---@param head furca.Head|furca.Rule
---@return furca.Formalism?
function formalism.declared(head)
  local named = formalism.registry.by_name[head.formalism]
  return named and named:fits(head.interpretations) and named or nil
end

--- That one, or else the first with the same algebras.
---@param head furca.Head|furca.Rule
---@return furca.Formalism?
function formalism.fitting(head)
  local found = formalism.declared(head)
  for _, candidate in ipairs(found and {} or formalism.registry:list()) do
    found = found or candidate:fits(head.interpretations) and candidate or nil
  end
  return found
end

--- Parts a trailing [0.25] from the rule. X[1], with no blank before it, is an index.
---@param line string
---@return string rule
---@return string? weight
---@return integer? position
local function split_weight(line)
  if not line:find("^[%]%s]", -1) then -- the search below is slow
    return line
  end
  local bracket, position, inside = line:match("()%[%s*()([%d.+-][^%[%]]-)%s*%]%s*$")
  if
    not bracket
    or inside:find("^%d+$")
      and not line:find("^%s", math.max(bracket - 1, 1))
      and line:sub(bracket - 3, bracket - 1) ~= "⟩"
  then
    return line
  end
  return line:sub(1, bracket - 1), inside, position
end

---@param problem any
---@return any
local function keep_mistakes(problem)
  return getmetatable(problem) == scanner.Mistake and problem or errors.locate(problem)
end

--- A rule as a checked table, or else nil, a cause and a position in the line.
---@param line string
---@param is_typed? boolean it comes from no file
---@return table? rule
---@return string? cause
---@return integer? position
function Formalism:parse(line, is_typed)
  local body, weight, weight_position = split_weight(line)
  local ok, spec, cause, position = xpcall(self.read, keep_mistakes, body, is_typed)
  if not ok and type(spec) == "string" then
    error(("%s\n  in read of the formalism %s"):format(spec, self.name), 0)
  elseif not ok then
    return nil, spec.cause, spec.position
  elseif not spec then
    return nil,
      tostring(cause or "this is no rule of the formalism " .. self.name),
      math.tointeger(position) or 1
  end
  ok, spec = pcall(core.rule, self, spec)
  if not ok then
    error(
      ("%sread of the formalism %s gave no proper rule: %s"):format(
        errors.origin(self.read),
        self.name,
        spec:sub(#core.place() + 1)
      ),
      0
    )
  elseif weight then
    spec.weight, cause = core.read_number(weight)
    if cause then
      return nil, cause, weight_position
    end
  end
  return spec
end

--- A rule in this notation, or else nil and why it cannot be spelt.
---@param rule furca.Rule
---@param on_screen? boolean
---@return string? line
---@return string? cause
function Formalism:spell(rule, on_screen)
  local field = on_screen and self.show and not screen.ascii and "show" or "write"
  local line, cause =
    errors.call(("%s of the formalism %s"):format(field, self.name), self[field], rule)
  if line == nil and cause then
    return nil, ("the formalism %s cannot spell this rule: %s"):format(self.name, tostring(cause))
  elseif type(line) ~= "string" then
    error(
      ("%s%s of the formalism %s must return a string, not %s"):format(
        errors.origin(self[field]),
        field,
        self.name,
        type(line)
      ),
      0
    )
  end
  local weight = rawget(rule, "weight")
  return weight and ("%s [%s]"):format(line, core.write_number(weight)) or line
end

---@return string
function Formalism:__tostring()
  local sides = text.map(self.interpretations, function(side)
    return side.name .. ": " .. side.algebra
  end)
  return ("formalism %s (%s)"):format(self.name, table.concat(sides, ", "))
end

--- The latest formalism that claims a text.
---@param line string
---@return furca.Formalism?
function formalism.claimant(line)
  local all = formalism.registry:list()
  for i = #all, 1, -1 do
    if
      all[i].claims and errors.call("claims of the formalism " .. all[i].name, all[i].claims, line)
    then
      return all[i]
    end
  end
  return nil
end

--- Reads a typed rule of any formalism. Its claimant is asked first, and
--- then those that make no claims. A mistake is reported in the terms of the first.
---@param line string
---@return table? rule
---@return furca.Formalism|string formalism or the cause; nil if none felt concerned
---@return integer? position
function formalism.guess(line)
  local all, claimant, cause, position =
    formalism.registry:list(), formalism.claimant(line), nil, nil
  if claimant then
    local spec
    spec, cause, position = claimant:parse(line, true)
    if spec then
      return spec, claimant
    end
  end
  -- One word is far more likely a file's name than a rule.
  if not line:find("%S[%s(]") then
    return nil, cause, position
  end
  for i = #all, 1, -1 do
    if not all[i].claims then
      local ok, spec, its_cause, its_position = pcall(all[i].parse, all[i], line, true)
      if ok and spec then
        return spec, all[i]
      elseif not cause then
        cause = ("as a rule of %s: %s"):format(all[i].name, ok and its_cause or spec)
        position = ok and its_position or 1
      end
    end
  end
  return nil, cause, position
end

return formalism
