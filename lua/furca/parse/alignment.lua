-- One sentence pair's word alignment, with its translation units (Søgaard 2008, §2).
local core = require "furca.core"
local errors = require "furca.base.errors"
local lines = require "furca.base.lines"
local pretty = require "furca.base.pretty"
local progress = require "furca.base.progress"
local screen = require "furca.base.screen"
local sentence = require "furca.base.sentence"
local text = require "furca.base.text"

---@class furca.Unit
---@field source integer[] its words, from 0
---@field target integer[]
---@field gaps integer
---@field cross_serial boolean
---@field inside_out boolean

---@class furca.Alignment
---@field links integer[][]
---@field units furca.Unit[]
---@field source? string[]
---@field target? string[]
---@field line? integer
---@field text string its links as in a file
local Alignment = { __name = "furca.alignment" }
Alignment.__index = Alignment

local alignment = {}

--- What a unit can be, in the order of the paper's Figure 1.
---@type { key: string, name: string, test: fun(unit: furca.Unit): boolean }[]
alignment.KINDS = {
  {
    key = "discontinuous",
    name = "discontinuous",
    test = function(unit)
      return unit.gaps > 0
    end,
  },
  {
    key = "cross_serial",
    name = "cross-serial",
    test = function(unit)
      return unit.cross_serial
    end,
  },
  {
    key = "multi_gap",
    name = "multi-gap",
    test = function(unit)
      return unit.gaps > 1
    end,
  },
  {
    key = "inside_out",
    name = "inside-out",
    test = function(unit)
      return unit.inside_out
    end,
  },
}

---@param sure_links string
---@param source? string[]
---@param target? string[]
---@param file? string
---@param line? integer
---@return furca.Alignment
local function of_words(sure_links, source, target, file, line)
  local self = { text = sure_links, source = source, target = target, line = line }
  self.units, self.links =
    core.units(sure_links, file, line, source and #source, target and #target)
  return setmetatable(self, Alignment)
end

---@param links string
---@param source? string
---@param target? string
---@param file? string
---@param line? integer
---@return furca.Alignment
function alignment.new(links, source, target, file, line)
  links = lines.sure_links(links)
  errors.expect(source, "string|nil", "the source")
  errors.expect(target, "string|nil", "the target")
  local source_words = source and sentence.aligned("source")(source, links)
  local target_words = target and sentence.aligned("target")(target, links)
  return of_words(links, source_words, target_words, file, line)
end

--- The alignments of a file, with the sentences of the options `source` and `target` if they are given.
---@param path string
---@param options table
---@return fun(): furca.Alignment?
function alignment.each(path, options)
  if (options.source == nil) ~= (options.target == nil) then
    errors.fail("--source and --target go together")
  elseif not options.source then
    local next_line = lines.records(path, options.encoding)
    local function next_links()
      local line, number = next_line()
      return line and alignment.new(line, nil, nil, lines.name(path), number)
    end
    return progress.over(next_links, "sentence", function()
      return lines.count(path, options.encoding)
    end)
  end
  local n, links, sources, targets =
    0, lines.parallel({ path, options.source, options.target }, options.encoding)
  local source_words = sentence.aligned("source", options.source)
  local target_words = sentence.aligned("target", options.target)
  local function next_pair()
    n = n + 1
    if not links[n] then
      return nil
    end
    local sure = lines.sure_links(links[n])
    local source, target = source_words(sources[n], sure, n), target_words(targets[n], sure, n)
    return of_words(sure, source, target, lines.name(path), n)
  end
  return progress.over(next_pair, "sentence", function()
    return #links
  end)
end

--- A word, or its number if the sentences are not known.
---@param side "source"|"target"
---@param position integer
---@return string
function Alignment:word(side, position)
  return self[side] and self[side][position + 1] or tostring(position)
end

--- As in `not ↔ ne … pas`.
---@param unit furca.Unit
---@return string
function Alignment:spell(unit)
  local sides = text.map({ "source", "target" }, function(side)
    return table.concat(
      text.map(unit[side], function(position, n)
        return (n > 1 and unit[side][n - 1] < position - 1 and screen.own("… ") or "")
          .. self:word(side, position)
      end),
      " "
    )
  end)
  return screen.format("%s ↔ %s", sides[1], sides[2])
end

--- The sentences, and the units of one kind or of each.
---@param only? string a kind's key
---@return string
function Alignment:format(only)
  local rows = self.source
      and self.target
      and {
        { "source", table.concat(self.source, " ") },
        { "target", table.concat(self.target, " ") },
      }
    or { { "links", self.text:match("^%s*(.-)%s*$") } }
  for _, kind in ipairs(alignment.KINDS) do
    local name = kind.name
    if not only or only == kind.key then
      for _, unit in ipairs(self.units) do
        if kind.test(unit) then
          rows[#rows + 1] = { name, self:spell(unit) }
          name = ""
        end
      end
    end
  end
  local heading = (self.line and ("line %d: "):format(self.line) or "")
    .. text.count(#self.units, "unit")
  return heading .. "\n" .. text.columns(rows, { indent = "  " })
end

---@return string
function Alignment:__tostring()
  return self:format()
end

---@param other any
---@return boolean
function Alignment:__eq(other)
  return getmetatable(self) == getmetatable(other)
    and pretty.show { self.links, self.source, self.target }
      == pretty.show { other.links, other.source, other.target }
end

return alignment
