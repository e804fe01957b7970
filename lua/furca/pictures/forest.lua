-- Pictures of a forest: the chart of Zhang et al. (2011, Fig. 3), one of its trees, or its hypergraph.
local errors = require "furca.errors"
local figure = require "furca.figure"
local pen = require "furca.pen"
local text = require "furca.text"

local pictures = {}

--- The new nodes stand out, and so does the one that is `marked`.
---@param words string[]
---@param nodes furca.ForestNode[]
---@param marked? furca.ForestNode
---@return furca.Picture
function pictures.chart(words, nodes, marked)
  local cells = {}
  for n = #nodes, 1, -1 do
    local node = nodes[n]
    cells[#cells + 1] = {
      from = node.from,
      to = node.to,
      label = node.label,
      strong = node.new,
      marked = node == marked,
    }
  end
  return require("furca.pictures.triangle").of(words, cells)
end

---@param forest furca.Forest
---@param k integer
---@return furca.Picture
local function tree_of(forest, k)
  local new = {}
  for _, node in ipairs(forest.nodes) do
    new[node.label] = new[node.label] or node.new
  end
  local function figure_of(term)
    local style = term.arity == 0 and pen.WORD
      or new[term.symbol] and pen.boxed(pen.colour(1))
      or nil
    return figure.new(term.symbol, style, text.map(term.children, figure_of))
  end
  local term = forest:rtg():kbest(k)[k]
    or errors.fail("the forest has %s", text.count(forest:count(), "tree"))
  return require("furca.pictures.tree").of_figures { figure_of(term) }
end

---@param forest furca.Forest
---@param options furca.Options
---@return furca.Picture
function pictures.of(forest, options)
  local kind = options.kind or (forest.is_tree or options.k) and "derivation" or "chart"
  return kind == "chart" and pictures.chart(forest.words, forest.nodes)
    or kind == "derivation" and tree_of(forest, options.k or 1)
    or kind == "rtg" and require("furca.pictures.hypergraph").of(forest:rtg())
    or errors.fail("a forest is drawn as a chart, a derivation (one of its trees) or an rtg")
end

return pictures
