-- A derivation of an input: one of the grammar, whose nodes also know the words that they cover.
local algebra = require "furca.definitions.algebra"
local errors = require "furca.base.errors"
local figure = require "furca.canvas.figure"
local grammar = require "furca.grammar.grammar"
local listing = require "furca.notation.listing"
local pen = require "furca.canvas.pen"
local scanner = require "furca.notation.scanner"
local screen = require "furca.base.screen"
local sketch = require "furca.canvas.sketch"
local term = require "furca.terms.term"
local terminals = require "furca.parse.terminals"
local text = require "furca.base.text"

---@class furca.ParseNode: furca.ChartItem
---@field rule integer its place in the grammar
---@field label string that rule's, as the tree has it
---@field children furca.ParseNode[]
---@field words furca.Range[] those of its own rule

---@class furca.ParseDerivation: furca.Derivation
---@field score number the logarithm of its weight
---@field root furca.ParseNode
---@field alignment? string for two strings: the words of each rule linked, as in 0-2 1-0
---@field parse furca.Parse
---@field past_limit? string why it has no `terms`; its `tree` is then text
local Derivation = { __name = "furca.derivation" }
Derivation.__index = Derivation

local derivation = {}

local MOST_WORDS = 4000000

---@param a furca.Range
---@param b furca.Range
---@return boolean
function derivation.precedes(a, b)
  if a.segment ~= b.segment then
    return a.segment < b.segment
  end
  return a.from < b.from or a.from == b.from and a.to < b.to
end

--- Six digits, even where a float cannot hold the weight.
---@param weight number
---@param logarithm number
---@return string
function derivation.weight_text(weight, logarithm)
  if math.abs(logarithm) < 700 or logarithm - logarithm ~= 0 then
    return weight ~= weight and "undefined" or ("%.6g"):format(weight)
  end
  local exponent = logarithm / math.log(10)
  local whole = math.floor(exponent + 2e-7) -- so that the digits do not round up to 10
  return ("%.6ge%+d"):format(tonumber(("%.5f"):format(10 ^ (exponent - whole))), whole)
end

