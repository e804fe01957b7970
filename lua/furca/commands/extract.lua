local core = require "furca.core"
local errors = require "furca.errors"
local text = require "furca.text"

---@type furca.Command
return {
  summary = "read a grammar off a treebank",
  operands = {},
  flags = {
    { name = "trees", value = "FILE", help = "Penn brackets, discbracket, export or CoNLL-U" },
    "output",
    "to",
    "encoding",
    "json",
  },
  about = [[
Makes an LCFRS with a rule for each node, or for each word of a dependency tree. A nonterminal is the
node's label or the word's relation, and VP_2 has two components. Each rule has its count, and its
relative frequency for a weight.]],
  examples = {
    "extract --trees examples/discontinuous.dbr",
    "extract --trees examples/discontinuous.dbr -o grammar.furca",
  },

  run = function(options)
    local path = options.trees or errors.fail("extract needs --trees, and a treebank")
    if not options.output and (options.shell or options.to) then
      options.output = not options.json and "-"
        or errors.fail("--json needs -o, for the grammar to go to")
    end
    if options.output and core.overwrites(options.output, path) then
      errors.fail("the output is the input, %s; write to another file", path)
    end
    local handle, fanouts, remarks =
      core.read_off(path, options.encoding, not core.exists(path) and core.source(path) or nil)
    require("furca.files").tell(remarks, path)
    local grammar = require("furca.grammar").wrap(handle)
    local counts = { trees = 0, rules = #grammar, fanout = fanouts }
    for _, count in ipairs(fanouts) do
      counts.trees = counts.trees + count
    end
    if counts.trees == 0 then
      errors.fail("%s: there is no tree here", path)
    elseif options.output then
      counts.to = require("furca.batch").write(grammar, options).format
    end
    return grammar, counts
  end,

  present = function(options, grammar)
    return not options.output and grammar:lines() or nil
  end,

  summarize = function(_, _, counts)
    return ("%s from %s, of which %s discontinuous; the greatest fan-out is %d."):format(
      text.count(counts.rules, "rule"),
      text.count(counts.trees, "tree"),
      text.count(counts.trees - counts.fanout[1], "is", "are"),
      #counts.fanout
    )
  end,

  json = function(_, counts)
    return counts
  end,
}
