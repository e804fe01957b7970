-- Laying out ordered trees: each parent is centred over its children, and subtrees stand as close
-- as their outlines allow (after Reingold and Tilford 1981). It serves pictures and text alike.
-- Graphviz's dot may reorder children and does not centre parents, so it is not used for trees.

---@class furca.Figure a tree to be drawn
---@field label string
---@field children furca.Figure[]
---@field style? furca.Attributes
---@field variable? integer
---@field sunk? boolean a leaf that goes on the lowest level, under all that are not
---@field width? number the caller's, before laying out
---@field overhang? number room that is kept free at its right
---@field x? number its centre, from laying out
---@field depth? integer from laying out

local tidy = {}

--- Places the subtrees relative to their parent, and returns the outline: for each level, how far
--- it reaches to the left and to the right.
---@param node furca.Figure
---@param gap number
---@param floor integer the level of the sunk leaves
---@return { [1]: number, [2]: number }[]
local function outline_of(node, gap, floor)
  local outline, offsets = {}, {}
  for n, child in ipairs(node.children) do
    child.depth = node.depth + 1
    local child_outline, offset = outline_of(child, gap, floor), -math.huge
    for level = 1, math.min(#child_outline, #outline) do
      offset = math.max(offset, outline[level][2] + gap - child_outline[level][1])
    end
    offsets[n] = n == 1 and 0 or offset
    for level, reach in ipairs(child_outline) do
      outline[level] =
        { outline[level] and outline[level][1] or reach[1] + offsets[n], reach[2] + offsets[n] }
    end
  end
  local middle = (offsets[#offsets] or 0) / 2
  for n, child in ipairs(node.children) do
    child.x = offsets[n] - middle
  end
  local whole = { { -node.width / 2, node.width / 2 + (node.overhang or 0) } }
  for level, reach in ipairs(outline) do
    whole[level + 1] = { reach[1] - middle, reach[2] - middle }
  end
  if node.sunk then
    for level = 2, floor - node.depth + 1 do
      whole[level] = whole[1]
    end
  end
  return whole
end

--- The nodes in preorder.
---@param root furca.Figure
---@return furca.Figure[]
function tidy.nodes(root)
  local nodes, stack = {}, { root }
  while stack[1] do
    local node = table.remove(stack)
    nodes[#nodes + 1] = node
    for n = #node.children, 1, -1 do
      stack[#stack + 1] = node.children[n]
    end
  end
  return nodes
end

---@param node furca.Figure
---@return integer
function tidy.levels(node)
  local below = 0
  for _, child in ipairs(node.children) do
    below = math.max(below, tidy.levels(child))
  end
  return below + 1
end

--- The levels of a tree, without its sunk leaves.
---@param node furca.Figure
---@return integer
local function upper_levels(node)
  local below = 0
  for _, child in ipairs(node.children) do
    below = math.max(below, upper_levels(child))
  end
  return node.sunk and 0 or below + 1
end

--- Sets `x` and `depth` of every node, and returns the width of the whole.
---@param root furca.Figure
---@param gap number
---@return number
function tidy.lay_out(root, gap)
  local floor, left, right = upper_levels(root) + 1, 0, 0
  root.depth = 1
  for _, reach in ipairs(outline_of(root, gap, floor)) do
    left, right = math.min(left, reach[1]), math.max(right, reach[2])
  end
  root.x = -left
  for _, node in ipairs(tidy.nodes(root)) do
    node.depth = node.sunk and floor or node.depth
    for _, child in ipairs(node.children) do
      child.x = node.x + child.x
    end
  end
  return right - left
end

return tidy
