-- Algebras: what terms mean. Those of strings and trees are computed in C.
local context = require "furca.definitions.context"
local core = require "furca.core"
local equality = require "furca.values.equality"
local errors = require "furca.base.errors"
local native_algebras = require "furca.definitions.native_algebras"
local pool = require "furca.values.pool"
local pretty = require "furca.base.pretty"
local registry = require "furca.base.registry"
local signature = require "furca.definitions.signature"
local text = require "furca.base.text"
local trial = require "furca.values.trial"

---@class furca.Algebra
---@field name string
---@field eval? fun(symbol: string, args: any[], literal: boolean): any
---@field operations? table<string, any> as it was declared
---@field sort? fun(symbol: string, sorts: string[]): string?
---@field signature furca.Signature what those two say
---@field sample? fun(random: function, context: furca.Context): any
---@field equal? fun(a: any, b: any): boolean
---@field show? fun(value: any): string
---@field draw? fun(value: any): furca.Picture
---@field normalize? fun(term: furca.Term, context: furca.Context): furca.Term|string
---@field read? fun(text: string): any
---@field decompose? fun(value: any, symbols: table[], context: table): furca.Rtg|furca.Term[]
---@field fits? fun(value: any, input: any): boolean
---@field as_tuple? fun(term: furca.Term): furca.Term
---@field associative? boolean
---@field commutative? boolean
---@field first_serial? integer the serial of the first definition of its name
---@field alto_class? string
---@field native? "tuple"|"clause" a claim, which `algebra.native_of` tests
---@field builtin? boolean
---@field opaque? boolean
---@field serial integer its place among all definitions
local Algebra = { __name = "furca.algebra" }
Algebra.__index = Algebra

local algebra = { registry = registry.new("an algebra") }

local NO_SIGNATURE = signature.new()

for _, name in ipairs { "string", "tree" } do
  local self = { name = name, associative = true, builtin = true, signature = NO_SIGNATURE }
  algebra.registry:add(setmetatable(self, Algebra))
end

local FIELDS = {
  name = "string",
  eval = "function",
  operations = "table|nil",
  sort = "function|nil",
  sample = "function|nil",
  equal = "function|nil",
  show = "function|nil",
  draw = "function|nil",
  normalize = "function|nil",
  read = "function|nil",
  decompose = "function|nil",
  fits = "function|nil",
  as_tuple = "function|nil",
  associative = "boolean|nil",
  commutative = "boolean|nil",
  alto_class = "string|nil",
  native = "string|nil",
}

-- File formats give their grammars these algebras, so they cannot be defined anew.
local RESERVED = { string = true, tree = true, tuple = true, clause = true }

--- Defines an algebra or, given a name, finds one.
---@param spec table|string
---@return furca.Algebra
function algebra.new(spec)
  if type(spec) == "string" then
    return algebra.registry:get(spec)
  end
  errors.expect_fields(spec, FIELDS, "an algebra")
  if RESERVED[spec.name] and algebra.registry.by_name[spec.name] then
    errors.fail("the %s algebra is built in; choose another name", spec.name)
  end
  errors.expect_choice(spec.native, { "tuple", "clause" }, "the native of an algebra")
  local self = setmetatable({}, Algebra)
  for field in pairs(FIELDS) do
    self[field] = spec[field]
  end
  local function sort(symbol, sorts)
    local result = self:call("sort", symbol, sorts)
    if result and type(result) ~= "string" then
      local words = "%ssort of the algebra %s must give a string or nil, not a %s"
      error(words:format(errors.origin(self.sort), self.name, type(result)), 0)
    end
    return result
  end
  self.signature = signature.new(self.operations, self.sort and sort)
  local earlier = algebra.registry.by_name[spec.name]
  algebra.registry:add(self)
  self.first_serial = earlier and earlier.first_serial or self.serial
  return self
end

--- An algebra that nobody has defined is opaque: a term is its own value.
---@param name string
---@return furca.Algebra
function algebra.named(name)
  return algebra.registry.by_name[name]
    or setmetatable({ name = name, opaque = true, signature = NO_SIGNATURE }, Algebra)
