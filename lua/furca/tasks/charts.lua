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

--- A cell as it was typed.
---@class furca.TypedCell
---@field from integer
---@field to integer
---@field text string that has its nonterminals

local WORDS_FOR_EMPTY = { EMPTY = true, EMPTYSET = true, NONE = true, NOTHING = true }

--- The cells of one line. The nonterminals follow their cells, or come before them as in A[0,2].
---@param line string
---@return furca.TypedCell[]?
local function cells_in(line)
  local cells, between, rest = {}, {}, 1
  for at, from, to, after in line:gmatch("()%f[%d](%d%d?)[][%s,;./to-]+(%d%d?)%f[%D]()") do
    cells[#cells + 1] = { from = tonumber(from), to = tonumber(to) }
    between[#cells] = line:sub(rest, at - 1)
    rest = after
  end
  between[#cells + 1] = line:sub(rest)
  if not cells[1] or table.concat(between):find("%d") then
    return nil
  end
  if between[1]:find("%f[%a][SABC]+%f[%A]") and not between[#between]:find("[%a:=]") then
    for n, cell in ipairs(cells) do
      cell.text = between[n]:find("%a") and between[n] or cells[n - 1].text
    end
    return cells
  end
  for n = #cells, 1, -1 do
    local is_listed_with_next = n < #cells and between[n + 1]:gsub("and", ""):find("^[][(),%s]*$")
    local after = n < #cells and between[n + 1]:gsub("%a+[[(]$", "") or between[n + 1] -- the chart's name
    cells[n].text = is_listed_with_next and cells[n + 1].text or after
  end
  return not between[1]:find("%a.*%s") and cells or nil
end

--- Does a remark in brackets give words, or the pairs from which an entry came? "(A)" may be an entry.
---@param remark string
---@return boolean
local function is_working(remark)
  for part in remark:gsub("%d", ""):gmatch("[^,;]+") do
    if select(2, part:gsub("%f[%a][SABC]%f[%A]", "")) == 1 and not part:find("->", 1, true) then
      return false
    end
  end
  return true
end

--- The nonterminals in a text such as "A, B", "{A,B}", "AB" or "empty". Nil if it has anything else.
---@param typed string
---@param has_capitals boolean the answer has some, so a small letter is a word
---@return string[]?
local function names_in(typed, has_capitals)
  local bare = typed:gsub("%f[%a][Nn]/[Aa]%f[%A]", "none"):gsub("%f[%a]and%f[%A]", "")
  bare = bare:gsub("^([])%s]*)%->", "%1"):gsub("^%W*[xX]%W*$", "none")
  if bare:gsub("%b()", ""):find("%u") or has_capitals and not bare:find("%u") then
    bare = bare:gsub("%b()", function(remark)
      return is_working(remark) and "" or ">"
    end)
  end
  local is_empty_with_working = bare:find("^[])%s:=]*[^][%w%s:=(){},;]+%s*[[(].*%u")
  if bare:find("[<>]") or bare:find("%a.*[[(:=-].*%a") or is_empty_with_working then
    return nil
  end
  local names = {}
  for word in bare:gmatch("%a+") do
    if not WORDS_FOR_EMPTY[word:upper()] then
      if has_capitals and word:find("%l") or #word > 1 and not word:upper():find("^[SABC]+$") then
        return nil
      end
      for name in word:upper():gmatch(".") do
        names[#names + 1] = name
      end
    end
  end
  return names
end

--- Is the line a heading, the sentence, or the remark that the sentence is accepted?
---@param line string
---@param length integer
---@return boolean
local function is_remark(line, length)
  local without_top_cell = line:gsub("%f[%d]0%D%D?%D?%D?" .. length .. "%f[%D]", "")
  local words = select(2, line:gsub("%l%l+", ""))
  if line:find("[:=][%s{]*S%W*$") or line:find("^%W*[Ff]inal%f[%A]") or line:find("[Cc]orrect") then
    return false -- it fills a cell, or takes back what stands above
  end
  return not line:find("%w")
    or line:find("^%W*%a%a+ %d+%W*$") ~= nil
    or not line:find("[%d%u]") and not line:find("%l%l")
    or not line:find("%d") and words > 0 and not line:find("%f[%a][ABC]%f[%A]")
    or not without_top_cell:find("%d") and words > 2 and not line:find("%f[%a][ABC]%f[%A]")
end

--- The lines without their comments. Nonterminals below a cell's name are put beside it, and X12 is
--- the cell 1-2.
---@param answer string
---@return string[]
local function lines_of(answer)
  local lines = {}
  local bare = answer:gsub("#[^\n]*", ""):gsub("(%d[])]?:) *\n *([%u, {}]+)%f[\n\0]", "%1 %2")
  for line in bare:gmatch("[^\n]+") do
    lines[#lines + 1] = line
      :gsub("^%s*%d+[.)]%s+(%D*%d+%D+%d)", "%1")
      :gsub("^%s*[Cc]ell%s", "")
      :gsub("%f[%w]%a(%d)(%d)( ?[=:])", "%1-%2%3")
  end
  return lines
end

--- An answer that has a cell such as 1-1 and no position 0 counts the words, from 1 on.
---@param answer string
---@param length integer
---@return furca.CkyChart? chart
---@return string? cause
function charts.read(answer, length)
  local typed, counts_words, has_zero = {}, false, false
  local has_capitals = answer:find("%f[%a][SABC]+%f[%A]") ~= nil
  for _, line in ipairs(lines_of(answer)) do
    local cells = is_remark(line, length) and {} or cells_in(line)
    if not cells then
      return nil, ('"%s" is not a cell and its nonterminals, as in 0-2: A B.'):format(line)
    end
    for _, cell in ipairs(cells) do
      cell.names = names_in(cell.text, has_capitals)
      if not cell.names then
        return nil, ('"%s" has more than a cell and its nonterminals.'):format(line)
      end
      counts_words, has_zero = counts_words or cell.from == cell.to, has_zero or cell.from == 0
      typed[#typed + 1] = cell
    end
  end
  local chart, is_said_empty = {}, {}
  for _, cell in ipairs(charts.cells(length)) do
    chart[cell.name] = {}
  end
  for _, cell in ipairs(typed) do
    local name =
      charts.cell_name(counts_words and not has_zero and cell.from - 1 or cell.from, cell.to)
    if not chart[name] and cell.names[1] then
      return nil, ("The chart has no cell %s."):format(charts.cell_name(cell.from, cell.to))
    end
    for _, nonterminal in ipairs(cell.names) do
      chart[name][nonterminal] = true
    end
    is_said_empty[name] = is_said_empty[name]
      or not cell.names[1] and cell.text:find("[^][()%s:;,=]")
    if is_said_empty[name] and chart[name] and next(chart[name]) then
      return nil,
        ("The cell %s is given twice, once as empty."):format(charts.cell_name(cell.from, cell.to))
    end
  end
  return typed[1] and chart, "This has no cell with its nonterminals, as in 0-2: A B."
end

return charts
