-- Convert a grammar to Chomsky normal form. Each grammar has a rule with `rank` symbols, a unit rule
-- and a rule for ε. Its language lacks ε, so the textbooks agree on what the normal form is.
local furca = require "furca"
local languages = require "furca.tasks.languages"
local orders = require "furca.tasks.orders"
local text = require "furca.base.text"
local typed_rules = require "furca.tasks.typed_rules"

---@class furca.CnfTask
---@field rules string[] one line for each nonterminal, as a textbook prints it; the first is of S

local WORDS = { "a", "b", "c" }
local NAMES = { "A", "B", "C", "D", "E", "F" }

---@param task furca.CnfTask
---@return furca.Grammar
local function converted(task)
  return (furca.cnf(furca.grammar(table.concat(task.rules, "\n"), { from = "textbook" })))
end

---@param task furca.CnfTask
---@return furca.Language
local function language_of(task)
  local grammar = converted(task)
  local rules = text.map(grammar.rules, function(rule)
    local word = rule.rank == 0 and rule.terms[1].symbol or nil
    return { lhs = rule.lhs, word = word, left = rule.children[1], right = rule.children[2] }
  end)
  return languages.new(rules, grammar.start)
end

--- The answer's rules, one for each alternative.
---@param typed furca.TypedRule[]
---@param known table<string, boolean>
---@return furca.CnfRule[]? rules
---@return string? fault of the first that is not in the normal form
local function read_rules(typed, known)
  local rules = {}
  for _, line in ipairs(typed) do
    for alternative in (line.right .. "|"):gmatch("(.-)[|/,]") do
      local symbols, words = typed_rules.symbols(alternative, known), 0
      for _, symbol in ipairs(symbols) do
        words = words + (symbol:find("^[abc]$") and 1 or 0)
      end
      local fault
      if line.lhs:find("^[abc]$") then
        fault = "has a word on its left"
      elseif #symbols == 0 then
        fault = "derives the empty string"
      elseif #symbols == 1 and not known[symbols[1]] then
        fault = ("has %s, which has no rule and is no word of the grammar"):format(symbols[1])
      elseif #symbols == 1 and words == 0 then
        fault = "is a unit rule"
      elseif #symbols > 2 then
        fault = ("has %d symbols on its right"):format(#symbols)
      elseif #symbols == 2 and words > 0 then
        fault = "has a word that does not stand alone"
      end
      if fault then
        local right = symbols[1] and table.concat(symbols, " ") or "ε"
        return nil, ("%s -> %s %s."):format(line.lhs, right, fault)
      elseif words == 1 then
        rules[#rules + 1] = { lhs = line.lhs, word = symbols[1] }
      else
        rules[#rules + 1] = { lhs = line.lhs, left = symbols[1], right = symbols[2] }
      end
    end
  end
  return rules
end

--- The start symbol that a line such as "start: S0" names. That line is taken from the others.
---@param others string[]
---@param known table<string, boolean>
---@return string?
local function take_named_start(others, known)
  for n, line in ipairs(others) do
    for word in line:gmatch("%u[%w_']*") do
      if known[word] and line:lower():find("%f[%a]start") then
        table.remove(others, n)
        return word
      end
    end
  end
  return nil
end

--- A new start symbol is on no right side, and has a name like S0 or comes first. Without one, S stays.
---@param rules furca.CnfRule[]
---@param is_given table<string, boolean>
---@return string
local function find_start(rules, is_given)
  local is_child, has_s = {}, false
  for _, rule in ipairs(rules) do
    if rule.left then
      is_child[rule.left], is_child[rule.right] = true, true
    end
    has_s = has_s or rule.lhs == "S"
  end
  for _, rule in ipairs(rules) do
    local is_usual = rule.lhs:find("^S[0o']$") or rule.lhs:lower() == "start"
    if is_usual and not is_child[rule.lhs] then
      return rule.lhs
    end
  end
  local first = rules[1]
  local is_new_start = not is_given[first.lhs] and not is_child[first.lhs] and not first.word
  return has_s and not is_new_start and "S" or first.lhs
end

--- A remark on the first child that has no rule, since that is often the cause.
---@param rules furca.CnfRule[]
---@return string
local function remark_on_missing_rules(rules)
  local has_rule = typed_rules.known_names(rules, {})
  for _, rule in ipairs(rules) do
    for _, child in ipairs { rule.left, rule.right } do
      if not has_rule[child] then
        return (" %s has no rule."):format(child)
      end
    end
  end
  return ""
end

---@param task furca.CnfTask
---@param answer string
---@return boolean?
---@return string
---@return "samples"?
local function mark(task, answer)
  local typed, others = typed_rules.read(answer)
  if not typed then
    return nil, others
  end
  local is_given = {}
  for symbol in table.concat(task.rules):gmatch("%a") do
    is_given[symbol] = true
  end
  local known = typed_rules.known_names(
    typed,
    text.sorted_keys(text.merge(is_given, { a = true, b = true, c = true }))
  )
  local named_start = take_named_start(others, known)
  local rules, fault = read_rules(typed, known)
  if not rules then
    return typed_rules.refuse(fault, others)
  end
  local start = named_start or find_start(rules, is_given)
  local found = languages.compare(languages.new(rules, start), language_of(task))
  if found.extra then
    local reason = '%s derives "%s", which the given grammar does not.'
    return typed_rules.refuse(reason:format(start, languages.spell(found.extra)), others)
  elseif found.missing then
    local reason = '%s does not derive "%s", which the given grammar does.%s'
    local missing = languages.spell(found.missing)
    return typed_rules.refuse(reason:format(start, missing, remark_on_missing_rules(rules)), others)
  elseif not found.is_complete then
    return nil, "One of its rules is used only for strings that are too long to try."
  end
  local reason = "The languages agree on all strings of up to %d words, and on %d longer ones."
  return true, reason:format(found.length, found.longer), "samples"
end

return furca.exercise {
  name = "cnf",
  title = "Convert to Chomsky normal form",
  ranks = { 3, 12 },

  make = function(random, rank)
    local nullable, unit = table.unpack(orders.shuffled(random, NAMES))
    local a, b, c = table.unpack(orders.shuffled(random, WORDS))
    local long = { nullable, "S" }
    for n = 3, rank do
      long[n] = n == 5 and unit or WORDS[random(#WORDS)]
    end
    local repeating = table.concat(orders.shuffled(random, { nullable, a }), " ")
    return {
      rules = {
        ("S -> %s | %s"):format(table.concat(orders.shuffled(random, long), " "), unit),
        ("%s -> %s | ε"):format(nullable, repeating),
        ("%s -> %s %s %s | %s"):format(unit, b, unit, WORDS[random(#WORDS)], c),
      },
    }
  end,

  effort = function(task)
    return #converted(task)
  end,

  question = function(task)
    return {
      "Write a grammar in Chomsky normal form that has the same language as this one. "
        .. "The start symbol is S, and the small letters are words.",
      { lines = task.rules },
      "Each of your rules must have two nonterminals or one word on its right, as in `U -> V W | a`. "
        .. "Write only the final rules. If you add a new start symbol, call it `S0`.",
    }
  end,

  answer = function(task)
    local rules = converted(task):text("textbook"):gsub("^#.-\n", ""):gsub("\n$", "")
    return rules, "Any other grammar in the normal form with this language is right too."
  end,

  mark = mark,
}
