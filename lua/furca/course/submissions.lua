-- The files of answers that the operands of `mark` stand for.
local core = require "furca.core"
local errors = require "furca.base.errors"
local gradebook = require "furca.course.gradebook"
local lines = require "furca.base.lines"
local record = require "furca.course.record"

local submissions = {}

-- This also ends a circle of links.
local MOST_DEPTH = 4

--- Nil unless the path is a folder that can be read, on the disk or among furca's examples.
---@param path string
---@return string[]?
local function names_in(path)
  local is_folder, names = pcall(lines.files, path)
  return is_folder and names or nil
end

--- A learning platform gives each student a folder, so this goes into the folders within. A pipe or a
--- device there could hang the run, and is passed over.
---@param path string
---@param depth integer
---@param found string[]
local function add_files(path, depth, found)
  local names = path ~= "-" and names_in(path)
  local exists, is_regular = core.exists(path)
  if names and depth < MOST_DEPTH then
    for _, name in ipairs(names) do
      add_files(record.path(path, name), depth + 1, found)
    end
  elseif depth == 0 or is_regular or not exists then
    found[#found + 1] = path
  else
    errors.notice("passed over %s, which is no file that can be read", path)
  end
end

--- Does the file hold the marks of an earlier run?
---@param path string
---@return boolean
local function is_table_of_marks(path)
  local file <close> = io.open(path, "rb")
  local start = file and file:read(200) or ""
  return start:find(gradebook.START, 1, true) ~= nil
end

--- Each path once. The output may be there already only as a table, and among them only as a table of marks.
---@param operands string[] files and folders
---@param output? string
---@return string[]
function submissions.find(operands, output)
  local found, paths, is_listed = {}, {}, {}
  for _, operand in ipairs(operands) do
    add_files(operand, 0, found)
  end
  for _, path in ipairs(found) do
    local is_output = output and output ~= "-" and core.overwrites(output, path)
    if is_output and not is_table_of_marks(path) then
      errors.fail("the output is the input, %s; write to another file", path)
    elseif not is_output and not is_listed[path] then
      is_listed[path] = true
      paths[#paths + 1] = path
    end
  end
  local _, is_file = core.exists(output or "")
  if is_file and not output:lower():find("%.csv$") and not is_table_of_marks(output) then
    errors.fail("%s is there already, and is no table; write to a file such as marks.csv", output)
  elseif not paths[1] then
    errors.fail("there is no file of answers in %s", table.concat(operands, ", "))
  end
  return paths
end

return submissions
