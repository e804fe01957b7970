-- Find four children that keep a rule from binarizing. At rank 4 they would be the whole rule.
local furca = require "furca"
local orders = require "furca.tasks.orders"
local text = require "furca.base.text"
local typed_sets = require "furca.tasks.typed_sets"

return furca.exercise {
  name = "conflict",
  title = "Find a conflict",
  ranks = { 5, 12 },

  make = function(random, rank)
    local order = orders.with_conflicts(random, rank, rank < 7 and 1 or 2)
    return order and orders.task(random, order)
  end,

  effort = orders.effort,

  question = function(task)
    return {
      "This rule has no binarization. Find four children that are to blame: "
        .. "the rule would still have none if all its other children were left out.",
      orders.rule(task),
      "Write the four children, by their names or as x1, x2 and so on.",
    }
  end,

  answer = function(task)
    local conflicts = text.map(orders.conflicts(orders.of(task)), function(conflict)
      return table.concat(orders.names(task, conflict), " ")
    end)
    return conflicts[1], conflicts[2] and ("The other conflict is %s."):format(conflicts[2])
  end,

  mark = function(task, answer)
    local named, cause = typed_sets.read(answer, task.source, 4)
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
