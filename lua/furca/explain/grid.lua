-- The permutation matrix of a rule: its variables in the order of two interpretations.
local listing = require "furca.notation.listing"

--- Rows or columns that are next to each other, by the numbers of the first and the last.
---@alias furca.Run { first: integer, last: integer }

--- The rows and columns of the variables under one fork.
---@class furca.Block
---@field fork integer its number in the variable tree, in preorder
---@field depth integer how many blocks are around it
---@field rows furca.Run[] more than one if the term keeps the variables apart
---@field columns furca.Run[]
---@field pieces { rows: furca.Run, columns: furca.Run }[] the rectangles that hold a variable

---@class furca.Grid
---@field names string[] of the two interpretations
---@field rows integer[]
---@field columns integer[]
---@field states string[]
---@field pruned boolean
---@field blocks? furca.Block[] each before those inside it

local grid = {}

--- The variables at which some interpretation leaves the order of the first.
---@param rule furca.Rule
---@return table<integer, boolean>
local function reordered_variables(rule)
  local order, reordered = rule.terms[1]:variables(), {}
  for i = 2, #rule.terms do
    local following, other = {}, rule.terms[i]:variables()
    for at, variable in ipairs(other) do
      following[variable] = other[at + 1]
    end
    for at = 1, #order - 1 do
      if following[order[at]] ~= order[at + 1] then
        reordered[order[at]], reordered[order[at + 1]] = true, true
      end
    end
  end
  return reordered
end

--- The variables that a picture with room for `most` should keep: all of `marked`, however many, or
--- else those that are reordered. Their neighbours fill the room that is left.
---@param rule furca.Rule
---@param most integer
---@param marked? table<integer, boolean>
---@return table<integer, boolean> kept
---@return integer[] variables the same in rising order
function grid.focus(rule, most, marked)
  local order, kept, variables = rule.terms[1]:variables(), {}, {}
  local centres = marked or {}
  for variable in pairs(centres) do
    kept[variable] = true
    variables[#variables + 1] = variable
  end
  if not next(centres) then
    centres = reordered_variables(rule)
  end
  if not next(centres) and order[1] then
    centres = { [order[1]] = true }
  end
  local function keep(variable)
    if variable and not kept[variable] and #variables < most then
      kept[variable] = true
      variables[#variables + 1] = variable
    end
  end
  for distance = 0, most do
    for at, variable in ipairs(order) do
      if centres[variable] then
        keep(order[at + distance])
        keep(order[at - distance])
      end
    end
  end
  table.sort(variables)
  return kept, variables
end

---@param term furca.Term
---@param kept table<integer, boolean>
---@return integer[]
local function order_in(term, kept)
  local variables = {}
  for _, variable in ipairs(term:variables()) do
    if kept[variable] then
      variables[#variables + 1] = variable
    end
  end
  return variables
end

--- The rows are in the order of the first interpretation, and the columns in that of `other`. Past
--- `most` variables it keeps those of `grid.focus`.
--- It is nil unless the rule has two interpretations or more, and each variable once in each.
---@param rule furca.Rule
---@param most integer
---@param marked? table<integer, boolean>
---@param other? integer by default the second
---@return furca.Grid?
function grid.of(rule, most, marked, other)
  if #rule.terms < 2 or rule.rank == 0 or not rule:is_linear() then
    return nil
  end
  other = other or 2
  local kept, variables = grid.focus(rule, most, marked)
  return {
    names = { rule.interpretations[1].name, rule.interpretations[other].name },
    rows = order_in(rule.terms[1], kept),
    columns = order_in(rule.terms[other], kept),
    states = listing.short(rule).children,
    pruned = #variables < rule.rank,
  }
end

--- The runs that some variables form in an order, and the run of each variable.
---@param order integer[]
---@param members table<integer, boolean>
---@return furca.Run[]
---@return table<integer, furca.Run>
local function runs_in(order, members)
  local runs, run_of = {}, {}
  for at, variable in ipairs(order) do
    if members[variable] then
      if not members[order[at - 1]] then
        runs[#runs + 1] = { first = at }
      end
      runs[#runs].last = at
      run_of[variable] = runs[#runs]
    end
  end
  return runs, run_of
end

--- Gives a grid a block for each fork of the tree, restricted to the grid's variables.
---@param matrix furca.Grid
---@param tree furca.VariableTree
function grid.add_blocks(matrix, tree)
  local restricted, depths = tree:restrict(matrix.rows), {}
  matrix.blocks = {}
  for f, fork in ipairs(restricted:forks()) do
    local members, depth = {}, depths[fork] or 0
    for _, variable in ipairs(fork.variables) do
      members[variable] = true
    end
    for _, child in ipairs(fork.children) do
      depths[child] = depth + 1
    end
    local rows, row_run = runs_in(matrix.rows, members)
    local columns, column_run = runs_in(matrix.columns, members)
    local pieces, seen = {}, {}
    for _, variable in ipairs(fork.variables) do
      local corner = row_run[variable].first .. " " .. column_run[variable].first
      if not seen[corner] then
        seen[corner] = true
        pieces[#pieces + 1] = { rows = row_run[variable], columns = column_run[variable] }
      end
    end
    matrix.blocks[f] = { fork = f, depth = depth, rows = rows, columns = columns, pieces = pieces }
  end
end

return grid
