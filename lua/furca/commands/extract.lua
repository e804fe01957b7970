local batch = require "furca.batch.batch"
local errors = require "furca.base.errors"
local extraction = require "furca.translate.extraction"
local files = require "furca.files.files"
local output = require "furca.batch.output"
local recast = require "furca.grammar.recast"
local text = require "furca.base.text"
local treebank = require "furca.translate.treebank"

---@param options table
---@return furca.Grammar
---@return table
local function read_off(options)
  for _, name in ipairs { "forest", "compose", "per_node", "merit", "lowercase" } do
    if options[name] then
      errors.fail(
        "--%s is for translation rules, which need --target and --align",
        (name:gsub("_", "-"))
      )
    end
  end
  local format = output.format(options)
  local cfg_format = recast.wants_cfg(format) and files.format(format) or nil
  local grammar, counts = extraction.read_off(options, cfg_format)
  if counts.rare_words == 0 and counts.trees > 0 then
    errors.notice(
      "no word occurs at most %s, so the grammar has no class for unknown words",
      text.count(options.unknown, "time")
    )
  end
  return grammar, counts
end

--- A format of binary CFGs gets the grammar's binarization.
---@param rules furca.Source
---@param options table
---@return string format
local function write(rules, options)
  local format = output.format(options)
  if options.target or not format or not files.format(format).is_binary_cfg then
    return batch.write(rules, options).format
  end
  local report = batch.binarize(rules, options)
  if report.binarized > 0 then
    errors.notice(
      "binarized %s, since the %s format has at most two children in a rule",
      text.count(report.binarized, "rule"),
      format
    )
  end
  return report.format
end

---@type furca.Command
return {
  summary = "get rules from a treebank, or from a parsed bitext",
  group = "translation",
  operands = {},
  flags = {
    {
      name = "trees",
      value = "FILE",
      kinds = "string|table|forest",
      help = "Penn brackets, discbracket, export, CoNLL-U, or forests",
    },
    { "target", kinds = "string|table", help = "their translations, one a line" },
    {
      "align",
      kinds = "string|table",
      help = "a line of i-j links for each pair",
    },
    "forest",
    {
      name = "per-node",
      value = "N",
      kinds = "number",
      least = 1,
      help = "take the N best rules of each node; 16 by default",
    },
    {
      name = "merit",
      value = "LUA",
      kinds = "string|function",
      help = "ranks those, the lowest first; by default 'height, frontier, words'",
    },
    {
      name = "compose",
      value = "N",
      kinds = "number",
      least = 1,
      help = "instead, take each rule made of up to N minimal ones",
    },
    {
      name = "unknown",
      value = "N",
      kinds = "number",
      least = 1,
      help = "words seen at most N times also count for classes of unknown words",
    },
    { "lowercase", help = "with --target, put all words in lower case" },
    "keep-traces",
    "output",
    "to",
    "write-lexicon",
    "encoding",
    { "skip-bad", help = "report trees that cannot be read, and go on" },
    "jobs",
    "json",
  },
  about = [[
With --target and --align it makes tree-to-string rules (Galley et al. 2004), from the trees or from
their forests. The smallest rules of a node are the minimal ones, and --compose 1 gives just those. Each
rule has its counts, relative frequencies and lexical weights, and goes to a Travatar table unless the
output names another format.

With --trees alone it makes an LCFRS with a rule for each node, or for each word of a dependency tree. A
nonterminal is the node's label or the word's relation, and VP_2 has two components. Each rule has its
count, and its relative frequency for a weight.

For a format of context-free grammars, such as -o g.pcfg, it makes a PCFG, and a tree with a gap is an
error. If the roots have several labels, a start symbol above them leads to each.
--unknown adds words such as <UNK:capital:ng>, which `parse` takes for a word that the grammar lacks.]],
  keys = [[
trees, rules, skipped, to; for translation rules instances, and otherwise fanout (the trees for each
greatest fan-out); with --unknown, rare_words]],
  examples = {
    "extract --trees examples/discontinuous.dbr",
    "extract --trees examples/toy/train.en.tree --unknown 1 -o toy.pcfg",
    "extract --trees examples/toy/train.en.tree --target examples/toy/train.de "
      .. "--align examples/toy/train.align --forest cyk-2 -o toy.travatar",
  },

  run = function(options)
    if not options.trees or (options.target == nil) ~= (options.align == nil) then
      errors.fail(
        options.trees and "--target and --align go together"
          or "extract needs --trees, and a treebank"
      )
    end
    if options.unknown and options.target then
      errors.fail("--unknown is for a treebank's own grammar, and not for translation rules")
    end
    output.choose(options)
    local rules, counts = (options.target and extraction.count or read_off)(options)
    local _ <close> = rules
    if counts.trees == 0 then
      errors.fail("%s: there is no tree here", treebank.name(options.trees))
    end
    counts.to = options.output and write(rules, options)
    if options.target and options.output then
      return counts, counts
    end
    return options.target and files.gather(rules, {}) or rules, counts
  end,

  present = function(options, grammar)
    return not options.output and grammar:lines() or nil
  end,

  summarize = function(options, grammar, counts)
    local source = ("%s from %s"):format(
      text.count(counts.rules, "rule"),
      text.count(counts.trees, "tree")
    )
    if counts.skipped > 0 then
      source = ("%s (%s skipped)"):format(source, text.number(counts.skipped))
    end
    if options.target then
      return ("%s, where they occur %s."):format(source, text.count(counts.instances, "time"))
    end
    local summary = ("A PCFG of %s."):format(source)
    if grammar.formalism ~= "cfg" then
      summary = ("%s, of which %s discontinuous; the greatest fan-out is %d."):format(
        source,
        text.count(counts.trees - counts.fanout[1], "is", "are"),
        #counts.fanout
      )
    end
    if counts.rare_words then
      local rare = text.count(counts.rare_words, "rare word stands", "rare words stand")
      return ("%s %s for unknown words."):format(summary, rare)
    end
    return summary
  end,

  json = function(_, counts)
    return counts
  end,
}
