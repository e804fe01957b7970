-- Drawing on a canvas: measured text, boxes and lines, in the colours that all pictures share.
local core = require "furca.core"
local font = require "furca.canvas.font"
local picture = require "furca.canvas.picture"
local text = require "furca.base.text"

local pen = {}

local ARROWHEAD = 7

--- The palette of Okabe and Ito, which readers with any colour blindness tell apart.
--- Each colour has a pale twin for filling.
local COLOURS = {
  { line = "#0072B2", fill = "#D6E9F5" },
  { line = "#E69F00", fill = "#FCEFD1" },
  { line = "#009E73", fill = "#D2F0E6" },
  { line = "#CC79A7", fill = "#F6E3EE" },
  { line = "#56B4E9", fill = "#E6F4FC" },
  { line = "#B5A800", fill = "#FAF7CF" },
}
pen.CONFLICT = { line = "#D55E00", fill = "#FBE0CC" }
pen.PLAIN = { line = "#555555", fill = "#F4F4F4" }
pen.FAINT = "#999999"

---@param n integer
---@return { line: string, fill: string }
function pen.colour(n)
  return COLOURS[(n - 1) % #COLOURS + 1]
end

--- A label's `class` says whose text it is, so that TikZ can give every variable a subscript and leave
--- a word or a name such as x1 alone. A `variable` starts with one, and `prose` may have them anywhere.
pen.WORD = { fontname = font.ITALIC, class = "word" }
pen.NAME = { class = "name" }
pen.VARIABLE = { class = "variable" }
pen.HEADING = { fontname = font.NAME .. "-Bold", fontsize = 14, fontcolor = "#444444" }
pen.SMALL = { fontsize = 13, fontcolor = "#555555" }
pen.TITLE = { fontsize = 17 }

--- The attributes of a rounded box around text.
---@param colour { line: string, fill: string }
---@param extra? furca.Attributes
---@return furca.Attributes
function pen.boxed(colour, extra)
  return picture.merge(
    { shape = "box", style = "rounded,filled", color = colour.line, fillcolor = colour.fill },
    extra
  )
end

local measured = {}

--- The room that a label takes, with its box if the style has one.
---@param label string
---@param style? furca.Attributes
---@return number width
---@return number height
function pen.measure(label, style)
  style = style or {}
  local face, size = style.fontname or font.NAME, style.fontsize or font.SIZE
  local key = face .. size .. " " .. label
  if not measured[key] then
    local probe = picture.new()
    probe:node(label, { shape = "plain", fontname = face, fontsize = size })
    measured[key] = 72 * tonumber(core.lay_out(probe).nodes[1].width)
  end
  local height = size * 1.2 * (select(2, label:gsub("\n", "")) + 1)
  if style.shape then
    return math.max(measured[key] + 14, 28), height + 10
  end
  return measured[key] + 2, height + 2
end

--- Puts a label with its centre at (x, y), and returns its node.
---@param canvas furca.Picture
---@param x number
---@param y number
---@param label string
---@param style? furca.Attributes
---@param width? number by default what the label needs
---@param height? number
---@return integer
function pen.put(canvas, x, y, label, style, width, height)
  if not width then
    width, height = pen.measure(label, style)
  end
  canvas.width = math.max(canvas.width, x + width / 2)
  canvas.height = math.max(canvas.height, y + height / 2)
  local usual = { shape = "none", margin = 0, fixedsize = "shape", pos = picture.point(x, y) }
  usual.class = "prose"
  usual.width, usual.height = width * 100 // 72 / 100 + 0.01, height * 100 // 72 / 100 + 0.01
  return canvas:node(label, picture.merge(usual, style))
end

--- An edge between two nodes along the points x1, y1, x2, y2, ...: two for a straight line, or
--- those of a spline.
---@param canvas furca.Picture
---@param tail integer
---@param head integer
---@param points number[]
---@param style? furca.Attributes
function pen.line(canvas, tail, head, points, style)
  local spelt = {}
  for n = 1, #points, 2 do
    spelt[#spelt + 1] = picture.point(points[n], points[n + 1])
  end
  spelt = #spelt == 2 and { spelt[1], spelt[1], spelt[2], spelt[2] } or spelt
  local usual = { pos = table.concat(spelt, " "), dir = "none", color = "#333333" }
  canvas:edge(tail, head, picture.merge(usual, style))
end

--- An edge of straight pieces, through the points of several lists in turn.
---@param canvas furca.Picture
---@param tail integer
---@param head integer
---@param ... number[]
function pen.path(canvas, tail, head, ...)
  local points = {}
  for _, list in ipairs { ... } do
    for n = 1, #list, 2 do
      local x, y, count = list[n], list[n + 1], #points
      local piece = count == 0 and { x, y } or { points[count - 1], points[count], x, y, x, y }
      table.move(piece, 1, #piece, count + 1, points)
    end
  end
  pen.line(canvas, tail, head, points)
end

--- An edge like that of `pen.line`, with an arrowhead whose tip is at the last point.
---@param canvas furca.Picture
---@param tail integer
---@param head integer
---@param points number[]
---@param style? furca.Attributes
function pen.arrow(canvas, tail, head, points, style)
  local count = #points
  local x, y, before = points[count - 1], points[count], count - 2
  while before > 2 and points[before - 1] == x and points[before] == y do
    before = before - 2
  end
  local dx, dy = x - points[before - 1], y - points[before]
  local share = ARROWHEAD / math.max(math.sqrt(dx * dx + dy * dy), ARROWHEAD)
  local shaft = table.move(points, 1, count, 1, {})
  for n = before + 2, count, 2 do
    shaft[n - 1], shaft[n] = x - share * dx, y - share * dy
  end
  pen.line(canvas, tail, head, shaft, picture.merge({ dir = "forward", arrowsize = 0.7 }, style))
  local edge = canvas.edges[#canvas.edges]
  edge.pos = ("e,%s %s"):format(picture.point(x, y), edge.pos)
end

--- A picture of some lines of text, centred or flush left.
---@param block string
---@param style? furca.Attributes
---@param left? boolean
---@return furca.Picture
function pen.caption(block, style, left)
  local lines = {}
  for line in text.lines(block) do
    local canvas, width, height = picture.canvas(), pen.measure(line, style)
    pen.put(canvas, width / 2, height / 2, line, style)
    lines[#lines + 1] = canvas
  end
  return picture.line_up(lines, false, 1, left)
end

--- A picture under a heading.
---@param heading string
---@param body furca.Picture
---@param style? furca.Attributes
---@return furca.Picture
function pen.titled(heading, body, style)
  local titled =
    picture.line_up({ pen.caption(heading, style or pen.HEADING), body }, false, style and 20 or 10)
  titled.sketch = body.sketch
  return titled
end

--- Text cut to at most `most` characters.
---@param label string
---@param most integer
---@return string
function pen.clip(label, most)
  local cut = (utf8.len(label) or 0) > most and utf8.offset(label, most)
  return cut and label:sub(1, cut - 1) .. "…" or label
end

return pen
