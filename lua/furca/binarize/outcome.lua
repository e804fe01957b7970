-- What a method other than plain Algorithm 1 makes of one rule, and the ways out for one that fails.
local batch = require "furca.grammar.batch"
local errors = require "furca.base.errors"
local listing = require "furca.grammar.listing"
local recast = require "furca.grammar.recast"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

---@class furca.Outcome
---@field rule furca.Rule
---@field rules furca.Rule[] what takes its place
---@field binarized boolean
---@field rank integer the greatest of those rules
---@field report furca.Report
local Outcome = { __name = "furca.outcome" }
Outcome.__index = Outcome

local outcome = {}

-- Past these ranks, Algorithm 1 with the shipped b-rules would carry the rule over or be slow.
local GENERIC_RANKS = { string = 64, tuple = 9 }

--- Does a typed rule need the batch path? Otherwise Algorithm 1 has more to tell.
---@param rule furca.Rule
---@param options furca.Options
---@return boolean
function outcome.is_needed(rule, options)
  local setup = require "furca.binarize.setup"
  local method = setup.method(options)
  local searched = options.minimize and require("furca.binarize.cost").new(options.minimize).search
  local long = rule.rank > (GENERIC_RANKS[rule.interpretations[1].algebra] or math.huge)
  return (
    options.partial
    or searched
    or method ~= "generic" and (method ~= "auto" or long and setup.new(rule, options).direct)
  )
      and true
    or false
end

---@param rule furca.Rule
---@param options furca.Options
---@return furca.Outcome
function outcome.new(rule, options)
  local report, result =
    batch.binarize(require("furca.grammar.grammar").new { rules = { rule } }, options)
  local self =
    setmetatable({ rule = rule, rules = result.rules, report = report, rank = 0 }, Outcome)
  for _, made in ipairs(self.rules) do
    self.rank = math.max(self.rank, made.rank)
  end
  self.binarized = report.binarized > 0
  return self
end

--- The fan-out and the parsing exponent, if a run has counted them.
---@param report furca.Report
---@return string?
function outcome.describe_costs(report)
  return report.fanout_before
    and screen.format(
      "Fan-out %d → %d, parsing exponent %d → %d.%s",
      report.fanout_before,
      report.fanout_after,
      report.exponent_before,
      report.exponent_after,
      report.greedy > 0
          and (" For %s that is greedy, and may not be the least."):format(
            text.count(report.greedy, "rule")
          )
        or ""
    )
end

---@return string
function Outcome:__tostring()
  local verdict = self.rule.rank <= 2
      and ("Its rank is %d, so it stays as it is."):format(self.rule.rank)
    or self.report.lowered > 0 and ("It has no binarization, but its rank falls from %d to %d."):format(
      self.rule.rank,
      self.rank
    )
    or not self.binarized and screen.paint(
      "bad",
      self.report.too_large + self.report.nonlinear > 0 and "It is carried over as it is."
        or "It has no binarization."
    )
    or nil
  local lines = { listing.text(self.rules), verdict }
  lines[#lines + 1] = outcome.describe_costs(self.report)
  return table.concat(lines, "\n")
end

--- The new rules as a tree of their nonterminals.
---@return furca.Picture
function Outcome:picture()
  local figure, pen = require "furca.draw.figure", require "furca.draw.pen"
  local rules, by_name, count = listing.namer():rename(self.rules), {}, 0
  for n, rule in ipairs(rules) do
    by_name[rule.lhs] = self.rules[n].virtual and rule or nil
  end
  local function node_of(rule)
    count = count + 1
    local shown = rule:paper_form()
    local style = pen.boxed(pen.colour(count))
    return figure.new(
      shown:match("^(.-%)) →") or shown,
      style,
      text.map(rule.children, function(child)
        return by_name[child] and node_of(by_name[child]) or figure.new(child)
      end)
    )
  end
  return require("furca.pictures.tree").of_figures({ node_of(rules[1]) }, { gap = 24, drop = 30 })
end

---@param other any
---@return boolean
function Outcome:__eq(other)
  return getmetatable(self) == getmetatable(other) and tostring(self) == tostring(other)
end

--- What can be done for a rule without a binarization, and what each costs: a flag and a sentence.
---@param rule furca.Rule
---@param brules furca.BRule[]
---@return string[][]
function outcome.ways_out(rule, brules)
  local previous = errors.on_notice(function() end)
  local _ <close> = setmetatable({}, {
    __close = function()
      errors.on_notice(previous)
    end,
  })
  local chosen, can = {}, recast.ways(rule)
  for i, side in ipairs(rule.interpretations) do
    chosen[side.name] = brules[i]
  end
  local rank = outcome.new(rule, { partial = true, brule = chosen }).rank
  local ways = {
    {
      "--partial",
      (rank < rule.rank and "lowers the rank to %d" or "cannot go below rank %d"):format(rank),
    },
  }
  if
    can.flat
    and batch.survey(
        batch.recast(require("furca.grammar.grammar").new { rules = { rule } }, "flat"),
        {}
      ).left
      == 0
  then
    ways[#ways + 1] = { "--to hiero", "binarizes it, with its tree flattened to a string" }
  end
  local is_lcfrs = #rule.terms == 1 and rule.interpretations[1].algebra == "tuple"
  for _, name in
    ipairs((is_lcfrs or can.tuple and #rule.terms > 1) and { "fanout", "complexity" } or {})
  do
    local report = outcome.new(rule, { minimize = name }).report
    local words = screen.format(
      "binarizes it as an LCFRS of fan-out %d; exponent %d → %d",
      report.fanout_after,
      report.exponent_before,
      report.exponent_after
    )
    ways[#ways + 1] = report.left == 0
        and words ~= ways[#ways][2]
        and { "--minimize " .. name, words }
      or nil
  end
  if can.tuple and #rule.terms == 2 and rule:is_linear() then
    local layers =
      #require("furca.core").unravel(select(3, require("furca.parse.induction").pair_of_rule(rule)))
    ways[#ways + 1] = layers > 1
        and {
          "induce",
          ("captures its alignment in a (2,2)-BRCG of %d layers; exponent 6"):format(layers),
        }
      or nil
  end
  return ways
end

return outcome
