-- Reading the synchronous rules that a student has typed, and checking each by itself.
local orders = require "furca.tasks.orders"
local text = require "furca.base.text"
local typed_rules = require "furca.tasks.typed_rules"

--- A student's rule. The two sides are lists of symbols, as in a task.
---@class furca.PairRule: furca.RuleTask
---@field lhs string
---@field typed string

local pair_rules = {}

local SIDES = { "source", "target" }

--- The texts of a right side's source and target.
---@param right string
---@return string?
---@return string?
local function split_sides(right)
  local pair, remark = right:match("^(%b<>)%s(.*)")
  if pair and remark:find("%l%l") and not remark:find("[<>|]") then
    right = pair
  end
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
---@return string[]? symbols
---@return table<string, string>|string linked the nonterminal of each index, or why it cannot be read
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
  local symbols, cause = typed_rules.symbols(side, known)
  return symbols, cause or linked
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
function pair_rules.read(typed, names)
  local rule = { lhs = typed.lhs, typed = typed.lhs .. " -> " .. typed.right }
  local source, target = split_sides(typed.right)
  if not source then
    return nil,
      ("%s does not have a source and a target with a comma between them."):format(rule.typed)
  end
  local source_links, target_links
  rule.source, source_links = read_side(source, names.known, names.children)
  rule.target, target_links = read_side(target, names.known, names.children)
  if not rule.source or not rule.target then
    return nil, rule.source and target_links or source_links
  end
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

---@param task furca.RuleTask
---@param typed furca.TypedRule[]
---@return furca.Vocabulary
function pair_rules.vocabulary(task, typed)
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

return pair_rules
