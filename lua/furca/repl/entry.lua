-- Cutting what is typed or pasted into complete inputs. Lua may run over several lines.
local source_words = require "furca.check.source_words"
local text = require "furca.base.text"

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

--- Called at the end of an input, so that its locals outlive it.
function entry.keep_locals()
  for n = 1, math.huge do
    local name, value = debug.getlocal(2, n)
    if not name then
      return
    elseif name:find("^[%a_]") then
      _G[name] = value
    end
  end
end

local KEEP_LOCALS = '\n;require("furca.repl.entry").keep_locals()'

--- Compiles an input as an expression if it is one. A local at the top becomes a global, since it
--- would otherwise be gone by the next line. One that starts the input is global from the outset,
--- so that its functions share it with later lines.
---@param input string
---@return function? chunk
---@return string? cause
function entry.compile(input)
  local chunk, first_cause = load("return " .. input, "=input", "t")
  if chunk then
    source_words.note_typed("=input", input)
    return chunk
  end
  local names, values = input:match("^%s*local%s+([%w_,%s<>]+)(=.*)$")
  local source = input:match("^%s*local%s+(function%s.*)$")
    or names and not names:find("<%s*close") and names:gsub("<%s*const%s*>", "") .. values
    or input
  local cause
  chunk, cause = load(source, "=input", "t")
  chunk = chunk and source:find("local") and load(source .. KEEP_LOCALS, "=input", "t") or chunk
  if chunk then
    source_words.note_typed("=input", input)
  end
  return chunk, not chunk and first_cause:find("<eof>$") and first_cause or cause
end

--- In a paste, a line that cannot start a statement may continue the one before it.
---@param self furca.Entries
---@param line string
---@param complete string[]
local function reopen(self, line, complete)
  local last = complete[1] and not self.unfinished[1] and self.queue[#self.queue]
  if
    last
    and last.line + select(2, last.text:gsub("\n", "")) == self.line - 1
    and not entry.compile(line)
  then
    local chunk, cause = entry.compile(last.text .. "\n" .. line)
    local opens = select(2, entry.compile(line)):find("<eof>$")
    if not opens and (chunk or cause:find("<eof>$")) then
      self.queue[#self.queue], complete[#complete] = nil, nil
      for earlier in text.lines(last.text) do
        table.insert(self.unfinished, earlier)
      end
    end
  end
end

--- Takes a line, or the lines of a paste. Returns what is now complete, for the history.
---@param typed string
---@param is_whole fun(line: string): any is this first line an input by itself?
---@return string?
function Entries:accept(typed, is_whole)
  local complete = {}
  for line in text.lines((typed:gsub("^\u{FEFF}", ""):gsub("\r\n?", "\n"):gsub("\n$", ""))) do
    self.line = self.line + 1
    if not is_whole(line) then
      reopen(self, line, complete)
    end
    table.insert(self.unfinished, line)
    local input = table.concat(self.unfinished, "\n")
    local comment = (input .. " "):find("^%s*#[%s#!]")
    local settled = #self.unfinished == 1 and (comment or is_whole(line))
    if settled or not (select(2, entry.compile(input)) or ""):find("<eof>$") then
      if not comment and (input:find("%S") or input == typed) then
        table.insert(self.queue, { text = input, line = self.line - #self.unfinished + 1 })
        if input:find("%S") then
          complete[#complete + 1] = input
        end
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
