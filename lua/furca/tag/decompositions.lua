-- For parsing with a TAG: all the terms that denote a string or a tree. It uses only the public API.
-- A state is a value and not a place, so that no term has two derivations.
local furca = require "furca"
local shape = require "furca.tag.shape"

local strings, trees = {}, {}

-- The terms of a deeper tree are sure to need more rules than an RTG may have.
local MOST_LEVELS, MOST_RULES = 2000, 2000000

--- A function that gives each text a short name of its own.
---@return fun(key: string): string
local function namer()
  local names, count = {}, 0
  return function(key)
    count = count + (names[key] and 0 or 1)
    names[key] = names[key] or tostring(count)
    return names[key]
  end
end

---@param text string
---@return furca.TagShape
function strings.read(text)
  local nodes = {}
  for word in text:gmatch("[^ \t-\r]+") do
    nodes[#nodes + 1] = { label = word }
  end
  return nodes
end

--- The state i j derives the words after i up to j, and i j k l two such strings.
---@param words furca.TagShape
---@param symbols { symbol: string }[]
---@return furca.Rtg
function strings.decompose(words, symbols)
  local used, names, name_of = {}, {}, namer()
  for _, entry in ipairs(symbols) do
    used[entry.symbol] = true
  end
  for i = 0, #words do
    local key = ""
    names[i] = {}
    for j = i, #words do
      names[i][j], key = name_of(key), words[j + 1] and key .. "\n" .. words[j + 1].label
    end
  end
  return shape.grow({ 0, #words }, function(add, i, j, k, l)
    if not k and j == i + 1 and not words[j].label:find("^%*EE?%*$") then
      add(furca.word(words[j].label))
    elseif i == j and k == l and used[k and "*EE*" or "*E*"] then
      add(k and "*EE*" or "*E*")
    end
    local concatenation, wrapping = k and "*CONC12*" or "*CONC11*", k and "*WRAP22*" or "*WRAP21*"
    for m = i, j do
      add(concatenation, { i, m }, { m, j, k, l }) -- this also leads to each word, known or not
      if used[wrapping] then
        for n = k or m, l or j do
          add(wrapping, { i, m, n, l or j }, k and { m, j, k, n } or { m, n })
        end
      end
    end
    if l and used["*CONC21*"] then
      for n = k, l do
        add("*CONC21*", { i, j, k, n }, { n, l })
      end
    end
  end, function(i, j, k, l)
    return k and names[i][j] .. " " .. names[k][l] or names[i][j]
  end)
end

---@param text string as in S(NP(kim) VP(runs)), with or without commas, or as in a treebank
---@return furca.TagShape
function trees.read(text)
  text = text:find("^%s*%(") and text:gsub("%(%s*([^%s()]+)", "%1(") or text
  local s = furca.scanner(text)
  local function read_node(depth)
    if depth > MOST_LEVELS then
      s:fail(("a tree of a TAG is nested deeper than the limit of %d"):format(MOST_LEVELS))
    end
    local node = { label = s:name("(),") or s:fail("expected a label or a word") }
    while (node[1] or s:match("%(")) and not s:take(")") do
      node[#node + 1] = read_node(depth + 1)
      s:take(",")
    end
    return node.label == "*" and not node[1] and shape.FOOT or node
  end
  local root = read_node(1)
  return s:done() and { root } or s:fail("expected the end of the tree")
end

--- Each way to cut the children after the `from`th, up to the `last`, into `count` runs.
---@param from integer
---@param last integer
---@param count integer
---@return integer[][] ends of the runs
local function cuts_of(from, last, count)
  if count <= 1 then
    return (count == 1) == (from < last) and { { count == 1 and last or nil } } or {}
  end
  local all = {}
  for first = from + 1, last - count + 1 do
    for _, rest in ipairs(cuts_of(first, last, count - 1)) do
      all[#all + 1] = { first, table.unpack(rest) }
    end
  end
  return all
end

--- A node with such a label cannot be built by the symbol of that name.
---@param symbol string
---@param arity integer
---@param appends? boolean
---@return boolean
local function is_operation(symbol, arity, appends)
  if arity == 0 then
    return symbol == "*"
  end
  return arity == 2 and (symbol == "@" or appends and symbol == shape.APPEND)
    or shape.read(symbol) ~= nil
end

--- The state u v derives the tree at node u with a hole for that at v, or with none if v is 0.
--- If the algebra `appends`, u v i j derives the children of u after the ith, up to the jth.
---@param value furca.TagShape
---@param symbols { symbol: string, arity: integer }[]
---@param appends? boolean
---@return furca.Rtg
function trees.decompose(value, symbols, appends)
  local spellings, name_of = {}, namer()
  for _, entry in ipairs(symbols) do
    local label = shape.plain_label(entry.symbol)
    spellings[label] = spellings[label] or {}
    table.insert(spellings[label], entry)
  end
  local nodes, has = shape.preorder(value[1])
  local foot = 0
  for u, entry in ipairs(nodes) do
    entry.label, entry.names = shape.plain_label(entry.node.label or "*"), {}
    if entry.node == shape.FOOT and foot > 0 then
      return furca.rtg { start = "none" } -- no term has two feet
    end
    foot = entry.node == shape.FOOT and u or foot
  end
  local function children_of(u, v)
    local children = {}
    for j, child in ipairs(nodes[u]) do
      children[j] = { child, has(child, v) and v or 0 }
    end
    return children
  end
  -- A context has a rule for each node on the way to its hole. Counting these when it is named
  -- shows long before they are all made that they are too many.
  local levels, is_counted, rule_count = { 0 }, {}, 0
  for u, entry in ipairs(nodes) do
    for _, child in ipairs(entry) do
      levels[child] = levels[u] + 1
    end
  end
  local function count_rules(u, v, state)
    if v > 0 and not is_counted[state] then
      is_counted[state], rule_count = true, rule_count + levels[v] - levels[u] + 1
    end
    if rule_count > MOST_RULES then
      furca.past_limit("the number of rules for the terms of this tree", MOST_RULES)
    end
  end
  local function name(u, v)
    if nodes[u].names[v] then
      return nodes[u].names[v]
    end
    local parts = { nodes[u].label }
    if u ~= v then
      for j, child in ipairs(children_of(u, v)) do
        parts[j + 1] = name(table.unpack(child))
      end
    end
    nodes[u].names[v] = u == v and "hole" or name_of(table.concat(parts, "\n"))
    count_rules(u, v, nodes[u].names[v])
    return nodes[u].names[v]
  end
  local function run_of(u, v, i, j)
    return j == i + 1 and children_of(u, v)[j] or { u, v, i, j }
  end
  local function name_of_state(u, v, i, j)
    if not i then
      return name(u, v)
    end
    local parts = { "" }
    for n = i + 1, j do
      parts[#parts + 1] = name(table.unpack(children_of(u, v)[n]))
    end
    return name_of(table.concat(parts, "\n"))
  end
  local function add_labels(add, u, v)
    local parent, is_known = nodes[u], false
    local function add_label(symbol, children)
      if not is_operation(symbol, #children, appends) then
        add(furca.word(symbol), table.unpack(children))
      end
    end
    for _, entry in ipairs(spellings[parent.label] or {}) do
      for _, ends in
        ipairs((appends or entry.arity == #parent) and cuts_of(0, #parent, entry.arity) or {})
      do
        local runs = {}
        for n, last in ipairs(ends) do
          runs[n] = run_of(u, v, ends[n - 1] or 0, last)
        end
        add_label(entry.symbol, runs)
        is_known = true
      end
    end
    if not is_known then -- this leads on to each word, known or not
      add_label(parent.label, children_of(u, v))
    end
  end
  return shape.grow({ 1, foot }, function(add, u, v, i, j)
    if i then
      for middle = i + 1, j - 1 do
        add(shape.APPEND, run_of(u, v, i, middle), run_of(u, v, middle, j))
      end
      return
    end
    if u == v then
      add("*")
    else
      add_labels(add, u, v)
    end
    for w = u, nodes[u].last do
      if v == 0 or has(w, v) then
        add("@", { u, w }, { w, v })
      end
    end
  end, name_of_state)
end

return { strings = strings, trees = trees }
