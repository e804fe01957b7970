-- A picture of your own, beside one of furca's.
-- Run it with: furca examples/picture.lua OUTPUT.svg
local furca = require "furca"

local rule = furca.rule "A -> B C D, D a B C"

-- Which nonterminal needs which, after binarizing. Attributes are those of Graphviz.
local needs = furca.picture { rankdir = "LR" }
local nodes = {}
local function node(name)
  nodes[name] = nodes[name]
    or needs:node(#name > 20 and "virtual" or name, { shape = "box", style = "rounded" })
  return nodes[name]
end
for _, made in ipairs(furca.binarize(rule).rules) do
  for _, child in ipairs(made.children) do
    needs:edge(node(made.lhs), node(child), { style = made.virtual and "dashed" or "solid" })
  end
end

furca.draw(rule):beside(needs):save(arg[1] or "picture.svg")
