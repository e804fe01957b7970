-- The marks of a class, as a table for a spreadsheet and as a report to read.
local csv = require "furca.base.csv"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

---@class furca.Marks
---@field kinds string[] of a sheet's exercises
---@field files furca.MarkedFile[]
---@field marked integer files
---@field unmarked integer files
---@field right integer answers, as are the next four
---@field wrong integer
---@field missing integer
---@field unclear integer
---@field sampled integer right answers that were tested and not proved
---@field unanswered integer[] the sheets that no file answers

local gradebook = {}

local COLUMNS = { "file", "name", "sheet", "right", "exercises", "unclear", "note" }

--- How a table of marks starts.
gradebook.START = table.concat(COLUMNS, ",")

local MOST_CHARACTERS = 2000

local STYLES = { wrong = "bad", unclear = "strong", missing = "faint" }

--- On one line, and short enough for a cell.
---@param plain string
---@return string
local function for_cell(plain)
  local line = plain:gsub("%s*\n%s*", " / ")
  local cut = (utf8.len(line) or 0) > MOST_CHARACTERS and utf8.offset(line, MOST_CHARACTERS)
  return cut and line:sub(1, cut - 1) .. "..." or line
end

---@param marks furca.Marks
---@return string
function gradebook.csv(marks)
  local head = { table.unpack(COLUMNS) }
  for n, kind in ipairs(marks.kinds) do
    table.move({ n .. " " .. kind, n .. " reason", n .. " answer" }, 1, 3, #head + 1, head)
  end
  local rows = text.map(marks.files, function(marked)
    local note = marked.error and "Not marked: " .. marked.error or table.concat(marked.notes, " ")
    local row = {
      marked.file,
      for_cell(marked.name or ""),
      marked.sheet or "",
      marked.right or "",
      #marks.kinds,
      marked.unclear or "",
      for_cell(note),
    }
    for n = 1, #marks.kinds do
      local answer = marked.answers[n] or { verdict = "", answer = "" }
      local cells = { answer.verdict, for_cell(answer.reason or ""), for_cell(answer.answer) }
      table.move(cells, 1, #cells, #row + 1, row)
    end
    return row
  end)
  table.insert(rows, 1, head)
  return csv.of(rows)
end

---@param marked furca.MarkedFile
---@return string
local function report_on(marked)
  local who = marked.name and ("%s (%s)"):format(marked.file, marked.name) or marked.file
  if marked.error then
    return ("%s: %s"):format(who, screen.paint("bad", "not marked"))
  end
  local lines =
    { ("%s, sheet %d: %d of %d right"):format(who, marked.sheet, marked.right, #marked.answers) }
  for _, note in ipairs(marked.notes) do
    lines[#lines + 1] = "  " .. note
  end
  for n, answer in ipairs(marked.answers) do
    if answer.verdict ~= "right" then
      local verdict = screen.paint(STYLES[answer.verdict], answer.verdict)
      lines[#lines + 1] = ("  %d %s%s"):format(
        n,
        verdict,
        answer.reason and "  " .. for_cell(answer.reason) or ""
      )
    end
  end
  return table.concat(lines, "\n")
end

--- Each file with its score, and each answer that is not right.
---@param marks furca.Marks
---@return string
function gradebook.report(marks)
  return table.concat(text.map(marks.files, report_on), "\n")
end

---@param marks furca.Marks
---@return string
function gradebook.summary(marks)
  local lines = {
    ("%s marked%s. Answers: %s right, %s wrong, %s missing, %s unclear."):format(
      text.count(marks.marked, "file"),
      marks.unmarked > 0 and (", and %s not"):format(text.number(marks.unmarked)) or "",
      text.number(marks.right),
      text.number(marks.wrong),
      text.number(marks.missing),
      text.number(marks.unclear)
    ),
  }
  if marks.unclear > 0 then
    lines[#lines + 1] =
      "An unclear answer counts as neither right nor wrong, so look at it yourself."
  end
  if marks.sampled > 0 then
    lines[#lines + 1] = ("Right on samples, and not by a proof: %s."):format(
      text.count(marks.sampled, "answer")
    )
  end
  if marks.unanswered[1] then
    local noun = marks.unanswered[2] and "sheets" or "sheet"
    lines[#lines + 1] = ("No file was marked for %s %s."):format(
      noun,
      text.list(marks.unanswered, 10)
    )
  end
  return table.concat(lines, "\n")
end

return gradebook
