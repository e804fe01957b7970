-- Give a variable tree that both sides of a rule allow.
local furca = require "furca"
local orders = require "furca.tasks.orders"
local text = require "furca.base.text"
local typed_trees = require "furca.tasks.typed_trees"

--- A child that stands between those of a fork on one side, if there is one.
---@param side string[]
---@param names string[] of the fork's children
---@return string?
local function child_in_between(side, names)
  local is_joined, seen = {}, 0
  for _, name in ipairs(names) do
    is_joined[name] = true
  end
  for _, name in ipairs(side) do
    if is_joined[name] then
      seen = seen + 1
    elseif seen > 0 and seen < #names then
      return name
    end
  end
  return nil
end

return furca.exercise {
  name = "variable-tree",
  title = "Give a variable tree",
  ranks = { 3, 12 },

  make = function(random, rank)
    return orders.task(random, orders.with_two_trees(random, rank))
  end,

  effort = orders.effort,

  question = function(task)
    return {
      "Bracket the children of this rule in pairs, so that the children within each pair of brackets "
        .. "stand together in the source and in the target.",
      orders.rule(task),
      "Write one tree, with the children's names or with x1, x2 and so on. "
        .. "A tree of three children U, V and W might be `((U V) W)`.",
    }
  end,

  answer = function(task)
    local shared = furca.binarize(orders.rule(task)).stepper:get("Gv")
    local trees = text.map(shared:kbest(2), function(term)
      local numbers = tostring(term):gsub("'?{.-}'?", ""):gsub("'", "")
      return orders.spell_tree(task, furca.variable_tree(numbers))
    end)
    return trees[1], trees[2] and ("The other tree is %s."):format(trees[2])
  end,

  mark = function(task, answer)
    local tree, cause = typed_trees.read(answer, task.source)
    if not tree then
      return tree, cause
    end
    local forks = tree:forks()
    for n = #forks, 1, -1 do -- a fork's parts before the fork
      for _, side in ipairs { "source", "target" } do
        local between = child_in_between(task[side], orders.names(task, forks[n].variables))
        if between then
          local fork = orders.spell_tree(task, forks[n])
          return false,
            ("The %s cannot join %s, since it has %s in between."):format(side, fork, between)
        end
      end
    end
    return true
  end,
}