--- A clause tells its words. Elsewhere they are those that no child covers.
---@param parse furca.Parse
---@param node furca.ParseNode
---@param clauses boolean
local function adopt(parse, node, clauses)
  local words, covered = {}, {}
  parse:adopt(node, true)
  for _, child in ipairs(node.children) do
    adopt(parse, child, clauses)
    for _, range in ipairs(child.ranges) do
      if range.to > range.from then
        covered[parse.segments[range.segment].begin + range.from] = range.to
      end
    end
  end
  if clauses then
    for _, position in ipairs(node.words or {}) do
      local s, at = parse:locate(position)
      words[#words + 1] = { segment = s, from = at, to = at + 1 }
    end
  else
    for _, range in ipairs(node.ranges) do
      local at = range.from
      while at < range.to do
        local after = covered[parse.segments[range.segment].begin + at]
        if not after then
          words[#words + 1] = { segment = range.segment, from = at, to = at + 1 }
        end
        at = after or at + 1
      end
    end
  end
  table.sort(words, derivation.precedes)
  node.words = words
end

---@param node furca.ParseNode
---@param links table<integer, string>
---@return table<integer, string>
local function collect_links(node, links)
  for _, source in ipairs(node.words) do
    if source.segment == 1 then
      for _, target in ipairs(node.words) do
        if target.segment == 2 then
          links[source.from << 24 | target.from] = source.from .. "-" .. target.from
        end
      end
    end
  end
  for _, child in ipairs(node.children) do
    collect_links(child, links)
  end
  return links
end

--- The derivation tree in the notation of terms.
---@param root furca.ParseNode
---@return string
local function tree_text(root)
  local parts = {}
  local function add(node)
    parts[#parts + 1] = tostring(term.word(node.label))
    for n, child in ipairs(node.children) do
      parts[#parts + 1] = n == 1 and "(" or ","
      add(child)
    end
    if node.children[1] then
      parts[#parts + 1] = ")"
    end
  end
  add(root)
  return table.concat(parts)
end

--- The value in an interpretation of strings, without the term that would have it.
---@param rules furca.Rule[]
---@param root furca.ParseNode
---@param i integer the interpretation
---@return any
local function string_value(rules, root, i)
  local words, items_of = {}, {}
  local function add(node)
    items_of[node.rule] = items_of[node.rule] or rules[node.rule].terms[i]:flatten():items()
    for _, item in ipairs(items_of[node.rule]) do
      if item.variable then
        add(node.children[item.variable])
      elseif #words == MOST_WORDS then
        errors.fail("a derivation's string has more than the limit of %d words", MOST_WORDS)
      else
        words[#words + 1] = item
      end
    end
  end
  add(root)
  return algebra.named("string"):evaluate(term.concat(words))
end

--- Completes a derivation that is too large for terms. It gets its tree as text, and only the values
--- that are strings.
---@param parse furca.Parse
---@param found table
---@return table found
local function without_terms(parse, found)
  found.tree, found.values = tree_text(found.root), {}
  found.grammar, found.interpretations = parse.grammar, parse.grammar.interpretations
  for i, side in ipairs(found.interpretations) do
    if side.algebra == "string" then
      found.values[i] = string_value(parse.grammar.rules, found.root, i)
      found.values[side.name] = found.values[i]
    end
  end
  return found
end

---@param parse furca.Parse
---@param found table
---@return furca.ParseDerivation
function derivation.new(parse, found)
  local self = found.past_limit and without_terms(parse, found)
    or grammar.evaluated(parse.grammar, found)
  local segments = parse.segments
  self.parse, self.given = parse, {}
  self.weight = parse.scored and math.exp(self.score) or self.weight
  for _, reading in ipairs(parse.program.readings) do
    self.given[reading.interpretation] = true
    self.of_clauses = self.of_clauses or reading.reading == "clause"
  end
  adopt(parse, self.root, self.of_clauses)
  if parse.task ~= segments then
    local side = self.interpretations[1]
    self.values[1] = terminals.value_of(side, segments)
    self.values[side.name] = self.values[1]
  end
  if #segments == 2 and segments[2].length and not segments[1].trees and not segments[2].trees then
    local links = collect_links(self.root, {})
    self.alignment = table.concat(
      text.map(text.sorted_keys(links), function(key)
        return links[key]
      end),
      " "
    )
  end
  return setmetatable(self, Derivation)
end

--- The phrase structure over one segment: figures whose leaves have their `range`. The second result
--- says whether a node has a gap.
---@param s integer
---@return furca.Figure
---@return boolean
function Derivation:phrases(s)
  local broken = false
  local namer = listing.namer()
  local function figure_of(node, base)
    local phrase, parts, count = figure.new(namer:shorten(node.state, base)), {}, 0
    for _, range in ipairs(node.ranges) do
      if range.segment == s then
        phrase.range, count =
          phrase.range and derivation.precedes(phrase.range, range) and phrase.range or range,
          count + 1
      end
    end
    for _, word in ipairs(node.words) do
      if word.segment == s then
        parts[#parts + 1] = figure.new(self.parse.segments[s][word.to], pen.WORD)
        parts[#parts].range, parts[#parts].is_word = word, true
      end
    end
    for _, child in ipairs(node.children) do
      local below = figure_of(child, phrase.label == node.state and phrase.label or base)
      if below.range then
        parts[#parts + 1] = below
      end
    end
    for n, part in ipairs(parts) do
      part.place = n
    end
    table.sort(parts, function(a, b)
      return derivation.precedes(a.range, b.range)
        or not derivation.precedes(b.range, a.range) and a.place < b.place
    end)
    phrase.children, phrase.node, broken = parts, node, broken or count > 1
    return phrase
  end
  local root = figure_of(self.root, "V")
  return root, broken
end

--- The clauses' left sides with their words filled in.
---@return furca.Figure
function Derivation:instances()
  local namer = listing.namer()
  local function figure_of(node)
    return figure.new(
      ("%s(%s)"):format(namer:shorten(node.state, "V"), node.text),
      nil,
      text.map(node.children, figure_of)
    )
  end
  return figure_of(self.root)
end

--- Where a node has a gap, each word has its number.
---@param root furca.Figure
---@param numbered boolean
---@return string
local function brackets(root, numbered)
  local parts = {}
  local function add(node)
    if node.is_word then
      parts[#parts + 1] = (numbered and node.range.to .. "=" or "")
        .. (node.label:find("[()]") and scanner.quote(node.label, false) or node.label)
      return
    end
    parts[#parts + 1] = node.label .. "("
    for n, child in ipairs(node.children) do
      if n > 1 then
        parts[#parts + 1] = " "
      end
      add(child)
    end
    parts[#parts + 1] = ")"
  end
  add(root)
  return table.concat(parts)
end

--- The phrase structure over the first string, or over each component of a tuple, in brackets.
---@return string?
function Derivation:bracketed()
  local parts, side = {}, nil
  for s, segment in ipairs(self.of_clauses and {} or self.parse.segments) do
    if not segment.trees and not segment.terms and (side or segment.side) == segment.side then
      parts[#parts + 1] = brackets(self:phrases(s))
      side = segment.side
    end
  end
  return parts[1] and table.concat(parts, " ||| ")
end

---@return string
function Derivation:__tostring()
  local rows, bracketed = {}, self:bracketed()
  local function add(name, shown)
    rows[#rows + 1] = { screen.paint("faint", name), shown == "" and screen.own("ε") or shown }
  end
  if bracketed then
    add("parse", bracketed)
  end
  for i, side in ipairs(self.interpretations) do
    if not self.given[i] and self.values[i] == nil and self.past_limit then
      add(side.name, "not shown, since " .. self.past_limit)
    elseif not self.given[i] then
      add(side.name, algebra.named(side.algebra):format(self.values[i]))
    end
  end
  if self.of_clauses then
    local name = "parse"
    for line in text.lines(sketch.outline(self:instances())) do
      add(name, line)
      name = ""
    end
    if self.alignment then
      add("alignment", self.alignment == "" and "none" or self.alignment)
    end
  end
  local weight = self.parse.scored and ("score %.6g"):format(self.score)
    or derivation.weight_text(self.weight, self.score)
  return ("%s [%s]%s"):format(
    self.tree,
    weight,
    rows[1] and "\n" .. text.columns(rows, { indent = "  " }) or ""
  )
end

---@param other any
---@return boolean
function Derivation:__eq(other)
  return getmetatable(self) == getmetatable(other)
    and self.score == other.score
    and tostring(self) == tostring(other)
end

return derivation
