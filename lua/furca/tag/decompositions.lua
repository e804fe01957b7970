-- For parsing with a TAG: all the terms that denote a string or a tree. It uses only the public API.
-- A state is a value and not a place, so that no term has two derivations.
local furca = require "furca"
local shape = require "furca.tag.shape"

local strings, trees = {}, {}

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
    if not k and j == i + 1 then
      add(furca.word(words[j].label))
    elseif i == j and k == l and used[k and "*EE*" or "*E*"] then
      add(k and "*EE*" or "*E*")
    end
    local concatenation, wrapping = k and "*CONC12*" or "*CONC11*", k and "*WRAP22*" or "*WRAP21*"
    for m = i, j do
      add(concatenation, { i, m }, { m, j, k, l }) -- this also leads to each word, known or not
      for n = k or m, used[wrapping] and (l or j) or -1 do
        add(wrapping, { i, m, n, l or j }, k and { m, j, k, n } or { m, n })
      end
    end
    for n = k or 0, used["*CONC21*"] and l or -1 do
      add("*CONC21*", { i, j, k, n }, { n, l })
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
  local function read_node()
    local node = { label = s:name("(),") or s:fail("expected a label or a word") }
    while (node[1] or s:match("%(")) and not s:take(")") do
      node[#node + 1] = read_node()
      s:take(",")
    end
    return node
  end
  local root = read_node()
  return s:done() and { root } or s:fail("expected the end of the tree")
end

--- The state u v derives the tree at node u with a hole for that at v, or with none if v is 0.
---@param value furca.TagShape
---@param symbols { symbol: string, arity: integer }[]
---@return furca.Rtg
function trees.decompose(value, symbols)
  local spellings, name_of = {}, namer()
  for _, entry in ipairs(symbols) do
    local key = entry.arity .. " " .. (entry.symbol:match("^(.+)_%d+$") or entry.symbol)
    spellings[key] = spellings[key] or {}
    table.insert(spellings[key], entry.symbol)
  end
  local nodes, has = shape.preorder(value[1])
  for _, own in ipairs(nodes) do
    own.label, own.names = own.node.label:match("^(.+)_%d+$") or own.node.label, {}
  end
  local function children_of(u, v)
    local children = {}
    for j, child in ipairs(nodes[u]) do
      children[j] = { child, has(child, v) and v or 0 }
    end
    return children
  end
  local function name(u, v)
    local parts = { nodes[u].label }
    for j, child in ipairs(u ~= v and not nodes[u].names[v] and children_of(u, v) or {}) do
      parts[j + 1] = name(table.unpack(child))
    end
    nodes[u].names[v] = nodes[u].names[v] or u == v and "hole" or name_of(table.concat(parts, "\n"))
    return nodes[u].names[v]
  end
  return shape.grow({ 1, 0 }, function(add, u, v)
    local own = nodes[u]
    for _, symbol in
      ipairs(u == v and { "*" } or spellings[#own .. " " .. own.label] or { own.label })
    do
      add(furca.word(symbol), table.unpack(u ~= v and children_of(u, v) or {}))
    end
    for w = u, own.last do
      if v == 0 or has(w, v) then
        add("@", { u, w }, { w, v })
      end
    end
  end, name)
end

return { strings = strings, trees = trees }
