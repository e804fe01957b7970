-- The command line: furca [OPTION...] [COMMAND ... | SCRIPT.lua ...]
local arguments = require "furca.cli.arguments"
local command = require "furca.cli.command"
local core = require "furca.core"
local errors = require "furca.base.errors"
local json_output = require "furca.cli.json_output"
local paths = require "furca.base.paths"
local screen = require "furca.base.screen"
local script = require "furca.cli.script"
local source_words = require "furca.check.source_words"

local cli = {}

---@param code string
local function run_chunk(code)
  local chunk, cause = load(code, "=(-e)", "t")
  source_words.note_typed("=(-e)", code)
  script.call(chunk or error(cause, 0))
end

--- Takes the option at `words[n]` if it is one that may stand anywhere. Returns how many words it
--- took.
---@param words string[]
---@param n integer
---@return integer
local function take_general(words, n)
  if words[n] == "--ascii" then
    screen.ascii = true
    return 1
  elseif words[n] == "-l" then
    script.load(words[n + 1] or errors.fail("-l takes a Lua file"))
    return 2
  end
  return 0
end

---@param entry furca.Command
---@param words string[]
---@param n integer the first word after the command's name
---@return integer? status nil if the command goes on in a mode of the REPL
---@return furca.Mode? mode
local function run_command(entry, words, n)
  local command_words, literal = {}, false
  while words[n] do
    local word = words[n]
    if not literal and (word == "--help" or word == "-h") then
      return run_command(command.find("help"), { entry.name }, 1)
    end
    literal = literal or word == "--"
    local taken = literal and 0 or take_general(words, n)
    if taken == 0 then
      command_words[#command_words + 1] = { raw = word, text = word }
    end
    n = n + math.max(taken, 1)
  end
  local operands, options = arguments.parse(entry, command_words, true)
  for i, word in ipairs(operands) do
    operands[i] = word.text
  end
  options.is_last_work = true -- so nothing will use its result
  local status, _, mode = command.perform(entry, operands, options, command.print)
  if mode then
    return nil, mode
  end
  return status
end

--- A grammar is never run as code, so a script must say that it is one.
---@param path string
---@return boolean
local function is_script(path)
  if path:lower():find("%.lua$") then
    return true
  end
  local file <close> = io.open(path)
  return file ~= nil and file:read(2) == "#!"
end

---@param words string[]
---@param n integer the script's place
local function run_script(words, n)
  local path = words[n]
  if not is_script(path) then
    errors.fail(
      "%s",
      core.exists(path)
          and ("%s is not a Lua script; to work on a grammar, name a command: furca stats %s"):format(
            path,
            path
          )
        or command.unknown(path)
    )
  end
  _G.arg = table.move(words, 0, #words, -n, {})
  if not command.find(words[n + 1]) then
    script.run(path, table.unpack(words, n + 1))
  elseif script.run_and_record(path, table.unpack(words, n + 1)).definitions[1] then
    local notice = "ran %s as a script; to use its definitions in a command: furca -l %s %s ..."
    errors.notice(notice, path, path, words[n + 1])
  end
end

--- Does --json stand before or after a command's name? A script's arguments are the script's own.
---@param words string[]
---@return boolean asked
---@return boolean has_command or a word in its place that is no script
local function asks_for_json(words)
  local n, leading = 1, false
  while (words[n] or ""):find("^%-.") do
    leading = leading or words[n] == "--json"
    n = n + ((words[n] == "-l" or words[n] == "-e") and 2 or 1)
  end
  local name, trailing = words[n], false
  while words[n] and words[n] ~= "--" do
    trailing = trailing or words[n] == "--json"
    n = n + 1
  end
  if not name or name == "-" or not (leading or trailing) then
    return leading, false
  end
  local has_command = command.find(name) ~= nil or not is_script(name)
  return leading or has_command, has_command
end

---@param words string[] the program's arguments, with its name at 0
---@return integer? status to exit with; nil if the caller is to run the REPL
---@return furca.Mode? mode for the REPL to start in
function cli.main(words)
  paths.program = words[0] or paths.program
  if core.terminal(1) then
    _G.print = screen.careful_print(print)
  end
  local wants_json, has_command = asks_for_json(words)
  if wants_json then
    json_output.expect(words)
  end
  local n, interactive, worked, early_flags = 1, false, false, {}
  while (words[n] or ""):find("^%-.") do
    local word, taken = words[n], take_general(words, n)
    if word == "--help" or word == "-h" then
      return run_command(command.find("help"), words, n + 1)
    elseif word == "--version" or word == "-v" then
      io.stdout:write("furca ", core.version, "\n")
      return 0
    elseif word == "-e" then
      run_chunk(words[n + 1] or errors.fail("-e takes a chunk of Lua"))
      worked, taken = true, 2
    elseif word == "-i" then
      interactive, taken = true, 1
    elseif word == "--json" and has_command then
      early_flags, taken = { word }, 1
    elseif taken == 0 then
      errors.fail(
        "%s",
        errors.unknown("option", word, { "-e", "-i", "-l", "--ascii", "--help", "--version" })
      )
    end
    n = n + taken
  end
  local entry = command.find(words[n])
  if entry then
    return run_command(entry, table.move(words, n + 1, #words, #early_flags + 1, early_flags), 1)
  elseif words[n] and words[n] ~= "-" then
    run_script(words, n)
    worked = true
  end
  if worked and not interactive then
    return 0
  end
  return nil
end

return cli
