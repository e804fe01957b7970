-- Tables as CSV (RFC 4180), for a spreadsheet. A text stays text there: it is not run as a formula,
-- and does not turn into a number or a date.
local core = require "furca.core"
local text = require "furca.base.text"

local csv = {}

local FORMULA_STARTS = { "=", "+", "-", "@", "＝", "＋", "－", "＠" }

-- With digits, these letters make a number, a time or a date.
local LETTERS_OF_VALUES = { [""] = true, e = true, am = true, pm = true, sept = true }
local MONTHS =
  "january february march april may june july august september october november december"
for month in MONTHS:gmatch("%a+") do
  LETTERS_OF_VALUES[month], LETTERS_OF_VALUES[month:sub(1, 3)] = true, true
end

---@param cell string
---@return boolean
local function starts_a_formula(cell)
  local start = cell:match('^[%s"]*(.*)')
  for _, sign in ipairs(FORMULA_STARTS) do
    if start:sub(1, #sign) == sign then
      return true
    end
  end
  return false
end

--- As 007, 1-2, (12), 1e5, 3 May and TRUE do.
---@param cell string
---@return boolean
local function looks_like_a_value(cell)
  local letters = cell:lower():gsub("[%d%s%p]", "")
  if cell:find("%d") then
    return LETTERS_OF_VALUES[letters] ~= nil
  end
  return letters == "true" or letters == "false"
end

--- An apostrophe marks a text that would be taken for something else, or that starts with one itself.
--- Where cells are split at semicolons, what follows a semicolon starts a cell too.
---@param plain string
---@return string
local function text_cell(plain)
  local cell = core.escaped((plain:gsub("%s*[\t\n\r]%s*", " ")))
  if starts_a_formula(cell) or looks_like_a_value(cell) or cell:find("^'") then
    cell = "'" .. cell
  end
  cell = cell:gsub(";([^;]*)", function(rest)
    return starts_a_formula(rest) and ";'" .. rest or nil
  end)
  return cell:find('[",;]') and '"' .. cell:gsub('"', '""') .. '"' or cell
end

--- A line for each row, without the last line's end.
---@param rows (string|integer)[][]
---@return string
function csv.of(rows)
  local lines = text.map(rows, function(row)
    local cells = text.map(row, function(cell)
      return type(cell) == "number" and tostring(cell) or text_cell(cell)
    end)
    return table.concat(cells, ",")
  end)
  return table.concat(lines, "\n")
end

--- Excel takes a file for UTF-8 only if it starts with a byte-order mark. ASCII needs none.
---@param path string
---@param content string
function csv.save(path, content)
  core.write(path, (content:find("[\128-\255]") and "\u{FEFF}" or "") .. content .. "\n")
end

return csv