end

--- The algebra that stands for a class of Alto, unless one has that very name.
---@param class string
---@return furca.Algebra?
function algebra.for_alto_class(class)
  local found
  for _, candidate in ipairs(algebra.registry.by_name[class] and {} or algebra.registry:list()) do
    if candidate.alto_class == class and (not found or candidate.serial > found.serial) then
      found = candidate
    end
  end
  return found
end

--- Why the field `native` is false, or nil if the test finds no fault.
---@return string?
function Algebra:test_claim()
  return native_algebras[self.native](self)
end

--- Which of the core's algebras this one is. A claim is tested before it is first relied on.
---@return "tuple"|"clause"|nil
function Algebra:tested_native()
  if self.native and self.claim_holds == nil then
    local cause = self:test_claim()
    self.claim_holds = cause == nil
    if cause then
      errors.notice("the field native of the algebra %s is ignored, since %s", self.name, cause)
    end
  end
  return self.claim_holds and self.native or nil
end

---@param name string
---@return "tuple"|"clause"|nil
function algebra.native_of(name)
  return algebra.named(name):tested_native()
end

--- Is some interpretation's algebra one of tuples?
---@param head { interpretations: furca.Interpretation[] }
---@return boolean
function algebra.has_tuples(head)
  for _, side in ipairs(head.interpretations) do
    if algebra.native_of(side.algebra) == "tuple" then
      return true
    end
  end
  return false
end

--- Can --algebra give this one to an interpretation? It cannot give those that formats read terms in.
---@param name string
---@return boolean
function algebra.is_assignable(name)
  return not RESERVED[name]
end

--- The names of the algebras of a grammar or a rule.
---@param head { interpretations: furca.Interpretation[] }
---@return string[]
function algebra.names_in(head)
  return text.map(head.interpretations, function(side)
    return side.algebra
  end)
end

--- The name of an algebra that is given as an object or by name.
---@param given any
---@return string
function algebra.name_of(given)
  errors.expect(given, "string|algebra", "an algebra")
  return algebra.registry:get(type(given) == "string" and given or given.name).name
end

---@param field string
---@param ... any
---@return any
function Algebra:call(field, ...)
  return errors.call(("%s of the algebra %s"):format(field, self.name), self[field], ...)
end

--- The value of a term, where variable j has `values[j]`. That of a string or a tree is its text.
---@param term furca.Term|string
---@param values? any[]
---@return any
function Algebra:evaluate(term, values)
  term, values = core.term(term), errors.expect(values, "table|nil", "the values") or {}
  if self.builtin then
    return core.value(self.name, term, values)
  elseif self.opaque then
    return term:substitute(values)
  end
  local doing = "eval of the algebra " .. self.name
  local function value_of(node)
    if node.variable then
      local value = values[node.variable]
      return value == nil and errors.fail("there is no value for %s", node.symbol) or value
    end
    local args = node.children
    for j, child in ipairs(args) do
      args[j] = value_of(child)
    end
    local literal = node.kind == "symbol" and node.symbol == "con" .. node.arity
    local value = errors.call(doing, self.eval, node.symbol, args, literal)
    if value == nil then
      error(
        ("%seval of the algebra %s gave no value for %s with %d arguments"):format(
          errors.origin(self.eval),
          self.name,
          node.symbol,
          node.arity
        ),
        0
      )
    end
    return value
  end
  return value_of(term)
end

---@param value any
---@return string
function Algebra:format(value)
  return self.show and tostring(self:call("show", value)) or pretty.show(value)
end

--- What `draw` makes of a value, or nil if the algebra has no such function.
---@param value any
---@return furca.Picture?
function Algebra:picture(value)
  local drawn = self.draw and self:call("draw", value)
  if self.draw and errors.kind_of(drawn) ~= "picture" then
    local words = "%sdraw of the algebra %s must give a picture, not a %s"
    error(words:format(errors.origin(self.draw), self.name, errors.kind_of(drawn)), 0)
  end
  return drawn
