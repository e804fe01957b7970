-- The board of the joining game: how each interpretation arranges the variables, without its words.
local algebra = require "furca.definitions.algebra"
local text = require "furca.base.text"
local tuple = require "furca.terms.tuple"
local variable_tree = require "furca.terms.variable_tree"

--- A variable, or a piece of text: a node's label with its bracket, a closing bracket, or the comma
--- between two components.
---@alias furca.BoardItem integer|string

---@class furca.BoardRow
---@field name string of the interpretation
---@field items furca.BoardItem[]

local board = {}

---@param term furca.Term of strings or trees
---@param items furca.BoardItem[]
---@return furca.BoardItem[] items
local function add_sequence(term, items)
  if term.variable then
    items[#items + 1] = term.variable
  elseif not term.ground then
    local is_node = term.kind == "symbol"
    if is_node then
      items[#items + 1] = term.symbol .. "("
    end
    for _, child in ipairs(term.children) do
      add_sequence(child, items)
    end
    if is_node then
      items[#items + 1] = ")"
    end
  end
  return items
end

--- It gives nothing for an algebra whose values have no order that furca knows.
---@param meaning furca.Algebra
---@param term furca.Term
---@return furca.BoardItem[]?
local function items_of(meaning, term)
  if meaning.builtin then
    return add_sequence(term, {})
  elseif meaning.as_tuple then
    term = meaning:call("as_tuple", term)
  elseif meaning:tested_native() ~= "tuple" then
    return nil
  end
  return text.map(tuple.positions(term), function(owner)
    return owner or ","
  end)
end

---@param rule furca.Rule
---@return furca.BoardRow[]
function board.rows(rule)
  local rows = {}
  for i, side in ipairs(rule.interpretations) do
    local items = items_of(algebra.named(side.algebra), rule.terms[i])
    rows[#rows + 1] = items and { name = side.name, items = items }
  end
  return rows
end

--- Where a set's variables begin and end in a row, if nothing but they stands there.
---@param items furca.BoardItem[]
---@param set integer
---@return integer? first
---@return integer? last
local function run_of(items, set)
  local first, last
  for n, item in ipairs(items) do
    if math.type(item) == "integer" and set >> (item - 1) & 1 == 1 then
      if last and last < n - 1 then
        return nil
      end
      first, last = first or n, n
    end
  end
  return first, last
end

--- A row in text, with square brackets around each fork whose variables stand together.
---@param items furca.BoardItem[]
---@param parts furca.GamePart[]
---@return string
function board.spell(items, parts)
  local words = text.map(items, function(item)
    return math.type(item) == "integer" and "x" .. item or item
  end)
  for _, part in ipairs(parts) do
    for _, fork in ipairs(part.tree:forks()) do
      local first, last = run_of(items, variable_tree.set_of(fork.variables))
      if first then
        words[first], words[last] = "[" .. words[first], words[last] .. "]"
      end
    end
  end
  local line = {}
  for n, word in ipairs(words) do
    local follows_label = type(items[n - 1]) == "string" and items[n - 1]:find("%($")
    local is_tight = n == 1 or follows_label or items[n] == ")" or items[n] == ","
    line[n] = (is_tight and "" or " ") .. word
  end
  return table.concat(line)
end

return board
