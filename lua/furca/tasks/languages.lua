-- Comparing the languages of two grammars in Chomsky normal form. No algorithm can always show that
-- they are equal. So this looks for a difference in all short strings, in a shortest string through
-- each rule, and in longer strings drawn at random. Each word is one letter.
local furca = require "furca"
local randoms = require "furca.base.random"
local text = require "furca.base.text"

--- It has a word, or else two children.
---@class furca.CnfRule
---@field lhs string
---@field word? string
---@field left? string
---@field right? string

---@class furca.Language
---@field start string
---@field rules furca.CnfRule[] those that a derivation uses
---@field rules_of table<string, furca.CnfRule[]>
---@field least table<string, number> the length of a nonterminal's shortest string
---@field shortest_rule table<string, furca.CnfRule> at the top of that string's derivation
---@field around table<string, number> the fewest words around a nonterminal in a derivation
---@field parent table<string, furca.CnfRule> the rule above the nonterminal in that derivation
---@field lengths table<string, table<integer, boolean>> whether a nonterminal has a string of a length
---@field strings table<string, table<integer, string[]>> those strings
local Language = {}
Language.__index = Language

local languages = {}

-- Short strings are compared up to this length, or until there have been this many.
local MOST_SHORT_LENGTH, MOST_SHORT_STRINGS = 16, 400

local SAMPLES, SAMPLE_LENGTH = 25, 40
local MOST_LENGTH = 200

---@param rule furca.CnfRule
---@return number
function Language:least_of(rule)
  return rule.word and 1
    or (self.least[rule.left] or math.huge) + (self.least[rule.right] or math.huge)
end

--- Calls `improve` on each rule until that changes nothing.
---@param rules furca.CnfRule[]
---@param improve fun(rule: furca.CnfRule): boolean
local function settle(rules, improve)
  repeat
    local has_changed = false
    for _, rule in ipairs(rules) do
      has_changed = improve(rule) or has_changed
    end
  until not has_changed
end

---@param rule furca.CnfRule
---@return boolean has_changed
function Language:shorten_string(rule)
  local length = self:least_of(rule) + 0.0 -- an integer could wrap around
  if length >= (self.least[rule.lhs] or math.huge) then
    return false
  end
  self.least[rule.lhs], self.shortest_rule[rule.lhs] = length, rule
  return true
end

---@param rule furca.CnfRule
---@return boolean has_changed
function Language:shorten_context(rule)
  if rule.word or not self.around[rule.lhs] or self:least_of(rule) == math.huge then
    return false
  end
  local has_changed = false
  for _, pair in ipairs { { rule.left, rule.right }, { rule.right, rule.left } } do
    local child, length = pair[1], self.around[rule.lhs] + self.least[pair[2]]
    if length < (self.around[child] or math.huge) then
      self.around[child], self.parent[child], has_changed = length, rule, true
    end
  end
  return has_changed
end

---@param rules furca.CnfRule[]
---@param start string
---@return furca.Language
function languages.new(rules, start)
  local self = setmetatable({ start = start, rules = {}, rules_of = {} }, Language)
  self.least, self.shortest_rule, self.around, self.parent = {}, {}, { [start] = 0 }, {}
  self.lengths, self.strings = {}, {}
  settle(rules, function(rule)
    return self:shorten_string(rule)
  end)
  settle(rules, function(rule)
    return self:shorten_context(rule)
  end)
  for name in pairs(self.around) do
    self.rules_of[name], self.lengths[name], self.strings[name] = {}, {}, {}
  end
  for _, rule in ipairs(rules) do
    if self.around[rule.lhs] and self:least_of(rule) < math.huge then
      table.insert(self.rules, rule)
      table.insert(self.rules_of[rule.lhs], rule)
    end
  end
  return self
end

