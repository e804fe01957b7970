-- Fitting finished text into a terminal's width, without breaking a word.
--
-- A table or a diagram that is too wide is cut into panels of whole columns, one below the other,
-- and each repeats the first column. Any other line is folded at its blanks, and goes on under the
-- start of its last cell. A term that is longer than a line is folded after a comma or a bracket.
-- A single word that is longer than a line, such as a path, stays whole.
local core = require "furca.core"

local folding = {}

local LEAST_ROOM = 20 -- for text that goes on under its cell
local WIDEST_CELL = 24 -- of a table that is cut into panels; a wider cell holds prose or a rule
local CELL_MARGIN = 5 -- a line that is indented this far belongs to a column of a table
local TAB = 8
local BRACKET_PENALTY = 6 -- a line may end this much sooner, to be folded outside a pair of brackets
-- stylua: ignore
local BRACKETS = {
  ["("] = 1, ["["] = 1, ["{"] = 1, ["⟨"] = 1, [")"] = -1, ["]"] = -1, ["}"] = -1, ["⟩"] = -1,
}

--- A line, by the columns of the screen. The second column of a wide character is "".
---@class furca.Row
---@field [integer] string
---@field styles table<integer, string> the colour code in force at each column

---@class furca.Range
---@field first integer
---@field last integer

--- The columns of a line that is ready for the terminal. Its colour codes take none.
---@param line string
---@return integer
function folding.width(line)
  return core.width((line:gsub("\27%[[%d;]*m", "")))
end

---@param line string
---@return integer
local function width_of(line)
  if line:find("\t") then
    return math.huge -- only its row can tell
  end
  return folding.width(line)
end

