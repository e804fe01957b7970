-- The command table. Each file of commands/ is one entry, and gives a command for the shell and the
-- REPL, a Lua function, its help and its completions.
local core = require "furca.core"
local errors = require "furca.base.errors"
local flags = require "furca.flags"
local json_output = require "furca.cli.json_output"
local lines = require "furca.base.lines"
local modules = require "furca.base.modules"
local operand = require "furca.operand"
local progress = require "furca.base.progress"
local screen = require "furca.base.screen"
local script = require "furca.cli.script"
local text = require "furca.base.text"

---@class furca.Operand
---@field name string as the usage line has it
---@field kind "input"|"grammar"|"value"|"text" operand.lua resolves an input; the command, the others
---@field optional? boolean
---@field repeated? boolean
---@field choices? fun(): string[] to complete, in place of files

---@class furca.Command
---@field name string
---@field summary string
---@field operands furca.Operand[]
---@field flags furca.Flag[] in its file, the names that flags.lua knows
---@field about string
---@field keys? string those of --json
---@field examples string[]
---@field run fun(options: furca.Options, ...): any, any? the options have `shell` set in a shell
---@field present? fun(options: furca.Options, ...): string|function|nil for standard output
---@field verbatim? fun(options: furca.Options, ...): any is `present`'s text a program, which folding would break?
---@field summarize? fun(options: furca.Options, ...): string? for standard error
---@field mode? fun(options: furca.Options, ...): furca.Mode? to go on in
---@field split? fun(words: furca.Word[]): furca.Word[] groups the words into operands
---@field group? string `help` only names it, under this heading
---@field one_result? boolean its Lua function drops the second
---@field writes_folder? boolean its output is a folder, which it checks by itself
---@field keeps_it? boolean its result does not become `it`
---@field json? fun(...): table each rule in it gets its structured form from cli/structured.lua
---@field failed? fun(options: furca.Options, ...): any, string? did a check say no? Or 2 for bad input, and a message

local command = {}

command.names = modules.names("commands")

---@type table<string, furca.Command|false> false until it is first asked for
local entries = {}
for _, name in ipairs(command.names) do
  entries[name] = false
end

---@param name? string
---@return furca.Command?
function command.find(name)
  if entries[name] == false then
    local entry = modules.load("commands", name)
    entry.name, entry.flags = name, flags.resolve(entry.flags or {})
    entries[name] = entry
  end
  return entries[name]
end

