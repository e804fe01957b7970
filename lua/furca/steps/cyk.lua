-- CYK-n, edge by edge: Algorithm 1 of Zhang, Fang, Xu and Wu (2011).
local errors = require "furca.base.errors"
local screen = require "furca.base.screen"
local text = require "furca.base.text"
local triangle = require "furca.canvas.triangle"

local MOST_WORDS = 14

---@param nodes furca.ForestNode[]
---@return string
local function set_of(nodes)
  return "{"
    .. table.concat(
      text.map(nodes, function(node)
        return node.label
      end),
      ", "
    )
    .. "}"
end

---@param edge furca.ForestNode[]
---@return furca.ForestNode[]
local function shared_ancestors(edge)
  local shared = {}
  for _, a in ipairs(edge[1].ancestors) do
    for _, b in ipairs(edge[2].ancestors) do
      if a == b then
        shared[#shared + 1] = a
      end
    end
  end
  return shared
end

---@param node furca.ForestNode
---@return table
local function data_of(node)
  return { label = node.label, from = node.from, to = node.to, new = node.new or false }
end

--- What an edge does to its node, which is `shown` as it was before, or not at all if it is yet to be made.
---@param node furca.ForestNode
---@param edge furca.ForestNode[]
---@param shown? furca.ForestNode
---@return furca.ForestNode
---@return string
local function add_edge(node, edge, shown)
  local label, parts = edge[1].label .. "+" .. edge[2].label, edge[1].parts + edge[2].parts
  if shown and shown.parts <= parts then
    return shown, ("%s gets this edge, and keeps its label."):format(shown.label)
  end
  return { label = label, parts = parts, from = node.from, to = node.to, new = true },
    shown and ("%s gets this edge, and the shorter label %s."):format(shown.label, label)
      or ("The span had no node, so it gets %s."):format(label)
end

---@param forest furca.Forest
---@return furca.TraceStep[]
local function steps(forest)
  if #forest.words > MOST_WORDS then
    errors.fail("a tree to step through has up to %d words, not %d", MOST_WORDS, #forest.words)
  end
  local list, shown = {}, {}
  local function add_step(line, action, words, node, edge)
    local nodes, marked = {}, shown[node or false]
    for _, candidate in ipairs(forest.nodes) do
      if shown[candidate] then
        nodes[#nodes + 1] = shown[candidate]
      end
    end
    local step = {
      line = line,
      action = action,
      node = node,
      edge = edge,
      forest = forest,
      heading = table.concat(forest.words, " "),
      words = words,
    }
    function step.picture()
      return triangle.of_forest(forest.words, nodes, marked)
    end
    function step.gather_values()
      local values = { nodes = text.map(nodes, data_of) }
      if edge then
        values.node, values.edge = data_of(marked), text.map(edge, data_of)
        values.ancestors = text.map(shared_ancestors(edge), data_of)
      end
      return values
    end
    function step.describe()
      return tostring(step.picture()) .. "\n" .. words
    end
    list[#list + 1] = step
  end
  for _, node in ipairs(forest.nodes) do
    if not node.new then
      shown[node] = node
    end
  end
  add_step(
    1,
    "start",
    text.wrap(
      ("The chart has the tree's nodes. Under %s, each may join a neighbour that shares an ancestor."):format(
        forest.method
      ),
      screen.width()
    )
  )
  for _, node in ipairs(forest.nodes) do
    if node.edges[1][2] then
      for _, edge in ipairs(node.edges) do
        local line, now, effect = shown[node] and 5 or 4, add_edge(node, edge, shown[node])
        shown[node] = now
        local rows = {
          { edge[1].label, set_of(edge[1].ancestors) },
          { edge[2].label, set_of(edge[2].ancestors) },
          { "both", set_of(shared_ancestors(edge)) },
        }
        add_step(
          line,
          "join",
          ("These neighbours share an ancestor:\n%s\n%s"):format(
            text.columns(rows, { indent = "  " }),
            effect
          ),
          node,
          edge
        )
      end
    end
  end
  add_step(6, "return", "The forest has " .. forest:describe())
  return list
end

return {
  title = "CYK-n",
  listing = {
    "give each node its n nearest ancestors",
    "for all spans, short ones first",
    "  for each split that shares ancestors",
    "    make a node if there is none",
    "    add the edge; shorten the label",
    "return the forest",
  },
  steps = steps,
}
