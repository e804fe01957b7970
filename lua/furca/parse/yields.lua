-- A grammar's derivations as lines that other commands read: sentences, or trees in brackets.
local algebra = require "furca.definitions.algebra"
local bracket_lines = require "furca.parse.bracket_lines"
local core = require "furca.core"
local errors = require "furca.base.errors"
local grammars = require "furca.grammar.grammar"
local labels = require "furca.parse.labels"
local sides = require "furca.parse.sides"
local text = require "furca.base.text"
local tree_reader = require "furca.parse.tree_reader"
local tuple = require "furca.terms.tuple"

--- A derivation as the core gives it.
---@class furca.BareDerivation
---@field tree furca.Term
---@field weight number
---@field terms furca.Term[]
---@field rules_used? integer[] the place of each node's rule, in preorder

---@alias furca.LineOf fun(found: furca.BareDerivation): string

local yields = {}

--- Can the core read the words off this interpretation's terms?
---@param side furca.Interpretation
---@return boolean
local function has_plain_words(side)
  return side.algebra == "string" or algebra.native_of(side.algebra) == "tuple"
end

---@param grammar furca.Grammar
---@param found furca.BareDerivation
---@param place integer
---@return any value
---@return furca.Algebra
local function value_of(grammar, found, place)
  local values = found.values or grammars.evaluated(grammar, found).values
  return values[place], algebra.named(grammar.interpretations[place].algebra)
end

