-- Pictures: graphs for Graphviz. Its engines lay them out, or else they are placed already.
--
-- A placed picture fills the box from (0, 0) to (width, -height), in points, and can be put beside
-- others. Every picture can be placed, by asking Graphviz for its layout.
local core = require "furca.core"
local errors = require "furca.base.errors"
local font = require "furca.canvas.font"
local paths = require "furca.base.paths"
local text = require "furca.base.text"
local tikz = require "furca.canvas.tikz"

---@alias furca.Attributes table<string, string|number|boolean>

---@class furca.Picture
---@field nodes furca.Attributes[]
---@field edges furca.Attributes[] items 1 and 2 are the numbers of the nodes
---@field attributes furca.Attributes
---@field notes string[] what was left out to keep it readable
---@field width? number if it is placed
---@field height? number
---@field sketch? fun(): string the same in text
local Picture = { __name = "furca.picture" }
Picture.__index = Picture

local picture = {}

local PNG_DPI, PNG_MOST_PIXELS = 192, 8000

--- A copy of `base` with the fields of `extra`.
---@param base table
---@param extra? table
---@return table
function picture.merge(base, extra)
  return text.merge(base, errors.expect(extra or nil, "table|nil", "the attributes"))
end

---@param attributes? furca.Attributes those of a Graphviz graph; `layout` names the engine
---@return furca.Picture
function picture.new(attributes)
  local usual = { fontname = font.NAME, ordering = "out", pad = 0.15 }
  return setmetatable(
    { nodes = {}, edges = {}, notes = {}, attributes = picture.merge(usual, attributes) },
    Picture
  )
end

--- An empty picture whose nodes and edges will come with their positions.
---@param width? number
---@param height? number
---@return furca.Picture
function picture.canvas(width, height)
  local self = picture.new { layout = "nop2", outputorder = "nodesfirst" }
  self.width, self.height = width or 0, height or 0
  return self
end

