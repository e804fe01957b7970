-- A (2,2)-BRCG from word alignments (Søgaard 2008, §3). The core unravels each alignment into layers
-- that an ITG can align; here each becomes clauses, and copying clauses intersect them.
local clause = require "furca.terms.clause"
local core = require "furca.core"
local errors = require "furca.base.errors"
local grammar = require "furca.grammar.grammar"
local recast = require "furca.grammar.recast"
local text = require "furca.base.text"

---@class furca.Induction
---@field rules table[]
---@field layers table<integer, integer> how many pairs have each number of them
---@field private general? boolean
---@field private known table<string, string> each clause's left side
---@field private counts table<string, integer> of the predicates of each kind
local Induction = {}
Induction.__index = Induction

local induction = {}

--- With `general`, all predicates of a layer are one, so that the grammar covers new pairs too.
---@param general? boolean
---@return furca.Induction
function induction.new(general)
  return setmetatable(
    { rules = {}, layers = {}, general = general, known = {}, counts = {} },
    Induction
  )
end

--- The left side of a clause. Equal clauses are one. Unless `name` is given, it is new, and of `kind`.
---@param name? string
---@param kind string
---@param predicates furca.Predicate[]
---@param children string[]
---@return string
function Induction:add_clause(name, kind, predicates, children)
  local term = clause.term(predicates)
  local key = ("%s %s %s"):format(name or "", term, table.concat(children, " "))
  if not self.known[key] then
    self.counts[kind] = (self.counts[kind] or 0) + (name and 0 or 1)
    self.known[key] = name or kind .. self.counts[kind]
    self.rules[#self.rules + 1] = { lhs = self.known[key], children = children, terms = { term } }
  end
  return self.known[key]
end

---@param words string[]
---@param first integer
---@param last integer
---@param into? any[]
---@return any[]
local function add_words(words, first, last, into)
  into = into or {}
  return table.move(words, first + 1, last + 1, #into + 1, into)
end

--- A node has a `name`, and its first and last word on each side. Words that a layer does not link
--- join it by a clause with words on one side only, which links nothing.
---@param name? string
---@param node table
---@param pair string[][]
---@param side integer
---@param first integer
---@param last integer
---@return table
function Induction:widen(name, node, pair, side, first, last)
  local low, high = 2 * side - 1, 2 * side
  if node[low] == first and node[high] == last then
    return node
  end
  local left, wider = { { 1 }, { 2 } }, { table.unpack(node) }
  left[side] = add_words(pair[side], first, node[low] - 1)
  table.insert(left[side], side)
  add_words(pair[side], node[high] + 1, last, left[side])
  wider[low], wider[high] = first, last
  wider.name = self:add_clause(name, "A", { left, { { 1 }, { 2 } } }, { node.name })
  return wider
end

---@param name? string
---@param a table comes first in the source
---@param b table
---@param pair string[][]
---@return table
function Induction:join(name, a, b, pair)
  local straight = a[3] < b[3]
  a = self:widen(name, a, pair, 1, a[1], b[1] - 1)
  a = self:widen(name, a, pair, 2, straight and a[3] or b[4] + 1, straight and b[3] - 1 or a[4])
  local predicates =
    { { { 1, 2 }, straight and { 3, 4 } or { 4, 3 } }, { { 1 }, { 3 } }, { { 2 }, { 4 } } }
  return {
    a[1],
    b[2],
    math.min(a[3], b[3]),
    math.max(a[4], b[4]),
    name = self:add_clause(name, "A", predicates, { a.name, b.name }),
  }
end

--- The predicate that derives the pair with the links of one layer.
---@param number integer
---@param layer integer[][] as core.unravel gives it
---@param pair string[][]
---@return string
function Induction:add_layer(number, layer, pair)
  local name, nodes = self.general and "L" .. number or nil, {}
  for n, node in ipairs(layer[1] and layer or { { 0, -1, 0, -1 } }) do
    if node[3] then
      local left = { add_words(pair[1], node[1], node[2]), add_words(pair[2], node[3], node[4]) }
      nodes[n], node.name = node, self:add_clause(name, "A", { left }, {})
    else
      nodes[n] = self:join(name, nodes[node[1]], nodes[node[2]], pair)
    end
  end
  local root = self:widen(name, nodes[#nodes], pair, 1, 0, #pair[1] - 1)
  return self:widen(name, root, pair, 2, 0, #pair[2] - 1).name
end

--- Adds the clauses by which S derives a pair with just these links, which are within it.
---@param source string[]
---@param target string[]
---@param links string
---@return string[][] phrases those that each layer links, in words
function Induction:add_pair(source, target, links)
  local layers, whole, names = core.unravel(links), { { 1 }, { 2 } }, {}
  for number = 1, math.max(#layers, 1) do
    names[number] = self:add_layer(number, layers[number] or {}, { source, target })
  end
  self.layers[#names] = (self.layers[#names] or 0) + 1
  while names[3] do
    names[#names - 1] = self:add_clause(
      nil,
      "S",
      { whole, whole, whole },
      { names[#names - 1], table.remove(names) }
    )
  end
  self:add_clause("S", "S", { whole, whole, names[2] and whole }, names)
  return text.map(layers, function(layer)
    local phrases = {}
    for _, node in ipairs(layer) do
      local a = node[3] and table.concat(add_words(source, node[1], node[2]), " ")
      local b = node[3] and table.concat(add_words(target, node[3], node[4]), " ")
      phrases[#phrases + 1] = a == b and a or a and a .. " with " .. b
    end
    return phrases
  end)
end

--- The rules of S come first, and each other before those that it uses.
---@return furca.Grammar
function Induction:grammar()
  local rules = {}
  for _, rule in ipairs(self.rules) do
    if rule.lhs == "S" then
      rules[#rules + 1] = rule
    end
  end
  for r = #self.rules, 1, -1 do
    if self.rules[r].lhs ~= "S" then
      rules[#rules + 1] = self.rules[r]
    end
  end
  return grammar.new { formalism = "rcg", rules = rules, start = "S" }
end

--- The words and links of a rule of two strings or trees. A child counts as a word.
---@param rule furca.Rule
---@return string[] source
---@return string[] target
---@return string links
function induction.pair_of_rule(rule)
  if #rule.terms ~= 2 or not recast.ways(rule).tuple or not rule:is_linear() then
    errors.fail("expected a synchronous rule, whose children then count as aligned words")
  end
  local pair, places, links = { {}, {} }, {}, {}
  for side, term in ipairs(rule.terms) do
    for n, item in ipairs(term:items()) do
      pair[side][n] = rule.children[item.variable] or item.symbol
      if item.variable then
        local source_place = places[item.variable]
        if source_place then
          links[#links + 1] = ("%d-%d"):format(source_place, n - 1)
        end
        places[item.variable] = n - 1
      end
    end
  end
  return pair[1], pair[2], table.concat(links, " ")
end

return induction
