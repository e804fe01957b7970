-- A student's text file: its name, its sheet, and the answer under each exercise's number.
local core = require "furca.core"
local errors = require "furca.base.errors"
local lines = require "furca.base.lines"
local text = require "furca.base.text"

---@class furca.AnswerFile
---@field name? string
---@field sheet? string as it was typed
---@field code? string
---@field sections { number?: integer, lines: string[] }[] the first has what stands above any number

local answer_file = {}

local MOST_BYTES, MOST_BYTES_OF_A_LINE = 200000, 4000

-- What editors, word processors and phones put in place of the signs that were typed.
-- stylua: ignore
local PLAIN_SIGNS = {
  ["‘"] = "'", ["’"] = "'", ["′"] = "'", ["´"] = "'", ["″"] = "''", ["‴"] = "'''",
  ["“"] = '"', ["”"] = '"', ["„"] = '"',
  ["‐"] = "-", ["‑"] = "-", ["–"] = "-", ["—"] = "-", ["−"] = "-", ["•"] = "-", ["…"] = "...",
  ["→"] = "->", ["⟶"] = "->", ["➔"] = "->", ["➝"] = "->", ["➞"] = "->", ["⇒"] = "->", ["↦"] = "->",
  ["\u{F0E0}"] = "->", ["\u{1F86A}"] = "->", -- Word's arrow, in Wingdings and in Unicode
  ["⟨"] = "<", ["\u{2329}"] = "<", ["\u{3008}"] = "<", ["‹"] = "<",
  ["⟩"] = ">", ["\u{232A}"] = ">", ["\u{3009}"] = ">", ["›"] = ">",
  ["∣"] = "|", ["¦"] = "|", ["│"] = "|", ["ϵ"] = "ε", ["ɛ"] = "ε", ["、"] = ",", ["。"] = ".",
  ["\u{200B}"] = "", ["\u{FEFF}"] = "", ["\u{AD}"] = "", ["\u{200E}"] = "", ["\u{200F}"] = "",
}
for digit = 0, 9 do
  PLAIN_SIGNS[utf8.char(0x2080 + digit)] = tostring(digit)
end
for byte = 0x21, 0x7E do
  PLAIN_SIGNS[utf8.char(0xFEE0 + byte)] = string.char(byte) -- the full-width forms
end

local LATEX_SIGNS = {
  to = "->",
  rightarrow = "->",
  langle = "<",
  rangle = ">",
  mid = "|",
  epsilon = "ε",
  varepsilon = "ε",
}

local HEADING_WORDS = {}
for word in
  ("exercise excercise ex e question q task problem answer a aufgabe exercice"):gmatch("%a+")
do
  HEADING_WORDS[word] = true
end

--- An answer in plain signs: with straight quotes, -> for an arrow, < > for angles, and x1 for x₁ or x_1.
---@param typed string
---@return string
function answer_file.plain(typed)
  return (
    core
      .plain_blanks(typed)
      :gsub(utf8.charpattern, PLAIN_SIGNS)
      :gsub("\\(%a+)", LATEX_SIGNS)
      :gsub("_{(%w+)}", "_%1")
      :gsub("(%a)_(%d)", "%1%2")
      :gsub("%$([^$\n]*)%$", "%1")
      :gsub("%-%-?%-? ?>", "->")
  )
end

--- A line without the marks of Markdown, and of a quoted e-mail.
---@param line string
---@return string
local function without_markup(line)
  if line:find("^%s*```") or line:find("^%s*[-=_*][-=_*][-=_*]+%s*$") then
    return ""
  end
  return (line:gsub("^[>%s]*>", ""):gsub("%*%*", ""):gsub("`", ""))
end

--- How a line starts an answer. A strength of 3 is "Exercise 2", 2 is "2." and 1 is a bare "2".
---@class furca.Heading
---@field number integer
---@field strength integer
---@field rest string
---@field style string what stands around the number

