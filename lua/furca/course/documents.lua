-- What a sheet, its answer form and the key say, apart from HTML and LaTeX.
local errors = require "furca.base.errors"
local exercise = require "furca.definitions.exercise"
local links = require "furca.pictures.links"
local sheets = require "furca.course.sheets"
local text = require "furca.base.text"

--- Each part has just one of these.
---@class furca.DocumentPart
---@field heading? string
---@field subheading? string
---@field paragraph? string
---@field instruction? string a paragraph in which backticks stand around what is to be typed
---@field lines? string[]
---@field rows? (string|false)[][] a cell that is false is not used
---@field picture? furca.Picture

---@class furca.Document
---@field title string
---@field parts furca.DocumentPart[]

local documents = {}

--- The name of a sheet's files, without their extension.
---@param number integer
---@return string
function documents.stem(number)
  return ("sheet-%03d"):format(number)
end

---@param plain any
---@return string
local function one_line(plain)
  errors.expect(plain, "string|number", "a line or a cell of a question")
  return (tostring(plain):gsub("[\0-\31\127]", " "))
end

--- Lines that are set apart get the arrow that books have.
---@param block string
---@return furca.DocumentPart
local function lines_part(block)
  local lines = {}
  for line in text.lines(block) do
    lines[#lines + 1] = one_line(line):gsub(" %-> ", " → ")
  end
  return { lines = lines }
end

--- A rule's own picture has its verdict. Here it has only its links.
---@param block furca.Block
---@param has_pictures boolean
---@return furca.DocumentPart[]
local function parts_of(block, has_pictures)
  local kind = errors.kind_of(block)
  if kind == "string" then
    return { { instruction = one_line(block) } }
  elseif kind == "rule" then
    return { lines_part(tostring(block)), has_pictures and { picture = links.of(block) } or nil }
  elseif kind == "picture" then
    return { { picture = block } }
  elseif kind == "table" and type(block.lines) == "table" and block.lines[1] then
    return { lines_part(table.concat(text.map(block.lines, one_line), "\n")) }
  elseif kind == "table" and type(block.rows) == "table" and block.rows[1] then
    local rows = text.map(block.rows, function(row)
      return text.map(errors.expect(row, "table", "a row of a question"), function(cell)
        return cell and one_line(cell)
      end)
    end)
    return { { rows = rows } }
  end
  return errors.fail(
    "a question is a list of texts, rules, pictures, { lines = ... } and { rows = ... }"
  )
end

---@param assigned furca.Assigned
---@param has_pictures boolean
---@return furca.DocumentPart[]
local function question_of(assigned, has_pictures)
  local kind, parts = exercise.get(assigned.kind), {}
  local blocks = sheets.call(kind, "question", sheets.copy(assigned.task))
  errors.call("the question of the exercise " .. kind.name, function()
    for _, block in ipairs(errors.kind_of(blocks) == "table" and blocks or { blocks or false }) do
      for _, part in ipairs(parts_of(block, has_pictures)) do
        parts[#parts + 1] = part
      end
    end
  end)
  return parts
end

--- The paragraphs of a question and the lines that it sets apart, each as a list of lines.
---@param assigned furca.Assigned
---@return string[][]
function documents.texts_of(assigned)
  local texts = {}
  for _, part in ipairs(question_of(assigned, false)) do
    if part.lines or part.instruction then
      texts[#texts + 1] = part.lines or { part.instruction }
    end
  end
  return texts
end

---@param n integer
---@param assigned furca.Assigned
---@return string
local function heading_of(n, assigned)
  return ("Exercise %d: %s"):format(n, one_line(exercise.get(assigned.kind).title))
end

--- What the form has under an exercise's heading.
---@param assigned furca.Assigned
---@return string
function documents.blank_answer(assigned)
  local kind = exercise.get(assigned.kind)
  local blank = kind.form and sheets.call(kind, "form", sheets.copy(assigned.task)) or ""
  return errors.expect(blank, "string", "the form of the exercise " .. kind.name)
end

--- The plain text file that a student fills in.
---@param sheet furca.Sheet
---@return string
function documents.form(sheet)
  local sections = { ("Name: \nSheet: %d\nCode: %s\n"):format(sheet.number, sheet.code) }
  for n, assigned in ipairs(sheet.exercises) do
    sections[n + 1] = ("%s\n%s\n"):format(heading_of(n, assigned), documents.blank_answer(assigned))
  end
  return table.concat(sections, "\n")
end

---@param class furca.Record
---@param sheet furca.Sheet
---@return furca.Document
function documents.sheet(class, sheet)
  local advice = "Write your answers into the text file `%s.txt`. In a text file of your own, start with "
    .. "the lines `Name: ...` and `Sheet: %d`, and put a line such as `Exercise 1` above each answer."
  local parts = { { instruction = advice:format(documents.stem(sheet.number), sheet.number) } }
  for n, assigned in ipairs(sheet.exercises) do
    parts[#parts + 1] = { heading = heading_of(n, assigned) }
    for _, part in ipairs(question_of(assigned, true)) do
      parts[#parts + 1] = part
    end
  end
  return { title = ("%s, sheet %d"):format(one_line(class.title), sheet.number), parts = parts }
end

--- For each exercise, the lines that its question sets apart, and then an answer.
---@param class furca.Record
---@return furca.Document
function documents.key(class)
  local about = ("%s of rank %d, from the seed %d."):format(
    text.count(#class.sheets, "sheet"),
    class.rank,
    class.seed
  )
  local parts = { { paragraph = about } }
  for _, sheet in ipairs(class.sheets) do
    parts[#parts + 1] = { heading = "Sheet " .. sheet.number }
    for n, assigned in ipairs(sheet.exercises) do
      parts[#parts + 1] = { subheading = heading_of(n, assigned) }
      for _, part in ipairs(question_of(assigned, false)) do
        if part.lines then
          parts[#parts + 1] = part
        end
      end
      if assigned.answer:find("\n") then
        parts[#parts + 1] = { paragraph = "Answer:" }
        parts[#parts + 1] = lines_part(assigned.answer)
      else
        parts[#parts + 1] = { paragraph = "Answer: " .. one_line(assigned.answer) }
      end
      if assigned.remark then
        parts[#parts + 1] = { paragraph = one_line(assigned.remark) }
      end
    end
  end
  return { title = one_line(class.title) .. ": the key", parts = parts }
end

return documents
