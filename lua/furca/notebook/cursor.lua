-- Completion and help for the place in a cell where the cursor stands.
local completion = require "furca.repl.completion"
local core = require "furca.core"
local help = require "furca.repl.help"
local pretty = require "furca.base.pretty"
local text = require "furca.base.text"

local cursor = {}

-- A word to complete has none of the characters at which src/repl/completion.c breaks a line.
local WORD_BYTE = "[^ \t\n\"'()%[%]{},;=+*<>#]"

--- The end of a text that consists of such bytes. The search starts there, so it takes linear time.
---@param line string
---@param class string
---@return string
local function ending_of(line, class)
  return line:reverse():match("^" .. class .. "*"):reverse()
end

--- The files and folders that start with `word`. At the prompt Readline finds those.
---@param word string
---@return string[]
local function files_starting_with(word)
  local folder = word:match("^.*/") or ""
  local is_listed, names = pcall(core.list, folder == "" and "." or folder)
  local paths = {}
  for _, name in ipairs(is_listed and names or {}) do
    local path = folder .. name
    if path:sub(1, #word) == word then
      paths[#paths + 1] = core.exists(path .. "/.") and path .. "/" or path
    end
  end
  return paths
end

---@param session furca.Session
---@param before string the cell up to the cursor
---@return string[] matches
---@return string word the end of `before`, which a match replaces
function cursor.completions(session, before)
  local line = ending_of(before, "[^\n]")
  local word = ending_of(line, WORD_BYTE)
  local offered, found = session:complete(line:sub(1, #line - #word), word), {}
  for _, matches in ipairs { offered, offered.files and files_starting_with(word) or {} } do
    for _, match in ipairs(matches) do
      found[match] = true
    end
  end
  return text.sorted_keys(found), word
end

---@param name string
---@return string?
local function help_on(name)
  local is_known, page = pcall(help.topic, name)
  return is_known and page or nil
end

--- Help on the word at the cursor, or the value of that variable, or else help on the line's command.
---@param session furca.Session
---@param before string
---@param after string
---@return string?
function cursor.help(session, before, after)
  local line = ending_of(before, "[^\n]")
  local callee = line:match("^(.*[%w_])%($") -- the cursor is just inside a call
  local word = ending_of(callee or line, "[%w_.-]") .. (callee and "" or after:match("^[%w_-]*"))
  local name = session:command_in(line .. after:match("^[^\n]*"))
  local value = word:find("^[%a_]") and completion.follow(word)
  if value and type(value) ~= "function" and not package.loaded[word] then
    return pretty.show(value)
  end
  return word:find("^%a") and help_on(word) or name and help_on(name) or nil
end

return cursor
