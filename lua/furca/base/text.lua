-- Putting numbers, lists and tables into words and columns.
local core = require "furca.core"
local folding = require "furca.base.folding"
local screen = require "furca.base.screen"

local text = {}

--- 1234567 as "1,234,567". A count may also be a string of digits, or math.huge.
---@param count furca.Count
---@return string
function text.number(count)
  if count == math.huge then
    return "infinitely many"
  end
  return (tostring(count):reverse():gsub("%d%d%d", "%0,"):reverse():gsub("^,", ""))
end

--- "1 rule", "2,000 rules".
---@param count furca.Count
---@param noun string
---@param plural? string
---@return string
function text.count(count, noun, plural)
  return text.number(count) .. " " .. (count == 1 and noun or plural or noun .. "s")
end

--- "a, b and c"; past `most`, "a, b and 7 more".
---@param items (string|integer)[]
---@param most? integer
---@return string
function text.list(items, most)
  local shown = table.move(items, 1, math.min(#items, most or #items), 1, {})
  local last = #shown < #items and text.number(#items - #shown) .. " more" or table.remove(shown)
  return #shown > 0 and table.concat(shown, ", ") .. " and " .. last or tostring(last or "")
end

---@generic T, U
---@param items T[]
---@param fn fun(item: T, index: integer): U
---@return U[]
function text.map(items, fn)
  local results = {}
  for i, item in ipairs(items) do
    results[i] = fn(item, i)
  end
  return results
end

--- The columns that text takes where it is going. Colour codes take none, and on a terminal an escape
--- takes its own.
---@param line string
---@return integer
function text.width(line)
  if core.escaped(line) ~= line and screen.folds() then
    line = screen.harmless(line)
  end
  return folding.width(line)
end

---@param cell string
---@param width integer
---@param right? boolean align to the right
---@return string
function text.pad(cell, width, right)
  local blanks = (" "):rep(width - text.width(cell))
  return right and blanks .. cell or cell .. blanks
end

--- Lines whose cells stand in columns. A row's last cell may have several lines.
---@param rows string[][]
---@param layout? { indent?: string, gap?: string, align?: string } `align` has l or r for each column
---@return string
function text.columns(rows, layout)
  layout = layout or {}
  local widths, align = {}, layout.align or ""
  for _, row in ipairs(rows) do
    for column, cell in ipairs(row) do
      if column < #row or align:sub(column, column) == "r" then
        widths[column] = math.max(widths[column] or 0, text.width(cell))
      end
    end
  end
  local lines = text.map(rows, function(row)
    local cells = text.map(row, function(cell, column)
      return text.pad(cell, widths[column] or 0, align:sub(column, column) == "r")
    end)
    local last = table.remove(cells) or ""
    cells[#cells + 1] = ""
    local before = (layout.indent or "") .. table.concat(cells, layout.gap or "  ")
    if last:find("\n") then
      last = last:gsub("\n", "\n" .. (" "):rep(text.width(before)))
    end
    return ((before .. last):gsub(" +$", ""))
  end)
  return table.concat(lines, "\n")
end

---@param block string
---@param indent string
---@return string
function text.indent(block, indent)
  return (block:gsub("[^\n]+", function(line)
    return indent .. line
  end))
end

--- Breaks a paragraph into lines of at most `width` columns.
---@param paragraph string
---@param width integer
---@return string
function text.wrap(paragraph, width)
  local lines, line = {}, nil
  for word in paragraph:gmatch("%S+") do
    if line and text.width(line) + 1 + text.width(word) > width then
      lines[#lines + 1] = line
      line = nil
    end
    line = line and line .. " " .. word or word
  end
  lines[#lines + 1] = line
  return table.concat(lines, "\n")
end

--- Items in indented lines of the screen's width, with a sign after them if there are more.
---@param items string[]
---@param more? boolean
---@return string
function text.flow(items, more)
  local lines = {}
  for n = 1, #items + (more and 1 or 0) do
    local item, last = items[n] or screen.own("…"), lines[#lines]
    local fits = last and text.width(last) + 4 + text.width(item) <= screen.columns()
    lines[fits and #lines or #lines + 1] = fits and last .. "    " .. item or "  " .. item
  end
  return table.concat(lines, "\n")
end

---@param block string
---@return fun(): string?
function text.lines(block)
  return (block .. "\n"):gmatch("(.-)\n")
end

--- All that an iterator of lines gives, as one text.
---@param lines fun(): string?
---@return string
function text.gather(lines)
  local all = {}
  for line in lines do
    all[#all + 1] = line
  end
  return table.concat(all, "\n")
end

--- A new table with the fields of both; the second's prevail.
---@param base table
---@param extra? table
---@return table
function text.merge(base, extra)
  local merged = {}
  for _, source in ipairs { base, extra } do
    for key, value in pairs(source) do
      merged[key] = value
    end
  end
  return merged
end

--- A table's keys: numbers first, then the others by their text.
---@param map table
---@return any[]
function text.sorted_keys(map)
  local keys = {}
  for key in next, map do
    keys[#keys + 1] = key
  end
  table.sort(keys, function(a, b)
    if (type(a) == "number") ~= (type(b) == "number") then
      return type(a) == "number"
    end
    return type(a) == "number" and a < b or type(a) ~= "number" and tostring(a) < tostring(b)
  end)
  return keys
end

return text
