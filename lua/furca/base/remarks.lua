-- What reading a file has to tell: the core's notices, and the lines that were skipped.
local errors = require "furca.base.errors"
local text = require "furca.base.text"

local remarks = {}

--- All that the core has to tell of one kind. The list holds the first lines that it concerns.
---@class Notice
---@field [integer] integer
---@field kind string a name from src/base/notices.c, such as "links_dropped"
---@field unit? "rule"|"line" what is counted, if the message shows the count
---@field count integer
---@field message string with {count} and {detail} still to be filled in
---@field detail? string of the first occurrence

--- "line 3", "lines 3, 9 and 12", "lines 3, 9, 12 and others".
---@param lines integer[] the first ones
---@param count integer
---@return string
function remarks.name_lines(lines, count)
  local list = count > #lines and table.concat(lines, ", ") .. " and others" or text.list(lines)
  return (count == 1 and "line " or "lines ") .. list
end

--- The end of a summary.
---@param count integer
---@return string
function remarks.skipped_text(count)
  return count > 0 and (" %s skipped."):format(text.count(count, "bad line")) or ""
end

--- A sentence for a summary, after a blank, if the output lacks some of the rules.
---@param count? integer
---@return string
function remarks.unwritten_text(count)
  return (count or 0) > 0 and (" The file lacks %s."):format(text.count(count, "rule")) or ""
end

--- Passes on what the core has to say about a file.
---@param said { notices?: Notice[], bad_lines: string[] }
---@param file? string
function remarks.tell(said, file)
  for _, diagnostic in ipairs(said.bad_lines) do
    errors.notice("skipped %s", diagnostic)
  end
  for _, notice in ipairs(said.notices or {}) do
    local message = notice.message:gsub("{(%a+)}", {
      count = notice.unit and text.count(notice.count, notice.unit),
      detail = notice.detail or "",
    })
    if notice.unit and notice.count > 1 and notice[1] then
      message = ("%s (%s)"):format(message, remarks.name_lines(notice, notice.count))
      notice[1] = nil
    end
    local place = file and (notice[1] and ("%s:%d: "):format(file, notice[1]) or file .. ": ")
    errors.notice("%s%s", place or "", message)
  end
end

return remarks
