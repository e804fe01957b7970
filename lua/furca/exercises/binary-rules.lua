-- Write the binary rules that replace a synchronous rule. An answer is right if putting its rules
-- into each other gives the rule back, wherever it attaches the words and whatever it calls things.
local furca = require "furca"
local orders = require "furca.tasks.orders"
local text = require "furca.base.text"
local typed_rules = require "furca.tasks.typed_rules"

--- A student's rule. The two sides are lists of symbols, as in a task.
---@class furca.PairRule: furca.RuleTask
---@field lhs string
---@field typed string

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

--- The texts of a right side's source and target.
---@param right string
---@return string?
---@return string?
local function split_sides(right)
  for _, brackets in ipairs { "<>", "()", "[]", "{}" } do
    if right:find("^%b" .. brackets .. "$") then
      right = right:sub(2, -2)
    end
  end
  for _, separator in ipairs { ",", ";", "/", "|" } do
    local source, target =
      right:match(("^([^%s]*)%s+([^%s]*)$"):format(separator, separator, separator))
    if source then
      return source, target
    end
  end
  return nil
end

--- A side's symbols. An index, as in B[1] or B1, only says which nonterminals are linked.
---@param side string
---@param known table<string, boolean>
---@param children string[]
---@return string[] symbols
---@return table<string, string> linked the nonterminal of each index
local function read_side(side, known, children)
  local linked = {}
  local function drop_index(name, index)
    if known[name] and not known[name .. index] then
      linked[index] = name
      return name .. " "
    end
  end
  side = side:gsub("(%u[%w']*)%^?[[(](%d+)[])]", drop_index):gsub("(%u'*)%^?(%d+)", drop_index)
  side = side:gsub("x%d+", function(variable)
    return not known[variable] and children[tonumber(variable:sub(2))]
  end)
  return typed_rules.symbols(side, known), linked
end

--- The nonterminals of a side, sorted.
---@param symbols string[]
---@param is_word table<string, boolean>
---@return string[]
local function nonterminals_of(symbols, is_word)
  local names = {}
  for _, symbol in ipairs(symbols) do
    if not is_word[symbol] then
      names[#names + 1] = symbol
    end
  end
  table.sort(names)
  return names
end

--- The vocabulary of a task and an answer.
---@class furca.Vocabulary
---@field children string[]
---@field given table<string, boolean> the children and the words
---@field is_word table<string, boolean>
---@field known table<string, boolean> those, and the answer's left sides

--- What is wrong with one rule by itself.
---@param rule furca.PairRule
---@param names furca.Vocabulary
---@return string?
local function fault_of(rule, names)
  if names.given[rule.lhs] then
    return ("%s is a symbol of the given rule, so it must get no rule of its own"):format(rule.lhs)
  end
  for _, side in ipairs(SIDES) do
    for _, symbol in ipairs(rule[side]) do
      if not names.known[symbol] then
        return ("%s has no rule, and is not in the given rule"):format(symbol)
      end
    end
  end
  local source, target =
    nonterminals_of(rule.source, names.is_word), nonterminals_of(rule.target, names.is_word)
  if table.concat(source, " ") ~= table.concat(target, " ") then
    return "the two sides do not have the same nonterminals"
  elseif #source > 2 then
    return ("there are %d nonterminals on the right"):format(#source)
  end
  return nil
end

---@param typed furca.TypedRule
---@param names furca.Vocabulary
---@return furca.PairRule|false|nil rule false if it is wrong, and nil if it cannot be read
---@return string? cause
local function read_rule(typed, names)
  local rule = { lhs = typed.lhs, typed = typed.lhs .. " -> " .. typed.right }
  local source, target = split_sides(typed.right)
  if not source then
    return nil,
      ("%s does not have a source and a target with a comma between them."):format(rule.typed)
  end
  local source_links, target_links
  rule.source, source_links = read_side(source, names.known, names.children)
  rule.target, target_links = read_side(target, names.known, names.children)
  local fault = fault_of(rule, names)
  for _, index in ipairs(text.sorted_keys(source_links)) do
    if not fault and (target_links[index] or source_links[index]) ~= source_links[index] then
      fault = ("the index %s links two different nonterminals"):format(index)
    end
  end
  if fault then
    return false, ("In %s, %s."):format(rule.typed, fault)
  end
  return rule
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

---@param task furca.RuleTask
---@param typed furca.TypedRule[]
---@return furca.Vocabulary
local function vocabulary(task, typed)
  local names = { children = orders.children(task.source), given = {}, is_word = {} }
  for _, side in ipairs(SIDES) do
    for _, symbol in ipairs(task[side]) do
      names.given[symbol] = true
      names.is_word[symbol] = symbol:find("^%l") ~= nil
    end
  end
  names.known = typed_rules.known_names(typed, text.sorted_keys(names.given))
  return names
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

  effort = function(task)
    return orders.count_first_joins(orders.of(task))
  end,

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
    local typed, others = typed_rules.read(answer)
    if not typed then
      return nil, others
    end
    local names, rules, has_top = vocabulary(task, typed), {}, false
    for n, line in ipairs(typed) do
      local rule, cause = read_rule(line, names)
      if rule == nil then
        return nil, cause
      elseif not rule then
        return typed_rules.refuse(cause, others)
      end
      rules[n], has_top = rule, has_top or rule.lhs == orders.LEFT_SIDE
    end
    local reason = has_top and difference(task, rules, names.given)
    if not has_top then
      reason = ("There is no rule for %s."):format(orders.LEFT_SIDE)
    end
    if reason then
      return typed_rules.refuse(reason, others)
    end
    return true
  end,
}
