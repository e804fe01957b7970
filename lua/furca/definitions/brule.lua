-- b-rules (Büchse et al. 2013, §4). C asks `expand` once for each symbol and arity, and if
-- `expand` looks at its context, once for each context.
local algebra = require "furca.definitions.algebra"
local context = require "furca.definitions.context"
local core = require "furca.core"
local errors = require "furca.base.errors"
local registry = require "furca.base.registry"
local rtg = require "furca.terms.rtg"
local text = require "furca.base.text"

---@class furca.BRule
---@field name string
---@field excuse? string why a term may have no binary equivalent
---@field merges_down? boolean what stands above a fork goes into that fork's rule, not its parent's
---@field commutative? boolean it reorders children, which only a commutative algebra allows
---@field algebras? string[] nil if it suits every algebra
---@field native? "bracketings"|"bounded-merges"|"merges" a claim, which binarize/claims.lua tests
---@field expand fun(symbol: string, k: integer, context: furca.Context): furca.Rtg|(furca.Term|string)[]|nil
---@field cost? fun(symbol: string, k: integer, left: integer[], right: integer[]): number
---@field ask_last? boolean its answers are large, so the other interpretations are tried first
---@field serial integer its place among all definitions
---@field unsound_in table<furca.Algebra, boolean> where `check` has found a counterexample
---@field told table<furca.Algebra, string> the last doubt that the user was told of
---@field private stores table<furca.Algebra|string, table<string, userdata>> of its answers
---@field private kept string[]|false the symbols that it was asked about, until it rewrites one
local BRule = { __name = "furca.brule" }
BRule.__index = BRule

local brule = { registry = registry.new("a b-rule") }

local FIELDS = {
  name = "string",
  algebra = "string|algebra|table",
  expand = "function",
  cost = "function|nil",
  excuse = "string|nil",
  native = "string|nil",
  merges_down = "boolean|nil",
  ask_last = "boolean|nil",
  commutative = "boolean|nil",
}

local NATIVE = { "bracketings", "bounded-merges", "merges" }

--- The b-rule of a name. A user may give its algebra's name by mistake, since the shipped ones share theirs.
---@param name string
---@return furca.BRule
local function named(name)
  if brule.registry.by_name[name] or algebra.named(name).opaque then
    return brule.registry:get(name)
  end
  local names = text.map(brule.suiting(name), function(candidate)
    return candidate.name
  end)
  if not names[1] then
    local words =
      "%s is an algebra, not a b-rule; it uses the b-rule %s, and `template` starts one of its own"
    errors.fail(words, name, brule.default_for(name).name)
  end
  local noun = names[2] and "b-rules" or "b-rule"
  return errors.fail(
    "%s is an algebra, not a b-rule; it has the %s %s",
    name,
    noun,
    text.list(names)
  )
end

--- Defines a b-rule or, given a name, finds one.
---@param spec table|string
---@return furca.BRule
function brule.new(spec)
  if type(spec) == "string" or errors.kind_of(spec) == "brule" then
    return type(spec) == "string" and named(spec) or spec
  end
  errors.expect_fields(spec, FIELDS, "a b-rule")
  errors.expect_choice(spec.native, NATIVE, "the native of a b-rule")
  local self = setmetatable({
    name = spec.name,
    expand = spec.expand,
    cost = spec.cost,
    excuse = spec.excuse,
    native = spec.native,
    merges_down = spec.merges_down,
    ask_last = spec.ask_last,
    commutative = spec.commutative,
    kept = {},
    unsound_in = setmetatable({}, { __mode = "k" }),
    told = setmetatable({}, { __mode = "k" }),
    stores = setmetatable({}, { __mode = "k" }),
  }, BRule)
  if spec.algebra ~= "*" then
    local given = errors.kind_of(spec.algebra) == "table" and spec.algebra or { spec.algebra }
    self.algebras = text.map(given, algebra.name_of)
  end
  brule.registry:add(self)
  return self
end

---@param algebra_name string
---@return boolean
function BRule:suits(algebra_name)
  for _, name in ipairs(self.algebras or { algebra_name }) do
    if name == algebra_name then
      return true
    end
  end
  return false
end

