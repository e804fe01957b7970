-- Parses as the trees of a treebank: which tree a derivation gives, and the flat tree without one.
local algebra = require "furca.definitions.algebra"
local bracket_lines = require "furca.parse.bracket_lines"
local errors = require "furca.base.errors"
local labels = require "furca.parse.labels"
local lexicon = require "furca.parse.lexicon"
local lines = require "furca.base.lines"
local sides = require "furca.parse.sides"
local text = require "furca.base.text"
local tokens = require "furca.parse.tokens"
local tree_reader = require "furca.parse.tree_reader"

---@class furca.PennWriter
---@field private parser furca.Parser
---@field private label_of table<string, string>
---@field private is_intermediate table<string, boolean>
---@field private lines furca.BracketLines
---@field private tree_side? integer the grammar's interpretation of trees
---@field private roles table<integer, string> of the rules that were looked up
local Writer = {}
Writer.__index = Writer

local penn = {}

-- In a flat tree, the tag of a word that has none in the input or in the grammar.
local NO_TAG = "X"

---@type table<furca.Parser, furca.PennWriter>
local writers = setmetatable({}, { __mode = "k" })

--- The parser's writer, which gives each notice once.
---@param parser furca.Parser
---@return furca.PennWriter
function penn.writer(parser)
  if writers[parser] then
    return writers[parser]
  end
  local grammar = parser.grammar
  local place = sides.place_of_words(grammar, parser.on)
  local reading = parser:program({ place }).readings[1].reading
  if reading ~= "words" and reading ~= "clause" then
    errors.fail(
      "trees in brackets need an input that is parsed word by word, and the interpretation %s is not",
      grammar.interpretations[place].name
    )
  end
  local found = labels.of(grammar)
  writers[parser] = setmetatable({
    parser = parser,
    label_of = found.of_state,
    is_intermediate = found.is_intermediate,
    lines = bracket_lines.new(found.has_gaps or parser.options.to == "discbracket"),
    tree_side = sides.first_of_trees(grammar),
    roles = {},
  }, Writer)
  return writers[parser]
end

