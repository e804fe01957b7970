local arguments = require "furca.cli.arguments"
local core = require "furca.core"
local drawing = require "furca.pictures.drawing"
local errors = require "furca.base.errors"
local grammar = require "furca.grammar.grammar"
local inputs = require "furca.parse.inputs"
local json = require "furca.base.json"
local lines = require "furca.base.lines"
local lookahead = require "furca.parse.lookahead"
local operand = require "furca.operand"
local parsers = require "furca.parse.parser"
local paths = require "furca.base.paths"
local penn = require "furca.parse.penn"
local posteriors = require "furca.parse.posteriors"
local text = require "furca.base.text"

--- The inputs of a run. In a shell each is parsed when its turn comes, and then forgotten.
---@class furca.Tally
---@field next fun(show: fun(parse: furca.Parse): any): any, string?
---@field inputs integer
---@field parsed integer
---@field refused integer
---@field with_unknown integer those without a parse that have an unknown word or tag
---@field flat? integer the flat trees, if trees are written
---@field first_refusal? string its place and cause

---@param parser furca.Parser
---@param each fun(): any, string?
---@param threads? integer
---@return furca.Tally
local function tally_of(parser, each, threads)
  local next_input = lookahead.over(parser, each, threads)
  local tally = { inputs = 0, parsed = 0, refused = 0, with_unknown = 0 }
  function tally.next(show)
    local sentence, place, try = next_input()
    if sentence == nil then
      return nil
    end
    local shown, cause = inputs.attempt(place, function()
      local parse, too_large = try()
      local result = parse and show(parse)
      if parse and parse.parsed then
        tally.parsed = tally.parsed + 1
      elseif parse and parse.unknown[1] then
        tally.with_unknown = tally.with_unknown + 1
      end
      return result, too_large
    end)
    tally.inputs, tally.refused = tally.inputs + 1, tally.refused + (shown and 0 or 1)
    if not shown and not tally.first_refusal then
      tally.first_refusal = ("%s: refused: %s"):format(place, cause)
    end
    return shown or false, cause, sentence
  end
  return tally
end

---@param parse furca.Parse
---@param options table
---@return table
local function as_json(parse, options)
  local best, why_none = parse:ranked(options.k or (options.count and 0 or 1))
  local result = {
    input = parse:input_text(),
    work = parse.work,
    unknown = parse.unknown,
    stand_ins = parse.stand_ins[1] and parse.stand_ins,
    pieces = parse.pieces,
    no_best = why_none,
    derivations = text.map(best, function(derivation)
      return {
        tree = derivation.tree,
        weight = derivation.weight,
        score = derivation.score,
        values = grammar.shown_values(derivation),
        parse = derivation:bracketed(),
        alignment = derivation.alignment,
      }
    end),
  }
  if not options.best then
    result.count = json.count(parse.count)
    result.inside, result.log_inside = parse.inside, parse.log_inside
  end
  if options.posteriors then
    local found, cause = posteriors.of(parse)
    result.posteriors, result.no_posteriors = found and found.spans or {}, cause
    result.expected_counts = found and found.are_counts
  end
  return result
end

--- What will be shown of each input, so that the core finds it at once.
---@param parser furca.Parser
---@param options table
---@return furca.ParseWishes
local function wishes_for(parser, options)
  local wishes = { best = options.k or (options.count and 0 or 1) }
  wishes.posteriors = options.posteriors
  if options.json then
    wishes.count, wishes.inside, wishes.work = not options.best, not options.best, true
  elseif not options.best and not options.to then
    wishes.count = true
    wishes.inside = not options.count and (parser.weights ~= nil or parser.grammar.head.weighted)
  end
  return wishes
end

---@param options table
---@return fun(parse: furca.Parse): string
local function presenter(options)
  return function(parse)
    if options.count then
      return parse.count == math.huge and "inf" or tostring(parse.count)
    end
    local shown = parse:format(options.k or 1)
    if options.kind and not options.output and (parse.parsed or options.kind == "chart") then
      return shown .. "\n\n" .. tostring(drawing.of(parse, { kind = options.kind }))
    end
    return shown
  end
end

---@param parse furca.Parse
---@param options table
local function save(parse, options)
  if core.format_of(options.output) then
    grammar.of_rtg(parse.chart):save(options.output)
  else
    drawing.save(parse, options.output, { kind = options.kind })
  end
end

local NOTATION_OF_EXTENSION = {
  mrg = "penn",
  penn = "penn",
  ptb = "penn",
  tree = "penn",
  trees = "penn",
  dbr = "discbracket",
  discbracket = "discbracket",
}

