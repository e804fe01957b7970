-- Standard output under --json: one object on one line for each command, even if the command fails.
-- The state is kept here and not in guards, since Ctrl-C unwinds Lua without running any more of it.
local error_place = require "furca.cli.error_place"
local json = require "furca.base.json"
local screen = require "furca.base.screen"
local structured = require "furca.cli.structured"
local text = require "furca.base.text"

local json_output = {}

local TEXT_WIDTH = 80

---@type string[] of the running command
local command_words = {}

--- "owed" until something is written, and "begun" while a long list is written.
---@type "none"|"owed"|"begun"
local state = "none"

---@type { colour: boolean, fixed_width?: integer }? the screen as it was before `write`
local saved_screen = nil

--- Texts in JSON have no colour codes, and do not depend on the terminal's width.
local function use_plain_screen()
  saved_screen = { colour = screen.colour, fixed_width = screen.fixed_width }
  screen.colour, screen.fixed_width = false, TEXT_WIDTH
end

local function restore_screen()
  if saved_screen then
    screen.colour, screen.fixed_width = saved_screen.colour, saved_screen.fixed_width
    saved_screen = nil
  end
end

--- From now on, a failure of the command with these words is reported as JSON.
---@param words string[]
function json_output.expect(words)
  command_words, state = words, "owed"
end

--- The command has ended.
function json_output.finish()
  state = "none"
end

---@param message string
---@return table
local function error_of(message)
  return text.merge(error_place.of(message, command_words), { message = message })
end

--- Prints a command's result.
---@param make_object fun(): table
---@param message? string of an error that did not stop the command
---@param write? fun(chunk: string) in place of standard output
function json_output.write(make_object, message, write)
  use_plain_screen()
  local object = structured.with_rule_data(make_object())
  if message then
    object.error = error_of(message)
  end
  json.write(object, write or function(chunk, is_last)
    state = is_last and "none" or "begun"
    screen.write(is_last and chunk .. "\n" or chunk)
  end)
  restore_screen()
end

--- Prints an error, if the command still owes its object. If part of the object is out already,
--- the error becomes its last member.
---@param message string
function json_output.fail(message)
  restore_screen()
  if state == "none" then
    return
  end
  local opening = state == "begun" and "], " or "{"
  state = "none"
  screen.write(('%s"error": %s}\n'):format(opening, json.encode(error_of(message))))
  io.stdout:flush()
end

return json_output
