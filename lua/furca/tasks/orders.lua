-- Synchronous rules for exercises: drawing them at random, and saying why they do or do not binarize.
-- An order lists the variables as the target has them, as in (2,4,1,3).
local furca = require "furca"
local text = require "furca.base.text"

--- Children are capitals, and words are small letters.
---@class furca.RuleTask
---@field source string[]
---@field target string[]

local orders = {}

-- Without the letters that students read as words, take for digits, or give to new nonterminals.
local NAMES = { "B", "C", "D", "E", "F", "G", "H", "J", "K", "L", "M", "P", "Q", "R" }

orders.LEFT_SIDE = "A"

local FAILING = { { 2, 4, 1, 3 }, { 3, 1, 4, 2 } }

-- The orders of four that are one swap of neighbours away from those, and have one variable tree.
-- stylua: ignore
local SUCCEEDING = {
  { 4, 2, 1, 3 }, { 2, 4, 3, 1 }, { 1, 3, 4, 2 }, { 3, 1, 2, 4 },
  { 1, 4, 2, 3 }, { 2, 3, 1, 4 }, { 4, 1, 3, 2 }, { 3, 2, 4, 1 },
}

---@generic T
---@param random function
---@param items T[]
---@return T[]
function orders.shuffled(random, items)
  local shuffled = {}
  for n, item in ipairs(items) do
    table.insert(shuffled, random(n), item)
  end
  return shuffled
end