--- Does the output's name ask for a picture, or for the chart as a grammar?
---@param path string
---@return boolean
local function names_picture_or_chart(path)
  return path == "-" or paths.picture_format(path) ~= nil or core.format_of(path) ~= nil
end

--- Fails on flags that do not go together, and tells --to from the output's name.
---@param options table
local function settle_flags(options)
  local extension = (options.output or ""):gsub("%.gz$", ""):match("%.(%a+)$")
  options.to = options.to or NOTATION_OF_EXTENSION[extension]
  errors.expect_choice(options.to, { "penn", "discbracket" }, "--to")
  errors.expect_choice(options.kind, { "derivation", "chart", "rtg" }, "--kind")
  for _, name in ipairs(options.count and { "best", "to" } or {}) do
    if options[name] then
      errors.fail(
        "--count prints only the number of derivations, so it does not go with --%s",
        name
      )
    end
  end
  local can_draw_in_text = options.shell ~= nil and not options.count and not options.json
  if options.kind and (options.to or not (options.output or can_draw_in_text)) then
    errors.fail("--kind needs -o, and the name of a picture")
  elseif options.to and paths.picture_format(options.output or "") then
    errors.fail("--to writes trees as text, and %s is the name of a picture", options.output)
  elseif options.output and not options.to and not names_picture_or_chart(options.output) then
    errors.fail(
      "the name %s does not say what to write. --to penn writes the trees; a picture's name ends in "
        .. ".svg, .png, .pdf, .dot or .tex, and a chart's in .rtg",
      options.output
    )
  elseif options.output == "-" and options.count then
    errors.fail("--count and -o - would both write to standard output")
  elseif options.posteriors and (options.to or options.count) and not options.json then
    errors.fail(
      "--%s leaves no room for --posteriors; --json gives both",
      options.to and "to" or "count"
    )
  end
end

