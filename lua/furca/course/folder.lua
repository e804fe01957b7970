-- Writing a class's sheets, forms, key and record into a folder.
local answer_file = require "furca.course.answer_file"
local core = require "furca.core"
local documents = require "furca.course.documents"
local errors = require "furca.base.errors"
local exercise = require "furca.definitions.exercise"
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

--- Does the class start with all the sheets that the folder has?
---@param path string
---@param class furca.Record
---@return boolean
local function extends(path, class)
  local is_read, earlier = pcall(record.read, path)
  if not is_read or not earlier then
    return false
  end
  for number, sheet in ipairs(earlier.sheets) do
    if not class.sheets[number] or class.sheets[number].code ~= sheet.code then
      return false
    end
  end
  return true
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
  local is_told, previous = {}, nil
  previous = errors.on_notice(function(message)
    if not is_told[message] then
      is_told[message] = true
      previous(message)
    end
  end)
  return setmetatable({}, {
    __close = function()
      errors.on_notice(previous)
    end,
  })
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

--- Nothing is written until all is made. Sheets that students may have are only replaced if
--- `replaces` is set. Otherwise a form that is there stays, since it may have been filled in.
---@param path string
---@param class furca.Record
---@param replaces? boolean
---@return integer files the number that the class has
function folder.write(path, class, replaces)
  local earlier = earlier_files(path)
  if earlier[1] and not replaces and not extends(path, class) then
    errors.fail(
      "%s has other sheets, whose answers could no longer be marked; name a new folder, or give --replace",
      path
    )
  end
  local files = screen.in_full(function()
    return files_of(class)
  end)
  core.make_folders(path)
  local names = text.sorted_keys(files) -- the record comes first, so a failed run can be repeated
  for _, name in ipairs(names) do
    local file = record.path(path, name)
    if replaces or not name:find("%.txt$") or not core.exists(file) then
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
