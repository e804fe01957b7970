-- The progress bar of a long run, on standard error if that is a terminal.
local core = require "furca.core"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

local QUIET_SECONDS, FRAME_SECONDS, CELLS = 0.5, 0.1, 24

---@class furca.Progress
---@field total? integer how many are to come, if that is known
---@field noun string
---@field began number
---@field due number when to draw next
---@field drawn boolean
local Progress = {}
Progress.__index = Progress

---@param seconds number
---@return string
local function duration(seconds)
  local whole = math.ceil(seconds)
  return whole < 100 and whole .. " s" or math.ceil(seconds / 60) .. " min"
end

--- Draws the bar if it is time to.
---@param done integer so far
---@param share? number of the input, which a pipe does not tell
function Progress:show(done, share)
  local now = core.now()
  if now < self.due then
    return
  end
  share = share or self.total and done / math.max(self.total, 1)
  local line = text.count(done, self.noun)
  if share and share > 0 then
    share = math.min(share, 1)
    local left = duration((now - self.began) * (1 - share) / share)
    line = ("%3d%%  %s, %s left"):format(math.floor(share * 100), line, left)
    local cells = math.min(CELLS, core.terminal(2) - #line - 2)
    local full = math.floor(share * cells)
    local bar = ("█"):rep(full) .. ("░"):rep(cells - full)
    line = screen.own(bar, 2) .. " " .. line
  end
  io.stderr:write("\r", line, "\27[K")
  self.due, self.drawn = now + FRAME_SECONDS, true
end

function Progress:clear()
  if self.drawn then
    io.stderr:write("\r\27[K")
    self.drawn = false
  end
end
Progress.__close = Progress.clear

local progress = {}

---@param total? integer
---@param output? string the run's output, which must not share the terminal with the bar
---@param noun string what is counted
---@return furca.Progress
function progress.new(total, output, noun)
  local now = core.now()
  local wanted = core.terminal(2)
    and os.getenv("TERM") ~= "dumb"
    and not (output == "-" and core.terminal(1))
  local due = wanted and now + QUIET_SECONDS or math.huge
  return setmetatable(
    { total = total, noun = noun, began = now, due = due, drawn = false },
    Progress
  )
end

return progress
