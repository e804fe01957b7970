-- Sorting the sections of a student's file by exercise, without what was copied from the sheet.
local answer_file = require "furca.course.answer_file"
local documents = require "furca.course.documents"
local errors = require "furca.base.errors"
local exercise = require "furca.definitions.exercise"
local text = require "furca.base.text"

local given_answers = {}

---@param block string
---@return string
local function trimmed(block)
  return block:match("%S") and block:match("^%s*(.*%S)") or ""
end

--- A section's text without the exercise's title, and without "Answer:".
---@param section { lines: string[] }
---@param title string
---@return string
local function answer_in(section, title)
  local answer = trimmed((table.concat(section.lines, "\n"):gsub("[ \t]+", " ")))
  local bare_title = answer_file.plain(title):lower():gsub("%p$", "")
  local at = answer:find("^%(") and 2 or 1
  if answer:lower():sub(at, at + #bare_title - 1) == bare_title then
    answer = answer:sub(at + #bare_title):gsub("^[?.!]?%)?[:.]?", "")
  end
  answer = trimmed((answer:gsub("^%s*[Aa]nswer%s*:", "")))
  local cell = answer:match('^"(.*)"$') -- as a spreadsheet saves it
  return cell and not cell:gsub('""', ""):find('"') and cell:gsub('""', '"') or answer
end

--- A text in a form in which its copies are equal, wherever their lines end.
---@param copy string
---@return string
local function squeezed(copy)
  return (answer_file.plain(copy):gsub("[%s`<>]", ""))
end

--- The last line of a copy that starts at the line `first`, perhaps after a label such as "Rule:".
---@param lines string[]
---@param first integer
---@param wanted string squeezed
---@return integer?
local function end_of_copy(lines, first, wanted)
  local start = lines[first]
  for _, copy in ipairs { squeezed(start), squeezed((start:gsub("^%s*%a%a[%a ]*:", ""))) } do
    local last = first
    while #copy < #wanted and lines[last + 1] and wanted:sub(1, #copy) == copy do
      last = last + 1
      copy = copy .. squeezed(lines[last])
    end
    if copy == wanted then
      return last
    end
  end
  return nil
end

--- An answer without what the student has copied from the question, unless nothing would be left.
---@param answer string
---@param assigned furca.Assigned
---@return string
local function without_question(answer, assigned)
  if not answer:find("\n") then
    return answer
  end
  local lines = {}
  for line in text.lines(answer) do
    lines[#lines + 1] = line
  end
  for _, block in ipairs(documents.texts_of(assigned)) do
    local wanted = squeezed(table.concat(block, "\n"))
    for first = 1, #lines do
      local last = lines[first]:find("%S") and end_of_copy(lines, first, wanted)
      for n = first, last or 0 do
        lines[n] = ""
      end
    end
  end
  local rest = trimmed(table.concat(lines, "\n"))
  return rest ~= "" and rest or answer
end

--- What a file has for one exercise. Its list items are the different answers.
---@class furca.GivenAnswers
---@field headings integer how often the file has its number
---@field may_be_above? boolean its answer may be in the text above the first number

--- The different answers that the file has for each exercise.
---@param file furca.AnswerFile
---@param sheet furca.Sheet
---@param notes string[] gets what is left out
---@return furca.GivenAnswers[]
function given_answers.by_exercise(file, sheet, notes)
  local answers = text.map(sheet.exercises, function()
    return { headings = 0 }
  end)
  for _, section in ipairs(file.sections) do
    local number = section.number or #sheet.exercises == 1 and #file.sections == 1 and 1
    local assigned = sheet.exercises[number]
    if assigned then
      answers[number].headings = answers[number].headings + 1
      local answer =
        without_question(answer_in(section, exercise.get(assigned.kind).title), assigned)
      if answer ~= "" and answer ~= answers[number][1] then
        table.insert(answers[number], answer)
      elseif answer == "" and section.has_comment then
        notes[#notes + 1] = ("Under exercise %d there is only a comment, with #."):format(number)
      end
    elseif number then
      notes[#notes + 1] = ("The sheet has no exercise %d, so its text was left out."):format(number)
    end
  end
  local has_text_above = table.concat(file.sections[1].lines):find("%S")
  if has_text_above and not answers[1][1] and not file.sections[2] then
    errors.fail('no answer has a number, such as "Exercise 1" or "1."')
  elseif has_text_above and not answers[1][1] then
    notes[#notes + 1] = "The text above the first number was left out."
    for _, given in ipairs(answers) do
      given.may_be_above = table.concat(file.sections[1].lines):find("%d") ~= nil
    end
  end
  return answers
end

return given_answers
