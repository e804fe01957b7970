-- Write the binary rules that replace a synchronous rule. An answer is right if putting its rules
-- into each other gives the rule back, wherever it attaches the words and whatever it calls things.
local furca = require "furca"
local orders = require "furca.tasks.orders"
local pair_rules = require "furca.tasks.pair_rules"
local text = require "furca.base.text"
local typed_rules = require "furca.tasks.typed_rules"

local SIDES = { "source", "target" }
local WORDS = { "a", "b", "c", "d" }
local NEW_NAMES = { "U", "V", "W", "X", "Y", "Z", "T", "S", "N", "O" }

---@param pair furca.RuleTask
---@return string
local function spell(pair)
  return ("<%s, %s>"):format(
    pair.source[1] and table.concat(pair.source, " ") or "ε",
    pair.target[1] and table.concat(pair.target, " ") or "ε"
  )
end

--- What a rule derives, if its new nonterminals derive `values`. A side that has grown longer than
--- `most` can only be wrong, so it ends there.
---@param rule furca.PairRule
---@param values table<string, furca.RuleTask>
---@param given table<string, boolean>
---@param most integer
---@return furca.RuleTask?
local function value_of(rule, values, given, most)
  local value = { source = {}, target = {} }
  for side, symbols in pairs(value) do
    for _, symbol in ipairs(rule[side]) do
      local part = given[symbol] and { symbol } or values[symbol] and values[symbol][side]
      if not part then
        return nil
      end
      table.move(part, 1, math.min(#part, most + 1 - #symbols), #symbols + 1, symbols)
    end
    if #symbols > most then
      symbols[#symbols] = "..."
    end
  end
  return value
end

--- Why the rules do not derive just the task's pair. They do so exactly if each nonterminal that a
--- derivation uses has one value, and the value of the left side is that pair.
---@param task furca.RuleTask
---@param rules furca.PairRule[]
---@param given table<string, boolean>
---@return string?
local function difference(task, rules, given)
  local values, most = {}, 2 * #task.source
  repeat
    local has_grown = false
    for _, rule in ipairs(rules) do
      if not values[rule.lhs] then
        values[rule.lhs] = value_of(rule, values, given, most)
        has_grown = has_grown or values[rule.lhs] ~= nil
      end
    end
  until not has_grown
  local top = orders.LEFT_SIDE
  if not values[top] then
    return ("No derivation from %s comes to an end."):format(top)
  elseif spell(values[top]) ~= spell(task) then
    return ("Put together, the rules give %s -> %s, and not %s."):format(
      top,
      spell(values[top]),
      spell(task)
    )
  end
  local used, is_used = { top }, { [top] = true }
  for _, name in ipairs(used) do
    for _, rule in ipairs(rules) do
      local value = rule.lhs == name and value_of(rule, values, given, most)
      if value and spell(value) ~= spell(values[name]) then
        return ("%s derives %s as well as %s."):format(name, spell(value), spell(values[name]))
      end
      for _, symbol in ipairs(value and rule.source or {}) do
        if not is_used[symbol] and not given[symbol] then
          is_used[symbol] = true
          used[#used + 1] = symbol
        end
      end
    end
  end
  return nil
end

return furca.exercise {
  name = "binary-rules",
  title = "Write the binary rules",
  ranks = { 3, 12 },

  make = function(random, rank)
    local task = orders.task(random, orders.with_two_trees(random, rank))
    for n, word in ipairs(orders.shuffled(random, WORDS)) do
      local side = task[SIDES[n % 2 + 1]]
      table.insert(side, random(2, #side), word)
    end
    return task
  end,

  effort = orders.effort,

  question = function(task)
    return {
      "Replace this rule by rules that together derive the same, and that each have at most two "
        .. "nonterminals on their right. The small letters are words.",
      orders.rule(task),
      "Write one rule on each line, and name the new nonterminals as you like. "
        .. "A rule might be `W -> <U a V, V U>`.",
    }
  end,

  answer = function(task)
    local rules, names = furca.binarize(orders.rule(task)).rules, {}
    for n = 2, #rules do
      names[rules[n].lhs] = NEW_NAMES[n - 1]
    end
    local lines = text.map(rules, function(rule)
      local pair = {}
      for i, side in ipairs(SIDES) do
        pair[side] = text.map(rule.terms[i]:items(), function(item)
          local symbol = item.variable and rule.children[item.variable] or item.symbol
          return names[symbol] or symbol
        end)
      end
      return ("%s -> %s"):format(names[rule.lhs] or rule.lhs, spell(pair))
    end)
    return table.concat(lines, "\n"), "Other answers are right too."
  end,

  mark = function(task, answer)
    local typed, prose = typed_rules.read(answer)
    if not typed then
      return nil, prose
    end
    local names, rules, has_top = pair_rules.vocabulary(task, typed), {}, false
    for n, line in ipairs(typed) do
      local rule, cause = pair_rules.read(line, names)
      if rule == nil then
        return nil, cause
      elseif not rule then
        return typed_rules.refuse(cause, prose)
      end
      rules[n], has_top = rule, has_top or rule.lhs == orders.LEFT_SIDE
    end
    local reason = has_top and difference(task, rules, names.given)
    if not has_top then
      reason = ("There is no rule for %s."):format(orders.LEFT_SIDE)
    end
    if reason then
      return typed_rules.refuse(reason, prose)
    end
    return true
  end,
}
