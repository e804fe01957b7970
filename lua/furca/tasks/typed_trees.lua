-- Reading a variable tree that a student has typed. Prose may stand around it and mention children too,
-- so the text is first cut into runs of variables and brackets.
local furca = require "furca"
local variables = require "furca.tasks.variables"

local typed_trees = {}

--- Variables and brackets that stand together.
---@class furca.Bracketed
---@field nested table lists in lists, as the brackets nest them
---@field leaves integer[] the variables from left to right

--- Outside all brackets, a word or the end of a line ends a run. Within them, a word next to an opening
--- bracket is a fork's label, unless only one part follows it, as in (N B).
---@param tokens string[]
---@param children string[]
---@return furca.Bracketed[]? runs
---@return string? cause
local function runs_in(tokens, children)
  local runs, stack, leaves, labels, stranger = {}, { {} }, {}, {}, nil
  local function end_run()
    if leaves[1] then
      runs[#runs + 1] = { nested = stack[1], leaves = leaves }
    end
    stack, leaves = { {} }, {}
  end
  for n, token in ipairs(tokens) do
    local named = variables.in_word(token, children, #stack > 1)
    if token == "(" and #stack > 4 * #children then
      return nil, "Its brackets are nested deeper than any variable tree's."
    elseif token == "(" then
      stack[#stack + 1] = {}
    elseif token == ")" and #stack == 1 then
      return nil, "Its brackets do not match."
    elseif token == ")" then
      local closed = table.remove(stack)
      stranger = stranger or #closed == 1 and labels[closed]
      if closed[1] and stranger then
        return nil, ("%s is not a child of the rule."):format(stranger)
      elseif closed[1] then
        table.insert(stack[#stack], closed)
      end
      stranger = nil
    elseif named then
      table.move(named, 1, #named, #leaves + 1, leaves)
      table.move(named, 1, #named, #stack[#stack] + 1, stack[#stack])
    elseif #stack == 1 then
      end_run()
    elseif token ~= "\n" and (tokens[n + 1] == "(" or tokens[n - 1] == "(") then
      labels[stack[#stack]] = token
    elseif token ~= "\n" then
      stranger = token
    end
  end
  if #stack > 1 then
    return nil, "Its brackets do not match."
  end
  end_run()
  return runs
end

--- Why a run does not have each child once, if so.
---@param leaves integer[]
---@param children string[]
---@return string?
local function fault_of_leaves(leaves, children)
  local counts = {}
  for _, variable in ipairs(leaves) do
    counts[variable] = (counts[variable] or 0) + 1
  end
  for variable, name in ipairs(children) do
    if counts[variable] ~= 1 then
      local fault = counts[variable] and "is in it more than once" or "is missing"
      return variables.find_stranger(leaves, #children)
        or ("A variable tree has each child once, but %s %s."):format(name, fault)
    end
  end
  return variables.find_stranger(leaves, #children)
end

--- A binary variable tree of all children. Its outer brackets may be missing. The text above it may
--- have smaller trees, as the steps towards it.
---@param answer string
---@param children string[]
---@return furca.VariableTree|false|nil tree false if it is no such tree, and nil if it cannot be read
---@return string? cause
function typed_trees.read(answer, children)
  local tokens = variables.tokens(answer)
  local runs, cause = runs_in(tokens, children)
  cause = variables.find_hedge(tokens) or cause
  if cause or not runs[1] then
    return nil, cause or "This has no variable tree."
  end
  local tree
  for _, run in ipairs(runs) do
    local fault = fault_of_leaves(run.leaves, children)
    local found = not fault and furca.variable_tree(run.nested)
    if math.min(table.unpack(run.leaves)) == 0 then
      return nil, "This seems to count the children from 0."
    elseif fault and #runs == 1 and #run.leaves > 1 and #run.leaves < 2 * #children then
      return false, fault
    elseif
      fault and #run.leaves >= (tree and 2 or #children) or found and tree and found ~= tree
    then
      return nil, "This seems to have more than one tree."
    end
    tree = tree or found
  end
  if not tree then
    return nil, "This has no one tree with all children."
  elseif
    not tree:is_binary() and (answer:find("%u%u[%s,]+[%u(]") or answer:find("[%u)][%s,]+%u%u"))
  then
    return nil, "Names that are run together may be meant as a fork, or as two parts."
  elseif not tree:is_binary() then
    return false, "Each pair of brackets must hold exactly two parts."
  end
  return tree
end

return typed_trees
