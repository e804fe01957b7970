local batch = require "furca.batch.batch"
local errors = require "furca.base.errors"
local operand = require "furca.operand"
local output = require "furca.batch.output"
local remarks = require "furca.base.remarks"
local text = require "furca.base.text"

---@type furca.Command
return {
  summary = "write a grammar in another format",
  operands = { { name = "FILE", kind = "input" } },
  flags = {
    "output",
    "to",
    "write-lexicon",
    "start",
    "rename",
    "formalism",
    "algebra",
    "reading",
    "jobs",
    "json",
  },
  about = [[
Writes the same rules in the format that the output's name or --to says, in the same order if the format
allows that. A notice names each field that the format cannot hold. A rule that it cannot hold is an error.
A label such as PRP$ may get another spelling, which furca reads back. An LCFRS of fan-out 1 goes into
the formats of context-free grammars too. `help formats` lists the formats.

Some formats keep the rules for words in a lexicon. --with reads that file too, and --write-lexicon
writes it.]],
  keys = "rules, unwritten (those that belong in the other of a rule file and its lexicon), from, to, skipped",
  examples = {
    "convert examples/fig2.furca -o fig2.irtg",
    "convert examples/fig2.furca --to hiero",
  },

  run = function(options, given)
    output.choose(options)
    if not options.output then
      errors.fail("convert needs -o, for the grammar to go to")
    end
    local source <close> = operand.source(given, options)
    local report = batch.write(source, options)
    return {
      rules = report.rules_out,
      unwritten = report.unwritten,
      from = source.format,
      to = report.format,
      skipped = report.skipped,
    }
  end,

  present = function() end,

  summarize = function(_, result)
    return ("%s%s written as %s.%s"):format(
      result.unwritten > 0 and text.number(result.rules - result.unwritten) .. " of " or "",
      text.count(result.rules, "rule"),
      result.to,
      remarks.skipped_text(result.skipped)
    )
  end,

  json = function(result)
    return result
  end,
}
