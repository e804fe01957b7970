-- A session of the REPL: what the lines mean that src/repl reads.
-- A line that starts with a command's name is that command, and any other is Lua. A mode, such as
-- that of `step`, adds commands of its own.
local advice = require "furca.repl.advice"
local arguments = require "furca.cli.arguments"
local command = require "furca.cli.command"
local completion = require "furca.repl.completion"
local core = require "furca.core"
local entry = require "furca.repl.entry"
local errors = require "furca.base.errors"
local json_output = require "furca.cli.json_output"
local pager = require "furca.repl.pager"
local pretty = require "furca.base.pretty"
local progress = require "furca.base.progress"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

---@class furca.ModeCommand
---@field name string
---@field short? string
---@field usage string
---@field summary string
---@field run fun(mode: furca.Mode, rest: string): string|function|false|nil output; false to pass the line on
---@field words? fun(mode: furca.Mode): string[] to complete

---@class furca.Mode
---@field name string its prompt
---@field commands furca.ModeCommand[]
---@field default? string the command of an empty line
---@field session furca.Session
---@field start fun(mode: furca.Mode): string
---@field answer? fun(mode: furca.Mode, input: string): string? takes a line that is no command, if it wants
---@field takes? fun(mode: furca.Mode, line: string): boolean is it a whole answer, even if Lua would go on?
---@field last_command? string set by the session: the command of the last line typed in this mode
---@field after? fun(mode: furca.Mode): string? looks at what a command or Lua has done
---@field unattended? fun(mode: furca.Mode): function what to show if no command ever comes

---@class furca.Session
---@field interactive boolean
---@field status integer the exit status so far
---@field private entries furca.Entries
---@field private pager furca.Pager
---@field private modes furca.Mode[] the innermost last
---@field private operand any the last result that was a rule, a grammar or a binarization, or the last grammar file written
---@field private only_mode boolean it ends with its first mode
---@field private ended boolean
---@field private failed_line? integer where the running Lua has failed, counted from its own start
---@field private saved? { screen: table, notice_handler: function } from before the running input
local Session = {}
Session.__index = Session

local session = { Session = Session }

-- The commands that only make sense at the prompt.
local OWN = { more = true, quit = true, exit = true }
local OPERANDS = {
  rule = true,
  grammar = true,
  binarization = true,
  explanation = true,
  parse = true,
}

-- Finding a frame costs as much as its level, which is too much after a stack overflow.
local NEAR_FRAMES = 200

---@param mode? furca.Mode
---@return furca.Session
function session.new(mode)
  local self = setmetatable({
    interactive = core.terminal(0) ~= nil,
    status = 0,
    entries = entry.new(),
    pager = pager.new(),
    modes = {},
    only_mode = mode ~= nil,
    ended = false,
  }, Session)
  if mode then
    self:enter(mode)
  elseif self.interactive then
    screen.print(
      ("furca %s, a workbench for grammar binarization. Try `tutorial` or `help`."):format(
        core.version
      )
    )
  end
  return self
end

---@param output? string|function
---@param all? boolean
function Session:show(output, all)
  if output then
    self.pager:show(output, all or not self.interactive)
  end
end

