-- Rules on the screen: one a line, arrows under each other, and virtual nonterminals by short
-- names such as A′ in place of the long ones that files have.
local core = require "furca.core"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

local listing = {}

-- A left side wider than this is not waited for.
local ALIGNED_WIDTH = 16

--- It keeps the short names that it has given.
---@class furca.Namer
---@field private names userdata
local Namer = {}
Namer.__index = Namer

---@return furca.Namer
function listing.namer()
  return setmetatable({ names = core.short_names(screen.ascii) }, Namer)
end

---@param name string
---@param base string what a virtual name is named after, if it is new
---@return string
function Namer:shorten(name, base)
  return self.names:shorten(name, base)
end

--- An item of a chart with its ranges, as in NP[0,2].
---@param item { state: string, ranges: { from: integer, to: integer }[] }
---@return string
function Namer:item_name(item)
  local ranges = text.map(item.ranges, function(range)
    return range.from .. "," .. range.to
  end)
  return ("%s[%s]"):format(self:shorten(item.state, "V"), table.concat(ranges, ";"))
end

--- Copies of the rules with short names, which avoid those of all rules seen so far.
---@param rules furca.Rule[]
---@return furca.Rule[]
function Namer:rename(rules)
  local renamed = self.names:rename(text.map(rules, function(rule)
    return table.move(rule.children, 1, #rule.children, 2, { rule.lhs })
  end))
  return text.map(rules, function(rule, r)
    local copy = text.merge(rule)
    copy.lhs, copy.children = renamed[r].lhs, renamed[r].children
    return setmetatable(copy, getmetatable(rule))
  end)
end

--- What `listing.text` gives on a plain screen, from the core. Nil if it cannot show some rule.
---@param handle userdata of a grammar or a store
---@param notation string a formalism's `native`
---@param first integer
---@param count integer
---@return string?
function Namer:page(handle, notation, first, count)
  local page = { notation = notation, first = first, count = count, aligned_width = ALIGNED_WIDTH }
  return (self.names:page(handle, page))
end

---@param rules furca.Rule[]
---@return furca.Rule[] copies with short names
function listing.shortened(rules)
  return listing.namer():rename(rules)
end

---@param rule furca.Rule
---@return furca.Rule copy with short names
function listing.short(rule)
  return listing.shortened({ rule })[1]
end

---@param rules furca.Rule[]
---@param namer? furca.Namer
---@return string
function listing.text(rules, namer)
  local arrow, width = screen.own(" → "), 0
  local lines = text.map((namer or listing.namer()):rename(rules), function(rule)
    local line = rule:format()
    local at = line:find(arrow, 1, true)
    local left = at and text.width(line:sub(1, at - 1)) or math.huge
    width = left <= ALIGNED_WIDTH and math.max(width, left) or width
    local features = rule.fields.features or rule.fields.scores
    return { line, at, features and "  " .. screen.paint("faint", "# " .. features) or "" }
  end)
  return table.concat(
    text.map(lines, function(entry)
      local line, at, note = entry[1], entry[2], entry[3]
      return (at and text.pad(line:sub(1, at - 1), width) .. line:sub(at) or line) .. note
    end),
    "\n"
  )
end

return listing
