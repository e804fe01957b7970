-- The b-rules of the two TAG algebras: every way to build a shape from pieces with at most one hole.
local furca = require "furca"
local shape = require "furca.tag.shape"

-- A string of n places has about n^6 / 720 rules. From this many on, a run of words is one place.
local MANY_PLACES = 16

-- A path of n nodes has about n^3 / 6 rules. From this many nodes on, a tree has no needless cuts.
local MANY_NODES = 64

-- Past this, an answer is sure to have more rules than an RTG may.
local MOST_NEIGHBOURS = 40

-- The bits of an integer, and the greatest rank that Algorithm 1 takes.
local MOST_WRAPS = 64

--- A word that is spelt like a variable or a concatenation stays a word.
---@param label string
---@param arity integer
---@return furca.Term
local function symbol_for(label, arity)
  local children = {}
  for j = 1, arity do
    children[j] = furca.variable(j)
  end
  return furca.word(label, children)
end

--- The shape's yield. A variable that wraps has two places, which know each other. A place of
--- words has a list of them.
---@param nodes furca.TagShape
---@param places table[]
---@param joins_words? boolean
---@return table[]
local function places_of(nodes, places, joins_words)
  for _, node in ipairs(nodes) do
    local last = places[#places]
    if node.label and joins_words and last and last.words then
      table.insert(last.words, node.label)
    else
      places[#places + 1] = { node = node, words = node.label and { node.label } }
    end
    if node.wraps then
      local first = #places
      places_of(node, places, joins_words)
      places[#places + 1] = { node = node, partner = first }
      places[first].partner = #places
    end
  end
  return places
end

--- The greatest number of words and substitution sites in a row.
---@param places table[]
---@return integer
local function most_neighbours(places)
  local most, count = 0, 0
  for _, place in ipairs(places) do
    count = (place.partner or place.node == shape.FOOT) and 0 or count + 1
    most = math.max(most, count)
  end
  return most
end

--- For each gap between places, a number that tells which wrapping variables are around it, a bit
--- for each. Some stretches hold both places of each such variable, or neither, just if the numbers
--- at their ends cancel out under exclusive or.
---@param places table[]
---@return integer[] from 0
local function surroundings_of(places)
  local around, bits, count = { [0] = 0 }, {}, 0
  for p, place in ipairs(places) do
    if place.partner and place.partner > p then
      if count == MOST_WRAPS then
        furca.past_limit("the number of nodes that take adjunction", MOST_WRAPS)
      end
      bits[p], bits[place.partner], count = 1 << count, 1 << count, count + 1
    end
    around[p] = around[p - 1] ~ (bits[p] or 0)
  end
  return around
end

--- The state "words" p from to derives the words of place p after `from` up to `to`, in halves.
---@param add function
---@param words string[]
---@param p integer
---@param from integer
---@param to integer
local function add_words(add, words, p, from, to)
  if to == from + 1 then
    add(symbol_for(words[to], 0))
  else
    local middle = (from + to + 1) // 2
    add("*CONC11*", { "words", p, from, middle }, { "words", p, middle, to })
  end
end

--- The state i j k l derives the places after i up to j, a hole, and those after k up to l.
--- Without k and l it has no hole. The shape's own foot stays in every hole.
---@param places table[]
---@return furca.Rtg
local function string_terms(places)
  if most_neighbours(places) > MOST_NEIGHBOURS then
    furca.past_limit("the number of sites and runs of words in a row", MOST_NEIGHBOURS)
  end
  local around = surroundings_of(places)
  local start = { 0, #places }
  for p, place in ipairs(places) do
    start = place.node == shape.FOOT and { 0, p - 1, p, #places } or start
  end
  return shape.grow(start, function(add, i, j, k, l)
    if i == "words" then
      return add_words(add, places[j].words, j, k, l)
    end
    local size = j - i + (k and l - k or 0)
    -- This state is closed, so if one of its parts is, the other is too.
    local function split(operation, a, b)
      local part = a[2] - a[1] + (a[3] and a[4] - a[3] or 0)
      if part > 0 and part < size then
        add(operation, a, b)
      end
    end
    local place = size > 0 and places[j > i and j or l]
    local node = place and place.node
    if size == 0 then
      add(k and "*EE*" or "*E*")
    elseif size == 1 and not k and node.variable then
      add("x" .. node.variable)
    elseif size == 1 and not k then
      add_words(add, place.words, j, 0, #place.words)
    elseif k and l == k then
      add("*CONC12*", { i, j }, { j, j, k, k })
    elseif k and j == i then
      add("*CONC21*", { j, j, k, k }, { k, l })
    elseif size == 2 and node.wraps and k then
      add("x" .. node.variable)
    elseif size == 2 and node.wraps then -- nothing is between its two places
      add("*WRAP21*", { i, i + 1, i + 1, j }, { i, i })
    end
    for m = i, j do
      if around[i] == around[m] then
        split(k and "*CONC12*" or "*CONC11*", { i, m }, { m, j, k, l })
      end
      for n = k or m + 1, l or j do
        if k and around[m] ~ around[j] == around[k] ~ around[n] then
          split("*WRAP22*", { i, m, n, l }, { m, j, k, n })
        elseif not k and around[m] == around[n] then
          split("*WRAP21*", { i, m, n, j }, { m, n })
        end
      end
    end
    for n = k or 1, l or 0 do
      if around[n] == around[l] then
        split("*CONC21*", { i, j, k, n }, { n, l })
      end
    end
  end)
end

--- The state u v derives the tree at node u, with a hole for that at v, or with none if v is 0.
--- In an algebra that appends, u v children i j derives the children of u after the ith, up to the jth.
---@param whole furca.TagShape
---@param sequences? table<integer, boolean> in such an algebra, the variables that may be sequences
---@return furca.Rtg
local function tree_terms(whole, sequences)
  local nodes, has = shape.preorder(whole[2] and whole or whole[1])
  local function is_tree(u) -- nothing is adjoined to a sequence, nor a sequence to anything
    return not (sequences and sequences[nodes[u].node.variable])
  end
  local foot, variables_up_to = 0, { [0] = 0 }
  for u, entry in ipairs(nodes) do
    foot = entry.node == shape.FOOT and u or foot
    variables_up_to[u] = variables_up_to[u - 1] + (entry.node.variable and 1 or 0)
  end
  local function variables_under(u)
    return variables_up_to[nodes[u].last] - variables_up_to[u - 1]
  end
  local function is_open(u, v)
    return variables_under(u) > (v > 0 and variables_under(v) or 0)
  end
  -- Cutting above a label parts the variables as cutting above its only child that matters does.
  local function is_needless_cut(w)
    local mattering = 0
    for _, child in ipairs(nodes[w]) do
      if not is_tree(child) then
        return false
      elseif variables_under(child) > 0 or has(child, foot) then
        mattering = mattering + 1
      end
    end
    return nodes[w].node.label ~= nil and mattering <= 1
  end
  local cuts = {}
  for w = 2, #nodes do
    local is_adjoined_to = nodes[w - 1].node.variable and nodes[w - 1][1] == w
    if is_tree(w) and (#nodes < MANY_NODES or is_adjoined_to or not is_needless_cut(w)) then
      cuts[#cuts + 1] = w
    end
  end
  local start = whole[2] and { 1, foot, "children", 0, #whole } or { 1, foot }
  return shape.grow(start, function(add, u, v, part, from, to)
    local entry, children, open, appends = nodes[u], {}, 0, sequences and #nodes[u] > 2
    for j, child in ipairs(entry) do
      children[j] = { child, has(child, v) and v or 0 }
      appends = appends or #entry > 1 and not is_tree(child)
      open = open + (is_open(table.unpack(children[j])) and 1 or 0)
    end
    if part == "children" then
      for middle = from + 1, to - 1 do
        local left = middle == from + 1 and children[middle] or { u, v, part, from, middle }
        add(shape.APPEND, left, middle == to - 1 and children[to] or { u, v, part, middle, to })
      end
      return
    elseif u == v then
      return add("*")
    elseif
      entry.node.variable and (not entry[1] or part == "bare" or entry[1] == v and not is_tree(u))
    then
      return add("x" .. entry.node.variable)
    elseif entry.node.variable and entry[1] == v then -- spelt out, since a variable does not show its hole
      return add("@", { u, v, "bare" }, { v, v })
    elseif entry.node.label and appends then -- Alto appends only more than two trees
      add(symbol_for(entry.node.label, 1), { u, v, "children", 0, #entry })
    elseif entry.node.label and open <= 2 then
      add(symbol_for(entry.node.label, #entry), table.unpack(children))
    end
    for _, w in ipairs(cuts) do
      if w ~= u and has(u, w) and w ~= v and (v == 0 or has(w, v)) and is_tree(u) then
        add("@", { u, w, entry.node.variable and entry[1] == w and "bare" or nil }, { w, v })
      end
    end
  end)
end

furca.brule {
  name = "tag-string",
  algebra = shape.STRINGS,
  ask_last = true,
  expand = function(symbol)
    local whole = shape.read(symbol)
    return whole and string_terms(places_of(whole, {}, #places_of(whole, {}) >= MANY_PLACES))
  end,
}

---@param context furca.Context
---@return table<integer, boolean> the children that may be sequences
local function sequences_in(context)
  local sequences = {}
  for j, sorts in pairs(context.possible_sorts) do
    for _, sort in ipairs(sorts) do
      sequences[j] = sequences[j] or shape.IS_SEQUENCE[sort]
    end
  end
  return sequences
end

---@param appends boolean
---@return fun(symbol: string, k: integer, context: furca.Context): furca.Rtg|table|nil
local function all_tree_terms(appends)
  return function(symbol, _, context)
    local whole = shape.read(symbol)
    local terms = whole and tree_terms(whole, appends and sequences_in(context) or nil)
    return terms and (terms:is_empty() and {} or terms)
  end
end

furca.brule {
  name = "tag-tree",
  algebra = { shape.TREES, shape.TREES_WITH_ARITIES },
  expand = all_tree_terms(false),
  excuse = "A node has more than three children with a site or the foot under them, and a piece has only one hole.",
}

furca.brule {
  name = "tag-sequence",
  algebra = { shape.SEQUENCES, shape.SEQUENCES_WITH_ARITIES },
  expand = all_tree_terms(true),
}