--- The lengths that the left child can have, if the rule is to derive a string of this length.
---@param rule furca.CnfRule
---@param length integer
---@return integer[]
function Language:splits(rule, length)
  local splits = {}
  for left = 1, rule.word and 0 or length - 1 do
    if self:has_length(rule.left, left) and self:has_length(rule.right, length - left) then
      splits[#splits + 1] = left
    end
  end
  return splits
end

---@param name string
---@param length integer
---@return boolean
function Language:has_length(name, length)
  if self.lengths[name][length] == nil then
    local found = false
    for _, rule in ipairs(self.rules_of[name]) do
      found = found or rule.word ~= nil and length == 1 or self:splits(rule, length)[1] ~= nil
    end
    self.lengths[name][length] = found
  end
  return self.lengths[name][length]
end

--- A nonterminal's strings of a length, but no more than `most`. A list is only cut short where the
--- start has `most` strings too, so a comparison ends there and never uses that list again.
---@param name string
---@param length integer
---@param most number
---@return string[]
function Language:strings_of(name, length, most)
  if self.strings[name][length] then
    return self.strings[name][length]
  end
  local strings, is_listed = {}, {}
  self.strings[name][length] = strings
  local function add(string)
    if not is_listed[string] then
      is_listed[string] = true
      strings[#strings + 1] = string
    end
    return #strings >= most
  end
  for _, rule in ipairs(self.rules_of[name]) do
    if rule.word and length == 1 and add(rule.word) then
      return strings
    end
    for _, split in ipairs(self:splits(rule, length)) do
      for _, left in ipairs(self:strings_of(rule.left, split, most)) do
        for _, right in ipairs(self:strings_of(rule.right, length - split, most)) do
          if add(left .. right) then
            return strings
          end
        end
      end
    end
  end
  return strings
end

---@param rule furca.CnfRule
---@return string
function Language:shortest_of(rule)
  return rule.word
    or self:shortest_of(self.shortest_rule[rule.left])
      .. self:shortest_of(self.shortest_rule[rule.right])
end

--- A shortest string of the language whose derivation uses this rule. Nil if that is too long to parse.
---@param rule furca.CnfRule
---@return string?
function Language:string_through(rule)
  if self.around[rule.lhs] + self:least_of(rule) > MOST_LENGTH then
    return nil
  end
  local string, name = self:shortest_of(rule), rule.lhs
  while self.parent[name] do
    local above = self.parent[name]
    if above.left == name then
      string = string .. self:shortest_of(self.shortest_rule[above.right])
    else
      string = self:shortest_of(self.shortest_rule[above.left]) .. string
    end
    name = above.lhs
  end
  return string
end

--- A random string of a length that the nonterminal has.
---@param name string
---@param length integer
---@param random function
---@return string
function Language:draw(name, length, random)
  local ways = {}
  for _, rule in ipairs(self.rules_of[name]) do
    local splits = self:splits(rule, length)
    if splits[1] or rule.word and length == 1 then
      ways[#ways + 1] = { rule = rule, splits = splits }
    end
  end
  local way = ways[random(#ways)]
  if way.rule.word then
    return way.rule.word
  end
  local split = way.splits[random(#way.splits)]
  return self:draw(way.rule.left, split, random)
    .. self:draw(way.rule.right, length - split, random)
end

--- The strings to try in the other grammar, the shorter first.
---@param beyond integer the length up to which all strings have been compared
---@return string[] probes
---@return boolean is_complete false if a rule has only strings that are too long
function Language:probes(beyond)
  local found, is_complete, random = {}, true, randoms.new(1)
  for _, rule in ipairs(self.rules) do
    local string = self:string_through(rule)
    if not string then
      is_complete = false
    elseif #string > beyond then
      found[string] = true
    end
  end
  for n = 0, SAMPLES - 1 do
    local length = beyond + 1 + n % (SAMPLE_LENGTH - beyond)
    if self:has_length(self.start, length) then
      found[self:draw(self.start, length, random)] = true
    end
  end
  local probes = text.sorted_keys(found)
  table.sort(probes, function(a, b)
    return #a < #b or #a == #b and a < b
  end)
  return probes, is_complete
end

--- The first of the strings that the language lacks.
---@param strings string[]
---@return string?
function Language:first_outside(strings)
  if not self.rules[1] or not strings[1] then
    return strings[1]
  end
  local rules = text.map(self.rules, function(rule)
    local term = rule.word and furca.word(rule.word) or "con2(x1,x2)"
    return furca.rule {
      formalism = "cfg",
      lhs = rule.lhs,
      children = { rule.left, rule.right },
      terms = { term },
    }
  end)
  local parser =
    furca.parser(furca.grammar { formalism = "cfg", start = self.start, rules = rules })
  for _, string in ipairs(strings) do
    if not parser:parse(languages.spell(string)).parsed then
      return string
    end
  end
  return nil
end

--- With blanks between the words.
---@param string string
---@return string
function languages.spell(string)
  return (string:gsub(".", " %0"):sub(2))
end

---@param strings string[]
---@param others string[]
---@return string?
local function first_not_in(strings, others)
  local is_other = {}
  for _, string in ipairs(others) do
    is_other[string] = true
  end
  for _, string in ipairs(strings) do
    if not is_other[string] then
      return string
    end
  end
  return nil
end

--- At most one of `extra` and `missing` is set.
---@class furca.Comparison
---@field extra? string that only the answer has
---@field missing? string that only the given language has
---@field length? integer up to which all strings agree
---@field longer? integer the number of longer strings that agree
---@field is_complete? boolean each rule has been tried

---@param answer furca.Language
---@param given furca.Language
---@return furca.Comparison
function languages.compare(answer, given)
  local length, count = 0, 0
  while length < MOST_SHORT_LENGTH and count < MOST_SHORT_STRINGS do
    length = length + 1
    local wanted = given:strings_of(given.start, length, math.huge)
    local derived = answer:strings_of(answer.start, length, #wanted + 1)
    local extra = first_not_in(derived, wanted)
    if extra or #derived < #wanted then
      return extra and { extra = extra } or { missing = first_not_in(wanted, derived) }
    end
    count = count + #wanted
  end
  local wanted = given:probes(length)
  local derived, is_complete = answer:probes(length)
  local missing = answer:first_outside(wanted)
  local extra = not missing and given:first_outside(derived) or nil
  for _, string in ipairs(derived) do
    if first_not_in({ string }, wanted) then
      wanted[#wanted + 1] = string
    end
  end
  return {
    extra = extra,
    missing = missing,
    length = length,
    longer = #wanted,
    is_complete = is_complete,
  }
end

return languages
