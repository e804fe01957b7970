-- Fill the CKY chart of a sentence of `rank` words.
local charts = require "furca.tasks.charts"
local furca = require "furca"
local orders = require "furca.tasks.orders"
local text = require "furca.base.text"

---@class furca.CkyTask
---@field rules string[][] each is a left side, and then a word or two nonterminals
---@field words string[]

--- For each cell, its nonterminals. In a filled chart, each has the rule and the split that give it.
---@alias furca.CkyChart table<string, table<string, { rule: string[], split?: integer }|true>>

local NAMES = { "S", "A", "B", "C" }
local BINARY_RULES = 6

---@param task furca.CkyTask
---@return furca.CkyChart
local function chart_of(task)
  local chart, by_ends = {}, {}
  for from = 0, #task.words do
    by_ends[from] = {}
  end
  for _, cell in ipairs(charts.cells(#task.words)) do
    local found = {}
    for _, rule in ipairs(task.rules) do
      if cell.to == cell.from + 1 and rule[2] == task.words[cell.to] then
        found[rule[1]] = { rule = rule }
      end
      for split = cell.from + 1, cell.to - 1 do
        if by_ends[cell.from][split][rule[2]] and by_ends[split][cell.to][rule[3]] then
          found[rule[1]] = found[rule[1]] or { rule = rule, split = split }
        end
      end
    end
    chart[cell.name], by_ends[cell.from][cell.to] = found, found
  end
  return chart
end

--- The cells that are not empty, and their entries.
---@param chart furca.CkyChart
---@return integer cells
---@return integer entries
local function count(chart)
  local cells, entries = 0, 0
  for _, found in pairs(chart) do
    cells = cells + (next(found) and 1 or 0)
    for _ in pairs(found) do
      entries = entries + 1
    end
  end
  return cells, entries
end

--- Six different binary rules, a rule for the word a, and two for b. Nil if a nonterminal has no
--- rule, or is no child and not S.
---@param random function
---@param a string
---@param b string
---@return string[][]?
local function random_rules(random, a, b)
  local rules, is_listed, is_child = {}, {}, { S = true }
  while #rules < BINARY_RULES do
    local rule = { NAMES[#rules + 1] or NAMES[random(4)], NAMES[random(4)], NAMES[random(4)] }
    if not is_listed[table.concat(rule)] then
      is_listed[table.concat(rule)] = true
      is_child[rule[2]], is_child[rule[3]] = true, true
      rules[#rules + 1] = rule
    end
  end
  for n, name in ipairs(orders.shuffled(random, { "A", "B", "C" })) do
    rules[#rules + 1] = { name, n == 1 and a or b }
  end
  return #text.sorted_keys(is_child) == #NAMES and rules or nil
end

--- A line for each nonterminal.
---@param task furca.CkyTask
---@return string[]
local function grammar_lines(task)
  return text.map(NAMES, function(name)
    local alternatives = {}
    for _, rule in ipairs(task.rules) do
      if rule[1] == name then
        alternatives[#alternatives + 1] = table.concat(rule, " ", 2)
      end
    end
    return name .. " -> " .. table.concat(alternatives, " | ")
  end)
end

--- The empty chart, with a row for each first position and a column for each last one.
---@param words string[]
---@return (string|false)[][]
local function empty_rows(words)
  local rows = { { "", table.unpack(words) }, { "from \\ to" } }
  for to = 1, #words do
    rows[2][to + 1] = tostring(to)
  end
  for from = 0, #words - 1 do
    local row = { tostring(from) }
    for to = 1, #words do
      row[to + 1] = to > from and ""
    end
    rows[#rows + 1] = row
  end
  return rows
end

--- What is wrong with one cell, if anything.
---@param task furca.CkyTask
---@param cell { name: string, from: integer, to: integer }
---@param wanted table
---@param given table
---@return string?
local function fault_of(task, cell, wanted, given)
  for _, name in ipairs(text.sorted_keys(text.merge(wanted, given))) do
    local step = wanted[name]
    if not step then
      local words = table.concat(task.words, " ", cell.from + 1, cell.to)
      return ('%s is not in %s, since it does not derive "%s".'):format(name, cell.name, words)
    elseif not given[name] then
      local fault = ("%s lacks %s, by %s -> %s"):format(
        cell.name,
        name,
        name,
        table.concat(step.rule, " ", 2)
      )
      if step.split then
        local left, right =
          charts.cell_name(cell.from, step.split), charts.cell_name(step.split, cell.to)
        fault = ("%s with %s in %s and %s in %s"):format(
          fault,
          step.rule[2],
          left,
          step.rule[3],
          right
        )
      end
      return "The cell " .. fault .. "."
    end
  end
  return nil
end

return furca.exercise {
  name = "cky",
  title = "Fill a CKY chart",
  ranks = { 3, 12 },

  make = function(random, rank)
    local a, b = table.unpack(orders.shuffled(random, { "a", "b" }))
    local words = {}
    for n = 1, rank do
      words[n] = n % 2 == 1 and a or b
    end
    local task = { rules = random_rules(random, a, b), words = orders.shuffled(random, words) }
    if not task.rules then
      return nil
    end
    local chart = chart_of(task)
    local cells, entries = count(chart)
    local all_cells = rank * (rank + 1) // 2
    local is_lively = cells < all_cells
      and 3 * cells >= 2 * all_cells
      and 2 * entries <= 3 * all_cells
    return is_lively and chart[charts.cell_name(0, rank)].S and task or nil
  end,

  effort = function(task)
    local _, entries = count(chart_of(task))
    return entries
  end,

  question = function(task)
    return {
      ('Fill the CKY chart of the sentence "%s" for this grammar.'):format(
        table.concat(task.words, " ")
      ),
      { lines = grammar_lines(task) },
      { rows = empty_rows(task.words) },
      "The cell 0-2 has all nonterminals that derive the words between the positions 0 and 2, which are "
        .. "the first two words. Write one cell on each line, as in `0-2: U V`. You may leave out empty cells.",
    }
  end,

  form = function(task)
    local lines = text.map(charts.cells(#task.words), function(cell)
      return cell.name .. ":"
    end)
    return table.concat(lines, "\n")
  end,

  answer = function(task)
    local chart, lines = chart_of(task), {}
    for _, cell in ipairs(charts.cells(#task.words)) do
      local names = table.concat(text.sorted_keys(chart[cell.name]), " ")
      if names ~= "" then
        local width = cell.to - cell.from
        lines[width] = (lines[width] and lines[width] .. "; " or "") .. cell.name .. ": " .. names
      end
    end
    return table.concat(
      text.map(text.sorted_keys(lines), function(width)
        return lines[width]
      end),
      "\n"
    )
  end,

  mark = function(task, answer)
    local given, cause = charts.read(answer, #task.words)
    if not given then
      return nil, cause
    end
    local wanted, faults, cells = chart_of(task), {}, charts.cells(#task.words)
    for _, cell in ipairs(cells) do
      faults[#faults + 1] = fault_of(task, cell, wanted[cell.name], given[cell.name])
    end
    if faults[1] then
      return false, ("%s Wrong cells: %d of %d."):format(faults[1], #faults, #cells)
    end
    return true
  end,
}