--- Adds a node, and returns its number. The label is plain text.
---@param label any
---@param attributes? furca.Attributes
---@return integer
function Picture:node(label, attributes)
  local usual = { label = tostring(label), fontname = font.NAME, fontsize = font.SIZE }
  local node = picture.merge(usual, attributes)
  node.fontname = font.face_for(tostring(node.label), node.fontname)
  self.nodes[#self.nodes + 1] = node
  return #self.nodes
end

---@param tail integer
---@param head integer
---@param attributes? furca.Attributes
---@return furca.Picture self
function Picture:edge(tail, head, attributes)
  if not self.nodes[tail] or not self.nodes[head] then
    errors.fail("an edge joins two nodes, given by the numbers that `node` returned")
  end
  self.edges[#self.edges + 1] = picture.merge({ tail, head, fontname = font.NAME }, attributes)
  return self
end

---@param note string
function Picture:note(note)
  for _, known in ipairs(self.notes) do
    if known == note then
      return
    end
  end
  self.notes[#self.notes + 1] = note
end

local POSITIONS = { "pos", "lp", "xlp", "head_lp", "tail_lp" }

---@param item furca.Attributes
---@param right number
---@param down number
---@return furca.Attributes
local function shifted(item, right, down)
  local copy = picture.merge(item)
  for _, name in ipairs(POSITIONS) do
    copy[name] = item[name]
      and item[name]:gsub("(-?%d[%d.e+-]*),(-?%d[%d.e+-]*)", function(x, y)
        return picture.point(tonumber(x) + right, down - tonumber(y))
      end)
  end
  return copy
end

--- A point as Graphviz wants it, from a distance to the right and one down.
---@param x number
---@param y number
---@return string
function picture.point(x, y)
  return core.write_number((x * 100 + 0.5) // 1 / 100)
    .. ","
    .. core.write_number((0.5 - y * 100) // 1 / 100)
end

--- Copies a placed picture into this one, with its top left corner at (x, y).
--- Returns what must be added to the numbers of its nodes.
---@param other furca.Picture
---@param x number
---@param y number
---@return integer
function Picture:paste(other, x, y)
  local offset = #self.nodes
  for n, node in ipairs(other.nodes) do
    self.nodes[offset + n] = shifted(node, x, y)
  end
  for _, edge in ipairs(other.edges) do
    local copy = shifted(edge, x, y)
    copy[1], copy[2] = edge[1] + offset, edge[2] + offset
    self.edges[#self.edges + 1] = copy
  end
  for _, note in ipairs(other.notes) do
    self:note(note)
  end
  self.width, self.height =
    math.max(self.width, x + other.width), math.max(self.height, y + other.height)
  return offset
end

--- This picture with every position fixed.
---@return furca.Picture
function Picture:placed()
  if self.width then
    return self
  end
  local laid, canvas = core.lay_out(self), picture.canvas()
  local left, bottom, right, top = (laid.attributes.bb or "0,0,0,0"):match("(.*),(.*),(.*),(.*)")
  laid.notes, laid.width, laid.height = self.notes, 0, 0
  canvas:paste(laid, -tonumber(left), tonumber(top))
  canvas.width, canvas.height, canvas.sketch = right - left, top - bottom, self.sketch
  return canvas
end

--- Pictures in a row or in a column, centred across it unless `at_start` is set.
---@param parts furca.Picture[]
---@param across boolean
---@param gap? number
---@param at_start? boolean
---@return furca.Picture
function picture.line_up(parts, across, gap, at_start)
  local canvas, breadth, at = picture.canvas(), 0, 0
  parts = text.map(parts, function(part)
    part = errors.expect(part, "picture", "what goes beside or above a picture"):placed()
    breadth = math.max(breadth, across and part.height or part.width)
    return part
  end)
  for _, part in ipairs(parts) do
    local inset = at_start and 0 or (breadth - (across and part.height or part.width)) / 2
    canvas:paste(part, across and at or inset, across and inset or at)
    at = at + (across and part.width or part.height) + (gap or 36)
  end
  local sketched = {}
  for _, part in ipairs(parts) do
    if part.sketch then
      sketched[#sketched + 1] = part
    end
  end
  canvas.sketch = sketched[1]
    and function()
      return table.concat(text.map(sketched, tostring), "\n\n")
    end
  return canvas
end

---@param ... furca.Picture
---@return furca.Picture
function Picture:beside(...)
  return picture.line_up({ self, ... }, true)
end

---@param ... furca.Picture
---@return furca.Picture
function Picture:above(...)
  return picture.line_up({ self, ... }, false, 24)
end

---@param name string
---@return string
local function format_named(name)
  return paths.PICTURE_FORMATS[name:lower()]
    or errors.fail(
      "%s",
      errors.unknown("picture format", name, { "svg", "png", "pdf", "dot", "tex" })
    )
end

--- The bytes of a file in the format svg, png, pdf, dot or tex.
---@param format string
---@return string
function Picture:render(format)
  format = format_named(errors.expect(format, "string", "the format"))
  if format == "tikz" then
    return tikz.of(self:placed())
  end
  local graph = { nodes = self.nodes, edges = self.edges, attributes = self.attributes }
  if format == "png" then
    local inches = PNG_MOST_PIXELS / PNG_DPI
    graph.attributes = picture.merge(
      { dpi = PNG_DPI, size = ("%d,%d"):format(inches // 1, inches // 1) },
      self.attributes
    )
  end
  local bytes = core.render(graph, format)
  -- The same picture should give the same bytes, so a PDF's date is blanked.
  return format == "pdf"
      and bytes:gsub("/CreationDate %(D:[^)]*%)", function(date)
        return (" "):rep(#date)
      end)
    or bytes
end

--- Writes a file, in the format of its extension unless another is given.
---@param path string
---@param format? string
function Picture:save(path, format)
  errors.expect(path, "string", "a file's name")
  format = format
    or path:match("%.(%w+)$")
    or path == "-" and "svg"
    or errors.fail("a picture's name must end in .svg, .png, .pdf, .dot or .tex, unlike %s", path)
  local bytes = self:render(format)
  io.stdout:flush()
  core.write(path, bytes)
  picture.tell_notes(self)
end

---@return string
function Picture:__tostring()
  return self.sketch and self.sketch()
    or ("a picture of %s and %s"):format(
      text.count(#self.nodes, "node"),
      text.count(#self.edges, "edge")
    )
end

---@param other any
---@return boolean
function Picture:__eq(other)
  return getmetatable(self) == getmetatable(other) and self:render("dot") == other:render("dot")
end

--- Gives a notice for each thing that a picture leaves out.
---@param shown furca.Picture
function picture.tell_notes(shown)
  for _, note in ipairs(shown.notes) do
    errors.notice("to keep the picture readable, %s", note)
  end
end

return picture
