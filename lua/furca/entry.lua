-- Cutting what is typed or pasted into complete inputs. Lua may run over several lines.
local text = require "furca.text"

---@class furca.Entries
---@field unfinished string[] the lines of Lua that wait for their end
---@field queue { text: string, line: integer }[] complete inputs that have not run yet
---@field line integer how many have been read
local Entries = {}
Entries.__index = Entries

local entry = {}

---@return furca.Entries
function entry.new()
  return setmetatable({ unfinished = {}, queue = {}, line = 0 }, Entries)
end

--- Compiles an input as an expression if it is one. A local at the top becomes a global, since it
--- would otherwise be gone by the next line.
---@param input string
---@return function? chunk
---@return string? cause
function entry.compile(input)
  local global = input:match("^%s*local%s+(function%s.*)$")
    or input:match("^%s*local%s+([%w_,%s]+=.*)$")
  local chunk, first_cause = load("return " .. input, "=input", "t")
  if chunk then
    return chunk
  end
  local cause
  chunk, cause = load(global or input, "=input", "t")
  return chunk, not chunk and first_cause:find("<eof>$") and first_cause or cause
end

--- Takes a line, or the lines of a paste. Returns what is now complete, for the history.
---@param typed string
---@param is_whole fun(line: string): any is this first line an input by itself?
---@return string?
function Entries:accept(typed, is_whole)
  local complete = {}
  for line in text.lines((typed:gsub("^\u{FEFF}", ""):gsub("\r\n?", "\n"):gsub("\n$", ""))) do
    self.line = self.line + 1
    table.insert(self.unfinished, line)
    local input = table.concat(self.unfinished, "\n")
    local comment = (input .. " "):find("^%s*#[%s#!]")
    local settled = #self.unfinished == 1 and (comment or is_whole(line))
    if settled or not (select(2, entry.compile(input)) or ""):find("<eof>$") then
      if not comment and (input:find("%S") or input == typed) then
        table.insert(self.queue, { text = input, line = self.line - #self.unfinished + 1 })
        complete[#complete + 1] = input:find("%S") and input or nil
      end
      self.unfinished = {}
    end
  end
  return complete[1] and table.concat(complete, "\n")
end

function Entries:clear()
  self.unfinished, self.queue = {}, {}
end

return entry
