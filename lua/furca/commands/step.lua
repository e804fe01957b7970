local errors = require "furca.errors"
local input = require "furca.input"

--- A synchronous rule or grammar in the form in which `binarize` minimizes it.
---@param subject furca.Rule|furca.Grammar
---@return furca.Rule|furca.Grammar
local function as_lcfrs(subject)
  if #subject.interpretations == 1 or not require("furca.recast").ways(subject).tuple then
    return subject
  end
  local single = errors.kind_of(subject) == "rule"
  local recast = require("furca.batch").recast(
    single and input.grammar({ rule = subject }, {}) or subject,
    "tuple"
  )
  return single and recast.rules[1] or recast
end

---@type furca.Command
return {
  summary = "go through Algorithm 1 line by line",
  operands = { { name = "RULE|FILE", kind = "input" } },
  flags = {
    {
      name = "output",
      short = "o",
      value = "DECK.html",
      help = "write the whole run as a page of slides",
    },
    "line",
    "rule",
    "algorithm",
    "method",
    "minimize",
    {
      name = "parse",
      value = "SENTENCE",
      kinds = "string|table",
      help = "go through parsing this input with the grammar",
    },
    "on",
    "start",
    "reading",
  },
  about = [[
Shows the algorithm with the current line marked, what that line computed, and what it means. On a
grammar it goes through each rule of rank above 2. At the `step>` prompt there are `next`, `back`,
`continue`, `line`, `show`, `draw`, `view`, `choose` and `quit`, which `help` explains there.

--method shift-reduce and --method fanout2 go through those algorithms instead, and --parse through
the items of a chart.

In Lua, furca.step is an iterator over the same steps.]],
  examples = {
    "step A -> B C D, D a B C",
    "step (2,4,1,3) -o deck.html",
    "step (1,5,3,4,2) --method shift-reduce",
    "step examples/inside-out.furca --parse 'a b c d ||| e f g h'",
    'for step in furca.step "(2,1,3)" do print(step.line, step.i) end',
  },
  keeps_it = true,

  run = function(options, given)
    local path = options.output
    if path and path ~= "-" and not path:lower():find("%.html?$") then
      errors.fail("a deck's name must end in .html, unlike %s; `draw` writes single pictures", path)
    end
    local subject = not options.parse
      and (input.one_rule(given, options) or input.grammar(given, options))
    local method = require("furca.setup").method(options)
    if options.parse or method ~= "auto" and method ~= "generic" then
      local parser = options.parse
        and require("furca.parsing.parser").of(input.grammar(given, options), options)
      local trace = parser and require("furca.trace").of("parse", parser:parse(options.parse))
        or require("furca.trace").new(method, subject, options)
      return path and require("furca.deck").save_trace(trace, path) or trace
    end
    if options.minimize and require("furca.cost").new(options.minimize).search then
      subject = as_lcfrs(subject)
    end
    local walk = require("furca.walk").new(
      subject,
      { brule = options.brule, as_written = options.as_written, minimize = options.minimize }
    )
    return path and require("furca.deck").save(walk, path) or walk
  end,

  mode = function(options, walk)
    local mode = errors.kind_of(walk) == "trace" and "furca.trace_mode" or "furca.step_mode"
    return not options.output and require(mode).new(walk) or nil
  end,

  present = function() end,

  summarize = function(options, slides)
    return options.output and require("furca.text").count(slides, "slide") .. " written."
  end,
}
