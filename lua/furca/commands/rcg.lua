local batch = require "furca.batch.batch"
local errors = require "furca.base.errors"
local operand = require "furca.operand"
local output = require "furca.batch.output"
local rcg = require "furca.parse.rcg"

---@type furca.Command
return {
  summary = "classify an RCG, or make one of a synchronous grammar",
  group = "parsing",
  operands = { { name = "RULE|FILE", kind = "input" } },
  flags = { "output", "to", "start", "formalism", "reading", "json" },
  about = [[
Says whether a range concatenation grammar is simple, bottom-up non-erasing, and a (2,2)-BRCG, and
names the first clause that is not. If it is not a (2,2)-BRCG, the exit status is 1.

Any other grammar of strings or tuples is binarized and translated first, with an argument for each
side. That makes a (2,2)-BRCG of an ITG, and of any synchronous grammar that binarizes.]],
  keys = [[
clauses, simple, non_erasing, brcg; for each that is false, not_simple, not_non_erasing or not_brcg,
with clause, clause_data, line, cause]],
  examples = {
    "rcg examples/inside-out.furca",
    "rcg examples/fig2.furca",
    "rcg examples/fig2.furca -o clauses.furca",
  },

  --- The grammar as an RCG, and its classes.
  run = function(options, given)
    local grammar = operand.grammar(given, options)
    if not rcg.is_rcg(grammar) then
      local report, binary = batch.binarize(grammar, {})
      if #grammar.interpretations == 2 and report.binarized > 0 and rcg.has_long_link(grammar) then
        errors.notice(
          "a clause aligns only its own words, and binarizing may part those of one rule"
        )
      end
      grammar = rcg.of_grammar(binary)
      options.translated = true
      options.output = options.output
        or options.shell and not options.json and not given.rule and "-"
        or nil
    end
    output.choose(options, true)
    if options.output then
      batch.write(grammar, options)
    end
    return grammar, rcg.classes(grammar)
  end,

  present = function(options, grammar, classes)
    return options.output ~= "-"
        and (options.translated and not options.output and tostring(grammar) .. "\n" or "") .. tostring(
          classes
        )
      or nil
  end,

  summarize = function(options, _, classes)
    return options.output == "-" and tostring(classes) or nil
  end,

  json = function(grammar, classes)
    local object = { clauses = #grammar }
    for key, found in pairs(classes) do
      object[key] = found.ok
      object["not_" .. key] = found.rule
        and { clause = found.rule, line = found.rule.line, cause = found.cause }
    end
    return object
  end,

  failed = function(_, _, classes)
    return not classes.brcg.ok
  end,
}
