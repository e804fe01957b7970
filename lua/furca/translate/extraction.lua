-- Rules from trees: an LCFRS or a PCFG from trees alone, and tree-to-string rules with their
-- translations and word alignments.
local core = require "furca.core"
local errors = require "furca.base.errors"
local files = require "furca.files.files"
local grammars = require "furca.grammar.grammar"
local lines = require "furca.base.lines"
local progress = require "furca.base.progress"
local remarks = require "furca.base.remarks"
local rule = require "furca.grammar.rule"
local sentences = require "furca.base.sentence"
local treebank = require "furca.translate.treebank"
local unknown_words = require "furca.parse.unknown_words"

local extraction = {}

local PER_NODE = 16

---@param options table
---@return userdata
local function new_table(options)
  if options.compose and (options.per_node or options.merit) then
    errors.fail(
      "--compose takes every rule up to a size, so it goes without --per-node and a figure of merit"
    )
  end
  local merit = options.merit
  if type(merit) == "string" then
    local chunk, cause =
      load("local height, frontier, words = ...; return " .. merit, "=--merit", "t")
    merit = chunk or errors.fail("%s", cause)
  end
  return core.rule_table {
    compose = options.compose,
    per_node = options.per_node or PER_NODE,
    merit = merit and function(...)
      return errors.call("the figure of merit", merit, ...)
    end,
  }
end

--- Counts the rules. The result is a source for batch.lua, as an open file is.
---@param options table
---@return furca.Stream
---@return { trees: integer, rules: integer, instances: integer, skipped: integer }
function extraction.count(options)
  local handle, counts, roots, seen = new_table(options), { trees = 0, skipped = 0 }, {}, {}
  local targets, target_name = lines.of(options.target, "the target", options.encoding)
  local links, links_name = lines.of(options.align, "the alignments", options.encoding)
  local parts = {
    { name = target_name, count = #targets, lines = targets },
    { name = links_name, count = #links, lines = links },
  }
  local trees <close> = treebank.open(options.trees, options)
  local bar <close> = progress.new(#targets, nil, "sentence")
  local target_words = sentences.aligned("target", target_name)
  local function check_lengths(last)
    lines.expect_equal(
      { name = trees.name, count = counts.trees, noun = "tree", last = last },
      table.unpack(parts)
    )
  end
  for tree, origin in trees:forests { method = options.forest or "none", lenient = true } do
    counts.trees = counts.trees + 1
    local n = counts.trees
    if not targets[n] or not links[n] then
      check_lengths(origin.place)
    end
    local target = options.lowercase and core.lower(targets[n]) or targets[n]
    local cause
    if tree then
      local pair_links = lines.sure_links(links[n])
      local words = target_words(target, pair_links, n)
      cause = select(2, handle:add(tree.handle, words, pair_links, lines.name(links_name), n))
      local root = select(5, tree.handle:size())
      if not seen[root] then
        roots[#roots + 1] = root
        seen[root] = true
      end
    elseif not origin.fault then
      cause = "this tree has no words"
    end
    if cause then
      errors.notice("%s: skipped: %s", origin.place, cause)
    end
    if cause or origin.fault then
      counts.skipped = counts.skipped + 1
    end
    bar:show(n)
  end
  check_lengths()
  counts.rules, counts.instances = handle:finish()
  local head = rule.head_of { formalism = "tree-to-string" }
  head.starts, head.start_origin = roots, "conventional"
  return files.supply(handle, head, counts.rules), counts
end

---@param place string
---@param number integer
---@param label string
---@param options table
local function refuse_gap(place, number, label, options)
  local cause = ("%s: tree %d has a gap in its %s"):format(place, number, label)
  if not options.skip_bad then
    errors.fail(
      "%s, so its rules are not context-free. The formats furca, irtg, rparse, discodop and mcfg "
        .. "hold an LCFRS, and --skip-bad leaves such trees out",
      cause
    )
  end
  errors.notice("skipped %s", cause)
end

--- Adds the rules of all trees to the core's counts.
---@param rules userdata
---@param options table
---@param refuses_gaps boolean
---@return { trees: integer, skipped: integer }
local function count_nodes(rules, options, refuses_gaps)
  local trees <close> = treebank.open(options.trees, options)
  local bar <close> = progress.new(nil, nil, "tree")
  local counted = 0
  if trees:notation() == "conllu" then
    errors.notice(
      "%s: the nonterminals are dependency relations, but `score` compares phrases; "
        .. "for an F1 score, extract from the phrases that `treebank` makes",
      trees.name
    )
  end
  for sentence, origin in trees:sentences() do
    local _ <close> = sentence
    local gap = sentence and rules:add(sentence, refuses_gaps)
    if gap then
      refuse_gap(origin.place, trees.count, gap, options)
    elseif sentence then
      counted = counted + 1
    end
    bar:show(trees.count, trees:share())
  end
  return { trees = counted, skipped = trees.count - counted }
end

---@class furca.ReadOffCounts
---@field trees integer
---@field skipped integer
---@field rules integer
---@field fanout integer[] the number of trees for each greatest fan-out
---@field rare_words? integer

--- A grammar with a rule for each node, and with the classes that the option `unknown` asks for.
---@param options table
---@param cfg_format? furca.Format for which it is a PCFG; otherwise it is an LCFRS
---@return furca.Grammar
---@return furca.ReadOffCounts
function extraction.read_off(options, cfg_format)
  local rules <close> = core.read_off()
  local counts = count_nodes(rules, options, cfg_format ~= nil)
  local classes, handle, said
  if options.unknown then
    local rare = rules:rare_words(options.unknown)
    classes, counts.rare_words = unknown_words.classify(rare), #rare
  end
  if cfg_format or classes then
    local keeps_counts = not cfg_format or cfg_format.counting == "always"
    handle, counts.fanout, said = rules:pcfg(classes, keeps_counts, not cfg_format)
  else
    handle, counts.fanout, said = rules:finish()
  end
  remarks.tell(said, treebank.name(options.trees))
  local grammar = grammars.wrap(handle)
  counts.rules = #grammar
  return grammar, counts
end

return extraction
