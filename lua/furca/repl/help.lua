-- The text of `help`, made from the command table, the topics and the glossary.
local arguments = require "furca.cli.arguments"
local command = require "furca.cli.command"
local core = require "furca.core"
local errors = require "furca.base.errors"
local furca = require "furca"
local glossary = require "furca.repl.glossary"
local screen = require "furca.base.screen"
local text = require "furca.base.text"
local topics = require "furca.repl.topics"

local help = {}

--- The commands and the topics.
---@return string[]
function help.names()
  local names = table.move(command.names, 1, #command.names, 1, {})
  for _, topic in ipairs(topics) do
    names[#names + 1] = topic.name
  end
  return names
end

--- All that `help` takes, with hyphens for the blanks in a word of the glossary.
---@return string[]
function help.choices()
  local choices, seen = help.names(), {}
  for _, name in ipairs(choices) do
    seen[name] = true
  end
  for _, entry in ipairs(glossary.entries()) do
    for _, spelling in ipairs(glossary.spellings(entry)) do
      local choice = spelling:lower():gsub(" ", "-")
      if not seen[choice] and choice:find("^%a[%w-]+$") then
        choices[#choices + 1] = choice
        seen[choice] = true
      end
    end
  end
  return choices
end

---@param named { name: string }[]
---@return string[]
local function names_of(named)
  return text.map(named, function(entry)
    return entry.name
  end)
end

---@param shell? boolean
---@return string
local function list_commands(shell)
  local rows, groups = {}, {}
  for _, name in ipairs(command.names) do
    local entry = command.find(name)
    if not entry.group then
      rows[#rows + 1] = { command.usage(entry), entry.summary }
    elseif groups[entry.group] then
      groups[entry.group] = groups[entry.group] .. ", " .. name
    else
      groups[entry.group] = name
    end
  end
  for _, group in ipairs { "teaching", "b-rules", "parsing", "translation", "more" } do
    rows[#rows + 1] =
      { screen.paint("faint", group == "more" and "and" or "for " .. group), groups[group] }
  end
  return table.concat({
    shell and "furca [-l FILE.lua] COMMAND ... | SCRIPT.lua ... | -e LUA; alone it is a REPL."
      or "A line is a command, or else Lua. `it` is the last result. Try `help WORD`.",
    text.columns(rows, { indent = "  " }),
    "Topics: " .. table.concat(names_of(topics), " "),
  }, "\n")
end

--- The commands with their summaries, or just their names if that would not fit a narrow terminal.
---@param shell? boolean
---@return string
function help.overview(shell)
  local full, columns, rows = list_commands(shell), core.terminal(1)
  local _, breaks = screen.fit(full, 1):gsub("\n", "")
  if not columns or columns >= 80 or breaks + 2 <= rows then
    return full
  end
  return help.fill(table.concat({
    "Commands: " .. table.concat(command.names, " "),
    "Topics: " .. table.concat(names_of(topics), " "),
    "`help commands` says what each does, and `help WORD` explains any word.",
  }, "\n\n"))
end

--- Paragraphs are filled to the screen's width; indented lines stay as they are.
---@param prose string
---@return string
function help.fill(prose)
  local paragraphs = {}
  for paragraph in (screen.own(prose) .. "\n\n"):gmatch("(.-)\n\n") do
    paragraphs[#paragraphs + 1] = paragraph:find("^ ") and paragraph
      or text.wrap(paragraph, screen.width())
  end
  return table.concat(paragraphs, "\n\n")
end

---@param flag furca.Flag
---@return string
function help.flag_usage(flag)
  local long = flag.name ~= flag.short and "--" .. flag.name
  local names = flag.short and long and ("-%s, %s"):format(flag.short, long)
    or long
    or "-" .. flag.short
  return flag.value and names .. " " .. flag.value or names
end

---@param list furca.Flag[]
---@return string
local function describe_flags(list)
  local indent = screen.width() < 60 and 6 or 22
  return table.concat(
    text.map(list, function(flag)
      local usage = "  " .. help.flag_usage(flag)
      local about = text.indent(text.wrap(flag.help, screen.width() - indent), (" "):rep(indent))
      return #usage + 2 > indent and usage .. "\n" .. about or usage .. about:sub(#usage + 1)
    end),
    "\n"
  )
end

--- A line of the REPL as one would type it in a shell.
---@param example string
---@return string
function help.for_shell(example)
  local name, rest = example:match("^(%S+) (.*)$")
  if not command.find(name or example) then
    return ("furca -e '%s'"):format(example:find("^for ") and example or "print(" .. example .. ")")
  end
  local words = arguments.split(rest or "")
  local parts, last = { "furca", name or example }, 0
  while words[last + 1] and not words[last + 1].raw:find("^%-%-?%l") do
    last = last + 1
  end
  local entry = command.find(name or example)
  local operands = arguments.parse(entry, table.move(words, 1, last, 1, {}))
  for _, word in ipairs(table.move(words, last + 1, #words, #operands + 1, operands)) do
    local plain = word.quoted or not word.raw:find("[^%w./=_-]")
    parts[#parts + 1] = plain and word.raw
      or word.raw:find("'") and '"' .. word.raw .. '"'
      or "'" .. word.raw .. "'"
  end
  return table.concat(parts, " ")
end

--- A command or a topic.
---@param name string
---@return table?
local function find_page(name)
  local bare = name:gsub("^b%-rule", "brule")
  for _, topic in ipairs(topics) do
    if topic.name == bare or topic.name == bare .. "s" then
      return command.find(bare) or topic
    end
  end
  return command.find(bare)
end

---@param examples string[]
---@param shell? boolean
---@return string
local function describe_examples(examples, shell)
  if shell then
    examples = text.map(examples, help.for_shell)
  end
  return "Examples:\n" .. text.indent(table.concat(examples, "\n"), "  ")
end

---@param word furca.GlossaryEntry
---@return string
local function define(word)
  return help.fill(screen.paint("strong", word.name) .. ": " .. word.meaning)
end

--- A page whose name is also a word of the glossary says what the word means.
---@param entry table
---@param word? furca.GlossaryEntry
---@param shell? boolean
---@return string
local function describe_page(entry, word, shell)
  local heading = entry.run and (shell and "furca " or "") .. command.usage(entry) or entry.name
  local parts = { screen.paint("strong", heading) .. ": " .. entry.summary }
  if word then
    parts[#parts + 1] = word.name == entry.name and help.fill(word.meaning) or define(word)
  end
  parts[#parts + 1] = help.fill(type(entry.about) == "function" and entry.about() or entry.about)
  if entry.flags and entry.flags[1] then
    parts[#parts + 1] = describe_flags(entry.flags)
  end
  parts[#parts + 1] = entry.keys and help.fill("The keys of --json: " .. entry.keys .. ".")
  parts[#parts + 1] = describe_examples(entry.examples, shell)
  return table.concat(parts, "\n\n")
end

---@param word furca.GlossaryEntry
---@param name string as it was asked for
---@param shell? boolean
---@return string
local function describe_word(word, name, shell)
  local parts = { define(word) }
  if furca[name] ~= nil then
    parts[2] = help.fill(("For the function furca.%s, see `help lua`."):format(name))
  end
  parts[#parts + 1] = describe_examples({ word.example }, shell)
  return table.concat(parts, "\n\n")
end

--- The topic that lists a function of the API, a format or a definition of this name.
---@param name string
---@return table?
local function topic_that_lists(name)
  if furca[name:gsub("^furca%.", "")] ~= nil then
    return find_page("lua")
  end
  for _, list in ipairs {
    { "formats", core.formats() },
    { "formalisms", furca.formalisms() },
    { "algebras", furca.algebras() },
    { "brules", furca.brules() },
  } do
    for _, listed in ipairs(list[2]) do
      if listed.name == name then
        return find_page(list[1])
      end
    end
  end
  return nil
end

--- A command, a topic or a word.
---@param name string
---@param shell? boolean
---@return string
function help.topic(name, shell)
  local page, word = find_page((name:gsub("^furca%.", ""))), glossary.find(name)
  if name == "commands" then
    return list_commands(shell)
  elseif page then
    return describe_page(page, glossary.find(page.name), shell)
  elseif word then
    return describe_word(word, name, shell)
  elseif find_page(name:lower()) then
    return help.topic(name:lower(), shell)
  elseif topic_that_lists(name) then
    return describe_page(topic_that_lists(name), nil, shell)
  end
  local near = errors.nearest(name, help.choices())
  return errors.fail(
    "there is no help on %s; %s",
    name,
    near and ("did you mean %s?"):format(near)
      or "`help` lists the commands and `help glossary` the words, and `apropos` searches them"
  )
end

--- The commands and topics that mention some words, first those with them in the name or summary.
--- Then come the glossary's entries that have them in a name.
---@param words string
---@return { name: string, summary: string }[]
function help.search(words)
  local first, second = {}, {}
  local function mentions(prose)
    return prose
      :lower()
      :gsub("%s+", " ")
      :gsub("b%-rule", "b-rule brule")
      :find(words:lower(), 1, true)
  end
  for _, entry in
    ipairs(
      table.move(topics, 1, #topics, #command.names + 1, text.map(command.names, command.find))
    )
  do
    local list = mentions(entry.name .. " " .. entry.summary) and first
      or mentions(describe_page(entry)) and second
      or {}
    list[#list + 1] = { name = entry.name, summary = entry.summary }
  end
  for _, word in ipairs(glossary.entries()) do
    if mentions(table.concat(glossary.spellings(word), "; ")) and not find_page(word.name) then
      second[#second + 1] = { name = word.name, summary = "a word that `help` explains" }
    end
  end
  return table.move(second, 1, #second, #first + 1, first)
end

return help