--- The b-rules that name this algebra, in the order of their definition.
---@param algebra_name string
---@return furca.BRule[]
function brule.suiting(algebra_name)
  local found = {}
  for _, candidate in ipairs(brule.registry:list()) do
    if candidate.algebras and candidate:suits(algebra_name) then
      found[#found + 1] = candidate
    end
  end
  return found
end

--- An algebra's first b-rule. If the algebra has replaced another of its name, a b-rule that came
--- after it goes before those of the other.
---@param algebra_name string
---@return furca.BRule
function brule.default_for(algebra_name)
  local meaning, candidates = algebra.named(algebra_name), brule.suiting(algebra_name)
  for _, candidate in ipairs(candidates) do
    if candidate.serial > meaning.serial then
      return candidate
    end
  end
  local is_unordered = meaning.associative and meaning.commutative
  return candidates[1] or brule.registry:get(is_unordered and "any-order" or "identity")
end

--- If `chosen` is identity because a user's algebra has no b-rule, what to say after "the".
---@param algebra_name string
---@param chosen furca.BRule
---@return string?
function brule.describe_lack(algebra_name, chosen)
  if
    chosen ~= brule.registry:get("identity")
    or brule.default_for(algebra_name) ~= chosen
    or algebra.named(algebra_name).opaque
    or not algebra.is_assignable(algebra_name)
  then
    return nil
  end
  local words =
    "algebra %s has no b-rule, so its symbols are kept as they are; `template` starts one"
  return words:format(algebra_name)
end

--- Of an answer that has rules, but no term.
---@param answer furca.Rtg
---@param symbol string
---@param arity integer
---@return string
function BRule:describe_barren(answer, symbol, arity)
  local has_rule, cause = {}, nil
  for _, rule in ipairs(answer:rules()) do
    has_rule[rule.state] = true
  end
  for _, state in ipairs(answer:states()) do
    cause = cause or not has_rule[state] and ("the state %s has no rule"):format(state)
  end
  return ("%sthe RTG of the b-rule %s for %s (arity %d) derives no term: %s"):format(
    errors.origin(self.expand),
    self.name,
    symbol,
    arity,
    cause or "its rules never end"
  )
end

--- What `expand` has returned, as an RTG or nil.
---@param self furca.BRule
---@param answer any
---@param doing string
---@return furca.Rtg?
local function as_rtg(self, answer, doing)
  local kind = errors.kind_of(answer)
  if kind == "nil" or kind == "rtg" then
    return answer
  end
  local cause = "expand must return nil, an RTG or a list of terms, not a "
    .. (kind == "table" and "table with keys" or kind)
  if kind == "table" and (answer[1] ~= nil or next(answer) == nil) then
    local ok, terms = pcall(rtg.new, { terms = answer })
    if ok then
      return terms
    end
    local place = core.place()
    cause = terms:sub(1, #place) == place and terms:sub(#place + 1) or terms
  end
  error(("%s%s\n  in %s"):format(errors.origin(self.expand), cause, doing), 0)
end

--- Calls `expand`.
---@param symbol string
---@param arity integer
---@param place furca.Place
---@return furca.Rtg? answer not yet checked
---@return boolean? depends_on_ground
---@return boolean? depends_on_rule or on the sorts
function BRule:ask(symbol, arity, place)
  local known, read = context.at(place)
  local doing = ("the b-rule %s, expanding %s (arity %d)"):format(self.name, symbol, arity)
  local answer = errors.call(doing, self.expand, symbol, arity, known)
  if errors.kind_of(answer) == "rtg" and #answer > 0 and answer:is_empty() then
    errors.notice("%s", self:describe_barren(answer, symbol, arity))
  end
  return as_rtg(self, answer, doing), read.ground, read.rule or read.sorts or read.possible_sorts
end

--- Where the core keeps the answers. What is fit for one algebra or purpose may not be for another.
---@param meaning furca.Algebra
---@param purpose string
---@return userdata
function BRule:store_for(meaning, purpose)
  local key = meaning.opaque and meaning.name or meaning
  local stores = self.stores[key] or {}
  self.stores[key] = stores
  stores[purpose] = stores[purpose]
    or core.store { name = self.name, origin = errors.origin(self.expand):match("(.*): $") }
  return stores[purpose]
end

--- For `tell_if_idle`.
---@param symbol string
---@param arity integer
---@param answer? furca.Rtg
function BRule:note_answer(symbol, arity, answer)
  if answer then
    self.kept = false
  elseif self.kept then
    table.insert(self.kept, ("%s (arity %d)"):format(symbol, arity))
  end
end

--- A b-rule that is meant for some algebra and has rewritten nothing probably expects other symbols
--- than the grammar has.
function BRule:tell_if_idle()
  if self.algebras and self.kept and self.kept[1] then
    errors.notice(
      "the b-rule %s has rewritten no symbol; it was asked about %s",
      self.name,
      text.list(self.kept, 4)
    )
    self.kept = {}
  end
end

--- b(symbol) at a place, trimmed and with its form checked, or nil if the symbol is kept as it is.
---@param meaning furca.Algebra
---@param symbol string
---@param arity integer
---@param place? furca.Place by default, one where each child has variables
---@return furca.Rtg?
---@return string? limit which one the answer would pass
function BRule:answer(meaning, symbol, arity, place)
  local side = {}
  function side.expand(_, _, ground)
    return self:ask(symbol, arity, text.merge(place or {}, { ground = ground }))
  end
  return self:store_for(meaning, "trusted"):expand({ side }, symbol, arity, place and place.ground)
end

--- The same for users.
---@param symbol string
---@param arity integer
---@param ground? boolean[] the children without variables; by default there are none
---@return furca.Rtg?
function BRule:terms(symbol, arity, ground)
  local meaning = algebra.named(self.algebras and self.algebras[1] or "string")
  local terms, limit = self:answer(meaning, symbol, arity, { ground = ground })
  if limit then
    errors.fail("%s", limit)
  end
  return terms
end

---@return string
function BRule:__tostring()
  return ("b-rule %s for %s"):format(self.name, text.list(self.algebras or { "any algebra" }))
end

return brule
