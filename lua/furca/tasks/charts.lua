-- The cells of a CKY chart, and reading a chart that a student has typed. A cell is named by the
-- positions around its words, so 0-1 has the first word. The nonterminals are S, A, B and C.
local charts = {}

---@param from integer
---@param to integer
---@return string
function charts.cell_name(from, to)
  return from .. "-" .. to
end

--- The cells in the order in which CKY fills them.
---@param length integer
---@return { name: string, from: integer, to: integer }[]
function charts.cells(length)
  local cells = {}
  for width = 1, length do
    for from = 0, length - width do
      cells[#cells + 1] =
        { name = charts.cell_name(from, from + width), from = from, to = from + width }
    end
  end
  return cells
end

--- The entries of one line. The nonterminals follow their cell, or come before it as in A[0,2].
---@param line string
---@return { from: integer, to: integer, names: string }[]?
local function read_line(line)
  local cells, between, rest = {}, {}, 1
  for at, from, to, after in line:gmatch("()%f[%d](%d%d?)[][%s,;./to-]+(%d%d?)%f[%D]()") do
    cells[#cells + 1] = { from = tonumber(from), to = tonumber(to) }
    between[#cells] = line:sub(rest, at - 1)
    rest = after
  end
  between[#cells + 1] = line:sub(rest)
  local last = between[#cells + 1]
  local names_come_first = cells[1]
    and not last:find("[%a:=]")
    and between[1]:find("%f[%a][SABC]+%f[%A]")
  local shared = names_come_first and between[1]
  for n, cell in ipairs(cells) do
    if between[n]:find("%a") and names_come_first then
      shared = between[n]
    end
    cell.names = shared or between[n + 1]
    if not shared and n < #cells then
      cell.names = cell.names:gsub("%a+[[(]$", "") -- the chart's name before the next cell
    end
  end
  return not table.concat(between):find("%d") and cells[1] and cells or nil
end

--- The nonterminals in a text such as "A, B", "{A,B}", "AB" or "empty". Nil if it has other words.
---@param names string
---@return string[]?
local function read_names(names)
  local found = {}
  for word in names:upper():gmatch("%a+") do
    if word:find("^[SABC]+$") or #word == 1 and word ~= "X" then
      for name in word:gmatch(".") do
        found[#found + 1] = name
      end
    elseif not (" EMPTY EMPTYSET NONE NOTHING AND X "):find(" " .. word .. " ") then
      return nil
    end
  end
  return found
end

--- An answer that has a cell such as 1-1 and no position 0 counts the words, from 1 on.
---@param answer string
---@param length integer
---@return furca.CkyChart? chart
---@return string? cause
function charts.read(answer, length)
  local entries, counts_words, has_zero = {}, false, false
  for line in answer:gmatch("[^\n]+") do
    local cells = read_line(line)
    local is_heading = line:find("^%W*%a%a+ %d+%W*$")
      or not line:find("%d") and not read_names(line)
    if not cells and line:find("%w") and not is_heading then
      return nil, ('"%s" is not a cell and its nonterminals, as in 0-2: A B.'):format(line)
    end
    for _, cell in ipairs(cells or {}) do
      cell.names = read_names(cell.names)
      if not cell.names then
        return nil, ('"%s" has more than a cell and its nonterminals.'):format(line)
      end
      counts_words, has_zero = counts_words or cell.from == cell.to, has_zero or cell.from == 0
      entries[#entries + 1] = cell
    end
  end
  local chart = {}
  for _, cell in ipairs(charts.cells(length)) do
    chart[cell.name] = {}
  end
  for _, cell in ipairs(entries) do
    local from = counts_words and not has_zero and cell.from - 1 or cell.from
    local found = chart[charts.cell_name(from, cell.to)]
    if not found and cell.names[1] then
      return nil, ("The chart has no cell %s."):format(charts.cell_name(cell.from, cell.to))
    end
    for _, name in ipairs(cell.names) do
      found[name] = true
    end
  end
  return entries[1] and chart, "This has no cell with its nonterminals, as in 0-2: A B."
end

return charts
