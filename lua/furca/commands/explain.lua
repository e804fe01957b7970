local batch = require "furca.batch.batch"
local drawing = require "furca.pictures.drawing"
local errors = require "furca.base.errors"
local explanation = require "furca.explain.explanation"
local json = require "furca.base.json"
local operand = require "furca.operand"
local recast = require "furca.grammar.recast"
local rules = require "furca.grammar.rule"
local screen = require "furca.base.screen"
local structured = require "furca.cli.structured"
local text = require "furca.base.text"

---@class furca.Failures the rules of a grammar that have no binarization, by their conflicts
---@field rules integer
---@field suprabinary integer
---@field left integer
---@field too_large integer
---@field patterns { pattern: string, count: integer, example: furca.Rule }[] the most frequent first
local Failures = { __name = "furca.failures" }
Failures.__index = Failures

local NO_TERM = "no binary term"

---@param self furca.Failures
---@param count integer
---@param cause string
---@return string
local function heading(self, count, cause)
  return ("%s  %s  %s"):format(
    text.pad(text.number(count), #text.number(self.left) + 2, true),
    text.pad(("%.1f%%"):format(100 * count / self.left), 6, true),
    screen.paint("strong", cause)
  )
end

---@return string
function Failures:__tostring()
  local explained = 0
  local lines = text.map(self.patterns, function(group)
    explained = explained + group.count
    local line = group.example.line and ("line %d"):format(group.example.line) or "such as"
    return heading(self, group.count, group.pattern)
      .. "\n"
      .. text.indent(line .. ": " .. tostring(group.example), "      ")
  end)
  local verdict = text.count(self.left, "has", "have") .. " no binarization"
  if self.left == 0 then
    verdict = "none lacks a binarization"
  elseif self.too_large > 0 then -- such a rule may well have one
    verdict = text.count(self.left, "is", "are") .. " not binarized"
  end
  table.insert(
    lines,
    1,
    ("Of %s, %s of rank > 2, and %s.%s"):format(
      text.count(self.rules, "rule"),
      text.count(self.suprabinary, "is", "are"),
      verdict,
      lines[1] and "\nBy their smallest conflict:" or ""
    )
  )
  for _, other in ipairs {
    { self.left - explained - self.too_large, "a variable is copied or dropped" },
    { self.too_large, "past a limit" },
  } do
    if other[1] > 0 then
      lines[#lines + 1] = heading(self, other[1], other[2])
    end
  end
  if self.patterns[1] and table.concat(lines):find("%d | %(?%d") then
    lines[#lines + 1] = text.wrap(
      "A pattern gives each interpretation's order of the conflict's variables; "
        .. "brackets hold those under one node. `explain FILE:N` says more.",
      screen.width()
    )
  end
  return table.concat(lines, "\n")
end

-- The options under which the rules of each result have failed.
local options_of = setmetatable({}, { __mode = "k" })

--- The picture of the most frequent pattern's example.
---@return furca.Picture
function Failures:picture()
  local group = self.patterns[1] or errors.fail("no rule fails, so there is nothing to draw")
  local options, rule = options_of[self], group.example
  if options.flat and recast.ways(rule).flat then
    rule = recast.flatten(rule)
  end
  return drawing.of(explanation.new(rule, options), {})
end

---@param source furca.Source
---@param options furca.Options
---@return furca.Failures
local function failures_of(source, options)
  local report, head = batch.survey(source, options, { "group failures" })
  report.failures = report.failures or {}
  for _, group in ipairs(report.failures) do
    group.pattern = group.pattern or NO_TERM
    group.example = rules.adopt(group.example, head)
  end
  table.sort(report.failures, function(a, b)
    return a.count > b.count or a.count == b.count and a.pattern < b.pattern
  end)
  return setmetatable({
    rules = report.rules_in,
    suprabinary = report.suprabinary,
    left = report.left,
    too_large = report.too_large,
    patterns = report.failures,
  }, Failures)
end

---@type furca.Command
return {
  summary = "say why a rule fails, or which trees it allows",
  operands = { { name = "RULE|FILE", kind = "input" } },
  flags = {
    {
      "output",
      value = "PICTURE",
      help = "also draw it: .svg, .png, .pdf, .dot or .tex",
    },
    "line",
    "rule",
    { name = "flat", help = "take each tree as its leaves, as writing Hiero rules does" },
    "algorithm",
    "reading",
    "jobs",
    "json",
  },
  about = [[
For a rule without a binarization, shows what each interpretation lets you join, where that stops,
and a smallest conflict: variables on which the interpretations share no variable tree, and of which
none can be dropped. For a rule that binarizes, shows the shared trees.

For a grammar, groups the rules without a binarization by the pattern of their conflict. A picture
is then of the most frequent pattern's example.]],
  keys = [[
for a rule, binarizable, variable_trees (how many are shared), conflict (variables from 1), allowed,
pattern, node; for a grammar, rules, suprabinary, left, too_large, patterns (each with pattern,
count, line, example, example_data)]],
  examples = {
    "explain (2,4,1,3)",
    "explain (3,2,5,1,4) -o why.svg",
    "explain S(x1:NP VP(x2:V x3:NP)) -> x2 x1 x3",
    "explain examples/transducer.furca",
  },

  run = function(options, given)
    local rule = operand.one_rule(given, options)
    local result
    if rule then
      local flattens = options.flat and recast.ways(rule).flat
      result = explanation.new(flattens and recast.flatten(rule) or rule, options)
    else
      local source <close> = operand.source(given, options)
      result = failures_of(source, options)
      options_of[result] = options
    end
    if options.output then
      drawing.save(result, options.output)
    end
    return result
  end,

  present = function(options, result)
    return options.output ~= "-" and tostring(result) or nil
  end,

  json = function(result)
    if result.patterns then
      local object = json.object(result)
      object.patterns = text.map(result.patterns, function(group)
        return {
          pattern = group.pattern,
          count = group.count,
          line = group.example.line,
          example = structured.spelt(group.example, group.example.paper_form),
        }
      end)
      return object
    end
    return {
      binarizable = result.binarizable,
      variable_trees = result.variable_trees and json.count(result.variable_trees),
      conflict = result.conflict,
      pattern = result.pattern,
      allowed = result.allowed and text.map(result.allowed, json.count),
      node = result.blame and result.blame.label,
    }
  end,
}