---@return furca.Mode?
function Session:mode()
  return self.modes[#self.modes]
end

--- A mode takes the place of one of its own kind.
---@param mode furca.Mode
function Session:enter(mode)
  mode.session = self
  local shown = mode:start()
  self.modes[#self.modes + (self:mode() and self:mode().name == mode.name and 0 or 1)] = mode
  self:show_opening(mode, shown)
end

---@param _ furca.Mode
---@param opening string what the mode says first
function Session:show_opening(_, opening)
  self:show(opening, true)
end

--- Leaves the innermost mode, or else the session.
function Session:leave()
  local left = table.remove(self.modes)
  self.ended = not left or self.only_mode and not self:mode()
  self:show(left and self:mode() and self:mode().after and self:mode():after() or nil, true)
end

---@param result any
function Session:remember(result)
  _G.it = result
  self.operand = OPERANDS[errors.kind_of(result)] and result or self.operand
end

--- The prompt, or nil once the session is over.
---@return string?
function Session:prompt()
  io.stdout:flush()
  local name = self:mode() and self:mode().name or "furca"
  local prompt = (self.entries.unfinished[1] and text.pad("...", #name, true) or name) .. ">"
  -- Readline must be told which bytes take no room.
  return not self.ended and screen.paint("strong", prompt):gsub("\27%[[%d;]*m", "\1%0\2") .. " "
    or nil
end

---@param name? string
---@return furca.ModeCommand?
function Session:mode_command(name)
  for _, own in ipairs(self:mode() and self:mode().commands or {}) do
    if own.name == name or own.short == name and name and rawget(_G, name) == nil then
      return own
    end
  end
  return nil
end

---@return string[]
function Session:command_names()
  local names = { "more", "quit", table.unpack(command.names) }
  for _, own in ipairs(self:mode() and self:mode().commands or {}) do
    names[#names + 1] = own.name
  end
  return names
end

--- The command that an input starts with, and the rest. `stats = 1` and `show(x)` are Lua.
---@param input string
---@return string? name
---@return string? rest
function Session:command_in(input)
  local name, rest = input:match("^%s*(%a+)(.-)%s*$")
  if not (command.find(name) or OWN[name] or self:mode_command(name)) then
    return nil
  elseif
    rest == ""
    or rest:find("^%(%d[%d%s,]+%)")
    or rest:find("^%s") and not rest:find("^%s*[=,]")
  then
    return name, rest:match("^%s*(.*)")
  end
  return nil
end

---@param typed string
---@return string? entry for the history
function Session:accept(typed)
  core.line_ended()
  return self.entries:accept(typed, function(line)
    local mode = self:mode()
    return self:command_in(line)
      or advice.is_habit(line)
      or mode and mode.takes and mode:takes(line)
  end)
end

---@param before string
---@param word string
---@return table
function Session:complete(before, word)
  return completion.at(self, before, word)
end

--- An operand that names a Lua variable, or a field of one, stands for its value. `it` stands for
--- the last result that can be an operand, so that looking at one does not lose it.
---@param word furca.Word
---@param operand furca.Operand
---@return any
function Session:operand_value(word, operand)
  local root = operand.kind ~= "text" and not word.quoted and word.raw:match("^[%a_][%w_]*")
  if root == "it" and word.raw == root then
    local last = rawget(_G, "it")
    local usable = operand.kind == "value"
      or OPERANDS[errors.kind_of(last)]
      or type(last) == "string"
    return usable and last
      or self.operand
      or last
      or errors.fail("there is no result yet for `it` to stand for")
  end
  local chunk = root and rawget(_G, root) ~= nil and load("return " .. word.raw, "=input", "t")
  if chunk and not (word.raw ~= root and core.exists(word.raw)) then
    local ok, value = pcall(chunk)
    if ok and value ~= nil and type(value) ~= "function" and not package.loaded[word.raw] then
      return value
    end
  end
  return word.text
end

---@param found furca.Command
---@param operands any[]
---@param options furca.Options
---@return integer status
---@return any result
---@return furca.Mode?
function Session:perform(found, operands, options)
  return command.perform(found, operands, options, function(output)
    self:show(output)
  end)
end

--- Runs a command of the table. `subject` takes the place of its operand.
---@param name string
---@param rest string
---@param subject? any
function Session:run_command(name, rest, subject)
  local found, typed = command.find(name), arguments.split(rest)
  for _, word in ipairs(typed) do
    if word.raw == "--help" or word.raw == "-h" then
      return self:run_command("help", name)
    end
  end
  local words, options = arguments.parse(found, typed)
  local operands = subject and { subject }
    or text.map(words, function(word, n)
      return self:operand_value(word, found.operands[math.min(n, #found.operands)])
    end)
  local status, result, mode = self:perform(found, operands, options)
  if not self.interactive and not self:mode() then -- in a lesson, a check is meant to say no
    self.status = math.max(self.status, status)
  end
  if mode then
    self:enter(mode)
  elseif not found.keeps_it and result ~= nil then
    self:remember(result)
    if status == 0 and not OPERANDS[errors.kind_of(result)] then
      self.operand = command.grammar_written(found, options) or self.operand
    end
  end
end

---@param values { n: integer, [integer]: any } of a Lua expression
function Session:show_values(values)
  local shown = {}
  for n = 1, values.n do
    shown[n] = pretty.show(values[n])
  end
  self:show(table.concat(shown, "\t"))
end

--- For a message handler: the line at which a chunk stands, unless a tail call has replaced it.
---@param chunk function
---@return integer?
local function running_line(chunk)
  for level = 2, NEAR_FRAMES do
    local frame = debug.getinfo(level, "fl")
    if not frame or frame.func == chunk then
      return frame and frame.currentline
    end
  end
  return nil
end

---@param input string
function Session:run_lua(input)
  local chunk, cause = entry.compile(input)
  local looks_like_command = input:find("^%s*%a+%s*$") or input:find("^%s*%a+%s+[('\"]")
  local stray = (not chunk or looks_like_command or advice.is_habit(input))
    and advice.on_line(input, self:command_names())
  if stray or not chunk then
    self.failed_line = not stray and tonumber(cause:match("^input:(%d+): ")) or nil
    error(stray or cause:gsub("^input:%d+: ", ""), 0)
  end
  local results = table.pack(xpcall(chunk, function(problem)
    self.failed_line = running_line(chunk)
    return errors.locate(problem)
  end))
  if not results[1] then
    error(advice.on_error(input, results[2]) or results[2], 0)
  elseif results.n > 1 then
    if results[2] ~= nil then
      self:remember(results[2])
    end
    self:show_values(table.pack(table.unpack(results, 2, results.n)))
  end
end

---@return string
function Session:mode_help()
  local rows = text.map(self:mode().commands, function(own)
    return { own.name .. " " .. own.usage, screen.own(own.summary) }
  end)
  rows[#rows + 1] = { "quit", "leave; so does Ctrl-D" }
  return text.columns(rows, { indent = "  " })
    .. "\nThe other commands and Lua work here too; `help commands` lists them."
end

--- Runs a line as a command of the prompt or of the mode, if it is one.
---@param name? string
---@param rest? string
---@return boolean
function Session:run_own(name, rest)
  local own, mode = self:mode_command(name), self:mode()
  local _ <close> = progress.task(name)
  if name == "more" then
    return self.pager:more(rest == "all") or errors.fail("there is no more")
  elseif OWN[name] then
    self:leave()
  elseif name == "help" and rest == "" and mode then
    self:show(self:mode_help())
  elseif own then
    local output = own.run(mode, rest)
    self:show(output or nil, name ~= "show")
    return output ~= false
  end
  return OWN[name] or name == "help" and rest == "" and mode ~= nil
end

---@param input string
function Session:run(input)
  local mode = self:mode()
  if not input:find("%S") then
    input = self.interactive and mode and mode.default
    return input and self:run(input)
  elseif mode and input:find("^%s*q%s*$") and rawget(_G, "q") == nil then
    return self:leave() -- never outside a mode, where a slip would cost the user's variables
  end
  local name, rest = self:command_in(input)
  if mode then
    mode.last_command = name
  end
  if self:run_own(name, rest) then
    return
  end
  local reply = not name and mode and mode.answer and mode:answer(input)
  if reply then
    return self:show(reply, true)
  elseif name then
    self:run_command(name, rest)
  else
    self:run_lua(input)
  end
  self:show(mode and mode == self:mode() and mode.after and mode:after() or nil, true)
end

---@param cause string
---@param line integer
function Session:complain(cause, line)
  if self.interactive then
    screen.report((core.terminal(2) and screen.paint("error", "error: ") or "error: ") .. cause)
  else
    screen.report(("furca: <stdin>:%d: %s"):format(line, cause))
    self.status = 2
  end
end

--- If a line has the word --json, its failure is reported as JSON too.
---@param input string
local function watch_for_json(input)
  local texts, asked = {}, false
  for n, word in ipairs(arguments.split(input)) do
    texts[n], asked = word.text, asked or word.raw == "--json"
  end
  if asked then
    json_output.expect(texts)
  end
end

--- Ctrl-C unwinds Lua without running its guards. So this notes what they would have put back.
function Session:note_state()
  local handler = errors.on_notice()
  errors.on_notice(handler)
  self.saved = { screen = screen.save(), notice_handler = handler }
end

--- After Ctrl-C has stopped something that ran.
function Session:recover()
  json_output.fail("interrupted")
  if self.saved then
    self.saved.screen()
    errors.on_notice(self.saved.notice_handler)
  end
end

--- Runs what is complete.
function Session:work()
  while self.entries.queue[1] and not self.ended do
    local input = table.remove(self.entries.queue, 1)
    self:note_state()
    self.failed_line = nil
    watch_for_json(input.text)
    local ok, cause = xpcall(self.run, errors.locate, self, input.text)
    if not ok then
      json_output.fail(cause)
      self:complain(cause, input.line + (self.failed_line or 1) - 1)
    end
    json_output.finish()
    self.saved = nil
  end
end

--- Ctrl-C at the prompt.
function Session:cancel()
  self.entries:clear()
  print()
end

--- Ctrl-C while something ran.
function Session:interrupted()
  self:recover()
  self:cancel()
  screen.report("interrupted")
end

function Session:end_of_input()
  local entries, mode = self.entries, self:mode()
  if self.interactive then
    self:cancel()
    return self:leave()
  elseif entries.unfinished[1] then
    self:complain("the input ends inside this Lua", entries.line - #entries.unfinished + 1)
  elseif self.only_mode and entries.line == 0 and mode.unattended then
    self:show(mode:unattended())
  end
  self.ended = true
end

return session