---@param entry furca.Command
---@return string
function command.usage(entry)
  local parts = { entry.name }
  for _, slot in ipairs(entry.operands) do
    local name = slot.name .. (slot.repeated and "..." or "")
    parts[#parts + 1] = slot.optional and "[" .. name .. "]" or name
  end
  return table.concat(parts, " ")
end

--- The message for a name that is no command. A word such as CKY is sent to its page of help.
---@param name string
---@return string
function command.unknown(name)
  if not errors.nearest(name, command.names) and pcall(command.find("help").run, {}, name) then
    return ("there is no command %s; see `help %s`"):format(name, name)
  end
  return errors.unknown("command", name, command.names)
end

--- The user's Lua files, and the texts among a command's operands and options that may name files.
---@param entry furca.Command
---@param operands any[]
---@param options furca.Options
---@return string[]
local function paths_read(entry, operands, options)
  local paths = script.sources()
  local function add(value)
    if type(value) == "string" and not value:find("\0") then
      paths[#paths + 1] = value
      paths[#paths + 1] = value:match("^(.+):%d+$")
    end
  end
  for _, value in pairs(operands) do
    add(value)
  end
  for _, flag in ipairs(entry.flags) do
    local given = not flag.is_written and flags.takes_file(flag) and options[flag.key]
    for _, value in ipairs(flag.repeatable and type(given) == "table" and given or { given }) do
      add(value)
    end
    add(flag.name == "input" and not given and "-")
  end
  return paths
end

--- Before the work begins: fails if the output cannot be made, or is one of the inputs.
---@param output string
---@param paths string[]
local function check_output(output, paths)
  if output ~= "-" and not core.exists(output) then
    core.write(output)
  end
  for _, path in ipairs(paths) do
    if core.overwrites(output, path) then
      errors.fail("the output is the input, %s; write to another file", lines.name(path))
    end
  end
end

--- Runs a command on operands as the user gave them.
---@param entry furca.Command
---@param operands any[]
---@param options furca.Options
---@return any ...
function command.run(entry, operands, options)
  if (options.output or options.shell) and not entry.writes_folder then
    check_output(options.output or "-", paths_read(entry, operands, options))
  end
  if options.write_lexicon then
    check_output(options.write_lexicon, paths_read(entry, operands, options))
  end
  local _ <close> = progress.task(entry.name)
  local values = {}
  for n, slot in ipairs(entry.operands) do
    if operands[n] == nil and not slot.optional then
      errors.fail("%s needs %s; the usage is: %s", entry.name, slot.name, command.usage(entry))
    end
    local function resolve(value)
      if slot.kind == "input" then
        return operand.of(value, options)
      end
      return slot.kind == "text" and errors.expect(value, "string", slot.name) or value
    end
    if slot.repeated then
      values[n] = text.map(table.move(operands, n, #operands, 1, {}), resolve)
    elseif operands[n] ~= nil then
      values[n] = resolve(operands[n])
    end
  end
  return entry.run(options, table.unpack(values, 1, #entry.operands))
end

--- The file to which a command has written a grammar, if it has.
---@param entry furca.Command
---@param options furca.Options
---@return string?
function command.grammar_written(entry, options)
  for _, flag in ipairs(options.output ~= "-" and entry.flags or {}) do
    if flag.name == "to" and flag.choices_of == "format" and not entry.keeps_it then
      return options.output
    end
  end
  return nil
end

--- The command as a Lua function, which takes its operands and then a table of options.
--- An operand that may be repeated is a list.
---@param name string
---@return function
function command.as_function(name)
  local entry = command.find(name)
  local count = #entry.operands
  return function(...)
    local operands, options = { ... }, flags.check(select(count + 1, ...) or {}, entry.flags, name)
    operands[count + 1] = nil
    if
      count > 0
      and entry.operands[count].repeated
      and errors.kind_of(operands[count]) == "table"
      and not operands[count].rule -- which stands for that rule, and is no list
    then
      local list = table.remove(operands, count)
      table.move(list, 1, #list, count, operands)
    end
    if entry.one_result then
      return (command.run(entry, operands, options))
    end
    return command.run(entry, operands, options)
  end
end

--- A command that ends with the status 2 but has results gives both them and the error.
---@param entry furca.Command
---@param options furca.Options
---@param result any
---@param extra any
---@param write? fun(chunk: string) in place of standard output
local function write_json(entry, options, result, extra, write)
  local message
  if entry.failed then
    local failed, cause = entry.failed(options, result, extra)
    if failed == 2 then
      message = cause or ("%s could not do all of its work"):format(entry.name)
    end
  end
  json_output.write(function()
    return entry.json(result, extra)
  end, message, write)
end

---@param entry furca.Command
---@param options furca.Options
---@param result any
---@param extra any
---@return integer
local function status_of(entry, options, result, extra)
  local failed = entry.failed and entry.failed(options, result, extra)
  return failed == 2 and 2 or failed and 1 or 0
end

--- Runs a command and shows its result. It returns the exit status and the result.
---@param entry furca.Command
---@param operands any[]
---@param options furca.Options
---@param show fun(output: string|function, result: any) takes text, or an iterator of lines
---@param report? fun(summary: string) by default it goes to standard error
---@return integer status
---@return any result
---@return furca.Mode?
function command.perform(entry, operands, options, show, report)
  if options.json and options.output == "-" then
    errors.fail("--json and -o - would both write to standard output")
  end
  local _ <close> = progress.task(entry.name) -- some commands do their work while they print
  local results = table.pack(command.run(entry, operands, options))
  local result, extra = results[1], results[2]
  local output
  if options.json then
    write_json(entry, options, result, extra)
  elseif entry.present then
    output = entry.present(options, table.unpack(results, 1, results.n))
  else
    output = tostring(result)
  end
  if output and entry.verbatim and entry.verbatim(options, result, extra) then
    screen.write(output .. "\n")
  elseif output then
    show(output, result)
  end
  local summary = entry.summarize and entry.summarize(options, result, extra)
  if summary then
    (report or screen.report)(summary)
  end
  return status_of(entry, options, result, extra),
    result,
    entry.mode and entry.mode(options, result, extra)
end

--- Runs a command as under --json, and returns the JSON in place of printing it.
---@param entry furca.Command
---@param operands any[]
---@param options furca.Options
---@return integer status
---@return string encoded
function command.json_of(entry, operands, options)
  options.json = true
  local chunks = {}
  local result, extra = command.run(entry, operands, options)
  write_json(entry, options, result, extra, function(chunk)
    chunks[#chunks + 1] = chunk
  end)
  return status_of(entry, options, result, extra), table.concat(chunks)
end

--- The plain way to show a command's output.
---@param output string|function
function command.print(output)
  if type(output) == "string" then
    screen.print(output)
    return
  end
  for line in output do
    screen.print(line)
  end
end

return command
