local batch = require "furca.batch.batch"
local conversion = require "furca.cnf.conversion"
local errors = require "furca.base.errors"
local json = require "furca.base.json"
local output = require "furca.batch.output"
local remarks = require "furca.base.remarks"
local screen = require "furca.base.screen"
local structured = require "furca.cli.structured"
local text = require "furca.base.text"

---@param report furca.CnfReport
---@return string
local function outcome_of(report)
  if report.normal and #report.stages == #conversion.STAGES then
    return "in Chomsky normal form"
  end
  return ("after the %s %s"):format(
    report.stages[2] and "stages" or "stage",
    text.list(report.stages)
  )
end

---@param report furca.CnfReport
---@return string
local function summary_of(report)
  local lines = {
    ("%s in, %s out %s, with %s%s.%s"):format(
      text.count(report.rules_in, "rule"),
      text.number(report.rules_out),
      outcome_of(report),
      text.count(report.new_nonterminals, "new nonterminal"),
      report.format and ", as " .. report.format or "",
      remarks.unwritten_text(report.unwritten) .. remarks.skipped_text(report.skipped)
    ),
    ("Kept: %s%s. Not kept: the derivations%s."):format(
      conversion.KEPT[report.keeps],
      report.dropped_empty and ", but for the empty string" or "",
      report.keeps == "language" and ", their number and their weights" or ""
    ),
  }
  if report.normal and report.empty_rule then
    local words = "%s → ε stays, for the empty string; --drop-empty leaves it out."
    table.insert(lines, screen.own(words, 2):format(report.start))
  end
  return table.concat(lines, "\n")
end

---@type furca.Command
return {
  summary = "bring a CFG into Chomsky normal form",
  operands = { { name = "GRAMMAR", kind = "grammar" } },
  flags = {
    "output",
    "to",
    "write-lexicon",
    "normal-form",
    "start",
    "rename",
    "formalism",
    "reading",
    "json",
  },
  about = [[
Makes each rule A -> B C or A -> 'a'. Only the start symbol may have a rule for the empty string. The
six stages are start (a new start symbol), words (lifting them into rules of their own), binarize,
epsilon (removing the rules for the empty string), units (removing the rules A -> B) and trim.
`step GRAMMAR --cnf` goes through them.

A grammar without weights keeps its language. In a grammar with weights, each string keeps its summed
weight, and a sum that diverges is an error that names the cycle. A PCFG stays a PCFG. Derivations,
labels and features are not kept; `binarize` keeps them.

The grammar goes to the output file. Without -o it goes to standard output in a shell, and becomes
`it` in the REPL.]],
  keys = [[
rules_in, rules_out, new_nonterminals, stages, keeps, normal (is it in Chomsky normal form?), start,
empty_rule, dropped_empty, rescaled, lost (how many rules had a label, or each field), skipped;
with -o also format and unwritten, and without it rules and rules_data]],
  examples = {
    "cnf S -> SS | aSb | ε",
    "cnf examples/balanced.textbook --up-to binarize",
    "cnf examples/balanced.textbook --stage epsilon",
    "cnf examples/sums.cfg --keep counts",
    "cnf examples/conditions.pcfg -o normal.pcfg",
  },

  run = function(options, value)
    local name = (options.output or ""):lower()
    if not options.to and (name:find("%.html?$") or name:find("%.tex$")) then
      errors.fail("cnf writes a grammar; `step GRAMMAR --cnf -o %s` writes slides", options.output)
    end
    output.choose(options, options.json)
    output.format(options) -- a bad name is refused before the work
    local source = conversion.grammar_of(value, options)
    local result, report = conversion.run(source, options)
    conversion.tell(source, result, report)
    if not options.output then
      return result, report
    end
    local written = batch.write(result, options)
    report.format, report.unwritten = written.format, written.unwritten
    return report
  end,

  present = function(_, result)
    return errors.kind_of(result) == "grammar" and result:lines() or nil
  end,

  summarize = function(_, result, report)
    return summary_of(report or result)
  end,

  json = function(result, report)
    local object = json.object(report or result)
    object.lost = json.object(object.lost)
    if report then
      object.rules = structured.spelt(result.rules)
    end
    return object
  end,
}
