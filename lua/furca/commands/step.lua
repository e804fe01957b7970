local algorithm = require "furca.steps.algorithm"
local arguments = require "furca.cli.arguments"
local batch = require "furca.batch.batch"
local conversion = require "furca.cnf.conversion"
local deck = require "furca.slides.deck"
local errors = require "furca.base.errors"
local json = require "furca.base.json"
local operand = require "furca.operand"
local parser = require "furca.parse.parser"
local paths = require "furca.base.paths"
local recast = require "furca.grammar.recast"
local rule = require "furca.grammar.rule"
local setup = require "furca.binarize.setup"
local step_mode = require "furca.repl.step_mode"
local structured = require "furca.cli.structured"
local text = require "furca.base.text"
local trace = require "furca.steps.trace"
local trace_mode = require "furca.repl.trace_mode"
local tree_file = require "furca.files.tree_file"
local treebank = require "furca.translate.treebank"
local walk = require "furca.steps.walk"

--- A synchronous rule or grammar in the form in which `binarize` minimizes it.
---@param subject furca.Rule|furca.Grammar
---@return furca.Rule|furca.Grammar
local function as_lcfrs(subject)
  if not recast.can_join_sides(subject) then
    return subject
  end
  errors.notice("for --minimize the sides become the components of one tuple, as in an LCFRS")
  if errors.kind_of(subject) == "rule" then
    return recast.join_sides(subject)
  end
  return batch.recast(subject, "tuple")
end

---@param value any
---@param options furca.Options
---@return furca.Rule|furca.Grammar
local function subject_of(value, options)
  local given = operand.of(value, options)
  return operand.one_rule(given, options) or operand.grammar(given, options)
end

--- The stages of Chomsky normal form, if an option asks for them.
---@param value any
---@param options table
---@return furca.Trace?
local function cnf_trace_of(value, options)
  if not (options.cnf or options.stage or options.up_to or options.keep or options.drop_empty) then
    return nil
  end
  for _, name in ipairs { "method", "minimize", "parse", "forest", "line", "rule" } do
    if options[name] then
      errors.fail("--cnf goes through the stages for a whole grammar, so it takes no --%s", name)
    end
  end
  return trace.of("cnf", { grammar = conversion.grammar_of(value, options), options = options })
end

--- The steps of any other algorithm but Algorithm 1.
---@param value any
---@param options table
---@return furca.Trace|furca.LazyTrace|nil
local function trace_of(value, options)
  local is_whole = options.json and not options.output
  local cyk = options.forest
    or (options.method or ""):match("^cyk.*")
    or errors.kind_of(value) == "forest" and value.method
  local file <close> = not cyk and tree_file.open_if_trees(value, options)
  if file then
    cyk = "cyk-2"
  end
  if cyk and not cyk:find("^cyk") then
    errors.fail("of the forest methods, only cyk-N and cyk-inf have steps")
  elseif cyk then
    return trace.of("cyk", treebank.pick(file or value, { method = cyk }, options))
  elseif options.parse then
    local grammar = operand.grammar(operand.of(value, options), options)
    return trace.of("parse", parser.of(grammar, options):parse(options.parse), is_whole)
  end
  local method = setup.method(options)
  if method == "auto" or method == "generic" then
    return nil
  elseif is_whole then
    return trace.of_all_rules(method, subject_of(value, options), options)
  end
  return trace.new(method, subject_of(value, options), options)
end

---@param value any
---@param options furca.Options
---@return furca.Walk
local function walk_of(value, options)
  local subject = subject_of(value, options)
  if setup.minimizes_tuples(options) then
    subject = as_lcfrs(subject)
  end
  return walk.new(
    subject,
    { brule = options.brule, as_written = options.as_written, minimize = options.minimize }
  )
end

--- Is the word by itself a file, a rule, or a Lua variable that holds a rule or a grammar?
---@param word furca.Word
---@return boolean
local function is_operand(word)
  local held = errors.kind_of(rawget(_G, word.raw))
  if held == "rule" or held == "grammar" then
    return true
  elseif paths.is_file(word.text) or paths.is_file(word.text:match("^(.+):%d+$") or "") then
    return true
  end
  local _ <close> = errors.hush()
  local is_read, typed = pcall(rule.read, word.text)
  if is_read then
    return typed ~= nil or word.text:find("^[^%s()]+%.%a+$") ~= nil -- or a file that is missing
  end
  -- A faulty rule counts if it is plainly a whole one, so that the error is about that rule alone.
  return word.text:find("%s") ~= nil or word.text:find("^%b()$") ~= nil
