-- Terms cut into boxes, and ξ beside them in the same colours (Büchse et al. 2013, Figs. 5 and 6).
local core = require "furca.core"
local figure = require "furca.canvas.figure"
local forks = require "furca.pictures.forks"
local grid = require "furca.explain.grid"
local listing = require "furca.notation.listing"
local pen = require "furca.canvas.pen"
local picture = require "furca.canvas.picture"
local screen = require "furca.base.screen"
local sketch = require "furca.canvas.sketch"
local stepper = require "furca.binarize.stepper"
local text = require "furca.base.text"
local tidy = require "furca.canvas.tidy"
local tree = require "furca.pictures.tree"

local boxes = {}

local PADDING, DROP = 9, 20

-- A term of more nodes has its parts without variables drawn as their values.
local PLAIN_SIZE = 16
local MOST_BOXES = 12
local STAGES = { "decomposed", "merged", "reordered" }

--- A box's term, with its ground parts abbreviated if `algebra` is given.
---@param term furca.Term
---@param algebra? string
---@return furca.Figure
local function inside_of(term, algebra)
  if algebra and term.ground and term.size > 1 then
    local builtin = algebra == "string" or algebra == "tree"
    return figure.new(
      pen.clip(builtin and core.value(algebra, term) or tostring(term), 22),
      pen.WORD
    )
  end
  local node = figure.of_term(term)
  node.label = pen.clip(node.label, 30)
  node.children = text.map(term.children, function(child)
    return inside_of(child, algebra)
  end)
  return node
end

--- How the forks of one binarization look in each of its pictures. All are by number, in preorder.
---@class furca.ForkLooks
---@field names string[]
---@field colours { line: string, fill: string }[]
---@field hidden table<integer, boolean> those that there is no room for

--- The forks are named as the nodes of ξ, and the first ones are shown.
---@param root furca.Boxes
---@return furca.ForkLooks
local function plain_looks(root)
  local looks = { names = {}, colours = root.fork and forks.colours(root) or {}, hidden = {} }
  for f in ipairs(looks.colours) do
    looks.names[f], looks.hidden[f] = stepper.label(f), f > MOST_BOXES
  end
  return looks
end

--- Where there are too many forks, it shows the top one and those that join the variables which the
--- rule reorders.
---@param run furca.Stepper one that is past line 15
---@return furca.ForkLooks
local function looks_of(run)
  local root = run:get("merged", 1)
  local looks = plain_looks(root)
  if #looks.names <= MOST_BOXES then
    return looks
  end
  local kept = grid.focus(run.rule, MOST_BOXES)
  local function holds_kept(box)
    local count = 0
    for _, child in ipairs(box.children) do
      count = count + (holds_kept(child) and 1 or 0)
    end
    if box.fork then
      looks.hidden[box.fork] = count < 2 and box.fork > 1
    end
    return count > 0 or kept[box.variable]
  end
  holds_kept(root)
  return looks
end