end

--- Without `equal`, tables are compared by content and floats up to rounding.
---@param a any
---@param b any
---@return boolean? same nil if that cannot be told
---@return string? cause why not
function Algebra:compare(a, b)
  if self.equal then
    local same = self:call("equal", a, b)
    if type(same) == "number" then
      return nil, ("equal of the algebra %s gives a number, not true or false"):format(self.name)
    end
    return same and true or false
  end
  local same, obstacle = equality.compare(a, b)
  local words = "the algebra %s needs `equal`, since furca cannot compare %s"
  return same, obstacle and words:format(self.name, obstacle)
end

--- Can one value stand for the other in any term? The algebra's own `equal` is trusted with that.
---@param a any
---@param b any
---@return boolean
function Algebra:is_substitute(a, b)
  if self.equal then
    return self:compare(a, b) == true
  end
  return equality.is_identical(a, b)
end

--- The same as `compare`, but it fails where it cannot tell.
---@param a any
---@param b any
---@return boolean
function Algebra:same(a, b)
  local same, cause = self:compare(a, b)
  if cause then
    errors.fail("%s", cause)
  end
  return same
end

--- A place with as many children as the terms need.
---@param terms furca.Term[]
---@return furca.Place
local function open_place_of(terms)
  local rank = 0
  for _, term in ipairs(terms) do
    for _, variable in ipairs(term:variables()) do
      rank = math.max(rank, variable)
    end
  end
  return context.open_place(rank)
end

--- The term flattened if concatenation is associative, and then normalized if the algebra can.
---@param term furca.Term|string
---@param known? furca.Context what is known of the variables
---@return furca.Term
function Algebra:normal_form(term, known)
  term = core.admit(self.name, term)
  term = self.associative and term:flatten() or term
  if not self.normalize then
    return term
  end
  local function sorted_variables(of)
    local variables = of:variables()
    table.sort(variables)
    return table.concat(variables, " ")
  end
  local answer = self:call("normalize", term, known or context.at(open_place_of { term }))
  local ok, normal = pcall(core.term, answer)
  if not ok or sorted_variables(normal) ~= sorted_variables(term) then
    error(
      ("%snormalize of the algebra %s must give a term with the variables of %s, not %s"):format(
        errors.origin(self.normalize),
        self.name,
        term,
        tostring(answer)
      ),
      0
    )
  end
  return normal
end

--- Values for each child at a place, which are the variables of `original`.
---@param original furca.Term
---@param place furca.Place
---@param size? integer
---@param known? table<integer, furca.Pool> for the children that need no samples
---@return furca.Pool[]
function Algebra:pools_for(original, place, size, known)
  local expected = self.signature:expected_sorts(original)
  return text.map(place.ground, function(_, j)
    return known and known[j]
      or pool.sampled(self, j, context.for_sample(place, j, expected[j]), size)
  end)
end

--- A trial of terms against `original`, on samples.
---@param original furca.Term
---@param place furca.Place
---@param size? integer
---@return furca.Trial
function Algebra:sampled_trial(original, place, size)
  size = size or pool.USUAL_SIZE
  return trial.new(self, original, function()
    return self:pools_for(original, place, size)
  end, size)
end

--- Do two terms denote the same function? If not, values on which they differ may follow. Where
--- values cannot tell, equal normal forms are taken at the algebra's word.
---@param a furca.Term|string
---@param b furca.Term|string
---@return boolean? equivalent nil if the algebra gives no way to tell
---@return any[]? values
function Algebra:equivalent(a, b)
  a, b = core.term(a), core.term(b)
  local found = self:sampled_trial(a, open_place_of { a, b }):compare(b)
  if found.same == nil and self:normal_form(a) == self:normal_form(b) then
    return true
  elseif not found.witness then
    return found.same
  end
  return false, text.map(found.witness, function(make)
    return make()
  end)
end

---@return string
function Algebra:__tostring()
  return (self.opaque and "opaque algebra " or "algebra ") .. self.name
end

return algebra
