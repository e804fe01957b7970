-- Usage: furca long_rule.lua METHOD RANK
-- Prints the seconds that it takes to binarize and write one rule, which nests its children
-- alternately to the left and to the right. A process does this once, so that a small rule cannot
-- gain from memory that an earlier round has mapped.
local core = require "furca.core"
local furca = require "furca"
local text = require "furca.base.text"

local method, rank = arg[1], tonumber(arg[2])
local source, target, children = {}, {}, {}
for j = 1, rank do
  source[j], children[j] = j, "X"
  target[j % 2 == 0 and rank // 2 + j // 2 or rank // 2 - j // 2] = j
end

local grammar
if method == "shift-reduce" then
  grammar =
    furca.grammar(("[S] |||%s ||| [%s]\n"):format((" [X]"):rep(rank), table.concat(target, "] [")))
else -- an rparse clause of this rank would pass the limit on a line
  local pattern = ("<%s, %s>"):format(table.concat(source, " "), table.concat(target, " "))
  local term = furca.word(pattern, text.map(source, furca.variable))
  grammar = furca.grammar {
    formalism = "lcfrs",
    rules = { { lhs = "S", children = children, terms = { term } } },
  }
end

collectgarbage "stop"
local start = core.now()
assert(
  furca.binarize(grammar, { method = method, output = "/dev/null", to = "irtg" }).binarized == 1
)
print(core.now() - start)
