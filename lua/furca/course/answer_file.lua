-- A student's text file: its name, its sheet, and the answer under each exercise's number.
local core = require "furca.core"
local errors = require "furca.base.errors"
local headings = require "furca.course.headings"
local lines = require "furca.base.lines"
local text = require "furca.base.text"

---@class furca.AnswerFile
---@field name? string
---@field sheet? string as a line such as "Sheet: 7" has it
---@field titled_sheet? string as a copy of the sheet's title has it
---@field code? string
---@field sections { number?: integer, lines: string[], has_comment?: boolean }[] the first has what stands above any number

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
  ["⟨"] = "<", ["\u{2329}"] = "<", ["\u{3008}"] = "<", ["‹"] = "<", ["«"] = "<",
  ["⟩"] = ">", ["\u{232A}"] = ">", ["\u{3009}"] = ">", ["›"] = ">", ["»"] = ">",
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

--- A line without the marks of Markdown, of LaTeX's headings, and of a quoted e-mail.
---@param line string
---@return string
local function without_markup(line)
  if line:find("^%s*```") or line:find("^%s*[-=_*][-=_*][-=_*]+%s*$") then
    return ""
  end
  return (
    line:gsub("^[>%s]*>", ""):gsub("%*%*", ""):gsub("`", ""):gsub("^%s*\\%a*section%*?{(.*)}", "%1")
  )
end

---@param file furca.AnswerFile
---@param field "name"|"sheet"|"code"
---@param value? string
local function set_field(file, field, value)
  local is_same = field == "sheet" and tonumber(value or "") == tonumber(file.sheet or "")
    or value == file[field]
  if value and file[field] and not is_same then
    errors.fail("it names both the %s %s and the %s %s", field, file[field], field, value)
  end
  file[field] = value or file[field]
end

--- Takes a line such as "Sheet: 7" into the file's fields. A name keeps its own signs.
---@param file furca.AnswerFile
---@param line string
---@return boolean is_taken
local function take_field(file, line)
  local bare = line:gsub("^[%s#]*", ""):gsub("%s+", " ")
  local plain = answer_file.plain(bare):lower()
  local word = plain:match("^%a+")
  local sheet = plain:match("^sheet[ :=#,;-]*n?o?%.? ?(%d+)")
    or plain:match("^sheet number%W*(%d+)")
  local titled = plain:match(", sheet (%d+) ?$")
  if
    (word == "name" or word == "student") and plain:find("^%a+ ?[:=,;]") or line:find("^[Nn]ame\t")
  then
    local name = bare:gsub("^%a+ ?[:=,;]? ?", ""):gsub("^：", "")
    local before, rest = name:match("^(.-)[ ,;]+([Ss]heet%W*%d.*)")
    set_field(file, "name", (before or name):match("^ ?(.*%S)"))
    return not rest or take_field(file, rest)
  elseif titled then
    file.titled_sheet = titled
  elseif sheet or plain:find("^sheet ?: ?$") then
    set_field(file, "sheet", sheet)
  elseif plain:find("^code ?[:=,;]") then
    set_field(file, "code", plain:match("^code%W*(%x%x%x%x%x%x)%f[%W]"))
  else
    return false
  end
  return true
end

--- Word and TextEdit end a line with other signs when Shift is held.
---@param path string
---@param encoding? string
---@return string[]
local function read_lines(path, encoding)
  local all, bytes = {}, 0
  for long_line, number in lines.each(path, encoding) do
    bytes = bytes + #long_line + 1
    if bytes > MOST_BYTES then
      errors.fail("%s: this file is past the limit of %s bytes", path, text.number(MOST_BYTES))
    end
    for line in
      text.lines((long_line:gsub("[\v\f]", "\n"):gsub("\u{2028}", "\n"):gsub("\u{2029}", "\n")))
    do
      if #line > MOST_BYTES_OF_A_LINE then
        errors.fail(
          "%s:%d: this line is past the limit of %s bytes",
          path,
          number,
          text.number(MOST_BYTES_OF_A_LINE)
        )
      end
      all[#all + 1] = core.plain_blanks(line)
    end
  end
  return all
end

---@param path string
---@param count integer of the sheet's exercises
---@param encoding? string
---@return furca.AnswerFile
function answer_file.read(path, count, encoding)
  local file, all, unquoted = { sections = { { lines = {} } } }, {}, {}
  local typed =
    table.concat(read_lines(path, encoding), "\n"):gsub("([Ss]heet:) *\n *(%d+) *\n", "%1 %2\n")
  for line in text.lines(typed) do
    if not take_field(file, without_markup(line)) then
      all[#all + 1] = answer_file.plain(without_markup(line))
      if not line:find("^%s*>") then
        unquoted[#unquoted + 1] = all[#all]
      end
    end
  end
  -- A reply that numbers its own answers only quotes the form.
  local split, found = headings.find(unquoted, count)
  if not next(found) then
    split, found = headings.find(all, count)
  end
  for n, line in ipairs(split) do
    local heading, section = found[n], file.sections[#file.sections]
    if heading then
      file.sections[#file.sections + 1] = { number = heading.number, lines = { heading.rest } }
    elseif line:find("^%s*#") then
      section.has_comment = true
    else
      table.insert(section.lines, line)
    end
  end
  return file
end

return answer_file
