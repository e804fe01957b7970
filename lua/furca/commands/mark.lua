local csv = require "furca.base.csv"
local errors = require "furca.base.errors"
local exercise = require "furca.definitions.exercise"
local gradebook = require "furca.course.gradebook"
local marking = require "furca.course.marking"
local progress = require "furca.base.progress"
local record = require "furca.course.record"
local submissions = require "furca.course.submissions"
local text = require "furca.base.text"

---@param class furca.Record
---@param files furca.MarkedFile[]
---@return furca.Marks
local function totals_of(class, files)
  local marks = { files = files, marked = 0, unmarked = 0, unanswered = {} }
  marks.right, marks.wrong, marks.missing, marks.unclear, marks.sampled = 0, 0, 0, 0, 0
  local function count(key)
    marks[key] = marks[key] + 1
  end
  local is_answered = {}
  for _, marked in ipairs(files) do
    count(marked.error and "unmarked" or "marked")
    if marked.sheet then
      is_answered[marked.sheet] = true
    end
    for _, answer in ipairs(marked.answers) do
      count(answer.verdict)
      if answer.evidence then
        count("sampled")
      end
    end
  end
  for number in ipairs(class.sheets) do
    if not is_answered[number] then
      table.insert(marks.unanswered, number)
    end
  end
  return marks
end

---@param options furca.Options
---@return boolean
local function writes_file(options)
  return options.output ~= nil and options.output ~= "-"
end

---@type furca.Command
return {
  summary = "mark students' answers to those sheets",
  group = "teaching",
  operands = {
    { name = "FOLDER", kind = "text" },
    { name = "ANSWERS", kind = "text", repeated = true },
  },
  flags = {
    { "output", help = "write the table there, and print a report in its place" },
    "encoding",
    "json",
  },
  about = [[
FOLDER is what `exercises` has written. ANSWERS are text files, or folders of them. A file names its
sheet by a line such as "Sheet: 7", or by its own name, and has a number above or before each answer.

It prints a CSV table with a row for each file. An answer is right, wrong or missing, or else
unclear, which leaves it to you. It is marked by its meaning, and a wrong one gets its reason. Prose
around an answer can be misread, so the table has the answers too. A file that cannot be read gets a
row that says why. The exit status is then 2, and the other files are marked.]],
  keys = [[
kinds; marked, unmarked (files); right, wrong, missing, unclear, sampled (answers); unanswered (sheets);
files, each with file, name, sheet, right, unclear, notes, error, and answers, each with kind, verdict,
reason, evidence and answer]],
  examples = { "mark examples/class examples/class/answers -o marks.csv" },
  keeps_it = true,

  run = function(options, folder, operands)
    local class = record.read(folder)
      or errors.fail(
        "%s has no %s; name the folder that `exercises` has written",
        folder,
        record.NAME
      )
    local kinds = text.map(class.sheets[1].exercises, function(assigned)
      if exercise.get(assigned.kind).is_shipped and assigned.is_users then
        errors.fail("these sheets have your own kind %s; load its file with -l", assigned.kind)
      end
      return assigned.kind
    end)
    local paths = submissions.find(operands, options.output)
    local task <close> = progress.task(nil, "file", #paths)
    local files = text.map(paths, function(path, n)
      task:show(n - 1)
      local marked = marking.mark_file(class, path, options.encoding)
      if marked.error then
        errors.notice("%s is not marked: %s", path, marked.error)
      end
      return marked
    end)
    marking.note_shared_sheets(files)
    local marks = totals_of(class, files)
    marks.kinds = kinds
    if writes_file(options) then
      csv.save(options.output, gradebook.csv(marks))
    end
    return marks
  end,

  present = function(options, marks)
    return writes_file(options) and gradebook.report(marks) or gradebook.csv(marks)
  end,

  verbatim = function(options)
    return not writes_file(options) and not options.json
  end,

  summarize = function(_, marks)
    return gradebook.summary(marks)
  end,

  failed = function(_, marks)
    if marks.unmarked > 0 then
      return 2, ("%s could not be marked"):format(text.count(marks.unmarked, "file"))
    end
    return false
  end,

  json = function(marks)
    return marks
  end,
}
