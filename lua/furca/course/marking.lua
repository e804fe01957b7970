-- Marking one file of answers against its sheet.
local answer_file = require "furca.course.answer_file"
local core = require "furca.core"
local documents = require "furca.course.documents"
local errors = require "furca.base.errors"
local exercise = require "furca.definitions.exercise"
local given_answers = require "furca.course.given_answers"
local sheets = require "furca.course.sheets"
local text = require "furca.base.text"

---@class furca.MarkedAnswer
---@field kind string
---@field verdict "right"|"wrong"|"missing"|"unclear" an unclear answer is for the teacher to look at
---@field reason? string
---@field evidence? "samples" if a right answer was tested and not proved
---@field answer string

---@class furca.MarkedFile
---@field file string
---@field name? string
---@field sheet? integer
---@field right? integer
---@field unclear? integer
---@field answers furca.MarkedAnswer[] none if the file was not marked
---@field notes string[]
---@field error? string why it was not marked

local marking = {}

--- An error in a kind's `mark` concerns this answer alone.
---@param assigned furca.Assigned
---@param answer string in plain signs
---@return furca.MarkedAnswer
function marking.mark_answer(assigned, answer)
  local kind = exercise.get(assigned.kind)
  local marked = { kind = kind.name, answer = answer, verdict = "missing" }
  local blank = answer_file.plain(documents.blank_answer(assigned))
  if not answer:find("[^%s?.-]") or answer:gsub("%s", "") == blank:gsub("%s", "") then
    marked.answer = answer:find("\n") and "" or answer
    return marked
  end
  local is_done, outcome = pcall(function()
    local _ <close> = errors.hush()
    local is_right, reason, evidence = sheets.call(kind, "mark", sheets.copy(assigned.task), answer)
    errors.expect(is_right, "boolean|nil", "the verdict of the exercise " .. kind.name)
    errors.expect(reason, "string|nil", "the reason of the exercise " .. kind.name)
    return { is_right = is_right, reason = reason, evidence = evidence }
  end)
  if not is_done then
    outcome = { reason = "Marking failed: " .. tostring(outcome):gsub("%s*\n%s*", ", ") }
  end
  marked.verdict = outcome.is_right and "right"
    or outcome.is_right == false and "wrong"
    or "unclear"
  marked.reason = outcome.reason
  if outcome.is_right and outcome.evidence == "samples" then
    marked.evidence = "samples"
  end
  return marked
end

--- The verdict on what a file has for an exercise. It is unclear if the answer may stand elsewhere.
---@param assigned furca.Assigned
---@param given furca.GivenAnswers
---@return furca.MarkedAnswer
local function mark_given(assigned, given)
  local marked, doubt = marking.mark_answer(assigned, given[1] or ""), nil
  if given[2] then
    doubt = ("The file has %d answers under this number."):format(#given)
  elseif marked.verdict == "wrong" and given.headings > 1 then
    doubt = "The file has this number more than once. As it was read: "
      .. (marked.reason or "wrong.")
  elseif marked.verdict == "missing" and given.may_be_above then
    doubt = "The answer may be in the text above the first number."
  end
  local answer = table.concat(given, "\n")
  return doubt and { kind = marked.kind, verdict = "unclear", reason = doubt, answer = answer }
    or marked
end

--- The number in a name such as sheet-007.txt, answers_sheet7.txt or 007.txt.
---@param path string
---@return string?
local function number_in_name(path)
  local name = path:match("[^/]*$"):lower()
  return name:match("sheet[%s_-]*(%d+)") or name:match("^(%d+)%.%a+$")
end

---@param class furca.Record
---@param file furca.AnswerFile
---@param path string
---@param notes string[]
---@return furca.Sheet
local function find_sheet(class, file, path, notes)
  local named = number_in_name(path)
  local code, digits = file.code, file.sheet or file.titled_sheet or named
  local sheet = digits and class.sheets[tonumber(digits)]
  for _, other in ipairs(class.sheets) do
    if not file.sheet and other.code == code or not digits and #class.sheets == 1 then
      sheet = other
    end
  end
  if not sheet and not digits then
    errors.fail('its sheet is not known; give it a line such as "Sheet: 1"')
  elseif not sheet then
    errors.fail("there is no sheet %s, since the last is %d", digits, #class.sheets)
  elseif code and code ~= sheet.code then
    errors.fail(
      "it has the code %s, but sheet %d has %s; it may answer another sheet, or another set of sheets",
      code,
      sheet.number,
      sheet.code
    )
  elseif named and class.sheets[tonumber(named)] and tonumber(named) ~= sheet.number then
    notes[#notes + 1] = ("The file's name says sheet %d, but its text says %d."):format(
      named,
      sheet.number
    )
  end
  return sheet
end

---@param marked furca.MarkedFile is filled in
---@param class furca.Record
---@param encoding? string
local function mark_file(marked, class, encoding)
  local file = answer_file.read(marked.file, #class.sheets[1].exercises, encoding)
  marked.name = file.name
  local sheet = find_sheet(class, file, marked.file, marked.notes)
  local given = given_answers.by_exercise(file, sheet, marked.notes)
  local counts = { right = 0, wrong = 0, missing = 0, unclear = 0 }
  marked.answers = text.map(sheet.exercises, function(assigned, n)
    local answer = mark_given(assigned, given[n])
    counts[answer.verdict] = counts[answer.verdict] + 1
    return answer
  end)
  if counts.missing == #marked.answers then
    table.insert(marked.notes, "No answer was found in the file.")
  end
  marked.sheet, marked.right, marked.unclear = sheet.number, counts.right, counts.unclear
end

---@param message string
---@param start string
---@return string
local function without_start(message, start)
  return message:sub(1, #start) == start and message:sub(#start + 1) or message
end

--- A file that cannot be marked gets an `error`.
---@param class furca.Record
---@param path string
---@param encoding? string
---@return furca.MarkedFile
function marking.mark_file(class, path, encoding)
  local marked = { file = path, answers = {}, notes = {} }
  local is_marked, cause = pcall(mark_file, marked, class, encoding)
  if not is_marked then
    marked.error = without_start(without_start(tostring(cause), core.place()), path .. ": ")
  end
  return marked
end

--- Notes on each file that shares its sheet with another.
---@param files furca.MarkedFile[]
function marking.note_shared_sheets(files)
  local by_sheet = {}
  for _, marked in ipairs(files) do
    if marked.sheet then
      by_sheet[marked.sheet] = by_sheet[marked.sheet] or {}
      table.insert(by_sheet[marked.sheet], marked)
    end
  end
  for number, sharing in pairs(by_sheet) do
    for _, marked in ipairs(sharing) do
      if sharing[2] then
        table.insert(marked.notes, ("%d files answer sheet %d."):format(#sharing, number))
      end
    end
  end
end

return marking