---@param line string
---@return furca.Heading?
local function heading_of(line)
  local start = line:gsub("^[%s#]*", ""):gsub('^"(%d+)"', "%1")
  local word, digits, rest = start:match("^(%a+)[%s.#]*(%d%d?%d?)%f[%W](.*)")
  -- A1 and E1 may be nonterminals, so a single letter needs a colon, a stop or a bracket after it.
  if
    word
    and HEADING_WORDS[word:lower()]
    and (#word > 1 or word:lower() == "q" or rest:find("^[.):]%f[%s\0]"))
  then
    return {
      number = tonumber(digits),
      strength = 3,
      rest = rest:gsub("^[%s.):-]*", ""),
      style = word,
    }
  end
  local open, close
  open, digits, close, rest = start:match("^([[(]?)(%d%d?%d?)(%.?[]).:])(.*)")
  if
    digits
    and (close == ")" or not rest:find("^[%d.]"))
    and not (open ~= "" and rest:find("^%s*%)"))
  then
    return {
      number = tonumber(digits),
      strength = 2,
      rest = rest,
      style = line:match("^%s*") .. open .. close,
    }
  end
  digits, close, rest = start:match("^(%d%d?%d?)%f[%W]([%s,;-]*)(.*)")
  if digits and (close:find("\t") or not rest:find("^%d")) then
    return {
      number = tonumber(digits),
      strength = 1,
      rest = rest:gsub('^"(.*)"$', "%1"),
      style = close,
    }
  end
  return nil
end

--- Takes out the numbers of a list of rules, which starts at 1 within an answer.
---@param all string[] the lines
---@param headings table<integer, furca.Heading> by their lines
local function drop_numbered_rules(all, headings)
  local above, item
  for n = 1, #all do
    local heading = headings[n]
    local is_rule = heading and above and heading.strength < 3 and heading.rest:find("->", 1, true)
    local goes_on = is_rule
      and item
      and heading.number == item.number + 1
      and heading.style == item.style
    local is_set_apart = goes_on and heading.style == above.style and not all[n - 1]:find("%S")
    if is_rule and heading.number == 1 or goes_on and not is_set_apart then
      item, headings[n] = heading, nil
    elseif heading then
      above, item = heading, nil
    end
  end
end

--- The lines that start an answer. A number may also be part of an answer. So a weaker heading
--- counts only where no stronger one has its number, and a bare number only if there is nothing else.
---@param all string[]
---@param count integer of the sheet's exercises
---@return table<integer, furca.Heading> by their lines
local function find_headings(all, count)
  local headings, strongest_of, strongest = {}, {}, 0
  for n, line in ipairs(all) do
    headings[n] = heading_of(line)
  end
  drop_numbered_rules(all, headings)
  for _, heading in pairs(headings) do
    strongest_of[heading.number] = math.max(strongest_of[heading.number] or 0, heading.strength)
    strongest = math.max(strongest, heading.strength)
  end
  for n, heading in pairs(headings) do
    local is_number_alone = heading.strength < 3 and not heading.rest:find("%S")
    if
      heading.number == 0
      or heading.strength < strongest_of[heading.number]
      or heading.strength == 1 and (strongest > 1 or count == 1)
      or is_number_alone and (strongest == 3 or heading.number > count)
    then
      headings[n] = nil
    end
  end
  return headings
end

--- Takes a line such as "Sheet: 7" into the file's fields.
---@param file furca.AnswerFile
---@param line string
---@return boolean is_taken
local function take_field(file, line)
  local bare = line:gsub("^[%s#]*", "")
  local word, rest = bare:match("^(%a+)%s*[:=,;\t]%s*(.*)")
  local field = word and word:lower()
  if field == "name" or field == "student" or field == "code" then
    field = field == "student" and "name" or field
    local value = rest:gsub("%s+", " "):match("^(.*%S)")
    file[field] = file[field] or value
    return true
  end
  local sheet = bare:lower():match("%f[%a]sheet[%s:=#,;-]*n?o?%.?%s*(%d+)")
    or bare:lower():match("^sheet number%W*(%d+)")
  if sheet then
    file.sheet = file.sheet or sheet
    file.name = file.name or bare:match("^[Nn]ame%W+(.-)[%s,;]+[Ss]heet")
  end
  return sheet ~= nil or field == "sheet"
end

---@param path string
---@param encoding? string
---@return string[]
local function read_lines(path, encoding)
  local all, bytes = {}, 0
  for line, number in lines.each(path, encoding) do
    bytes = bytes + #line + 1
    if #line > MOST_BYTES_OF_A_LINE then
      errors.fail(
        "%s:%d: this line is past the limit of %s bytes",
        path,
        number,
        text.number(MOST_BYTES_OF_A_LINE)
      )
    elseif bytes > MOST_BYTES then
      errors.fail("%s: this file is past the limit of %s bytes", path, text.number(MOST_BYTES))
    end
    all[number] = line
  end
  return all
end

---@param path string
---@param count integer of the sheet's exercises
---@param encoding? string
---@return furca.AnswerFile
function answer_file.read(path, count, encoding)
  local file, all = { sections = { { lines = {} } } }, {}
  for _, typed in ipairs(read_lines(path, encoding)) do
    local line = without_markup(core.plain_blanks(typed))
    local is_name = line:lower():find("^[%s#]*name%s*:") -- a name keeps its own signs
    if not take_field(file, is_name and line or answer_file.plain(line)) then
      all[#all + 1] = answer_file.plain(line)
    end
  end
  local headings = find_headings(all, count)
  for n, line in ipairs(all) do
    local heading = headings[n]
    if heading then
      file.sections[#file.sections + 1] = { number = heading.number, lines = { heading.rest } }
    elseif not line:find("^%s*#") then
      table.insert(file.sections[#file.sections].lines, line)
    end
  end
  return file
end

return answer_file
