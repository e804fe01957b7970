-- Noticing rules that were copied from a textbook, where words have no quotes. furca's notation and
-- NLTK's format take each such word for a nonterminal.
local errors = require "furca.base.errors"
local text = require "furca.base.text"

local textbook = {}

textbook.FILE_ADVICE = ", and the grammar has no word: in NLTK's format words need quotes. "
  .. "To read it as a textbook prints it, give --from textbook, or make `# textbook` its first line"

local TYPED_ADVICE =
  "--from textbook reads a symbol without a rule as a word, and aSb as three symbols"

--- Has the text something that a textbook's rule may have, and a typed `cfg` rule may not?
---@param line string
---@return boolean
function textbook.has_own_syntax(line)
  for _, sign in ipairs { "::=", "%-%->", "=>", "⇒", "%->.*|", "→.*|", "%->.*%->", "→.*→" } do
    if line:find(sign) then
      return true
    end
  end
  return false
end

--- Is it a rule in a textbook's notation rather than the name of a file?
---@param line string
---@return boolean
function textbook.is_rule(line)
  return textbook.has_own_syntax(line)
    or (line:find("->", 1, true) or line:find("→") or line:find("⟶")) ~= nil
end

--- Is none of the words like NP or `b,`? Those suggest nonterminals without a rule, or the two sides
--- of a synchronous rule, and so that the text was not copied from a textbook.
---@param grammar furca.Grammar
---@return boolean
function textbook.has_plain_words(grammar)
  for _, rule in ipairs(grammar.rules) do
    for _, item in ipairs(rule.terms[1]:items()) do
      if not item.variable and (item.symbol:find("^%u") or item.symbol:find(".,$")) then
        return false
      end
    end
  end
  return true
end

--- Is the name like `the`, `+`, `0S1` or `SS`, and unlike `NP`, `Det` or `A1`?
---@param name string of a nonterminal without a rule
---@param defined table<string, boolean> the left sides
---@return boolean
local function looks_like_words(name, defined)
  if name:find("^[%l%d%p]") then
    return true
  elseif not name:find("^%u%w+$") or name:find("^%u%l%l+$") or name:find("^%u%d+$") then
    return false
  end
  for capital in name:gmatch("%u") do
    if not defined[capital] then
      return false
    end
  end
  return true
end

--- Would a textbook read a context-free grammar in another way? Ask only about a grammar without
--- words, since whoever quotes one word knows that words need quotes.
---@param left_sides string[]
---@param undefined string[] the nonterminals without a rule
---@return boolean
function textbook.would_differ(left_sides, undefined)
  local defined = {}
  for _, name in ipairs(left_sides) do
    defined[name] = true
  end
  for _, name in ipairs(undefined) do
    if looks_like_words(name, defined) then
      return true
    end
  end
  return false
end

--- A notice, if a typed rule of the formalism cfg looks like a textbook's.
---@param rule furca.Rule
function textbook.tell_of_typed(rule)
  if #rule.terms[1]:items() > rule.rank or rule.lhs:find("^%l") then
    return -- it has words in quotes, or its nonterminals have no capitals
  end
  local others, seen = {}, { [rule.lhs] = true }
  for _, name in ipairs(rule.children) do
    if not seen[name] then
      others[#others + 1] = name
      seen[name] = true
    end
  end
  if textbook.would_differ({ rule.lhs }, others) then
    errors.notice(
      "took %s for %s, since words need quotes here; %s",
      text.list(others, 6),
      others[2] and "nonterminals" or "a nonterminal",
      TYPED_ADVICE
    )
  end
end

return textbook