---@param line string
---@param style? string the colour code in force at its start
---@return furca.Row
---@return string? style at its end
local function row_of(line, style)
  local row, at, latest = { styles = {} }, 1, 0
  while at <= #line do
    local code = line:match("^\27%[[%d;]*m", at)
    local character = code or line:match("^.[\128-\191]*", at)
    if code then
      style = code ~= "\27[0m" and code or nil
    elseif character == "\t" then
      for _ = 1, TAB - #row % TAB do
        row[#row + 1] = " "
      end
    elseif core.width(character) == 0 and latest > 0 then
      row[latest] = row[latest] .. character
    else
      latest = #row + 1
      row[latest], row.styles[latest] = character, style
      if core.width(character) == 2 then
        row[latest + 1], row.styles[latest + 1] = "", style
      end
    end
    at = at + #character
  end
  return row, style
end

--- Some columns of a row as text, which sets and resets its own colours.
---@param row furca.Row
---@param first integer
---@param last integer
---@return string
local function slice(row, first, last)
  local pieces, style = {}, nil
  for column = first, last do
    if row.styles[column] ~= style then
      pieces[#pieces + 1] = (style and "\27[0m" or "") .. (row.styles[column] or "")
      style = row.styles[column]
    end
    pieces[#pieces + 1] = row[column] or " "
  end
  return table.concat(pieces) .. (style and "\27[0m" or "")
end

--- The stretches of text that at least `gap` blank columns part, in all of the rows.
---@param rows furca.Row[]
---@param gap number
---@return furca.Range[]
local function ranges_of(rows, gap)
  local filled, width, ranges = {}, 0, {}
  for _, row in ipairs(rows) do
    width = math.max(width, #row)
    for column, character in ipairs(row) do
      filled[column] = filled[column] or character ~= " "
    end
  end
  for column = 1, width do
    local latest = ranges[#ranges]
    if filled[column] and latest and column - latest.last <= gap then
      latest.last = column
    elseif filled[column] then
      ranges[#ranges + 1] = { first = column, last = column }
    end
  end
  return ranges
end

---@param range furca.Range
---@return integer
local function size(range)
  return range.last - range.first + 1
end

--- The columns after which a row may be folded, each with what speaks against that. A fold inside
--- brackets is worse than one outside. A term is only folded if it is longer than `room`.
---@param row furca.Row
---@param room integer
---@return table<integer, integer> penalties in columns
local function breaks_of(row, room)
  local penalties, depth = {}, 0
  for _, word in ipairs(ranges_of({ row }, 1)) do
    for column = word.first, word.last do
      depth = math.max(depth + (BRACKETS[row[column]] or 0), 0)
      if column == word.last or size(word) > room and row[column] == "," then
        penalties[column] = depth * BRACKET_PENALTY
      elseif size(word) > room and BRACKETS[row[column]] == 1 then
        penalties[column] = (depth + 1) * BRACKET_PENALTY -- it parts a symbol from its arguments
      end
    end
  end
  return penalties
end

--- The best break for a line that starts at `first`. If none is within `room`, it is the next one.
---@param penalties table<integer, integer>
---@param first integer
---@param room integer
---@return integer
local function best_break(penalties, first, room)
  local best
  for column = first + room - 1, first, -1 do
    if best and column < first + room // 2 then
      break
    elseif
      penalties[column] and (not best or column - penalties[column] > best - penalties[best])
    then
      best = column
    end
  end
  best = best or first + room
  while not penalties[best] do
    best = best + 1
  end
  return best
end

--- Where the later lines of a folded row start, and a column before which it must be folded.
---@param row furca.Row
---@param width integer
---@return integer indent
---@return integer? column
local function hanging_of(row, width)
  local cells = ranges_of({ row }, 2)
  local margin, last = cells[1].first - 1, cells[#cells]
  local is_prose = margin == 0 and not cells[2] and row[last.last]:find("^[.:?!]")
  if is_prose then
    return 0
  elseif not cells[2] then
    return math.min(margin < CELL_MARGIN and margin + 2 or margin, width // 2)
  elseif width - last.first + 1 >= LEAST_ROOM then
    return last.first - 1
  end
  return math.min(margin + 4, width // 2), last.first
end

--- One line of a folded row: the row's columns `first` to `last`, after `indent` blanks.
---@class furca.Fold: furca.Range
---@field indent integer

---@param row furca.Row
---@param width integer
---@return furca.Fold[]
local function folds_of(row, width)
  local folds, hanging, forced = {}, hanging_of(row, width)
  local penalties, whole = breaks_of(row, width - hanging), ranges_of({ row }, math.huge)[1]
  local first, indent = whole.first, math.min(whole.first - 1, width // 2)
  while first <= whole.last do
    local last = whole.last
    if forced and first < forced and indent + forced - first <= width then
      last = forced - 1
      while row[last] == " " do
        last = last - 1
      end
    elseif indent + last - first >= width then
      last = best_break(penalties, first, width - indent)
    end
    indent = math.max(math.min(indent, width - (last - first + 1)), 0)
    folds[#folds + 1] = { first = first, last = last, indent = indent }
    first, indent = last + 1, hanging
    while row[first] == " " do
      first = first + 1
    end
  end
  return folds
end

--- Adds a row's lines. An error's caret goes under the line that has its column.
---@param lines string[]
---@param row furca.Row
---@param width integer
---@param caret? integer
local function add_folded(lines, row, width, caret)
  local folds = folds_of(row, width)
  for n, fold in ipairs(folds) do
    lines[#lines + 1] = (" "):rep(fold.indent) .. slice(row, fold.first, fold.last)
    if caret and (n == #folds or caret < folds[n + 1].first) then
      lines[#lines + 1] = (" "):rep(math.min(fold.indent + caret - fold.first, width - 1)) .. "^"
      caret = nil
    end
  end
end

--- The columns of a table of short cells, or nothing if the rows are no such table.
---@param rows furca.Row[]
---@param width integer
---@return furca.Range[]?
local function table_columns(rows, width)
  local columns = ranges_of(rows, 2)
  if #columns < 3 then
    return nil
  end
  for n = 2, #columns do
    local cells = 0
    for _, row in ipairs(rows) do
      if slice(row, columns[n].first, columns[n].last):find("%S") then
        cells = cells + 1
      end
    end
    if cells < 2 or size(columns[n]) > math.min(WIDEST_CELL, width - columns[1].last - 2) then
      return nil
    end
  end
  return columns
end

--- The same for a diagram: its labels, and then stretches that can be parted without cutting a word.
---@param rows furca.Row[]
---@param width integer
---@return furca.Range[]?
local function diagram_columns(rows, width)
  local cells, tied, is_drawn = ranges_of(rows, 2), {}, false
  local function is_line(character)
    local code = utf8.len(character) == 1 and utf8.codepoint(character) or 0
    return code >= 0x2500 and code <= 0x259F -- the box-drawing and block characters
  end
  local function is_letter(character)
    return character and character ~= " " and not is_line(character)
  end
  for _, row in ipairs(rows) do
    for column, character in ipairs(row) do
      is_drawn = is_drawn or is_line(character)
      tied[column] = tied[column] or is_letter(character) and is_letter(row[column + 1])
    end
  end
  if not is_drawn or #rows < 2 or #cells < 2 or cells[1].last > width // 2 then
    return nil
  end
  local columns, first = { cells[1] }, cells[2].first
  for column = first, cells[#cells].last do
    if not tied[column] then
      columns[#columns + 1] = { first = first, last = column }
      first = column + 1
      if size(columns[#columns]) > width - cells[1].last - 2 then
        return nil
      end
    end
  end
  return columns
end

---@param lines string[]
---@param rows furca.Row[]
---@param columns furca.Range[]
---@param width integer
local function add_panels(lines, rows, columns, width)
  local labels, from = columns[1].last, 2
  while columns[from] do
    local to = from
    while columns[to + 1] and labels + 2 + columns[to + 1].last - columns[from].first < width do
      to = to + 1
    end
    if from > 2 then
      lines[#lines + 1] = ""
    end
    for _, row in ipairs(rows) do
      local cells = slice(row, columns[from].first, columns[to].last)
      if cells:find("%S") or from == 2 then
        lines[#lines + 1] = (slice(row, 1, labels) .. "  " .. cells):match("^.*%S")
      end
    end
    from = to + 1
  end
end

--- The column of the caret, if the line is the one by which an error points at its place.
---@param line? string
---@return integer?
local function caret_in(line)
  return line and line:match("^ *()%^$")
end

--- Adds lines that belong together, of which some may be too wide.
---@param lines string[]
---@param group string[]
---@param width integer
local function add_group(lines, group, width)
  local rows, style, widest = {}, nil, 0
  for n, line in ipairs(group) do
    rows[n], style = row_of(line, style)
    widest = math.max(widest, #rows[n])
  end
  local columns = widest > width
    and not caret_in(group[#group])
    and (table_columns(rows, width) or diagram_columns(rows, width))
  if columns then
    return add_panels(lines, rows, columns, width)
  end
  local n = 1
  while rows[n] do
    local caret = caret_in(group[n + 1])
    if math.max(#rows[n], caret or 0) <= width or not ranges_of({ rows[n] }, 1)[1] then
      lines[#lines + 1] = slice(rows[n], 1, math.min(#rows[n], width))
    else
      add_folded(lines, rows[n], width, caret)
      n = caret and n + 1 or n
    end
    n = n + 1
  end
end

--- Could the line be a row of a table or of a diagram?
---@param line string
---@return boolean
local function is_laid_out(line)
  local margin, rest = line:gsub("\27%[[%d;]*m", ""):match("^( *)(.*)")
  return #margin >= CELL_MARGIN or rest:find("%S  +%S") ~= nil
end

--- The text with no line wider than `width`. Lines that fit stay as they are, unless their table is cut.
---@param block string
---@param width integer
---@return string
function folding.fit(block, width)
  local lines, group, overflows = {}, {}, false
  local function close_group()
    if overflows then
      add_group(lines, group, width)
    else
      table.move(group, 1, #group, #lines + 1, lines)
    end
    group, overflows = {}, false
  end
  for line in (block .. "\n"):gmatch("(.-)\n") do
    if group[1] and not caret_in(line) and is_laid_out(line) ~= is_laid_out(group[#group]) then
      close_group()
    end
    group[#group + 1] = line
    overflows = overflows or width_of(line) > width
  end
  close_group()
  return table.concat(lines, "\n")
end

return folding
