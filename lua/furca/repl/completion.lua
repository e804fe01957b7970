-- What Tab offers: commands, flags and their values, files, Lua variables and their fields.
local choices = require "furca.repl.choices"
local command = require "furca.cli.command"
local core = require "furca.core"
local definitions = require "furca.definitions.definitions"
local errors = require "furca.base.errors"
local flags = require "furca.flags"
local text = require "furca.base.text"

local completion = {}

-- Fields that an object computes when asked, and that `pairs` therefore cannot find.
local PROPERTIES = {
  term = "symbol kind variable children arity size ground",
  rtg = "start",
  rule = "rank weight virtual",
  grammar = "start starts interpretations formalism file",
  step = "text values",
  parse = "count inside log_inside best chart packed_chart",
  forest = "words nodes root",
}
local HIDDEN = { handle = true, head = true, machine = true, setup = true, store = true }

--- The names that can follow a dot or a colon after this value.
---@param value any
---@return string[]
function completion.fields_of(value)
  local kind, seen = errors.kind_of(value), {}
  local meta = getmetatable(value)
  local sources = { core[kind .. "_methods"] or {}, type(value) == "table" and value or {} }
  if type(value) == "string" then
    sources[3] = string
  elseif kind ~= "table" and type(meta) == "table" then
    sources[3] = meta
  end
  for _, source in ipairs(sources) do
    for key in pairs(source) do
      if
        type(key) == "string"
        and key:find("^%a[%w_]*$")
        and (kind == "table" or not HIDDEN[key])
      then
        seen[key] = true
      end
    end
  end
  for key in (PROPERTIES[kind] or ""):gmatch("%S+") do
    seen[key] = true
  end
  return text.sorted_keys(seen)
end

--- The value of a path such as a.b[1].c. Nothing is called on the way.
---@param path string
---@return any
function completion.follow(path)
  local chunk = not path:gsub("%[%d+%]", ""):find("[^%w_.]")
    and load("return " .. path, "=input", "t")
  return chunk and select(2, xpcall(chunk, function() end)) or nil
end

--- Lua names. The word is only the part after the last ], so `before` may hold the rest of a path.
---@param before string
---@param word string
---@return string[]
local function lua_names(before, word)
  local stem = word:match("^(.*[.:])[%w_]*$") or ""
  local path = (word:find("^[.:]") and before:match("[%a_][%w_.%[%]]*$") or "") .. stem:sub(1, -2)
  local value = stem == "" and _G or completion.follow(path)
  return text.map(completion.fields_of(value), function(name)
    return stem .. name
  end)
end

--- The variables that can be an operand: those that hold something of furca's.
---@return string[]
local function operand_variables()
  local names = {}
  for name, value in pairs(_G) do
    local is_operand = errors.kind_of(value) ~= type(value)
      or type(value) == "string" and name ~= "_VERSION"
    if is_operand and type(name) == "string" then
      names[#names + 1] = name
    end
  end
  return names
end

---@param entry furca.Command
---@param before string
---@param word string
---@return table
local function for_command(entry, before, word)
  local previous = before:match("(%-%-?%a[%w-]*)[%s=]+$") or before:match("(%-%-brule)[%s=]+%S+=$")
  for _, flag in ipairs(entry.flags) do
    if
      flag.value and (previous == "--" .. flag.name or previous == "-" .. tostring(flag.short))
    then
      return choices.of_flag(flag)
    end
  end
  if word:find("^%-") then
    return text.map(entry.flags, flags.long_spelling)
  end
  local position = select(2, before:gsub("%S+", ""))
  local operand = entry.operands[math.min(position, #entry.operands)]
  local values = operand and choices.of_operand(operand)
  if not operand or values then
    return values or {}
  end
  local names = operand.kind == "text" and {} or operand_variables()
  for _, name in
    ipairs(word:find("^examples/") and not core.exists("examples") and core.modules or {})
  do
    names[#names + 1] = name
  end
  names.files = true
  return names
end

--- The matches for `word`, with `files` set if file names count too, and `open` if no blank is to
--- follow.
---@param session furca.Session
---@param before string the line up to the word
---@param word string
---@return table
function completion.at(session, before, word)
  local first = before:match("^%s*(%a+)%s")
  local found
  local of_mode, entry = session:mode_command(first), command.find(first)
  local prime = of_mode and before:match("%S*'$") -- Readline breaks G'2 at its prime
  if of_mode and of_mode.words and not word:find("^%-") and not before:find("%-o%s+$") then
    found = text.map(of_mode.words(session:mode()), function(name)
      return not prime and name or name:sub(1, #prime) == prime and name:sub(#prime + 1) or "\0"
    end)
  elseif entry and not before:find("^%s*%a+%s+=") then
    found = for_command(entry, before, word)
  elseif of_mode then
    found = {}
  elseif select(2, before:gsub("[\"']", "")) % 2 == 1 then
    found = {
      files = true,
      open = true,
      table.unpack(definitions.registry("brule").order),
    }
  else
    found = lua_names(before, word)
    local commands = before:find("^%s*$") and session:command_names() or {}
    found.open = true
    for _, name in ipairs(commands) do
      found.open = found.open and name:sub(1, #word) ~= word
    end
    found = not found.open and commands or found -- a command's name wins over Lua's
  end
  local matches = { files = found.files, open = found.open }
  for _, name in ipairs(found) do
    if name:sub(1, #word) == word and name ~= "\0" then
      matches[#matches + 1] = name
    end
  end
  return matches
end

return completion