--- The value in an interpretation of trees, and its leaves. A sequence of trees has no label.
---@param grammar furca.Grammar
---@param found furca.BareDerivation
---@param place integer
---@return furca.Bracket
---@return string[]
local function derived_tree(grammar, found, place)
  local value, meaning = value_of(grammar, found, place)
  local trees = tree_reader.read(meaning:format(value), function()
    return false
  end)
  local words = {}
  local function bracket_of(tree)
    local below = tree.children[1] and tree.children[1]:items() or {}
    if not below[1] then
      words[#words + 1] = tree.symbol
      return { first = #words }
    end
    local children = text.map(below, bracket_of)
    return { label = tree.symbol, children = children, first = children[1].first }
  end
  local roots = text.map(trees:items(), bracket_of)
  return #roots == 1 and roots[1] or { children = roots }, words
end

--- Only a word that blanks would not keep apart gets quotes, which `parse` reads.
---@param words string[]
---@return string
local function sentence_of(words)
  for n, word in ipairs(words) do
    if word == "" or word == "|||" or word:find "%s" then
      words[n] = "'" .. word:gsub("'", "''") .. "'"
    end
  end
  return table.concat(words, " ")
end

--- The words of one interpretation, with ||| between the components of a tuple.
---@param grammar furca.Grammar
---@param found furca.BareDerivation
---@param place integer
---@return string
local function words_of(grammar, found, place)
  local side = grammar.interpretations[place]
  local components
  if has_plain_words(side) then
    components = core.components(found.terms[place])
  elseif algebra.native_of(side.algebra) then
    components = value_of(grammar, found, place)
  elseif sides.has_trees(grammar, place) then
    components = { (select(2, derived_tree(grammar, found, place))) }
  else
    local value, meaning = value_of(grammar, found, place)
    return (meaning:format(value):gsub("%s*\n%s*", " "))
  end
  return table.concat(text.map(components, sentence_of), " ||| ")
end

--- The interpretations that have no trees, or else all.
---@param grammar furca.Grammar
---@return integer[]
local function places_of_words(grammar)
  local all, without_trees = {}, {}
  for place in ipairs(grammar.interpretations) do
    all[place] = place
    if not sides.has_trees(grammar, place) then
      without_trees[#without_trees + 1] = place
    end
  end
  return without_trees[1] and without_trees or all
end

--- Writes each derivation as its words, with ||| between interpretations.
---@param grammar furca.Grammar
---@param places? integer[] of the interpretations
---@return furca.LineOf
function yields.sentences(grammar, places)
  places = places or places_of_words(grammar)
  return function(found)
    local fields = text.map(places, function(place)
      return words_of(grammar, found, place)
    end)
    return table.concat(fields, " ||| ")
  end
end

--- What a tree needs of a rule.
---@class furca.RuleShape
---@field label string
---@field rank integer
---@field role? string
---@field components (string|integer[])[][] each item is a word, or a child and its component

--- A node of a derivation. It gets its `children` in the order of their first words.
---@class furca.YieldNode: furca.Bracket
---@field shape furca.RuleShape
---@field parent? furca.YieldNode the nearest that is not virtual
---@field below furca.YieldNode[] one for each child of the rule

---@param grammar furca.Grammar
---@param place integer of an interpretation of strings or tuples
---@return table<integer, furca.RuleShape> by the rules' places, each made when it is first used
local function shapes_of(grammar, place)
  local label_of = labels.of(grammar).of_state
  local function make(shapes, r)
    local rule = grammar.handle:rule(r)
    shapes[r] = {
      label = label_of[rule.lhs] or rule.lhs,
      rank = #rule.children,
      role = rule.role,
      components = tuple.components(rule.terms[place]),
    }
    return shapes[r]
  end
  return setmetatable({}, { __index = make })
end

---@param shapes table<integer, furca.RuleShape>
---@param rules_used integer[]
---@return furca.YieldNode
local function nodes_of(shapes, rules_used)
  local count = 0
  local function take_node()
    count = count + 1
    local shape, below = shapes[rules_used[count]], {}
    for j = 1, shape.rank do
      below[j] = take_node()
    end
    return { label = shape.label, shape = shape, below = below }
  end
  return take_node()
end

--- Gives the nodes their `children`. A virtual node gives its children to
--- its parent, and a node joins its parent when it gets its first word.
---@param root furca.YieldNode
---@return string[] words
---@return boolean has_empty_node
local function place_words(root)
  local words, phrases = {}, {}
  local function attach(phrase, child)
    if not phrase.children then
      phrase.children, phrase.first = {}, child.first
      if phrase.parent then
        attach(phrase.parent, phrase)
      end
    end
    phrase.children[#phrase.children + 1] = child
  end
  local function add_component(node, component, phrase)
    for _, item in ipairs(node.shape.components[component]) do
      if type(item) == "string" then
        words[#words + 1] = item
        attach(phrase, { first = #words })
      else
        local child = node.below[item[1]]
        if child.shape.role == "virtual" or node.shape.role == "link" then
          add_component(child, item[2], phrase)
        else
          child.parent = phrase
          phrases[#phrases + 1] = child
          add_component(child, item[2], child)
        end
      end
    end
  end
  for component = 1, #root.shape.components do
    add_component(root, component, root)
  end
  for _, phrase in ipairs(phrases) do
    if not phrase.children then
      return words, true
    end
  end
  return words, false
end

---@param grammar furca.Grammar
---@param place integer
---@param writer furca.BracketLines
---@return furca.LineOf
local function phrase_trees(grammar, place, writer)
  if not grammar.handle:is_linear(place) then
    errors.fail "a rule copies or drops a child, so the derivations are no trees over their words"
  end
  local shapes = shapes_of(grammar, place)
  return function(found)
    local root = nodes_of(shapes, found.rules_used)
    local words, has_empty_node = place_words(root)
    if has_empty_node then
      writer:tell_once "a node without words, as from an empty rule, is left out of its tree"
    end
    return words[1] and writer:line(root, words) or "()"
  end
end

--- An algebra in Lua comes last, since a graph or a formula may only look like a tree.
---@param grammar furca.Grammar
---@return integer
local function place_of_tree(grammar)
  local first_of_words
  for place, side in ipairs(grammar.interpretations) do
    if side.algebra == "tree" then
      return place
    elseif has_plain_words(side) then
      first_of_words = first_of_words or place
    end
  end
  return first_of_words or sides.first_of_trees(grammar) or 1
end

--- Writes each derivation as a tree: its value in an interpretation of trees, or its phrase structure
--- over an interpretation of strings or tuples.
---@param grammar furca.Grammar
---@param places? integer[] one interpretation; by default one of trees, if there is one
---@param is_numbered boolean each word has its position, as in discbracket
---@return furca.LineOf
function yields.trees(grammar, places, is_numbered)
  if places and places[2] then
    errors.fail "a tree is that of one interpretation, so --on takes one name here"
  end
  local place = places and places[1] or place_of_tree(grammar)
  local side = grammar.interpretations[place]
  if has_plain_words(side) then
    return phrase_trees(
      grammar,
      place,
      bracket_lines.new(is_numbered or labels.of(grammar).has_gaps)
    )
  elseif not sides.has_trees(grammar, place) then
    errors.fail(
      "trees in brackets need an interpretation of strings, tuples or trees, and %s is one of the algebra %s",
      side.name,
      side.algebra
    )
  end
  local writer = bracket_lines.new(is_numbered)
  return function(found)
    local root, words = derived_tree(grammar, found, place)
    if not root.label then
      writer:tell_once "a value that is not one tree with a label gets the root ROOT"
      root = { label = "ROOT", children = root.children or { root }, first = 1 }
    end
    return words[1] and writer:line(root, words) or "()"
  end
end

return yields
