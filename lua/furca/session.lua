-- A session of the REPL: what the lines mean that src/repl reads.
-- A line that starts with a command's name is that command, and any other is Lua.
local arguments = require "furca.arguments"
local command = require "furca.command"
local core = require "furca.core"
local errors = require "furca.errors"
local pretty = require "furca.pretty"
local screen = require "furca.screen"
local script = require "furca.script"
local text = require "furca.text"

---@class furca.Session
---@field interactive boolean
---@field status integer the exit status so far
---@field private unfinished string[] the lines of Lua that wait for their end
---@field private queue { text: string, line: integer }[] complete inputs that have not run yet
---@field private line integer how many have been read
---@field private ended boolean
local Session = {}
Session.__index = Session

local session = {}

---@return furca.Session
function session.new()
  local self = setmetatable({
    interactive = core.terminal(0) ~= nil,
    status = 0,
    unfinished = {},
    queue = {},
    line = 0,
    ended = false,
  }, Session)
  if self.interactive then
    print(("furca %s, a workbench for grammar binarization. Try `help`."):format(core.version))
  end
  return self
end

--- The prompt, or nil once the session is over.
---@return string?
function Session:prompt()
  io.stdout:flush()
  return not self.ended and (self.unfinished[1] and "  ...> " or "furca> ") or nil
end

--- The command that an input starts with, and the rest. `stats = 1` and `show(x)` are Lua.
---@param input string
---@return string? name
---@return string? rest
local function command_in(input)
  local name, rest = input:match("^%s*(%a+)(.*)$")
  if not command.find(name) and name ~= "quit" and name ~= "exit" then
    return nil
  end
  local permutation = rest:find("^%([%d%s,]+%)")
  if permutation or rest == "" or rest:find("^%s") and not rest:find("^%s*[=,]") then
    return name, rest
  end
  return nil
end

--- Compiles an input as an expression if it is one. A local at the top becomes a global, since it
--- would otherwise be gone by the next line.
---@param input string
---@return function? chunk
---@return string? cause
local function compile(input)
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
---@return string?
function Session:accept(typed)
  local complete = {}
  for line in text.lines((typed:gsub("^\u{FEFF}", ""):gsub("\r\n?", "\n"):gsub("\n$", ""))) do
    self.line = self.line + 1
    table.insert(self.unfinished, line)
    local input = table.concat(self.unfinished, "\n")
    local comment = (input .. " "):find("^%s*#[%s#!]")
    local settled = #self.unfinished == 1 and (comment or command_in(line))
    if settled or not (select(2, compile(input)) or ""):find("<eof>$") then
      if input:find("%S") and not comment then
        table.insert(self.queue, { text = input, line = self.line - #self.unfinished + 1 })
        complete[#complete + 1] = input
      end
      self.unfinished = {}
    end
  end
  return complete[1] and table.concat(complete, "\n")
end

--- An operand that names a Lua variable, or a field of one, stands for its value.
---@param word furca.Word
---@return any
local function operand_value(word)
  local root = not word.quoted and word.raw:match("^[%a_][%w_]*")
  local chunk = root and rawget(_G, root) ~= nil and load("return " .. word.raw, "=input", "t")
  if chunk and not (word.raw ~= root and core.exists(word.raw)) then
    local ok, value = pcall(chunk)
    if ok and value ~= nil and type(value) ~= "function" and not package.loaded[word.raw] then
      return value
    end
  end
  if word.raw == "it" then
    errors.fail("there is no result yet for `it` to stand for")
  end
  return word.text
end

---@param name string
---@param rest string
function Session:run_command(name, rest)
  local entry = command.find(name)
  if not entry then
    self.ended = true
    return
  end
  local words, options = arguments.parse(entry, arguments.split(rest))
  local operands = text.map(words, function(word, n)
    local kind = entry.operands[math.min(n, #entry.operands)].kind
    return kind == "text" and word.text or operand_value(word)
  end)
  local status, result = command.perform(entry, operands, options, command.print)
  self.status = self.interactive and 0 or math.max(self.status, status)
  if not entry.keeps_it then
    _G.it = result
  end
end

---@param input string
function Session.run_lua(_, input)
  local chunk, cause = compile(input)
  local results = table.pack(script.call(chunk or error((cause:gsub("^input:%d+: ", "")), 0)))
  if results.n > 0 then
    _G.it = results[1]
    for n = 1, results.n do
      results[n] = pretty.show(results[n])
    end
    command.print(table.concat(results, "\t"))
  end
end

---@param cause string
---@param line integer
function Session:complain(cause, line)
  io.stdout:flush()
  if self.interactive then
    io.stderr:write(screen.paint("error", "error: "), cause, "\n")
  else
    io.stderr:write(("furca: <stdin>:%d: %s\n"):format(line, cause))
    self.status = 2
  end
end

--- Runs what is complete.
function Session:work()
  while self.queue[1] and not self.ended do
    local input = table.remove(self.queue, 1)
    local name, rest = command_in(input.text)
    local ok, cause = xpcall(
      name and self.run_command or self.run_lua,
      errors.locate,
      self,
      name or input.text,
      rest
    )
    if not ok then
      self:complain(cause, input.line)
    end
  end
end

--- Ctrl-C at the prompt.
function Session:cancel()
  self.unfinished, self.queue = {}, {}
  print()
end

--- Ctrl-C while something ran.
function Session:interrupted()
  self:cancel()
  io.stderr:write("interrupted\n")
end

function Session:end_of_input()
  if self.interactive then
    print()
  elseif self.unfinished[1] then
    self:complain("the input ends inside this Lua", self.line - #self.unfinished + 1)
  end
  self.ended = true
end

return session