--- Puts a block in the place of each variable of the pattern.
---@param pattern integer[]
---@param blocks integer[][] by the pattern's variables
---@return integer[] order
local function inflate(pattern, blocks)
  local before, order = { 0 }, {}
  for variable, block in ipairs(blocks) do
    before[variable + 1] = before[variable] + #block
  end
  for _, variable in ipairs(pattern) do
    for _, inner in ipairs(blocks[variable]) do
      order[#order + 1] = before[variable] + inner
    end
  end
  return order
end

--- The pairs of variables that are neighbours on both sides.
---@param order integer[]
---@return integer
local function count_first_joins(order)
  local count = 0
  for place = 2, #order do
    if math.abs(order[place] - order[place - 1]) == 1 then
      count = count + 1
    end
  end
  return count
end

--- An order with exactly two variable trees, or with one at rank 3. Straight and inverted forks
--- alternate from the root down, except at one fork, whose three parts can be joined in two ways.
---@param random function
---@param rank integer
---@return integer[]
function orders.with_two_trees(random, rank)
  local forks, exception = 0, rank > 3 and random(2, rank - 1)
  local function build(size, is_parent_straight)
    if size == 1 then
      return { 1 }
    end
    forks = forks + 1
    local is_straight = not is_parent_straight
    if forks == exception then
      is_straight = is_parent_straight
    end
    local left = random(size - 1)
    local blocks = { build(left, is_straight), build(size - left, is_straight) }
    return inflate(is_straight and { 1, 2 } or { 2, 1 }, blocks)
  end
  return build(rank, random(2) == 1)
end

--- Puts a block in the place of one of a pattern's variables.
---@param block integer[]
---@param pattern integer[]
---@param variable integer
---@return integer[]
local function insert(block, pattern, variable)
  local blocks = text.map(pattern, function()
    return { 1 }
  end)
  blocks[variable] = block
  return inflate(pattern, blocks)
end

--- One of the patterns with one variable doubled, and with just one pair of neighbours.
---@param random function
---@param patterns integer[][]
---@return integer[]
local function draw_core(random, patterns)
  while true do
    local core = insert(orders.shuffled(random, { 1, 2 }), patterns[random(#patterns)], random(4))
    if count_first_joins(core) == 1 then
      return core
    end
  end
end

--- Is the first or the last variable at an end of the target? A student sees that at a glance.
---@param order integer[]
---@return boolean
local function has_corner(order)
  return order[1] == 1 or order[1] == #order or order[#order] == 1 or order[#order] == #order
end

--- An order that has a core of four parts, and only that core decides whether it binarizes. Above
--- rank 4, the number of first joins is the same either way. Above rank 5, so is all around the core,
--- and whether there is a corner. For that, both orders are drawn, and the verdict only picks one.
---@param random function
---@param rank integer from 4 on
---@param binarizes boolean
---@return integer[]
function orders.with_hidden_core(random, rank, binarizes)
  local patterns = binarizes and SUCCEEDING or FAILING
  if rank < 6 then
    return rank == 4 and patterns[random(#patterns)] or draw_core(random, patterns)
  end
  while true do
    local around, variable = orders.with_two_trees(random, rank - 4), random(rank - 4)
    local yes = insert(draw_core(random, SUCCEEDING), around, variable)
    local no = insert(draw_core(random, FAILING), around, variable)
    local joins = (rank - 3) // 2
    if
      count_first_joins(yes) == joins
      and count_first_joins(no) == joins
      and has_corner(yes) == has_corner(no)
    then
      return binarizes and yes or no
    end
  end
end

--- The sets of four variables that have the pattern 2413 or 3142, each in rising order.
---@param order integer[]
---@return integer[][]
function orders.conflicts(order)
  local conflicts = {}
  for first = 1, #order do
    for second = first + 1, #order do
      for third = second + 1, #order do
        for fourth = third + 1, #order do
          local a, b, c, d = order[first], order[second], order[third], order[fourth]
          if c < a and a < d and d < b then
            conflicts[#conflicts + 1] = { c, a, d, b }
          elseif b < d and d < a and a < c then
            conflicts[#conflicts + 1] = { b, d, a, c }
          end
        end
      end
    end
  end
  return conflicts
end

--- An order with just this many conflicts, or nil. It grows from one conflict, by one variable at a time.
---@param random function
---@param rank integer
---@param count integer
---@return integer[]?
function orders.with_conflicts(random, rank, count)
  local order = FAILING[random(2)]
  while #order < rank do
    local new = random(#order + 1)
    local longer = text.map(order, function(variable)
      return variable < new and variable or variable + 1
    end)
    table.insert(longer, random(#order + 1), new)
    if #orders.conflicts(longer) <= count then
      order = longer
    end
  end
  return #orders.conflicts(order) == count and order or nil
end

--- The rule of an order, with names of its own for the children.
---@param random function
---@param order integer[]
---@return furca.RuleTask
function orders.task(random, order)
  local source = table.move(orders.shuffled(random, NAMES), 1, #order, 1, {})
  local target = text.map(order, function(variable)
    return source[variable]
  end)
  return { source = source, target = target }
end

--- The children among a side's symbols.
---@param symbols string[]
---@return string[]
function orders.children(symbols)
  local children = {}
  for _, symbol in ipairs(symbols) do
    if symbol:find("^%u") then
      children[#children + 1] = symbol
    end
  end
  return children
end

---@param task furca.RuleTask
---@return integer[]
function orders.of(task)
  local variables = {}
  for variable, name in ipairs(orders.children(task.source)) do
    variables[name] = variable
  end
  return text.map(orders.children(task.target), function(name)
    return variables[name]
  end)
end

--- How hard a rule is: the number of joins with which a student can start.
---@param task furca.RuleTask
---@return integer
function orders.effort(task)
  return count_first_joins(orders.of(task))
end

---@param task furca.RuleTask
---@return furca.Rule
function orders.rule(task)
  local source, target = table.concat(task.source, " "), table.concat(task.target, " ")
  return furca.rule(("%s -> %s, %s"):format(orders.LEFT_SIDE, source, target), "scfg")
end

--- The names of some variables.
---@param task furca.RuleTask
---@param variables integer[]
---@return string[]
function orders.names(task, variables)
  local children = orders.children(task.source)
  return text.map(variables, function(variable)
    return children[variable]
  end)
end

--- A variable tree with the children's names as its leaves.
---@param task furca.RuleTask
---@param tree furca.VariableTree
---@return string
function orders.spell_tree(task, tree)
  local children = orders.children(task.source)
  return (
    tostring(tree):gsub("x(%d+)", function(variable)
      return children[tonumber(variable)]
    end)
  )
end

--- The task without its words, and without all but these variables.
---@param task furca.RuleTask
---@param variables integer[]
---@return furca.RuleTask
function orders.restrict(task, variables)
  local is_kept, restricted = {}, { source = {}, target = {} }
  for _, name in ipairs(orders.names(task, variables)) do
    is_kept[name] = true
  end
  for side, kept in pairs(restricted) do
    for _, symbol in ipairs(task[side]) do
      if is_kept[symbol] then
        kept[#kept + 1] = symbol
      end
    end
  end
  return restricted
end

--- Whether the rule binarizes, and a variable tree or a conflict that shows it.
---@param task furca.RuleTask
---@return boolean binarizes
---@return string witness
function orders.verdict(task)
  local why = furca.explain(orders.rule(task))
  if why.binarizable then
    local tree = orders.spell_tree(task, why.binarization.variable_tree)
    return true, ("Both sides allow the variable tree %s."):format(tree)
  end
  local conflict = text.list(orders.names(task, why.conflict))
  return false, ("%s are in conflict, with the pattern %s."):format(conflict, why.pattern)
end

return orders
