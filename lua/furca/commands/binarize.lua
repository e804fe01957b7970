local batch = require "furca.batch.batch"
local binarization = require "furca.binarize.binarization"
local errors = require "furca.base.errors"
local listing = require "furca.notation.listing"
local operand = require "furca.operand"
local output = require "furca.batch.output"
local remarks = require "furca.base.remarks"
local structured = require "furca.cli.structured"
local text = require "furca.base.text"

local COUNTS = {
  "rules_in",
  "rules_out",
  "suprabinary",
  "binarized",
  "left",
  "virtual_rules",
  "nonlinear",
  "too_large",
  "skipped",
  "unwritten",
  "lowered",
  "greedy",
  "fanout_before",
  "fanout_after",
  "exponent_before",
  "exponent_after",
}

--- The report among a run's results.
---@param result furca.Binarization|furca.Grammar|furca.Report
---@param report? furca.Report
---@return furca.Report
local function report_of(result, report)
  return report or result.report or result
end

--- What has become of the rules that are left.
---@param report furca.Report
---@param options furca.Options
---@return string
local function fate_of(report, options)
  local left = text.count(report.left, "rule")
  if options.strict and options.output then
    return ("Because of --strict, %s."):format(
      options.output == "-" and "this is a failure" or options.output .. " was not written"
    )
  elseif options.drop then
    return ("Because of --drop, the output lacks %s."):format(left)
  elseif report.lowered > 0 then
    return ("The rank of %s of those is lower now."):format(text.number(report.lowered))
  end
  return ("The output still has %s of rank > 2%s."):format(
    left,
    options.partial and "" or ", which --drop would leave out"
  )
end

---@param report furca.Report
---@param options furca.Options
---@return string
local function summary_of(report, options)
  local lines = {
    ("%s in, %s of rank > 2: %s binarized, %s left. %s out, %s virtual%s.%s"):format(
      text.count(report.rules_in, "rule"),
      text.number(report.suprabinary),
      text.number(report.binarized),
      text.number(report.left),
      text.count(report.rules_out, "rule"),
      text.number(report.virtual_rules),
      report.format and ", as " .. report.format or "",
      remarks.unwritten_text(report.unwritten) .. remarks.skipped_text(report.skipped)
    ),
  }
  if report.left_lines[1] then
    lines[2] = ("No binarization %sfor %s; `explain FILE%s` says why."):format(
      report.too_large > 0 and "was found " or "",
      remarks.name_lines(
        report.left_lines,
        #report.left_lines < 3 and #report.left_lines or report.left
      ),
      report.flattened and " --flat" or ""
    )
  end
  if report.left > 0 then
    table.insert(lines, fate_of(report, options))
  end
  if report.left > 0 and options.drop and report.has_trees then
    table.insert(lines, "With --to hiero the trees are flattened, and more rules may binarize.")
  end
  if report.fanout_before then
    table.insert(lines, binarization.describe_costs(report))
  end
  return table.concat(lines, "\n")
end

---@type furca.Command
return {
  summary = "replace rules of rank above 2 by binary ones",
  operands = { { name = "RULE|FILE", kind = "input" } },
  flags = {
    "output",
    "to",
    "write-lexicon",
    "algorithm",
    "method",
    {
      name = "factor",
      value = "SIDE",
      choices = "left right",
      help = "take each rule's left-heavy variable tree, as by default, or its right-heavy one",
    },
    { name = "compact", help = "choose the variable trees together, for fewer virtual rules" },
    "partial",
    "minimize",
    "drop",
    "strict",
    "no-share",
    "start",
    "rename",
    "reading",
    "jobs",
    "json",
  },
  about = [[
Runs Algorithm 1 on a rule, or on each rule of a grammar. Derivations correspond one to one: a
rule's weight and features stay on its top rule, and virtual rules are neutral. A rule without a
binarization is counted, and carried over unless --drop is given.

A grammar goes to the output file. Without -o it goes to standard output in a shell, and becomes
`it` in the REPL.

--method auto gives the same rules as Algorithm 1, by a faster algorithm where the b-rules allow one.
A tree-to-string grammar that is written as Hiero has its trees flattened first, so more of its
rules binarize.

--compact looks at all rules before it chooses a tree for any. It searches for the trees that need
the fewest virtual rules, and need not find them. Under --minimize it chooses among the cheapest.]],
  keys = [[
rules_in, rules_out, suprabinary, binarized, left, virtual_rules, nonlinear, too_large, skipped,
unwritten, lowered, greedy; under --minimize, fanout_before, fanout_after, exponent_before, exponent_after; for
a rule also rules, rules_data, outcome, variable_tree and cost]],
  examples = {
    "binarize A -> B C D, D a B C",
    "binarize (1,3,2) --brule left-branching",
    "binarize (2,3,5,1,4) --partial",
    "binarize (2,4,1,3) --minimize fanout",
    "binarize S -> A B C D --factor right",
    "binarize examples/phrases.cfg --compact",
    "binarize examples/fig7.furca -o binary.irtg",
  },

  run = function(options, given)
    if options.drop and options.partial then
      errors.fail(
        "--drop leaves out the rules whose rank --partial would lower, so give one of them"
      )
    end
    local needs_grammar = options.output or options.to or options.drop or options.compact
    if given.rule and not needs_grammar then
      return binarization.new(given.rule, options)
    end
    output.choose(options, options.compact and given.rule)
    local source <close> = operand.source(given, options)
    local report, result = batch.binarize(source, options)
    if options.output then
      return report
    end
    return result, report
  end,

  present = function(options, result)
    if errors.kind_of(result) == "grammar" then
      return result:lines()
    end
    return not options.output and tostring(result) or nil
  end,

  summarize = function(options, result, report)
    return not result.rule and summary_of(report or result, options) or nil
  end,

  json = function(result, report)
    local object = {}
    for _, key in ipairs(COUNTS) do
      object[key] = report_of(result, report)[key]
    end
    if result.rule then
      object.outcome = result.outcome
      object.cost = result.cost
      object.variable_tree = result.variable_tree
      local shortened = listing.shortened(result.rules)
      object.rules = structured.spelt(result.rules, function(_, place)
        return shortened[place]:format()
      end)
    end
    return object
  end,

  failed = function(options, result, report)
    return options.strict and report_of(result, report).left > 0
  end,
}
