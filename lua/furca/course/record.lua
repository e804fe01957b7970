-- The file exercises.json, from which `mark` knows each sheet. It holds the tasks themselves and not
-- only their seed, so a later furca that draws other tasks still marks these.
local core = require "furca.core"
local errors = require "furca.base.errors"
local json = require "furca.base.json"
local json_reader = require "furca.base.json_reader"
local lines = require "furca.base.lines"
local text = require "furca.base.text"

---@class furca.Record
---@field title string
---@field seed integer
---@field rank integer
---@field sheets furca.Sheet[]

local record = {}

local FORMAT, VERSION = "furca exercises", 1

record.NAME = "exercises.json"

---@param folder string
---@param name string
---@return string
function record.path(folder, name)
  return folder:gsub("/+$", "") .. "/" .. name
end

--- One line for each sheet.
---@param class furca.Record
---@return string
function record.text(class)
  local head = json.encode {
    format = FORMAT,
    version = VERSION,
    title = class.title,
    seed = class.seed,
    rank = class.rank,
  }
  local sheets = table.concat(text.map(class.sheets, json.encode), ",\n")
  return ('%s, "sheets": [\n%s\n]}\n'):format(head:sub(1, -2), sheets)
end

---@param sheet any
---@param number integer
---@param first table the first sheet, whose kinds all must have
local function check_sheet(sheet, number, first)
  local what = "sheet " .. number
  errors.expect(errors.expect(sheet, "table", what).code, "string", "the code of " .. what)
  errors.expect(sheet.exercises, "table", "the exercises of " .. what)
  if sheet.number ~= number or not sheet.exercises[1] or #sheet.exercises ~= #first.exercises then
    errors.fail("%s has another number, or other exercises than the first", what)
  end
  for n = 1, #sheet.exercises do
    local assigned = errors.expect(sheet.exercises[n], "table", "an exercise of " .. what)
    errors.expect(assigned.kind, "string", "a kind of " .. what)
    errors.expect(assigned.task, "table", "a task of " .. what)
  end
end

---@param content string
---@return furca.Record
local function parse(content)
  local class = json_reader.read(content)
  if type(class) ~= "table" or class.format ~= FORMAT then
    errors.fail("this is not the record that `exercises` writes")
  elseif errors.expect(class.version, "number", "the version") ~= VERSION then
    errors.fail("this record has the version %s, and this furca reads %d", class.version, VERSION)
  end
  local sheets = errors.expect(class.sheets, "table", "the list of sheets")
  for number = 1, math.max(#sheets, 1) do
    check_sheet(sheets[number], number, sheets[1])
  end
  return class
end

--- Nil if the folder has no record.
---@param folder string
---@return furca.Record?
function record.read(folder)
  local path = record.path(folder, record.NAME)
  if not core.exists(path) and not core.source(path) then
    return nil
  end
  local is_read, class = errors.attempt(parse, table.concat(lines.all(path), "\n"))
  if not is_read then
    errors.fail("%s: %s", path, class)
  end
  return class
end

return record
