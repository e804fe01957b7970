local alignment = require "furca.parse.alignment"
local alignment_picture = require "furca.pictures.alignment"
local drawing = require "furca.pictures.drawing"
local errors = require "furca.base.errors"
local json = require "furca.base.json"
local lines = require "furca.base.lines"
local pen = require "furca.canvas.pen"
local picture = require "furca.canvas.picture"
local remarks = require "furca.base.remarks"
local text = require "furca.base.text"

local MOST_DRAWN, NAMED_LINES = 6, 3

---@class furca.AlignmentCounts
---@field sentences integer
---@field units integer
---@field discontinuous integer units, as are the next two
---@field cross_serial integer
---@field multi_gap integer
---@field inside_out integer sentences
---@field lines table<string, integer[]> of the sentences with each kind
---@field listed furca.Alignment[]
local Counts = { __name = "furca.alignment_counts" }
Counts.__index = Counts

---@return string
function Counts:__tostring()
  local rows =
    { { "sentences", text.number(self.sentences) }, { "units", text.number(self.units) } }
  for _, kind in ipairs(alignment.KINDS) do
    local numbers = self.lines[kind.key]
    local first = table.move(numbers, 1, math.min(#numbers, NAMED_LINES), 1, {})
    rows[#rows + 1] = {
      kind.name,
      text.number(self[kind.key]),
      numbers[1] and ("in %s: %s"):format(
        text.count(#numbers, "sentence"),
        remarks.name_lines(first, #numbers)
      ),
    }
  end
  return text.columns(rows, { align = "lrl" })
end

---@return furca.Picture
function Counts:picture()
  local parts = text.map(
    table.move(self.listed, 1, math.min(#self.listed, MOST_DRAWN), 1, {}),
    function(pair)
      return pen.titled("line " .. pair.line, alignment_picture.of(pair))
    end
  )
  local canvas = picture.line_up(
    parts[1] and parts or errors.fail("there is no such sentence to draw"),
    false,
    30,
    true
  )
  if #parts < #self.listed then
    canvas:note(("only the first %d sentences are drawn; --line picks one"):format(MOST_DRAWN))
  end
  return canvas
end

---@param name? string
---@return string? key
local function kind_named(name)
  local names = {}
  for n, kind in ipairs(name and alignment.KINDS or {}) do
    if kind.name == name or kind.key == name then
      return kind.key
    end
    names[n] = kind.name
  end
  return name and errors.fail("%s", errors.unknown("kind", name, names))
end

---@type furca.Command
return {
  summary = "count the word alignments that an ITG cannot make",
  group = "parsing",
  operands = { { name = "FILE", kind = "text" } },
  flags = {
    "source",
    "target",
    {
      name = "list",
      value = "KIND",
      choices = "discontinuous cross-serial multi-gap inside-out",
      help = "list the sentences of one kind: discontinuous, cross-serial, multi-gap or inside-out",
    },
    { "line", help = "list the sentence on that line" },
    {
      "output",
      value = "PICTURE",
      help = "draw those listed, or else the first with any such unit",
    },
    "encoding",
    "json",
  },
  about = [[
Reads lines of i-j links, and counts as Søgaard (2008) does. A translation unit is a set of words that
links connect. It is discontinuous if it has a gap on either side, multi-gap if it has several, and
cross-serial if a gap holds a part of another discontinuous unit. A sentence is inside-out if four of
its units stand in the order 2413 or 3142.]],
  keys = [[
sentences, units, discontinuous, cross_serial, multi_gap, inside_out, lines (of the sentences with
each)]],
  examples = {
    "alignments examples/pairs.align",
    "alignments examples/pairs.align --source examples/pairs.en --target examples/pairs.fr --list discontinuous",
    "alignments examples/pairs.align --line 1 -o links.svg",
  },

  run = function(options, path)
    local self = setmetatable({ sentences = 0, units = 0, lines = {}, listed = {} }, Counts)
    local wanted = kind_named(options.list)
    for _, kind in ipairs(alignment.KINDS) do
      self[kind.key], self.lines[kind.key] = 0, {}
    end
    for own in alignment.each(path, options) do
      local listed = false
      self.sentences, self.units = self.sentences + 1, self.units + #own.units
      for _, kind in ipairs(alignment.KINDS) do
        local count = 0
        for _, unit in ipairs(own.units) do
          count = count + (kind.test(unit) and 1 or 0)
        end
        self[kind.key] = self[kind.key] + (kind.key == "inside_out" and math.min(count, 1) or count)
        if count > 0 then
          table.insert(self.lines[kind.key], own.line)
          listed = listed or kind.key == wanted or not wanted and #self.listed <= MOST_DRAWN
        end
      end
      self.listed[#self.listed + 1] = (options.line == own.line or not options.line and listed)
          and own
        or nil
    end
    if self.sentences == 0 or options.line and not self.listed[1] then
      errors.fail(
        "%s has %s",
        lines.name(path),
        self.sentences == 0 and "no alignment" or "no line " .. options.line
      )
    elseif options.output then
      drawing.save(self, options.output)
    end
    return self
  end,

  present = function(options, self)
    local parts = text.map((options.list or options.line) and self.listed or {}, function(own)
      return own:format(kind_named(options.list))
    end)
    parts[#parts + 1] = not options.line and tostring(self) or nil
    return options.output ~= "-" and table.concat(parts, "\n\n") or nil
  end,

  json = function(self)
    local object = json.object(self)
    object.listed = nil
    return object
  end,
}
