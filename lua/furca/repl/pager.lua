-- Long output in the REPL: a screenful at first, and the rest on request.
local core = require "furca.core"
local folding = require "furca.base.folding"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

---@class furca.Pager
---@field private source? fun(): string?
---@field private lines fun(): string? of the block that `source` gave last
---@field private rows? integer
---@field private held? string the next line, already taken
local Pager = {}
Pager.__index = Pager

local LEAST_ROWS = 22
local NOTE = "… `more` shows the next screen, and `more all` the rest"

---@return string?
function Pager:take()
  local line = self.held or self.lines()
  self.held = nil
  local block = not line and self.source and self.source()
  if block then
    self.lines = text.lines(screen.fit(block, 1))
    return self.lines()
  end
  self.source = line and self.source or nil
  return line
end

--- Prints what is left: a screenful of it, or all.
---@param all? boolean
---@return boolean any
function Pager:more(all)
  local columns, rows = core.terminal(1)
  local room = columns and math.max(rows - 2, LEAST_ROWS) or self.rows
  if all or not room then
    room = math.huge
  end
  local line = self:take()
  local any = line ~= nil
  while line and room > 0 do
    local cut = columns
      and room < math.huge
      and (utf8.len(line) or 0) > room * columns
      and utf8.offset(line, room * columns)
    io.stdout:write(cut and line:sub(1, cut - 1) or line, "\n")
    room = cut and 0
      or room - (columns and math.max(folding.width(line) - 1, 0) // columns or 0) - 1
    line = cut and line:sub(cut) or self:take()
  end
  self.held = line
  if line then
    screen.print(screen.paint("faint", screen.own(NOTE)))
  end
  return any
end

---@param output string|function text, or an iterator of texts
---@param all? boolean
function Pager:show(output, all)
  local whole = type(output) == "string"
  self.held, self.source = nil, not whole and output or nil
  self.lines = whole and text.lines(screen.fit(output, 1)) or function() end
  self:more(all)
end

return {
  ---@param rows? integer of a screenful where there is no terminal; by default there is no end
  ---@return furca.Pager
  new = function(rows)
    return setmetatable({ lines = function() end, rows = rows }, Pager)
  end,
}
