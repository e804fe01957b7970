local core = require "furca.core"
local errors = require "furca.base.errors"
local grammars = require "furca.grammar.grammar"
local json = require "furca.base.json"
local operand = require "furca.operand"
local progress = require "furca.base.progress"
local sampling = require "furca.grammar.sampling"
local sides = require "furca.parse.sides"
local text = require "furca.base.text"
local yields = require "furca.parse.yields"

local USUAL_COUNT = 10

local NOTATIONS = { "words", "penn", "discbracket" }
local NOTATION_OF_EXTENSION =
  { mrg = "penn", penn = "penn", dbr = "discbracket", discbracket = "discbracket" }

---@alias furca.Generated furca.Derivation|string a line, with --to

--- Fails on flags that do not go together, and tells --to from the output's name.
---@param options table
local function settle_flags(options)
  if options.output and not options.to then
    local extension = options.output:gsub("%.gz$", ""):match "%.(%a+)$"
    options.to = NOTATION_OF_EXTENSION[extension] or "words"
  end
  errors.expect_choice(options.to, NOTATIONS, "--to")
  if options.sample and options.k then
    errors.fail "-k lists the best derivations and --sample draws some, so give one of them"
  elseif options.seed and not options.sample then
    errors.fail "--seed is for --sample"
  elseif options.on and not options.to then
    errors.fail "--on picks the interpretations for --to"
  elseif options.to and options.shell and not options.json then
    options.output = options.output or "-"
  end
end

--- What becomes of each derivation.
---@param grammar furca.Grammar
---@param options table
---@return fun(found: furca.BareDerivation): furca.Generated
---@return boolean lists_rules it needs the rules of each
local function finisher(grammar, options)
  local places = sides.named(grammar.interpretations, options.on)
  if options.to == "words" then
    return yields.sentences(grammar, places), false
  elseif options.to then
    return yields.trees(grammar, places, options.to == "discbracket"), true
  end
  return function(found)
    return grammars.evaluated(grammar, found)
  end, false
end

--- Each derivation is drawn when its turn comes.
---@param grammar furca.Grammar
---@param options table
---@param facts { seed: integer, redrawn: integer } are filled in
---@return fun(): furca.Generated?
local function draws(grammar, options, facts)
  local sample = sampling.new(grammar, options.seed)
  local finish, lists_rules = finisher(grammar, options)
  local left = options.sample
  facts.seed, facts.redrawn = sample.seed, 0
  local function draw()
    if left == 0 then
      facts.redrawn = sample.redrawn
      return sample:tell_redrawn()
    end
    left = left - 1
    return finish(sample:draw(lists_rules))
  end
  return progress.over(draw, "derivation", function()
    return options.sample
  end)
end

---@param path string
---@param next_line fun(): string?
local function write_lines(path, next_line)
  io.stdout:flush()
  local file <close> = core.output(path)
  for line in next_line do
    file:write(line .. "\n")
  end
  file:commit()
end

---@generic T
---@param list T[]
---@return fun(): T?
local function each_of(list)
  local n = 0
  return function()
    n = n + 1
    return list[n]
  end
end

--- In a shell, and for a file, no derivation is kept.
---@param grammar furca.Grammar
---@param options table
---@return furca.Generated[]|fun(): furca.Generated?
---@return { seed: integer, redrawn: integer }
local function sample(grammar, options)
  local facts, list = {}, {}
  local next_draw = draws(grammar, options, facts)
  if options.output then
    write_lines(options.output, next_draw)
  elseif options.shell then
    return next_draw, facts
  else
    for drawn in next_draw do
      list[#list + 1] = drawn
    end
  end
  return list, facts
end

---@param grammar furca.Grammar
---@param options table
---@return furca.Generated[]
---@return furca.Count?
local function best(grammar, options)
  local finish, lists_rules = finisher(grammar, options)
  local list = text.map(grammar.handle:derivations(options.k or USUAL_COUNT, lists_rules), finish)
  if options.output then
    write_lines(options.output, each_of(list))
  end
  local ok, count = pcall(grammar.count, grammar) -- it may pass the limit on digits
  return list, ok and count or nil
end

---@param generated furca.Generated
---@return table
local function json_of(generated)
  if type(generated) == "string" then
    return { line = generated }
  end
  return {
    tree = generated.tree,
    weight = generated.weight,
    values = grammars.shown_values(generated),
  }
end

--- An iterator over what `make` makes of each.
---@param generated furca.Generated[]|fun(): furca.Generated?
---@param make fun(item: furca.Generated): any
---@return fun(): any
local function mapped(generated, make)
  local next_item = type(generated) == "function" and generated or each_of(generated)
  return function()
    local item = next_item()
    return item and make(item)
  end
end

---@type furca.Command
return {
  summary = "list a grammar's best derivations, or a sample",
  group = "more",
  operands = { { name = "FILE", kind = "input" } },
  flags = {
    "k",
    {
      name = "sample",
      value = "N",
      kinds = "number",
      least = 1,
      help = "draw N derivations at random, in proportion to their weights",
    },
    { name = "seed", value = "N", kinds = "number", help = "the same seed gives the same sample" },
    {
      name = "to",
      value = "NOTATION",
      choices = table.concat(NOTATIONS, " "),
      help = "write each derivation on a line: words, penn or discbracket",
    },
    { "on", help = "the interpretation that those lines are of" },
    { "output", help = "write those lines there" },
    "start",
    "formalism",
    "algebra",
    "reading",
    "json",
  },
  about = [[
Lists the 10 best derivations, or -k of them: higher weights first, and among equals the smaller.
Each has its tree, its weight and its value in each interpretation. A rule without a label is called
r1, r2, ... by its place in the grammar.

With --sample, a derivation's probability is its weight divided by the sum of all derivations' weights.
That sum must be finite, but need not be 1. A draw that passes the limit on its size is drawn again, and
a notice counts those. --to words writes sentences for `parse`, and --to penn writes trees for `extract`.]],
  keys = [[
count (a number or "inf"), derivations (each with tree, weight, values; with --to, line); with --sample,
seed and redrawn in place of count]],
  examples = {
    "generate examples/fig2.furca",
    "generate examples/conditions.pcfg -k 3",
    "generate examples/ducks.gr --sample 5 --seed 1 --to penn",
  },

  run = function(options, given)
    settle_flags(options)
    return (options.sample and sample or best)(operand.grammar(given, options), options)
  end,

  present = function(options, generated)
    if options.output then
      return nil
    elseif options.sample then
      return mapped(generated, tostring)
    end
    return generated[1] and table.concat(text.map(generated, tostring), "\n")
  end,

  summarize = function(options, generated, count)
    if options.sample then
      local words = "%s drawn with the seed %d."
      return words:format(text.count(options.sample, "derivation"), count.seed)
    elseif count == 0 or count == #generated then
      return count == 0 and "The grammar has no derivation."
        or text.count(count, "derivation") .. " in all."
    end
    return count and ("The best %d of %s."):format(#generated, text.count(count, "derivation"))
  end,

  json = function(generated, count)
    if type(count) == "table" then
      local facts = count
      return {
        derivations = json.lazy_list(mapped(generated, json_of)),
        redrawn = json.later(function()
          return facts.redrawn
        end),
        seed = facts.seed,
      }
    end
    return { count = count and json.count(count), derivations = text.map(generated, json_of) }
  end,
}
