-- The algebras of tree-adjoining grammars, under Alto's names. A value may have one hole: a pair
-- of strings has it between them, and a context at its foot.
--
-- All have the same normal form, a shape: a tree of labels, words, variables and at most one foot,
-- in which a variable that wraps something has that for its children. A term's whole shape is one
-- symbol, such as {S(1 2(likes 3))}, so that a b-rule may take it apart anew.
local decompositions = require "furca.tag.decompositions"
local furca = require "furca"
local shape = require "furca.tag.shape"

--- The digits say how many strings each argument has.
local STRING_OPERATIONS = {
  ["*E*"] = function()
    return {}
  end,
  ["*EE*"] = function()
    return { shape.FOOT }
  end,
  ["*CONC11*"] = shape.join,
  ["*CONC12*"] = shape.join,
  ["*CONC21*"] = shape.join,
  ["*WRAP21*"] = shape.fill,
  ["*WRAP22*"] = shape.fill,
}

---@param symbol string
---@param args furca.TagShape[]
---@return furca.TagShape
local function apply_to_strings(symbol, args)
  local operation = STRING_OPERATIONS[symbol]
  if operation and #args == (symbol:find("^%*E") and 0 or 2) then
    return operation(args[1], args[2])
  end
  return #args == 0 and { { label = symbol } }
    or error(("there is no operation %s on the strings of a TAG"):format(symbol))
end

---@param symbol string
---@param args furca.TagShape[]
---@return furca.TagShape
local function apply_to_trees(symbol, args)
  if symbol == "@" and #args == 2 then
    return shape.fill(args[1], args[2])
  end
  return {
    symbol == "*" and #args == 0 and shape.FOOT
      or { label = symbol, table.unpack(shape.join(table.unpack(args))) },
  }
end

--- As in Alto, the children of a node may be appended, but nothing is adjoined to a sequence of them.
---@param symbol string
---@param args furca.TagShape[]
---@return furca.TagShape
local function apply_to_sequences(symbol, args)
  if symbol == shape.APPEND and #args == 2 then
    return shape.join(args[1], args[2])
  elseif symbol == "@" and #args == 2 and (args[1][2] or args[2][2]) then
    error("@ takes two trees, and no sequence")
  end
  return apply_to_trees(symbol, args)
end