--- Parses each input, and writes its trees at once. The results are for JSON, or else the text of
--- each input's trees, with the number of the `flat` ones. A shell has no use for those.
---@param parser furca.Parser
---@param tally furca.Tally
---@param options table
---@return (string|table)[]
local function write_trees(parser, tally, options)
  local writer, k, results = penn.writer(parser), options.k or 1, {}
  local path = options.output or options.shell and not options.json and "-"
  io.stdout:flush()
  local file <close> = path and core.output(path)
  tally.flat = 0
  while true do
    local trees, is_flat
    local result, cause, input = tally.next(function(parse)
      trees, is_flat = writer:trees(parse, k)
      return options.json and as_json(parse, options) or {}
    end)
    if result == nil then
      break
    elseif not result then
      trees, is_flat, result = { writer:flat_tree(input) }, true, { input = input, refused = cause }
    end
    result.trees, tally.flat = trees, tally.flat + (is_flat and 1 or 0)
    local written = table.concat(trees, "\n")
    if file then
      file:write(written .. (k > 1 and "\n\n" or "\n"))
    end
    if options.json or not options.shell then
      results[#results + 1] = options.json and result or written
    end
  end
  if file then
    file:commit()
  end
  if not options.json then
    results.flat = tally.flat
  end
  return results
end

---@param tally furca.Tally
---@param options table
---@return string
local function summary_of(tally, options)
  local summary = ("%s: %s with a parse, %s without%s."):format(
    text.count(tally.inputs, "input"),
    text.number(tally.parsed),
    text.number(tally.inputs - tally.parsed - tally.refused),
    tally.refused > 0 and ", " .. text.number(tally.refused) .. " refused" or ""
  )
  if (tally.flat or 0) == 0 then
    return summary
  end
  summary = ("%s %s flat"):format(summary, text.count(tally.flat, "tree is", "trees are"))
  if tally.with_unknown > 0 then
    return ("%s, %s of them for an unknown %s."):format(
      summary,
      text.number(tally.with_unknown),
      options.tagged and "tag" or "word"
    )
  end
  return summary .. "."
end

---@type furca.Command
return {
  summary = "parse or translate input, and count its derivations",
  operands = {
    { name = "GRAMMAR", kind = "input" },
    { name = "SENTENCE", kind = "value", optional = true },
  },
  split = arguments.grammar_and_sentence,
  flags = {
    "input",
    { name = "count", help = "print only the number of derivations, a line for each input" },
    { name = "best", help = "give only the best derivation, without counting or summing" },
    "k",
    "tagged",
    { name = "posteriors", help = "also give the posterior of each labelled span" },
    {
      name = "to",
      value = "NOTATION",
      choices = "penn discbracket",
      help = "write each input's best tree on a line: penn or discbracket",
    },
    "parsing",
    {
      "output",
      help = "write the trees there; or draw the first input's best derivation, or write its chart as .rtg",
    },
    {
      "kind",
      choices = "derivation chart rtg",
      help = "the picture: derivation, chart (as in CKY) or rtg; without -o it is drawn in text",
    },
    "formalism",
    "algebra",
    "reading",
    "jobs",
    "json",
  },
  about = [[
Parses a sentence, or each line of --input or of standard input. An input is words, a tree in
brackets, or `source ||| target` for several interpretations at once. It gets its number of
derivations, their summed weight, and the best one or -k of them, with their values in the other
interpretations. Without a parse it gets its unknown words and the largest pieces found. --input may
also be a treebank: a grammar of trees parses its trees, and a grammar of strings their words.

--to penn writes one tree a line, as `treebank --undo` and `score` read them, and a flat tree for an
input without a parse. A grammar with gaps gives discbracket. With --tagged, the tags are fixed and
the words need not be in the grammar. A span's posterior is its share of the summed weight.

The parser binarizes the rules for itself, and shows derivations in the grammar's own. It parses
several inputs at once, each with its own chart, and prints them in order. An input whose chart
passes the limit is refused, the next is parsed, and the exit status is 2.]],
  keys = [[
inputs, parsed, refused, results (each with input, and refused or else count, inside, log_inside,
work, unknown, pieces and derivations, which have tree, weight, score, values, parse, alignment; and
no_best, the cause, if no derivation is best; and stand_ins, each with word and terminal, if unknown
words were read as their classes). --best leaves out count, inside and log_inside. --to adds flat, and
trees to each result. --posteriors adds posteriors (each with label, ranges, posterior), and
expected_counts or else no_posteriors, the cause]],
  examples = {
    "parse examples/fig2.furca b c d",
    "parse examples/conditions.pcfg if x then x else x -o tree.svg",
    "parse 'S -> SS | aSb | ab' a b a b --kind chart",
    "parse examples/transducer.furca sie liest das Buch -k 2",
    "parse examples/sums.cfg --input examples/sums.txt --count",
    "parse examples/ducks.gr we saw her duck --posteriors",
    "parse examples/sums.cfg --input examples/sums.txt --to penn",
  },

  run = function(options, given, sentence)
    settle_flags(options)
    local input = inputs.open(sentence, given, options)
    local parser = parsers.of(operand.grammar(given, options), options)
    if options.shell ~= nil or options.json then
      parser.wishes = wishes_for(parser, options)
    end
    local is_typed = sentence == nil and lines.is_typed(inputs.path(nil, given, options))
    local tally = tally_of(parser, input(parser), is_typed and 1 or options.jobs)
    if options.to then
      local results = write_trees(parser, tally, options)
      return inputs.is_single(sentence) and not options.json and results[1] or results, tally
    elseif inputs.is_single(sentence) and not options.json then
      local parse = parser:parse(sentence)
      return parse, options.output and save(parse, options)
    end
    local results, next_result, drawn = {}, tally.next, not options.output
    function tally.next(show)
      return next_result(function(parse)
        drawn = drawn or save(parse, options) or true
        return show(parse)
      end)
    end
    while options.json or not options.shell or options.output == "-" do
      local result, cause, refused = tally.next(function(parse)
        return options.json and as_json(parse, options) or parse
      end)
      if result == nil then
        return results, tally
      end
      results[#results + 1] = result or options.json and { input = refused, refused = cause }
    end
    return nil, tally
  end,

  one_result = true,

  present = function(options, results, tally)
    local show, n = presenter(options), 0
    if options.to then
      if options.output or options.shell then
        return nil
      end
      local between = (options.k or 1) > 1 and "\n\n" or "\n"
      return type(results) == "table" and table.concat(results, between) or results
    elseif options.output == "-" or not tally then
      return options.output ~= "-" and show(results) or nil
    end
    return function()
      local shown
      repeat
        n = n + 1
        if results then
          shown = results[n] and show(results[n])
        else
          shown = tally.next(show)
        end
      until shown ~= false or options.count
      return shown == false and "refused" or shown
    end
  end,

  summarize = function(options, _, tally)
    if options.to and (tally.inputs ~= 1 or options.output or tally.flat > 0) then
      return summary_of(tally, options)
    elseif tally and tally.inputs > 1 then
      return summary_of(tally, options)
    end
    return nil
  end,

  json = function(results, tally)
    return {
      inputs = tally.inputs,
      parsed = tally.parsed,
      refused = tally.refused,
      flat = tally.flat,
      results = results,
    }
  end,

  failed = function(_, _, tally)
    if tally and tally.refused > 0 then
      return 2, tally.first_refusal
    end
    return false
  end,
}
