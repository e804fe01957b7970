-- Writing a class's sheets, forms, key and record into a folder.
local answer_file = require "furca.course.answer_file"
local core = require "furca.core"
local documents = require "furca.course.documents"
local errors = require "furca.base.errors"
local exercise = require "furca.definitions.exercise"
local lines = require "furca.base.lines"
local marking = require "furca.course.marking"
local progress = require "furca.base.progress"
local record = require "furca.course.record"
local screen = require "furca.base.screen"
local text = require "furca.base.text"
local typesetting = require "furca.course.typesetting"

local folder = {}

--- Is this the name of a file that `exercises` writes?
---@param name string
---@return boolean
local function is_written_here(name)
  local stem, extension = name:match("^(.*)%.(%l+)$")
  if stem and stem:find("^sheet%-%d%d%d+$") then
    return extension == "html" or extension == "tex" or extension == "txt"
  end
  return name == record.NAME or name == "key.html" or name == "key.tex"
end

--- The files in the folder that have such names.
---@param path string
---@return string[]
local function earlier_files(path)
  local names = {}
  if core.exists(path) then
    for _, name in ipairs(core.list(path)) do
      if is_written_here(name) then
        names[#names + 1] = name
      end
    end
  end
  table.sort(names)
  return names
end

--- Why the class cannot be added to the sheets that the folder has, if so.
---@param earlier? furca.Record
---@param class furca.Record
---@return string?
local function find_difference(earlier, class)
  if not earlier then
    return "has files with the names of sheets"
  end
  for number, sheet in ipairs(earlier.sheets) do
    if not class.sheets[number] then
      return ("has %d sheets already"):format(#earlier.sheets)
    elseif class.sheets[number].code ~= sheet.code then
      return "has other sheets, whose answers could no longer be marked"
    end
  end
  return earlier.title ~= class.title and "has these sheets under another title" or nil
end

--- Fails if a form in the folder has been written in.
---@param path string
---@param names string[] of the files that are there
---@param earlier? furca.Record
local function check_forms(path, names, earlier)
  for _, name in ipairs(names) do
    local number = tonumber(name:match("^sheet%-(%d+)%.txt$") or "")
    if number then
      local file = record.path(path, name)
      local is_made, blank = pcall(documents.form, earlier and earlier.sheets[number])
      if not is_made or table.concat(lines.all(file), "\n") .. "\n" ~= blank then
        errors.fail("%s may have a student's answers; move or remove it first", file)
      end
    end
  end
end

--- No key has an answer that `mark` would refuse.
---@param sheet furca.Sheet
local function check_answers(sheet)
  for n, assigned in ipairs(sheet.exercises) do
    local marked = marking.mark_answer(assigned, answer_file.plain(assigned.answer))
    if marked.verdict ~= "right" then
      errors.fail(
        "%sthe exercise %s does not accept its own answer to exercise %d of sheet %d, %q: %s",
        errors.origin(exercise.get(assigned.kind).mark),
        assigned.kind,
        n,
        sheet.number,
        assigned.answer,
        marked.reason or marked.verdict
      )
    end
  end
end

--- A notice that holds for every sheet is given once, until the result is closed.
---@return table guard
local function tell_notices_once()
  local is_told = {}
  return errors.filter_notices(function(message)
    local is_new = not is_told[message]
    is_told[message] = true
    return is_new
  end)
end

---@param class furca.Record
---@return table<string, string> contents by the files' names
local function files_of(class)
  local files = { [record.NAME] = record.text(class) }
  local function add(stem, document)
    files[stem .. ".html"] = typesetting.html(document)
    files[stem .. ".tex"] = typesetting.latex(document)
  end
  local _ <close> = tell_notices_once()
  local task <close> = progress.task("typesetting", "sheet", #class.sheets)
  for number, sheet in ipairs(class.sheets) do
    task:show(number - 1)
    check_answers(sheet)
    add(documents.stem(number), documents.sheet(class, sheet))
    files[documents.stem(number) .. ".txt"] = documents.form(sheet)
  end
  add("key", documents.key(class))
  return files
end

--- Nothing is written until all is made. Without `replaces`, only new sheets are added, and the files
--- of the others stay as they are. The key and the record are always written.
---@param path string
---@param class furca.Record
---@param replaces? boolean
---@return integer files the number that the class has
function folder.write(path, class, replaces)
  local earlier = earlier_files(path)
  local is_read, earlier_class = pcall(record.read, path)
  earlier_class = is_read and earlier_class or nil
  local difference = earlier[1] and find_difference(earlier_class, class)
  if replaces then
    check_forms(path, earlier, earlier_class)
  elseif difference then
    errors.fail("%s %s; name a new folder, or give --replace", path, difference)
  end
  local files = screen.in_full(function()
    return files_of(class)
  end)
  core.make_folders(path)
  local names = text.sorted_keys(files) -- the record comes first, so a failed run can be repeated
  for _, name in ipairs(names) do
    local file = record.path(path, name)
    if replaces or not name:find("^sheet") or not core.exists(file) then
      core.write(file, files[name])
    end
  end
  for _, name in ipairs(earlier) do
    if replaces and not files[name] then
      local is_removed, cause = os.remove(record.path(path, name))
      if not is_removed then
        errors.fail("cannot remove %s", cause)
      end
    end
  end
  return #names
end

return folder
