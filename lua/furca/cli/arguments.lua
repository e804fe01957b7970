-- A command's flags and operands, from the words of a shell or from a line of the REPL.
local command = require "furca.cli.command"
local errors = require "furca.base.errors"
local flags = require "furca.flags"
local paths = require "furca.base.paths"

local arguments = {}

---@class furca.Word
---@field text string without its quotes
---@field raw string as typed
---@field quoted? boolean

--- What is inside, if the word is one pair of quotes.
---@param raw string
---@return string?
local function unquote(raw)
  local quote, inside = raw:match("^(['\"])(.*)%1$")
  return quote and not inside:find(quote, 1, true) and inside or nil
end

--- Splits a line at blanks outside quotes. Only a quote at the start of a word, or after a bracket,
--- a comma or =, opens one.
---@param line string
---@return furca.Word[]
function arguments.split(line)
  local words, start = {}, line:find("%S")
  while start do
    local at = start
    while line:find("^%S", at) do
      local quote = (at == start or line:find("^[(,=]", at - 1)) and line:match("^['\"]", at)
      local triple = line:find('^"""', at)
      at = (triple and at + 2 or quote and line:find(quote, at + 1, true) or at) + 1
    end
    local raw = line:sub(start, at - 1)
    local inside = unquote(raw)
    words[#words + 1] = { raw = raw, text = paths.unescaped(inside or raw), quoted = inside ~= nil }
    start = line:find("%S", at)
  end
  return words
end

--- The flag that a word names, and the value attached to it. A word such as -> or -LRB- is none.
---@param entry furca.Command
---@param word string
---@param shell? boolean
---@return furca.Flag?
---@return string?
local function flag_of(entry, word, shell)
  local name, value = word:match("^%-%-(%a[%w-]*)=(.*)$")
  name = name or word:match("^%-%-(%a[%w-]*)$")
  local short, attached = word:match("^%-(%l)(.*)$")
  local names = {}
  for n, flag in ipairs(entry.flags) do
    if flag.name == name then
      return flag, value and not shell and unquote(value) or value
    elseif
      short
      and flag.short == short
      and (attached == "" or shell or attached:find("^%d+$"))
    then
      return flag, attached ~= "" and attached or nil
    end
    names[n] = flags.long_spelling(flag)
  end
  if name or short and attached == "" then
    errors.fail(
      "for %s, %s",
      entry.name,
      errors.unknown("flag", name and "--" .. name or word, names)
    )
  end
  return nil
end

---@param options furca.Options
---@param flag furca.Flag
---@param value? string
local function set_option(options, flag, value)
  if (value ~= nil) ~= (flag.value ~= nil) then
    local wanted = flag.value and ("%s (%s)"):format(flag.value, flag.help) or "no value"
    errors.fail("%s takes %s", flags.spelling(flag), wanted)
  elseif flag.kinds == "number" then
    value = flags.number(flag, value)
  elseif flag.repeatable then
    local values = options[flag.key] or {}
    values[#values + 1], value = value, values
  end
  options[flag.key] = value or true
end

--- For a command without operands.
---@param entry furca.Command
---@return string
local function describe_file_flags(entry)
  local names = {}
  for _, flag in ipairs(entry.flags) do
    if flags.takes_file(flag) then
      names[#names + 1] = flags.spelling(flag)
    end
  end
  if not names[1] then
    return entry.name .. " takes none"
  end
  return ("%s takes each file after a flag: %s"):format(entry.name, table.concat(names, ", "))
end

--- The last word, if it names an output that lacks its -o, as in `draw it why.png` or `cnf g.cfg > out.cfg`.
--- In a rule with an arrow, it may be a word of the rule.
---@param entry furca.Command
---@param words furca.Word[] two or more
---@return string?
local function stray_output(entry, words)
  local has_output = false
  for _, flag in ipairs(entry.flags) do
    has_output = has_output or flag.name == "output"
  end
  local last, whole = words[#words].text, arguments.join(words).text
  if not has_output or not last:find("^[^%s()]*%w%.%a%w*$") or paths.is_file(whole) then
    return nil
  end
  local before = arguments.join({ table.unpack(words, 1, #words - 1) }).text
  local first, sign = before:match("^(.-)%s*(>?)$")
  local is_operand = paths.is_file(first)
    or first:find("^%(?%d[%d%s,]*%)?$")
    or rawget(_G, first) ~= nil
  local is_redirected = sign ~= "" or last:find("^>")
  return is_operand and (is_redirected or not paths.is_file(last)) and last:match("^>?(.*)") or nil
end

--- A rule has blanks in it, so the words that are left over belong to the operand that can be one.
---@param entry furca.Command
---@param words furca.Word[]
---@return furca.Word[]
local function group(entry, words)
  local operands = entry.operands
  local surplus = #words - #operands
  if entry.split then
    return entry.split(words)
  elseif surplus <= 0 or operands[1] and operands[#operands].repeated then
    return words
  elseif #operands == 0 then
    errors.fail("%s is one operand too many; %s", words[1].raw, describe_file_flags(entry))
  elseif #operands ~= 1 then
    errors.fail(
      "%s is one operand too many; the usage is: %s",
      words[#operands + 1].raw,
      command.usage(entry)
    )
  end
  local output = stray_output(entry, words)
  if output then
    errors.fail("%s takes one operand; to write to %s, give -o %s", entry.name, output, output)
  end
  return { arguments.join(words) }
end

---@param words furca.Word[]
---@return furca.Word
function arguments.join(words)
  local raws = {}
  for n, word in ipairs(words) do
    raws[n] = word.raw
  end
  local raw = table.concat(raws, " ")
  return #words == 1 and words[1] or { raw = raw, text = raw }
end

--- A command's `split` where the first word is a grammar, and the others are a sentence.
---@param words furca.Word[]
---@return furca.Word[]
function arguments.grammar_and_sentence(words)
  return { words[1], words[2] and arguments.join { table.unpack(words, 2) } }
end

--- A sentence after the operand needs no quotes. It ends before a flag, a file or a quoted rule.
---@param word? furca.Word
---@return boolean
local function goes_on_with_sentence(word)
  if not word or word.raw:find("^%-[%-%l]") or word.text:find("%s") then
    return false
  end
  return not paths.is_likely_file(word.text)
end

---@param entry furca.Command
---@param words furca.Word[]
---@param shell? boolean
---@return furca.Word[] operands
---@return furca.Options options
function arguments.parse(entry, words, shell)
  local rest, options, n = {}, { shell = shell or false }, 1
  while words[n] do
    local word = words[n]
    if shell and word.raw == "--" then
      table.move(words, n + 1, #words, #rest + 1, rest)
      break
    end
    local flag, value = flag_of(entry, word.raw, shell)
    if flag and flag.value and not value and words[n + 1] then
      n, value = n + 1, words[n + 1].text
      while flag.value == "SENTENCE" and rest[1] and goes_on_with_sentence(words[n + 1]) do
        n, value = n + 1, value .. " " .. words[n + 1].text
      end
    end
    if flag then
      set_option(options, flag, value)
    else
      rest[#rest + 1] = word
    end
    n = n + 1
  end
  return group(entry, rest), options
end

return arguments