--- A string with a hole is a pair, and so is each variable that wraps something.
---@param nodes furca.TagShape
---@param components furca.Item[][]
---@return furca.Item[][]
local function add_components(nodes, components)
  for _, node in ipairs(nodes) do
    if node == shape.FOOT then
      components[#components + 1] = {}
    else
      table.insert(components[#components], node.label or { node.variable, 1 })
    end
    if node.wraps then
      add_components(node, components)
      table.insert(components[#components], { node.variable, 2 })
    end
  end
  return components
end

--- The sorts of a value without a hole and with one, and what the algebras of one kind have in common.
---@class furca.TagKind
---@field plain string
---@field holed string
---@field apply fun(symbol: string, args: furca.TagShape[]): furca.TagShape
---@field fields table of the algebra

local HAS_HOLE = { pair = true, context = true, ["sequence with a hole"] = true }

---@param sorts? string[]
---@return boolean
local function always_has_hole(sorts)
  for _, sort in ipairs(sorts or {}) do
    if not HAS_HOLE[sort] then
      return false
    end
  end
  return sorts ~= nil
end

--- The sort of a word, a label, an APPEND or a normal form. The other operations declare theirs.
---@param kind furca.TagKind
---@param symbol string
---@param sorts string[]
---@return string?
local function sort_of(kind, symbol, sorts)
  local whole, holes = sorts[1] and shape.read(symbol), 0
  if
    whole
    and kind.apply == apply_to_sequences
    and (whole[2] or shape.IS_SEQUENCE[sorts[whole[1].variable]])
  then
    return shape.has_foot(whole) and "sequence with a hole" or "sequence"
  elseif whole then
    return shape.has_foot(whole) and kind.holed or kind.plain
  end
  for _, sort in ipairs(sorts) do
    holes = holes + (HAS_HOLE[sort] and 1 or 0)
  end
  if holes > 1 or sorts[1] and kind.apply == apply_to_strings then
    return nil
  elseif symbol == shape.APPEND and #sorts == 2 and kind.apply == apply_to_sequences then
    return holes == 1 and "sequence with a hole" or "sequence"
  end
  return holes == 1 and kind.holed or kind.plain
end

---@param name string
---@param kind furca.TagKind
local function define(name, kind)
  local function eval(symbol, args)
    local whole = #args > 0 and shape.read(symbol)
    return whole and shape.substitute(whole, args) or kind.apply(symbol, args)
  end

  --- A variable has a hole if its sort says so, if something is put into it, or if its operation does.
  local function shape_of(term, variable_sorts, has_hole)
    if term.variable then
      has_hole = has_hole or always_has_hole(variable_sorts[term.variable])
      return { { variable = term.variable, wraps = has_hole, has_hole and shape.FOOT or nil } }
    end
    local args, whole = term.children, term.arity > 0 and shape.read(term.symbol)
    local sizes = { term.symbol:match("^%*%u+(%d)(%d)%*$") }
    for j, child in ipairs(args) do
      local is_wrapper = whole and shape.wraps(whole, j)
        or term.symbol == "@" and (j == 1 or has_hole)
      args[j] = shape_of(child, variable_sorts, is_wrapper or sizes[j] == "2")
    end
    return eval(term.symbol, args)
  end

  local spec = { name = name, eval = eval }
  for field, value in pairs(kind.fields) do
    spec[field] = value
  end
  function spec.sort(symbol, sorts)
    return sort_of(kind, symbol, sorts)
  end
  function spec.normalize(term, context)
    if term.ground then -- its shape would be a symbol without arguments, which is a word
      return term
    end
    return shape.term(shape_of(term, context.possible_sorts))
  end
  if kind.apply == apply_to_strings then
    function spec.as_tuple(term)
      return furca.tuple(add_components(shape_of(term, {}), { {} }))
    end
  end
  furca.algebra(spec)
end

--- Two words, with a hole between them if the sort has one.
---@param random fun(n: integer): integer
---@param context furca.Context
---@return furca.TagShape
local function sample_words(random, context)
  local nodes = { { label = "w" .. random(1000) }, { label = "w" .. random(1000) } }
  if HAS_HOLE[context.sort] then
    table.insert(nodes, 2, shape.FOOT)
  end
  return nodes
end

---@param random fun(n: integer): integer
---@param context furca.Context
---@return furca.TagShape
local function sample_trees(random, context)
  local words = sample_words(random, context)
  return shape.IS_SEQUENCE[context.sort] and words or { { label = "X", table.unpack(words) } }
end

---@param value furca.TagShape
---@return string
local function show_strings(value)
  local parts = { {} }
  for _, node in ipairs(value) do
    if node == shape.FOOT then
      parts[#parts + 1] = {}
    else
      table.insert(parts[#parts], furca.quote(node.label))
    end
  end
  for n, words in ipairs(parts) do
    parts[n] = table.concat(words, " ")
  end
  return parts[2] and ("⟨%s⟩"):format(table.concat(parts, ", ")) or parts[1]
end

---@param nodes furca.TagShape
---@return string
local function show_trees(nodes)
  local parts = {}
  for n, node in ipairs(nodes) do
    local label = node == shape.FOOT and "*" or furca.quote(shape.plain_label(node.label))
    parts[n] = node[1] and ("%s(%s)"):format(label, show_trees(node)) or label
  end
  return table.concat(parts, " ")
end

--- A function that compares two values, by what `spell` makes of their labels.
---@param spell fun(label: string): string
---@return fun(first: furca.TagShape, second: furca.TagShape): boolean
local function comparer(spell)
  local function same(first, second)
    if #first ~= #second then
      return false
    end
    for n, node in ipairs(first) do
      local other = second[n]
      if
        (node.label and spell(node.label)) ~= (other.label and spell(other.label))
        or not same(node, other)
      then
        return false
      end
    end
    return true
  end
  return same
end

---@param appends boolean
---@return furca.TagKind
local function kind_of_trees(appends)
  local fields = {
    show = show_trees,
    sample = sample_trees,
    equal = comparer(shape.plain_label),
    read = decompositions.trees.read,
  }
  -- Any other symbol is a label, like A and B.
  fields.operations = {
    ["@"] = { { "context", "tree", result = "tree" }, { "context", "context", result = "context" } },
    ["*"] = { result = "context" },
    [shape.APPEND] = appends and 2 or nil,
    A = { 0, "any" },
    B = { 0, "any" },
  }
  function fields.decompose(value, symbols)
    return decompositions.trees.decompose(value, symbols, appends)
  end
  return {
    plain = "tree",
    holed = "context",
    apply = appends and apply_to_sequences or apply_to_trees,
    fields = fields,
  }
end

define(shape.STRINGS, {
  plain = "string",
  holed = "pair",
  apply = apply_to_strings,
  fields = {
    -- Any other symbol is a word, like a and b.
    operations = {
      ["*E*"] = { result = "string" },
      ["*EE*"] = { result = "pair" },
      ["*CONC11*"] = { "string", "string", result = "string" },
      ["*CONC12*"] = { "string", "pair", result = "pair" },
      ["*CONC21*"] = { "pair", "string", result = "pair" },
      ["*WRAP21*"] = { "pair", "string", result = "string" },
      ["*WRAP22*"] = { "pair", "pair", result = "pair" },
      a = 0,
      b = 0,
    },
    show = show_strings,
    sample = sample_words,
    equal = comparer(tostring),
    read = decompositions.strings.read,
    decompose = decompositions.strings.decompose,
  },
})
define(shape.TREES, kind_of_trees(false))
define(shape.TREES_WITH_ARITIES, kind_of_trees(false))
define(shape.SEQUENCES, kind_of_trees(true))
define(shape.SEQUENCES_WITH_ARITIES, kind_of_trees(true))
