local algebra = require "furca.definitions.algebra"
local batch = require "furca.batch.batch"
local brule = require "furca.definitions.brule"
local errors = require "furca.base.errors"
local flags = require "furca.flags"
local inclusion = require "furca.check.inclusion"
local json = require "furca.base.json"
local operand = require "furca.operand"
local symbols = require "furca.check.symbols"
local text = require "furca.base.text"

---@class furca.Comparison
---@field brules string[]
---@field suprabinary integer
---@field binarized integer[] by each b-rule
---@field only integer[][] for each, the places of the rules that only it binarizes
---@field other_tree integer[] the places of those that both do, with different variable trees
---@field grammar furca.Grammar|furca.StoredGrammar
local Comparison = { __name = "furca.comparison" }
Comparison.__index = Comparison

--- The summary, and then the rules, as they are asked for.
---@param most? integer of each kind
---@return fun(): string?
function Comparison:lines(most)
  return coroutine.wrap(function()
    coroutine.yield(
      ("Of %s of rank > 2, %s binarizes %s and %s %s."):format(
        text.count(self.suprabinary, "rule"),
        self.brules[1],
        text.number(self.binarized[1]),
        self.brules[2],
        text.number(self.binarized[2])
      )
    )
    local groups = { self.only[1], self.only[2], self.other_tree }
    for n, places in ipairs(groups) do
      if places[1] then
        coroutine.yield(
          n < 3 and ("Only %s binarizes %s:"):format(self.brules[n], text.count(#places, "rule"))
            or ("Both binarize %s, but with different variable trees:"):format(
              text.count(#places, "rule")
            )
        )
      end
      for at = 1, math.min(#places, most or #places) do
        local rule = self.grammar.rules[places[at]]
        coroutine.yield(
          text.indent((rule.line and ("line %d: "):format(rule.line) or "") .. tostring(rule), "  ")
        )
      end
      if #places > (most or #places) then
        coroutine.yield(("  and %s more; -k N lists N"):format(text.number(#places - most)))
      end
    end
    if not (groups[1][1] or groups[2][1] or groups[3][1]) then
      coroutine.yield("They agree on every rule.")
    end
  end)
end

local USUAL_COUNT = 10

---@return string
function Comparison:__tostring()
  return text.gather(self:lines(USUAL_COUNT))
end

---@param value any
---@return boolean
local function is_brule(value)
  return errors.kind_of(value) == "brule"
    or type(value) == "string" and brule.registry.by_name[value:match("[^=]*$")] ~= nil
end

--- In the algebra that --algebra names, or else in the first that both b-rules suit.
---@param brules furca.BRule[]
---@param options furca.Options
---@return furca.Inclusion
local function compare_terms(brules, options)
  local names = brules[1].algebras or brules[2].algebras or { "string" }
  for _, assignment in ipairs(flags.assignments(options.algebra)) do
    names = { algebra.name_of(assignment[2]) }
  end
  for _, name in ipairs(names) do
    if brules[1]:suits(name) and brules[2]:suits(name) then
      return inclusion.of(brules, algebra.new(name), symbols.options(options))
    end
  end
  return errors.fail(
    "the b-rules %s and %s are not both for %s",
    brules[1].name,
    brules[2].name,
    text.list(names)
  )
end

---@type furca.Command
return {
  summary = "show the terms or the rules on which two b-rules differ",
  group = "b-rules",
  operands = {
    { name = "BRULE", kind = "value" },
    { name = "BRULE", kind = "value" },
    { name = "FILE", kind = "grammar", optional = true },
  },
  flags = {
    "bound",
    "symbol",
    "k",
    "as-written",
    "formalism",
    "algebra",
    "reading",
    "jobs",
    "json",
  },
  about = [[
Without a grammar, it says whether each b-rule offers every term that the other does, and else shows a
smallest that it lacks. That is exact for each symbol that `check` would try.

With a grammar, it runs Algorithm 1 with each b-rule. It lists the rules that only one b-rule binarizes,
and then the rules that they bracket differently: 10 of each kind, or -k. A b-rule serves every
interpretation that it suits, or just one if it is given as INTERPRETATION=NAME.]],
  keys = [[
brules; without a grammar, algebra, symbols, bound, whole_terms, includes (for each b-rule, whether it offers all of
the other's terms) and lacks (for each, null or an original and a term); with one, suprabinary,
binarized, only, other_tree (the last two hold places of rules)]],
  examples = {
    "compare string left-branching",
    "compare string left-branching examples/permutations.furca -k 3",
  },

  run = function(options, first, second, file)
    if file == nil then
      return compare_terms({ brule.new(first), brule.new(second) }, options)
    elseif options.bound or options.symbol then
      errors.fail("--bound and --symbol are for a comparison without a grammar")
    elseif not is_brule(first) and is_brule(file) then
      first, second, file = second, file, first
    end
    local grammar = operand.listed(operand.of(file, options), options)
    local reports = text.map({ first, second }, function(compared)
      return batch.survey(
        grammar,
        { brule = compared, as_written = options.as_written, jobs = options.jobs },
        { "list trees" }
      )
    end)
    local self = setmetatable({
      grammar = grammar,
      brules = { first.name or first, second.name or second },
      suprabinary = reports[1].suprabinary,
      binarized = { reports[1].binarized, reports[2].binarized },
      only = { {}, {} },
      other_tree = {},
    }, Comparison)
    for place = 1, #grammar do
      local a, b =
        ("i8"):unpack(reports[1].trees, 8 * place - 7),
        ("i8"):unpack(reports[2].trees, 8 * place - 7)
      if a ~= b then
        table.insert(b == 0 and self.only[1] or a == 0 and self.only[2] or self.other_tree, place)
      end
    end
    return self
  end,

  present = function(options, comparison)
    return comparison.lacks and tostring(comparison) or comparison:lines(options.k or USUAL_COUNT)
  end,

  json = function(comparison)
    local object = json.object(comparison)
    object.grammar = nil
    if comparison.lacks then
      object.lacks = text.map(comparison.brules, function(_, n)
        return comparison.lacks[n] and json.object(comparison.lacks[n]) or json.null
      end)
    end
    return object
  end,
}
