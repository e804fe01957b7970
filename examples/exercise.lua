-- A kind of exercise of your own: how many variable trees do the two sides of a rule share?
--   furca -l exercise.lua exercises --kind count-trees --count 30 --seed 1 -o week3
--   furca -l exercise.lua mark week3 answers
local furca = require "furca"

---@param task { order: integer[] }
---@return furca.Rule
local function rule_of(task)
  return furca.rule("(" .. table.concat(task.order, ",") .. ")")
end

---@param task { order: integer[] }
---@return integer
local function count_trees(task)
  return furca.explain(rule_of(task)).variable_trees
end

furca.exercise {
  name = "count-trees",
  title = "Count the variable trees",
  ranks = { 4, 8 },

  -- A task is plain data. Returning nothing rejects a draw.
  make = function(random, rank)
    local task = { order = {} }
    for variable = 1, rank do
      table.insert(task.order, random(variable), variable)
    end
    local count = count_trees(task)
    if count >= 1 and count <= 5 then
      return task
    end
  end,

  -- All students get tasks with the same effort. Here that is the number of pairs that can be joined.
  effort = function(task)
    return #furca.play(rule_of(task)):joins()
  end,

  question = function(task)
    return { "How many variable trees do both sides allow?", rule_of(task), "Write one number." }
  end,

  answer = function(task)
    return tostring(count_trees(task))
  end,

  -- True is right, false is wrong, and nil leaves the answer to the teacher.
  mark = function(task, answer)
    local number = tonumber(answer:match("^%D*(%d+)%D*$") or "")
    if not number then
      return nil, "This is not one number."
    elseif number ~= count_trees(task) then
      return false, number < count_trees(task) and "There are more." or "There are fewer."
    end
    return true
  end,
}
