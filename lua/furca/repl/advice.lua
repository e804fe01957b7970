-- Suggestions for a line of the REPL that went wrong as Lua.
local command = require "furca.cli.command"
local completion = require "furca.repl.completion"
local errors = require "furca.base.errors"
local furca = require "furca"
local rule = require "furca.grammar.rule"
local textbook = require "furca.files.textbook"

local advice = {}

local SHELL_COMMANDS = { ls = true, pwd = true, cat = true, clear = true }

--- Could Lua assign to this? It cannot to a keyword.
---@param word string
---@return boolean
local function is_assignable(word)
  return load(word .. " = nil") ~= nil
end

--- For what one would type in a shell, or at another program's prompt.
---@param input string
---@return string?
local function on_habit(input)
  local word, rest = input:match("^%s*(%a+)%f[%s%z]%s*(.*)$")
  local variable, assigned, following = input:match("^%s*([%a_][%w_]*)%s*=%s*(%a+)%s+([%w_]*)")
  local has_operand = following and is_assignable(following)
  if input:find("^%s*%?%s*$") then
    return "`help` lists the commands"
  elseif command.find(assigned) and (rawget(_G, assigned) == nil or has_operand) then
    return ("a command is no Lua expression; run it by itself, and then type: %s = it"):format(
      variable
    )
  elseif word == "furca" and command.find(rest:match("^%a+")) then
    return "at this prompt, leave out the word furca"
  elseif not word or rawget(_G, word) ~= nil or rest:find("^[=,]") then
    return nil
  elseif word == "save" or word == "write" then
    return ("there is no command %s; `convert it -o FILE` writes the last grammar"):format(word)
  elseif word == "cd" then
    return "furca stays in the folder in which it was started; give a file's path from there"
  elseif SHELL_COMMANDS[word] then
    return ("this prompt is no shell, but Lua can run one: os.execute %q"):format(
      input:match("^%s*(.-)%s*$")
    )
  end
  return nil
end

--- Is a line such a habit, though Lua would run it or wait for its end? `ls -l` is a subtraction,
--- `cd ..` starts a concatenation, and `g = load a.cfg` starts a second statement.
---@param line string
---@return boolean
function advice.is_habit(line)
  local word = line:match("^%s*(%a+)%s+[-./~]")
  if word then
    return on_habit(line) ~= nil
  end
  local operand = line:match("^%s*[%a_][%w_]*%s*=%s*%a+%s+([%a_][%w_./]*)%s*$")
  return operand ~= nil and is_assignable(operand) and on_habit(line) ~= nil
end

---@param word string
---@return boolean
local function means_something_in_lua(word)
  return not is_assignable(word) or rawget(_G, word) ~= nil
end

--- For a line that starts as a command would, with a name and an operand.
---@param input string
---@return string?
local function on_unknown_command(input)
  local word = input:match("^%s*(%a+)%s+[%w_]")
  if not word or means_something_in_lua(word) then
    return nil
  end
  return command.unknown(word)
end

--- For a line that is no Lua at all, or a lone name without a value.
---@param input string
---@param commands string[]
---@return string?
function advice.on_line(input, commands)
  local habit = on_habit(input)
  if habit then
    return habit
  end
  local word = input:match("^%s*(%a+)%s") or input:match("^%s*(%a+)$")
  local near = word and not means_something_in_lua(word) and errors.nearest(word, commands)
  if near then
    return errors.unknown("command", word, { near })
  end
  local ok, typed = pcall(rule.read, input)
  if ok and typed or not ok and textbook.has_own_syntax(input) or input:find("^%s*%S+%s*::=") then
    return "that is a rule; put a command before it, such as show, binarize or explain"
  end
  return on_unknown_command(input)
end

--- For an error about a name that has no value: the name that was probably meant.
---@param input string
---@param cause string
---@return string?
function advice.on_error(input, cause)
  local kind, name = cause:match("a nil value %((%a+) '([%w_]+)'%)")
  local path = kind
    and kind ~= "global"
    and input:match("([%a_][%w_.%[%]]*)[.:]" .. name .. "%f[^%w_]")
  local owner = kind == "global" and _G or path and completion.follow(path)
  local near = owner and errors.nearest(name, completion.fields_of(owner))
  if kind == "global" and not near and furca[name] then
    near = "furca." .. name
  end
  return near and ("%s; did you mean %s?"):format(cause, near) or nil
end

return advice