--- The highest boxes under a hidden one that are shown.
---@param box furca.Boxes
---@param looks furca.ForkLooks
---@return furca.Boxes[]
local function shown_under(box, looks)
  local shown = {}
  for _, child in ipairs(box.children) do
    if looks.hidden[child.fork] then
      local below = shown_under(child, looks)
      table.move(below, 1, #below, #shown + 1, shown)
    elseif child.fork then
      shown[#shown + 1] = child
    end
  end
  return shown
end

---@param term furca.Term
---@return boolean
local function has_ground_part(term)
  for node in term:walk() do
    if node.ground and node.size > 1 then
      return true
    end
  end
  return false
end

--- A box as a node of the tree of boxes. Its `holes` are the leaves at which its children hang.
---@param box furca.Boxes
---@param algebra? string
---@param numbered boolean show the holes as x1 and x2
---@param looks furca.ForkLooks
---@return table
local function block_of(box, algebra, numbered, looks)
  if box.variable or looks.hidden[box.fork] then
    local block =
      figure.new(box.variable and "x" .. box.variable or "…", box.variable and pen.VARIABLE)
    block.width, block.height = pen.measure(block.label)
    block.children = text.map(shown_under(box, looks), function(child)
      return block_of(child, algebra, numbered, looks)
    end)
    return block
  end
  local root, holes = inside_of(box.term, algebra), {}
  for _, leaf in ipairs(figure.leaves(root)) do
    if leaf.variable then
      holes[#holes + 1] = leaf
      leaf.sunk = not numbered
    end
  end
  local inside = tree.place(root, { gap = 16, drop = 16, ports = true })
  local tag = looks.names[box.fork]
  local block =
    { box = box, inside = inside, root = root, holes = holes, tag = tag, numbered = numbered }
  block.left = PADDING
    + math.max(tag and pen.measure(tag, pen.HEADING) + 4 - (root.x - root.width / 2) or 0, 0)
  block.width = block.left + inside.width + PADDING
  block.height = inside.height + 2 * PADDING - (holes[1] and not numbered and 18 or 0)
  block.children = text.map(box.children, function(child, j)
    return block_of(numbered and child or box.children[holes[j].variable], algebra, numbered, looks)
  end)
  return block
end

---@param canvas furca.Picture
---@param block table
---@param top number
---@param colours table[]
local function put_block(canvas, block, top, colours)
  if not block.box then
    block.id = pen.put(canvas, block.x, top + block.height / 2, block.label, block.style)
    block.entry, block.bottom = { block.x, top }, top + block.height
    return
  end
  local colour = colours[block.box.fork] or pen.PLAIN
  local left = block.x - block.width / 2
  block.id = pen.put(
    canvas,
    block.x,
    top + block.height / 2,
    "",
    pen.boxed(colour),
    block.width,
    block.height
  )
  if block.tag then
    local width, height = pen.measure(block.tag, pen.HEADING)
    pen.put(canvas, left + 6 + width / 2, top + 3 + height / 2, block.tag, pen.HEADING)
  end
  canvas:paste(block.inside, left + block.left, top + PADDING)
  block.entry = { left + block.left + block.root.x, block.numbered and top or top + PADDING }
  block.bottom, block.origin = top + block.height, { left + block.left, top + PADDING }
end

--- A tree of boxes. Unless `numbered`, the term's own edges run on from box to box.
---@param root furca.Boxes
---@param algebra string
---@param numbered? boolean
---@param looks? furca.ForkLooks
---@return furca.Picture
function boxes.of(root, algebra, numbered, looks)
  looks = looks or plain_looks(root)
  local whole = root:whole()
  local large = whole.size > PLAIN_SIZE and has_ground_part(whole)
  local top = block_of(root, large and algebra or nil, numbered or false, looks)
  local canvas, blocks, heights, tops =
    picture.canvas(tidy.lay_out(top, 14)), tidy.nodes(top), {}, { 0 }
  for _, block in ipairs(blocks) do
    heights[block.depth] = math.max(heights[block.depth] or 0, block.height)
  end
  for depth, height in ipairs(heights) do
    tops[depth + 1] = tops[depth] + height + DROP
  end
  for _, block in ipairs(blocks) do
    put_block(canvas, block, tops[block.depth], looks.colours)
  end
  for _, block in ipairs(blocks) do
    for j, child in ipairs(block.children) do
      local way = { block.x, block.bottom }
      if block.box and not numbered then
        way = text.map(block.holes[j].way, function(at, n)
          return at + block.origin[2 - n % 2]
        end)
      end
      local x, low = way[#way - 1], tops[child.depth] - DROP
      local straight = #way == 2 and block.bottom == low
      pen.path(canvas, block.id, child.id, way, straight and {} or { x, low }, child.entry)
    end
    if block.label == "…" then
      canvas:note(("only %d of the boxes are drawn"):format(MOST_BOXES))
    end
  end
  if large then
    canvas:note("parts without variables are drawn as their values")
  end
  function canvas.sketch()
    local function outline(box)
      return figure.new(
        box.variable and "x" .. box.variable or "[" .. tostring(box.term) .. "]",
        nil,
        text.map(box.children, outline)
      )
    end
    return sketch.tree(outline(root))
  end
  return canvas
end

--- ξ, with each node in the name and the colour of its boxes.
---@param box furca.Boxes
---@param looks furca.ForkLooks
---@return furca.Figure
local function figure_of_xi(box, looks)
  local function figure_of(child)
    return figure_of_xi(child, looks)
  end
  if box.variable then
    return figure.new("x" .. box.variable, pen.VARIABLE)
  elseif looks.hidden[box.fork] then
    return figure.new("…", nil, text.map(shown_under(box, looks), figure_of))
  end
  local style = pen.boxed(looks.colours[box.fork], { penwidth = 1.5 })
  return figure.new(looks.names[box.fork], style, text.map(box.children, figure_of))
end

--- The new rules that have boxes, each after a tag like its box's.
---@param rules furca.Rule[] with short names
---@param looks furca.ForkLooks
---@return furca.Picture
local function legend_of(rules, looks)
  local lines, tag_width = {}, 36
  for _, name in ipairs(looks.names) do
    tag_width = math.max(tag_width, pen.measure(name) + 12)
  end
  for f, rule in ipairs(rules) do
    if not looks.hidden[f] then
      local tag, caption = picture.canvas(), pen.caption(pen.clip(rule:paper_form(), 110))
      pen.put(tag, tag_width / 2, 12, looks.names[f], pen.boxed(looks.colours[f]), tag_width, 24)
      lines[#lines + 1] = picture.line_up({ tag, caption }, true, 10)
    end
  end
  return picture.line_up(lines, false, 6, true)
end

--- ξ beside each term in its boxes, over the new rules once there are any.
---
--- The paper's α″ makes A′, and in a longer list that offset misleads. So past the paper's two rules,
--- a node and its boxes are named by the nonterminal that their rule makes.
---@param run furca.Stepper one that is past line 15
---@return furca.Picture
function boxes.of_binarization(run)
  local looks, rules, heading = looks_of(run), run:get("rules"), screen.own("ξ")
  local short = rules and listing.shortened(rules)
  if short and #short > 2 then
    heading = "new rules"
    looks.names = text.map(short, function(rule)
      return rule.lhs
    end)
  else
    looks.names = text.map(looks.names, function(name)
      return screen.own(name)
    end)
  end
  local xi = figure_of_xi(run:get("reordered", 1), looks)
  local parts = { pen.titled(heading, tree.of_figures({ xi }, { gap = 22, drop = 26 })) }
  for i, side in ipairs(run.rule.interpretations) do
    local drawn = boxes.of(run:get("merged", i), side.algebra, false, looks)
    parts[i + 1] = pen.titled(("t%d (%s)"):format(i, side.name), drawn)
  end
  local canvas = picture.line_up(parts, true, 48, true)
  if short then
    canvas = canvas:above(legend_of(short, looks))
  end
  function canvas.sketch()
    local trees = sketch.beside(text.map(parts, function(part, n)
      return (n == 1 and heading or run.rule.interpretations[n - 1].name) .. "\n" .. tostring(part)
    end))
    return rules and trees .. "\n\n" .. listing.text(rules) or trees
  end
  return canvas
end

--- The three stages of one term.
---@param run furca.Stepper one that is past line 15
---@param i integer
---@return furca.Picture
function boxes.of_stages(run, i)
  local parts, algebra, looks = {}, run.rule.interpretations[i].algebra, looks_of(run)
  for _, stage in ipairs(STAGES) do
    if stage ~= "decomposed" or run:get("t", i).size <= 2 * PLAIN_SIZE then
      parts[#parts + 1] = pen.titled(stage, boxes.of(run:get(stage, i), algebra, true, looks))
    end
  end
  local canvas = picture.line_up(parts, true, 44, true)
  function canvas.sketch()
    return sketch.beside(text.map(parts, function(part, n)
      return STAGES[n + #STAGES - #parts] .. "\n" .. tostring(part)
    end))
  end
  if #parts < #STAGES then
    canvas:note("the decomposed term is left out")
  end
  return canvas
end

---@type furca.Offer[]
boxes.offers = {
  {
    of = "boxes",
    draw = function(value)
      return boxes.of(value, "", true)
    end,
  },
}

return boxes