end

--- The words are one typed rule, unless each is an operand by itself.
---@param words furca.Word[]
---@return furca.Word[]
local function operands_of(words)
  for _, word in ipairs(words[2] and words or {}) do
    if not is_operand(word) then
      return { arguments.join(words) }
    end
  end
  return words
end

---@param step furca.Step|furca.TraceStep
---@return table
local function step_json(step)
  local values = json.object(step.values)
  values.var = values.var and json.object(values.var) -- which may be empty
  values.count = json.count(values.count)
  return structured.with_rule_data(structured.of {
    line = step.line,
    i = step.i or json.null,
    interpretation = step.interpretation or json.null,
    action = step.action,
    outcome = step.outcome,
    rule = step.rule,
    text = step.text,
    values = values,
  })
end

---@param steps furca.Walk|furca.Trace|furca.LazyTrace
---@return table
local function run_json(steps)
  local is_walk = errors.kind_of(steps) == "walk"
  local next_step = is_walk and steps:each_step() or steps
  return {
    method = is_walk and "generic" or steps.method,
    listing = is_walk and algorithm.LINES or steps.listing,
    steps = json.lazy_list(function()
      local step = next_step()
      return step and step_json(step)
    end),
  }
end

---@type furca.Command
return {
  summary = "go through Algorithm 1 line by line",
  operands = { { name = "RULE|FILE", kind = "value", repeated = true } },
  flags = {
    {
      "output",
      value = "DECK",
      help = "write the whole run as slides: a .html page, or .tex for Beamer",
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
    "parsing",
    {
      "forest",
      choices = "cyk-1 cyk-2 cyk-3 cyk-inf",
      value = "cyk-N",
      help = "go through binarizing a tree, or the first of a file",
    },
    "tree",
    { name = "cnf", help = "go through the stages of Chomsky normal form" },
    "normal-form",
    "reading",
    "json",
  },
  about = [[
Shows the algorithm with the current line marked, what that line computed, and what it means. On a
grammar it goes through each rule of rank above 2. At the `step>` prompt there are `next`, `back`,
`continue`, `line`, `show`, `draw`, `view`, `choose` and `quit`, which `help` explains there.

--method shift-reduce and --method fanout2 go through those algorithms instead, --parse through
the items of a CKY chart, --forest through the edges of a forest, and --cnf through the stages of
Chomsky normal form.

-o writes slides for a lecture hall. A deck takes several rules or files, and ends with their
results side by side. Put quotes around each rule that has blanks.

--json prints every step of the run, and has no prompt. In Lua, furca.step is an iterator over the
steps.]],
  keys = [[
method, listing, steps (each with line, i, interpretation, text, values, and where they apply rule,
rule_data, action, outcome); with -o, slides]],
  examples = {
    "step A -> B C D, D a B C",
    "step (2,4,1,3) -o deck.html",
    "step (2,1,4,3) (2,4,1,3) -o contrast.tex",
    "step (1,5,3,4,2) --method shift-reduce",
    "step examples/inside-out.furca --parse 'a b c d ||| e f g h'",
    "step examples/passive.tree --forest cyk-2",
    "step examples/balanced.textbook --cnf",
    'for step in furca.step "(2,1,3)" do print(step.line, step.i) end',
  },
  keeps_it = true,

  split = operands_of,

  run = function(options, values)
    local path = options.output
    if path then
      deck.writer_for(path) -- a bad name is refused before the work
    elseif values[2] then
      errors.fail("expected one rule or file, not several; only a deck (-o) takes several")
    end
    local runs = text.map(values, function(value)
      return cnf_trace_of(value, options) or trace_of(value, options) or walk_of(value, options)
    end)
    return path and deck.save(runs, path) or runs[1]
  end,

  mode = function(options, steps)
    if options.output or options.json then
      return nil
    end
    local mode = errors.kind_of(steps) == "trace" and trace_mode or step_mode
    return mode.new(steps)
  end,

  present = function() end,

  json = function(steps)
    if type(steps) == "number" then
      return { slides = steps }
    end
    return run_json(steps)
  end,

  summarize = function(options, slides)
    return options.output and text.count(slides, "slide") .. " written."
  end,
}
