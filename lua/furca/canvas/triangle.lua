-- The chart of CYK: a cell for each span, over the words.
local pen = require "furca.canvas.pen"
local picture = require "furca.canvas.picture"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

---@class furca.Cell
---@field from integer the words before it
---@field to integer
---@field label string
---@field strong? boolean
---@field marked? boolean
---@field role? "new"|"premise" in a step of parsing. Its label then stands in [ ] or in ( ).
---@field pending? boolean given for each cell of a chart that fills up: if true, it only keeps its room

local triangle = {}

local MOST_WORDS, FEW_LABELS, MANY_LABELS, LABEL_MOST = 14, 3, 8, 22
local LINE, EMPTY = 17, { line = "#DDDDDD", fill = "#FFFFFF" }
local BRACKETS = { new = "[%s]", premise = "(%s)" }

triangle.MOST_WORDS, triangle.MANY_LABELS = MOST_WORDS, MANY_LABELS

--- What one span shows. Its list items are labels.
---@class furca.Square
---@field strong? boolean
---@field marked? boolean
---@field most integer labels that it shows, before an ellipsis
---@field room string[] every label that it may come to show, each at its widest

--- Those of a step come first, and then the strong ones.
---@param cell furca.Cell
---@return integer
local function precedence(cell)
  if cell.role then
    return 1
  end
  return cell.strong and 2 or 3
end

---@param square furca.Square
---@param cell furca.Cell
local function add_cell(square, cell)
  local label = pen.clip(cell.label, LABEL_MOST)
  if cell.pending ~= nil then
    table.insert(square.room, BRACKETS.new:format(label))
  elseif #square.room <= square.most then
    table.insert(square.room, #square.room < square.most and label or screen.own("…"))
  end
  if cell.pending then
    return
  end
  square.strong = square.strong or cell.strong or cell.role == "premise"
  square.marked = square.marked or cell.marked or cell.role == "new"
  if #square < square.most then
    square[#square + 1] = (BRACKETS[cell.role] or "%s"):format(label)
  else
    square[square.most + 1] = screen.own("…")
  end
end

--- For each length and start, the square there.
---@param cells furca.Cell[]
---@param count integer
---@param most_labels integer
---@return table<integer, table<integer, furca.Square>>
local function grid_of(cells, count, most_labels)
  local grid = {}
  for length = 1, count do
    grid[length] = {}
    for from = 0, count - length do
      grid[length][from] = { room = {}, most = most_labels }
    end
  end
  for turn = 1, 3 do
    for _, cell in ipairs(cells) do
      if precedence(cell) == turn and cell.from < cell.to and cell.to <= count then
        add_cell(grid[cell.to - cell.from][cell.from], cell)
      end
    end
  end
  return grid
end

--- The columns that a square's labels may take, so that the chart keeps its shape as it fills.
---@param square furca.Square
---@return integer
local function room_in_text(square)
  local widths, total = text.map(square.room, text.width), -1
  table.sort(widths)
  for n = math.max(1, #widths - square.most), #widths do
    total = total + widths[n] + 1
  end
  return total
end

--- A row for each length, and each cell over its first word.
---@param words string[]
---@param grid table<integer, table<integer, furca.Square>>
---@return string
local function sketch(words, grid)
  local rows = {}
  for length = #grid, 1, -1 do
    local row = { screen.paint("faint", tostring(length)) }
    for from = 0, #grid - length do
      local square = grid[length][from]
      local shown = square[1] and table.concat(square, " ") or screen.own("·")
      row[from + 2] =
        text.pad(square.marked and screen.paint("good", shown) or shown, room_in_text(square))
    end
    rows[#rows + 1] = row
  end
  rows[#rows + 1] = { "", table.unpack(words, 1, #grid) }
  return text.columns(rows, { indent = "  ", align = "r" })
end

---@param square furca.Square
---@return furca.Attributes
local function style_of(square)
  local colour = square[1] and pen.PLAIN or EMPTY
  if square.marked then
    colour = pen.colour(2)
  elseif square.strong then
    colour = pen.colour(1)
  end
  return pen.boxed(
    colour,
    { style = "filled", penwidth = square.marked and 2.5 or 1, class = "name" }
  )
end

---@param words string[]
---@param cells furca.Cell[]
---@param most_labels? integer in a cell; by default few
---@return furca.Picture
function triangle.of(words, cells, most_labels)
  local count, canvas, width, y = math.min(#words, MOST_WORDS), picture.canvas(), 36, 0
  local grid = grid_of(cells, count, most_labels or FEW_LABELS)
  for from = 0, count - 1 do
    width = math.max(width, pen.measure(pen.clip(words[from + 1], LABEL_MOST), pen.WORD) + 10)
    for length = 1, count - from do
      for _, label in ipairs(grid[length][from].room) do
        width = math.max(width, pen.measure(label) + 10)
      end
    end
  end
  for length = count, 1, -1 do
    local lines = 1
    for _, square in pairs(grid[length]) do
      lines = math.max(lines, math.min(#square.room, square.most + 1))
    end
    local height = LINE * lines + 10
    for from = 0, count - length do
      local square, x = grid[length][from], (from + length / 2) * width
      local label = table.concat(square, "\n")
      pen.put(canvas, x, y + height / 2, label, style_of(square), width - 3, height - 3)
    end
    y = y + height
  end
  for n = 1, count do
    pen.put(canvas, (n - 0.5) * width, y + 12, pen.clip(words[n], LABEL_MOST), pen.WORD)
  end
  if count < #words then
    canvas:note(("the chart has only the first %d words"):format(count))
  end
  function canvas.sketch()
    return sketch(words, grid)
  end
  return canvas
end

--- The chart of Zhang et al. (2011, Fig. 3). The new nodes stand out, and so does `marked`.
---@param words string[]
---@param nodes furca.ForestNode[]
---@param marked? furca.ForestNode
---@return furca.Picture
function triangle.of_forest(words, nodes, marked)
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
  return triangle.of(words, cells)
end

return triangle
