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

--- Why a rule is not in the normal form, if so.
---@param lhs string
---@param symbols string[]
---@param known table<string, boolean>
---@return string?
local function fault_of(lhs, symbols, known)
  local has_word = (" " .. table.concat(symbols, " ") .. " "):find(" [abc] ")
  if lhs:find("^[abc]$") then
    return "has a word on its left"
  elseif #symbols == 0 then
    return "derives the empty string"
  elseif #symbols == 1 and not known[symbols[1]] then
    return "is not made of words and of nonterminals that have rules"
  elseif #symbols == 1 and not has_word then
    return "is a unit rule"
  elseif #symbols > 2 then
    return ("has %d symbols on its right"):format(#symbols)
  elseif #symbols == 2 and has_word then
    return "has a word that does not stand alone"
  end
  return nil
end

--- The answer's rules, one for each alternative.
---@param typed furca.TypedRule[]
---@param known table<string, boolean>
---@return furca.CnfRule[]|false|nil rules false if one is not in the normal form, and nil if one cannot be read
---@return string? cause
local function read_rules(typed, known)
  local rules, first_fault = {}, nil
  for _, line in ipairs(typed) do
    for alternative in (line.right .. "|"):gmatch("(.-)[|/,]") do
      local symbols, cause = typed_rules.symbols(alternative, known)
      if not symbols then
        return nil, cause
      end
      local fault = fault_of(line.lhs, symbols, known)
      if fault then
        local right = symbols[1] and table.concat(symbols, " ") or "ε"
        first_fault = first_fault or ("%s -> %s %s."):format(line.lhs, right, fault)
      elseif #symbols == 1 then
        rules[#rules + 1] = { lhs = line.lhs, word = symbols[1] }
      else
        rules[#rules + 1] = { lhs = line.lhs, left = symbols[1], right = symbols[2] }
      end
    end
  end
  return not first_fault and rules, first_fault
end

--- The start symbol that a line such as "start: S0" names. That line is taken from the prose.
---@param prose string[]
---@param known table<string, boolean>
---@return string?
local function take_named_start(prose, known)
  for n, line in ipairs(prose) do
    local names = {}
    for word in line:gmatch("%u[%w_']*") do
      if known[word] and word ~= "Start" then
        names[#names + 1] = word
      end
    end
    if #names == 1 and line:lower():find("%f[%a]start") then
      table.remove(prose, n)
      return names[1]
    end
  end
  return nil
end

--- The nonterminals that the rules of S lead to, and S.
---@param rules furca.CnfRule[]
---@return table<string, boolean>
local function reached_from_s(rules)
  local is_reached, names = { S = true }, { "S" }
  for _, name in ipairs(names) do
    for _, rule in ipairs(rules) do
      for _, child in ipairs { rule.left, rule.right } do
        if rule.lhs == name and not is_reached[child] then
          is_reached[child] = true
          names[#names + 1] = child
        end
      end
    end
  end
  return is_reached
end

--- S0 or S' is a new start symbol, unless it only helps S. So may be any new nonterminal that comes
--- first and does not help S. Without a new start symbol, S stays.
---@param rules furca.CnfRule[]
---@param is_given table<string, boolean>
---@return string start
---@return boolean is_guessed S might be meant instead
local function find_start(rules, is_given)
  local helps_s, has_s, first =
    reached_from_s(rules), typed_rules.known_names(rules, {}).S, rules[1]
  for _, rule in ipairs(rules) do
    local is_usual = rule.lhs:find("^S[0o']$") or rule.lhs:lower() == "start"
    if is_usual and (rule == first or not helps_s[rule.lhs]) then
      return rule.lhs, has_s and helps_s[rule.lhs]
    end
  end
  if has_s and (is_given[first.lhs] or helps_s[first.lhs]) then
    return "S", false
  end
  return first.lhs, has_s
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
  local typed, prose = typed_rules.read(answer)
  if not typed then
    return nil, prose
  end
  local is_given = {}
  for symbol in table.concat(task.rules):gmatch("%a") do
    is_given[symbol] = true
  end
  local known = typed_rules.known_names(
    typed,
    text.sorted_keys(text.merge(is_given, { a = true, b = true, c = true }))
  )
  local named_start = take_named_start(prose, known)
  local rules, cause = read_rules(typed, known)
  if rules == nil then
    return nil, cause
  elseif not rules then
    return typed_rules.refuse(cause, prose)
  end
  local start, is_guessed = find_start(rules, is_given)
  start = named_start or start
  local given = language_of(task)
  local found = languages.compare(languages.new(rules, start), given)
  if (found.extra or found.missing) and is_guessed and not named_start then
    local from_s = languages.compare(languages.new(rules, "S"), given)
    if not from_s.extra and not from_s.missing then
      return nil, ("It is wrong if %s is its start symbol, and seems right if S is."):format(start)
    end
  end
  if found.extra then
    local reason = '%s derives "%s", which the given grammar does not.'
    return typed_rules.refuse(reason:format(start, languages.spell(found.extra)), prose)
  elseif found.missing then
    local reason = '%s does not derive "%s", which the given grammar does.%s'
    local missing = languages.spell(found.missing)
    return typed_rules.refuse(reason:format(start, missing, remark_on_missing_rules(rules)), prose)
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
