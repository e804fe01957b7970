-- Pictures of trees: terms, variable trees and values.
local figure = require "furca.canvas.figure"
local pen = require "furca.canvas.pen"
local picture = require "furca.canvas.picture"
local sketch = require "furca.canvas.sketch"
local text = require "furca.base.text"
local tidy = require "furca.canvas.tidy"
local variable_tree = require "furca.terms.variable_tree"

local tree = {}

local MOST_LEAVES = 28

---@class furca.TreeLayout
---@field ports? boolean the sunk leaves only keep a way out free, and are not drawn
---@field upside_down? boolean
---@field rootless? boolean the root only holds the trees together, and is not drawn
---@field gap? number between neighbours
---@field drop? number between levels

--- Draws a tree as it is. Each node then has its `id` in the picture, its `x`, `y` and `height`,
--- and the `way` that leads to it from its parent.
---@param root furca.Figure
---@param layout? furca.TreeLayout
---@return furca.Picture
function tree.place(root, layout)
  layout = layout or {}
  local nodes, heights = tidy.nodes(root), {}
  for _, node in ipairs(nodes) do
    node.width, node.height = pen.measure(node.label, node.style)
    if layout.ports and node.sunk then
      node.width, node.height = 8, 0
    end
  end
  local width = tidy.lay_out(root, layout.gap or 14)
  for _, node in ipairs(nodes) do
    heights[node.depth] = math.max(heights[node.depth] or 0, node.height)
  end
  local drop, centres, bottom = layout.drop or math.min(20 + width / 60, 36), {}, 0
  for depth = layout.rootless and 2 or 1, #heights do
    centres[depth] = bottom + heights[depth] / 2
    bottom = bottom + heights[depth] + drop
  end
  local canvas, down = picture.canvas(width, bottom - drop), layout.upside_down and -1 or 1
  table.remove(nodes, layout.rootless and 1 or #nodes + 1)
  for _, node in ipairs(nodes) do
    node.y = layout.upside_down and bottom - drop - centres[node.depth] or centres[node.depth]
    node.id = not (layout.ports and node.sunk)
        and pen.put(canvas, node.x, node.y, node.label, node.style)
      or nil
  end
  for _, node in ipairs(nodes) do
    for _, child in ipairs(node.children) do
      -- A sunk leaf is reached by way of its own level, so that no line crosses a label.
      local level = node.depth + 1
      local knee = centres[level] - heights[level] / 2
      child.way = { node.x, node.y + down * node.height / 2 }
      if level < child.depth then
        child.way[3], child.way[4] = child.x, layout.upside_down and bottom - drop - knee or knee
      end
      if child.id then
        pen.path(
          canvas,
          node.id,
          child.id,
          child.way,
          { child.x, child.y - down * child.height / 2 }
        )
      end
    end
  end
  return canvas
end

--- Makes a deep tree shallow without losing a variable of `kept`. One node "…" takes the place of each
--- subtree that has none of them, and of each chain of nodes at which their ways do not part.
---@param node furca.Figure
---@param kept table<integer, boolean>
---@return furca.Figure? shortened or nil if it has none of them
---@return furca.Figure? parting the highest node at which their ways part or end
local function shorten(node, kept)
  if kept[node.variable] then
    return node, node
  end
  local children, partings = {}, {}
  for _, child in ipairs(node.children) do
    local shortened, parting = shorten(child, kept)
    if shortened then
      children[#children + 1] = shortened
      partings[#partings + 1] = parting
    elseif not children[1] or not children[#children].is_gap then
      children[#children + 1] = { label = "…", children = {}, is_gap = true }
    end
  end
  if not partings[1] then
    return nil, nil
  elseif not partings[2] then
    return figure.new("…", nil, partings), partings[1]
  end
  node.children = children
  return node, node
end

--- As `figure.prune`, but the variables of `kept` stay however deep they lie.
---@param root furca.Figure it only holds the trees together
---@param most integer
---@param kept? table<integer, boolean>
---@return string? note
function tree.prune(root, most, kept)
  if not kept or not next(kept) or tidy.levels(root) <= most then
    return figure.prune(root, most, kept)
  end
  root.children = text.map(root.children, function(each)
    return shorten(each, kept) or figure.new("…")
  end)
  figure.prune(root, math.max(most, tidy.levels(root)), kept)
  return "… stands for parts that are left out"
end

--- Prunes trees and draws them side by side.
---@param roots furca.Figure[]
---@param layout? furca.TreeLayout
---@param kept? table<integer, boolean> variables that pruning must leave
---@return furca.Picture
function tree.of_figures(roots, layout, kept)
  local root = figure.new("", nil, roots)
  local note = tree.prune(root, MOST_LEAVES, kept)
  local canvas = tree.place(root, picture.merge({ rootless = true }, layout))
  canvas.notes = { note }
  function canvas.sketch()
    return sketch.beside(text.map(root.children, sketch.tree))
  end
  return canvas
end

---@param term furca.Term
---@return furca.Picture
function tree.of_term(term)
  return tree.of_figures { figure.of_term(term) }
end

---@param variables furca.VariableTree
---@return furca.Picture
function tree.of_variable_tree(variables)
  return tree.of_figures { figure.of_variable_tree(variables) }
end

--- Pictures in rows of about equal length.
---@param parts furca.Picture[]
---@param width number
---@return furca.Picture
function tree.in_rows(parts, width)
  local rows, filled = {}, math.huge
  for _, part in ipairs(parts) do
    if filled + part.width > width then
      rows[#rows + 1] = {}
      filled = 0
    end
    table.insert(rows[#rows], part)
    filled = filled + part.width + 28
  end
  return picture.line_up(
    text.map(rows, function(row)
      return picture.line_up(row, true, 28, true)
    end),
    false,
    22
  )
end

--- A variable tree with room for a frame. A shared one has the frame, and a word under it.
---@param variables furca.VariableTree
---@param is_shared boolean
---@return furca.Picture
function tree.in_frame(variables, is_shared)
  local canvas, drawn = picture.canvas(), tree.of_variable_tree(variables)
  local width, height = drawn.width + 20, drawn.height + 16
  local frame = is_shared and pen.boxed(pen.colour(3), { penwidth = 2, class = "shared" }) or nil
  pen.put(canvas, width / 2, height / 2, "", frame, width, height)
  canvas:paste(drawn, 10, 8)
  if is_shared then
    return picture.line_up({ canvas, pen.caption("shared", pen.SMALL) }, false, 3)
  end
  return canvas
end

--- The first trees of a grammar of variable trees. Those that `marked` accepts get a frame.
---@param trees furca.Rtg
---@param most integer
---@param marked? fun(tree: furca.VariableTree): boolean
---@return furca.Picture
function tree.of_language(trees, most, marked)
  local shown, count = variable_tree.list(trees, most)
  local parts = text.map(shown, function(variables)
    if marked then
      return tree.in_frame(variables, marked(variables))
    end
    return tree.of_variable_tree(variables)
  end)
  local canvas = parts[1] and tree.in_rows(parts, 1100) or pen.caption("none")
  if count ~= #shown then
    canvas = canvas:above(
      pen.caption(("the first %d of %s"):format(#shown, text.number(count)), pen.SMALL)
    )
    canvas:note(("only the first %d variable trees are drawn"):format(#shown))
  end
  function canvas.sketch()
    return text.flow(text.map(shown, tostring), count ~= #shown)
  end
  return canvas
end

---@type furca.Offer[]
tree.offers =
  { { of = "term", draw = tree.of_term }, { of = "variable_tree", draw = tree.of_variable_tree } }

return tree
