-- Binarizing and Markovizing a whole treebank, or undoing that, tree by tree.
local core = require "furca.core"
local errors = require "furca.base.errors"
local head_rules = require "furca.files.head_rules"
local progress = require "furca.base.progress"
local text = require "furca.base.text"
local treebank = require "furca.translate.treebank"

---@class furca.TreeTransform: furca.Options
---@field factor? "right"|"left"|"head"|"none"
---@field horizontal? integer
---@field vertical? integer
---@field head_rules? string
---@field strip_functions? boolean
---@field collapse_unary? boolean
---@field undo? boolean

---@class furca.TransformTotals
---@field intermediate integer the nodes that binarizing made, or that undoing removed
---@field collapsed integer the nodes that collapsing removed, or that undoing made
---@field stripped integer the labels that lost function tags
---@field guessed_heads integer the phrases whose head nothing told
---@field moved integer the secondary edges and comments that went to the top of a chain
---@field lifted integer the dependency trees in which an arc was lifted
---@field has_blanks boolean
---@field has_brackets boolean
---@field has_columns boolean
---@field has_dangling_edge boolean

---@class furca.TransformCounts
---@field trees integer
---@field failed integer the trees that came without words
---@field skipped integer the bad trees
---@field intermediate integer
---@field collapsed integer
---@field stripped integer
---@field guessed_heads integer
---@field lifted integer

local markovization = {}

local CHUNK_BYTES = 64 << 10
local NOTATION_OF_EXTENSION =
  { mrg = "penn", dbr = "discbracket", discbracket = "discbracket", export = "export" }

--- "brackets" keeps each tree in the kind of brackets that it came in.
---@param input_notation string
---@param options furca.TreeTransform
---@return "brackets"|"penn"|"discbracket"|"export"
local function output_notation(input_notation, options)
  local extension = (options.output or ""):lower():gsub("%.gz$", ""):match("%.(%a+)$")
  local asked = options.to or NOTATION_OF_EXTENSION[extension]
  if asked then
    return asked
  elseif extension == "conllu" or extension == "conll" then
    errors.fail("treebank writes phrases, which CoNLL-U cannot hold; choose a notation with --to")
  elseif input_notation == "export" then
    return "export"
  end
  return "brackets"
end

---@param totals furca.TransformTotals
---@param input_notation string
---@param options furca.TreeTransform
local function tell_losses(totals, input_notation, options)
  if totals.guessed_heads > 0 then
    errors.notice(
      "no head is marked in %s%s, so the first child that is no punctuation was taken%s",
      text.count(totals.guessed_heads, "phrase"),
      options.head_rules and " for which there is no head rule" or "",
      options.head_rules and "" or "; --head-rules reads rules that find heads"
    )
  end
  if totals.lifted > 0 then
    errors.notice(
      "arcs cross in %s, and were lifted; --to discbracket or --to export keeps them as gaps",
      text.count(totals.lifted, "tree")
    )
  end
  if totals.has_columns then
    errors.notice("brackets do not hold export's lemmas, morphology and edges, which are left out")
  elseif totals.moved > 0 then
    errors.notice(
      "%s moved to the top of a collapsed chain, and --undo leaves them there",
      text.count(totals.moved, "secondary edge or comment", "secondary edges or comments")
    )
  end
  if totals.has_dangling_edge then
    errors.notice("secondary edges that lead to no phrase are left out")
  end
  if totals.has_blanks then
    errors.notice("blanks within words and labels, and empty ones, are written as _")
  end
  if totals.has_brackets and input_notation ~= "brackets" then
    errors.notice(
      "brackets within words and labels are written as \\( and \\), which other tools may misread"
    )
  end
end

--- The text of each tree in turn. A tree that is bad or has no words gives a failed parse.
---@param trees furca.Treebank
---@param transformer userdata
---@param options furca.TreeTransform
---@param counts furca.TransformCounts
---@return fun(): string?
local function texts_of(trees, transformer, options, counts)
  local next_sentence = trees:sentences()
  return function()
    local sentence <close>, origin = next_sentence()
    if sentence == nil then
      return nil
    end
    counts.trees = trees.count
    if not sentence then
      local kind = origin.fault and "skipped" or "failed"
      counts[kind] = counts[kind] + 1
      return transformer:failed_text(origin.remains, trees.count)
    end
    local written, cause = transformer:text(sentence, trees.count)
    if written then
      return written
    elseif not options.skip_bad then
      errors.fail("%s: %s", origin.place, cause)
    end
    errors.notice("skipped %s: %s", origin.place, cause)
    counts.skipped = counts.skipped + 1
    return transformer:failed_text(sentence, trees.count)
  end
end

---@param next_text fun(): string?
---@param output userdata
local function write_all(next_text, output)
  local pending, bytes = {}, 0
  for written in next_text do
    pending[#pending + 1] = written
    bytes = bytes + #written
    if bytes > CHUNK_BYTES then
      output:write(table.concat(pending))
      pending, bytes = {}, 0
    end
  end
  output:write(table.concat(pending))
end

--- Transforms the trees, and writes them to `options.output`. Without that, the list has the text of
--- each, unless `only_counts` is set.
---@param given furca.GivenTrees
---@param options furca.TreeTransform
---@param only_counts? boolean
---@return string[]
---@return furca.TransformCounts
function markovization.run(given, options, only_counts)
  local rules = options.head_rules and head_rules.read(options.head_rules, options.encoding) or {}
  -- Traces that are in a binarized tree were kept on purpose, so undoing keeps them too.
  local reading = text.merge(options, { keep_traces = options.keep_traces or options.undo })
  local trees <close> = treebank.open(given, reading)
  local input_notation = trees:notation()
  local transformer <close> =
    core.tree_transformer(text.merge(options, { to = output_notation(input_notation, options) }))
  for _, rule in ipairs(rules) do
    transformer:add_head_rule(rule.label, rule.candidates, rule.from_right, rule.by_position)
  end
  io.stdout:flush()
  local output <close> = options.output and core.output(options.output)
  local bar <close> = progress.new(nil, options.output, "tree")
  local list, counts = {}, { trees = 0, failed = 0, skipped = 0 }
  local next_text = texts_of(trees, transformer, options, counts)
  local function next_with_progress()
    bar:show(trees.count, trees:share())
    return next_text()
  end
  if output then
    write_all(next_with_progress, output)
  else
    for written in next_with_progress do
      if not only_counts then
        list[#list + 1] = written:sub(1, -2)
      end
    end
  end
  if counts.trees == 0 then
    errors.fail("there is no tree in %s", trees.name)
  elseif counts.trees == counts.skipped then
    errors.fail("every tree of %s was skipped", trees.name)
  elseif output then
    output:commit()
  end
  local totals = transformer:totals()
  tell_losses(totals, input_notation, options)
  for _, key in ipairs { "intermediate", "collapsed", "stripped", "guessed_heads", "lifted" } do
    counts[key] = totals[key]
  end
  return list, counts
end

return markovization
