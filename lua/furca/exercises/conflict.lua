-- Find four children that keep a rule from binarizing. At rank 4 they would be the whole rule.
local furca = require "furca"
local orders = require "furca.tasks.orders"
local text = require "furca.base.text"
local variables = require "furca.tasks.variables"

--- The runs of the source's children that can be joined, of which the task has four.
---@param task furca.RuleTask
---@return integer[][]
local function blocks_of(task)
  local game = furca.play(orders.rule(task))
  while game:joins()[1] do
    game:join(table.unpack(game:joins()[1]))
  end
  local blocks = text.map(game.parts, function(part)
    return part.variables
  end)
  table.sort(blocks, function(a, b)
    return a[1] < b[1]
  end)
  return blocks
end

return furca.exercise {
  name = "conflict",
  title = "Find a conflict",
  ranks = { 5, 12 },

  make = function(random, rank)
    return orders.task(random, orders.of_four_blocks(random, rank, false))
  end,

  question = function(task)
    return {
      "This rule has no binarization. Find four children that are to blame: "
        .. "the rule would still have none if all its other children were left out.",
      orders.rule(task),
      "Write the four children, by their names or as x1, x2 and so on.",
    }
  end,

  answer = function(task)
    local firsts, groups = {}, {}
    for n, block in ipairs(blocks_of(task)) do
      local names = orders.names(task, block)
      firsts[n], groups[n] = names[1], "{" .. table.concat(names, ", ") .. "}"
    end
    return table.concat(firsts, " "),
      ("One child from each of %s is right."):format(text.list(groups))
  end,

  mark = function(task, answer)
    local named, cause = variables.read_set(answer, task.source)
    local digits = answer:gsub("[%s%p]", "")
    if digits == "2413" or digits == "3142" then
      return nil, "This may be the pattern of the conflict, and not its children."
    elseif not named then
      return nil, cause
    end
    local names = text.list(orders.names(task, named))
    if #named ~= 4 then
      return false, ("Four children are wanted, and this names %d: %s."):format(#named, names)
    end
    local binarizes, witness = orders.verdict(orders.restrict(task, named))
    if binarizes then
      return false, ("The rule binarizes if only %s are left. %s"):format(names, witness)
    end
    return true
  end,
}
