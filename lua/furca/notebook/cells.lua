-- The session of a notebook. It is the REPL's, but that it runs whole cells, stops at an error, and
-- shows a result as a picture or a page where it has one.
local command = require "furca.cli.command"
local displays = require "furca.notebook.displays"
local entry = require "furca.repl.entry"
local errors = require "furca.base.errors"
local pager = require "furca.repl.pager"
local screen = require "furca.base.screen"
local session = require "furca.repl.session"

local Session = session.Session

---@class furca.CellSession: furca.Session
---@field private failure? { message: string, cell_line: integer } of the running cell
local CellSession = setmetatable({}, Session)
CellSession.__index = CellSession

local LINES_SHOWN = 500

-- A notebook has no prompt to say that one of these is on. So its commands work after `step` or
-- `play`, but any other line ends it.
local PASSING_MODES = { step = true, play = true }

---@param output? string|function
---@param all? boolean
function CellSession:show(output, all)
  if type(output) == "function" then
    local next_text = output
    output = function()
      screen.notebook.flush() -- the next may take long
      return next_text()
    end
  end
  if output then
    self.pager:show(output, all)
  end
end

function CellSession:leave_passing_mode()
  if self:mode() and PASSING_MODES[self:mode().name] then
    Session.leave(self)
  end
end

function CellSession:leave()
  if not self:mode() then
    errors.fail("there is nothing to leave; the notebook's menu stops the kernel")
  end
  Session.leave(self)
end

---@param mode furca.Mode
---@param opening string
function CellSession:show_opening(mode, opening)
  local display = displays.of_mode(mode, opening)
  if display then
    screen.notebook.display(display)
  else
    self:show(opening, true)
  end
end

---@param found furca.Command
---@param operands any[]
---@param options furca.Options
---@return integer status
---@return any result
---@return furca.Mode?
function CellSession:perform(found, operands, options)
  local function show(output, result)
    local display = displays.of_command(found.name, result)
    if display then
      screen.notebook.display(display)
    else
      self:show(output)
    end
  end
  return command.perform(found, operands, options, show, screen.print)
end

---@param name string
---@param rest string
---@param subject? any which only a mode gives
function CellSession:run_command(name, rest, subject)
  if not subject then
    self:leave_passing_mode()
  end
  Session.run_command(self, name, rest, subject)
end

---@param input string
function CellSession:run_lua(input)
  self:leave_passing_mode()
  Session.run_lua(self, input)
end

---@param values { n: integer, [integer]: any }
function CellSession:show_values(values)
  local display = values.n == 1 and displays.of_value(values[1])
  if display then
    screen.notebook.display(display)
  else
    Session.show_values(self, values)
  end
end

--- `WORD?` asks for help, as in Python's notebooks.
---@param input string
function CellSession:run(input)
  local word = input:match("^%s*(%a[%w._-]*)%?%s*$") or input:match("^%s*%?(%a[%w._-]*)%s*$")
  local mode = self:mode()
  if input:find("^%s*help%s*$") and mode and not mode.last_command then
    self:leave_passing_mode() -- the user has only looked at its page
  end
  Session.run(self, word and "help " .. word or input)
  screen.notebook.flush()
end

---@param cause string
---@param line integer
function CellSession:complain(cause, line)
  self.failure = { message = cause, cell_line = line }
  self.entries:clear()
end

--- Runs the lines of a cell, up to the first error.
---@param code string
---@return { message: string, cell_line: integer }? failure
function CellSession:run_cell(code)
  self.entries, self.failure = entry.new(), nil
  self:accept(code)
  self:work()
  local unfinished = self.entries.unfinished
  if unfinished[1] then
    self:complain("the cell ends inside this Lua", self.entries.line - #unfinished + 1)
  end
  return self.failure
end

--- Is the text ready to run, or does its Lua wait for more lines?
---@param code string
---@return boolean
function CellSession:is_complete(code)
  self.entries = entry.new()
  self:accept(code)
  return not self.entries.unfinished[1]
end

return {
  ---@return furca.CellSession
  new = function()
    local self = setmetatable(session.new(), CellSession)
    self.pager = pager.new(LINES_SHOWN)
    return self
  end,
}