--- The words of the input's first string or tuple, and the place among them of each word of its
--- segments. The <s> and </s> that the parser added have none.
---@param parse furca.Parse
---@return string[]
---@return table<integer, integer[]>
local function words_of(parse)
  local words, places, side = {}, {}, nil
  for s, segment in ipairs(parse.segments) do
    places[s] = {}
    if not segment.trees and not segment.terms and (side or segment.side) == segment.side then
      local padding = segment.is_padded and 1 or 0
      for n = 1 + padding, #segment - padding do
        places[s][n] = #words + 1
        words[#words + 1] = segment[n]
      end
      side = segment.side
    end
  end
  if not side then
    errors.fail("a tree in brackets needs words as input")
  end
  return words, places
end

---@private
---@param node furca.ParseNode
---@return string
function Writer:role_of(node)
  self.roles[node.rule] = self.roles[node.rule]
    or self.parser.grammar.handle:rule(node.rule).role
    or "plain"
  return self.roles[node.rule]
end

---@param a furca.Bracket
---@param b furca.Bracket
---@return boolean
local function starts_earlier(a, b)
  return a.first < b.first
end

--- The derivation with its states for labels. A virtual node gives its children to its parent.
---@private
---@param derivation furca.ParseDerivation
---@param places table<integer, integer[]>
---@return furca.Bracket?
function Writer:phrase_tree(derivation, places)
  local parse, phrase_of = derivation.parse, nil
  local function add_children(node, children)
    for _, word in ipairs(node.words) do
      local place = places[word.segment][word.to]
      local tag = place and parse.tags and parse.tags[place]
      if tag and parse.task[word.segment][word.to] == tag then -- the tag is the grammar's terminal
        children[#children + 1] = { label = tag, first = place, children = { { first = place } } }
      elseif place then
        children[#children + 1] = { first = place }
      end
    end
    for _, child in ipairs(node.children) do
      local is_virtual = self:role_of(child) == "virtual" or self:role_of(node) == "link"
      if is_virtual or self.is_intermediate[child.state] then
        add_children(child, children)
      else
        children[#children + 1] = phrase_of(child)
      end
    end
    return children
  end
  function phrase_of(node)
    local children = add_children(node, {})
    if not children[1] then
      self.lines:tell_once("a node without words, as from an empty rule, is left out of its tree")
      return nil
    end
    table.sort(children, starts_earlier)
    local label = self.label_of[node.state] or node.state
    return { label = label, children = children, first = children[1].first }
  end
  return phrase_of(derivation.root)
end

--- The derivation's value in the grammar's interpretation of trees, as a TAG's derived tree, if that
--- is one tree whose leaves are the words.
---@private
---@param derivation furca.ParseDerivation
---@param words string[]
---@return furca.Bracket?
function Writer:derived_tree(derivation, words)
  if derivation.past_limit then
    errors.fail("%s", derivation.past_limit)
  end
  local meaning = algebra.named(derivation.interpretations[self.tree_side].algebra)
  local trees = tree_reader.read(meaning:format(derivation.values[self.tree_side]), function()
    return false
  end)
  local count = 0
  local function bracket_of(tree)
    local below = tree.children[1] and tree.children[1]:items() or {}
    if not below[1] then
      count = count + 1
      return tree.symbol == words[count] and { first = count } or nil
    end
    local children = text.map(below, bracket_of)
    for j = 1, #below do
      if not children[j] then
        return nil
      end
    end
    return { label = tree.symbol, children = children, first = children[1].first }
  end
  local root = trees.kind == "symbol" and bracket_of(trees)
  return root and root.children and count == #words and root or nil
end

---@private
---@param derivation furca.ParseDerivation
---@return string
function Writer:tree(derivation)
  local words, places = words_of(derivation.parse)
  if not words[1] then
    return "()"
  end
  local root = self.tree_side and self:derived_tree(derivation, words)
    or self:phrase_tree(derivation, places)
  local covered = root and bracket_lines.places(root) or {}
  table.sort(covered)
  for n = 1, math.max(#words, #covered) do
    if covered[n] ~= n then
      errors.fail("this derivation is no tree over the words, since its clauses copy or drop some")
    end
  end
  return self.lines:line(root, words)
end

--- The start state over all the words of an input, each under its tag. EVALB tells punctuation by
--- the tags, and would leave out the whole sentence if its full stop had the tag X.
---@param input string|table|furca.Tokens
---@return string
function Writer:flat_tree(input)
  local parser = self.parser
  if type(input) == "string" and parser.tagging then
    input = parser.tagging:read(input)
  elseif type(input) == "string" and not (self.tree_side and tree_reader.claims(input)) then
    input = tokens.new(lines.words((input:gsub("%s|||%s.*", ""))))
  end
  if errors.kind_of(input) ~= "tokens" or not input.words[1] then
    return "()"
  end
  local tag_of, escaped = {}, {}
  if sides.is_monolingual(parser.grammar) then
    local found = lexicon.of(parser.grammar)
    tag_of, escaped = found.tag_of, found.escaped
  end
  local children = text.map(input.words, function(word, n)
    local tag = input.tags[n] or tag_of[word] or NO_TAG
    return { label = escaped[tag] or tag, first = n, children = { { first = n } } }
  end)
  local start = parser.grammar.start or NO_TAG
  local root = { label = self.label_of[start] or start, first = 1, children = children }
  return self.lines:line(root, input.words)
end

--- The trees of the k best derivations; or one flat tree, if there is none or none is best.
---@param parse furca.Parse
---@param k integer
---@return string[]
---@return boolean is_flat
function Writer:trees(parse, k)
  local best, why_none = parse:ranked(k)
  if why_none then
    self.lines:tell_once(why_none .. "; such an input gets a flat tree")
  end
  if not best[1] then
    return { self:flat_tree(tokens.new((words_of(parse)), parse.tags)) }, true
  end
  return text.map(best, function(derivation)
    return self:tree(derivation)
  end), false
end

return penn
