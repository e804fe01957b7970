-- s-graphs by the book, with none of furca's code: the oracle for the graph algebra.
--
-- A graph is a list of facts, each a label and its nodes, and a table of sources. A node is a table.
-- Every node has a fact of its own, with the label "node".
local furca = require "furca"

local graphs = {}

local function substituted(graph, replace)
  local result = { sources = {} }
  for n, fact in ipairs(graph) do
    result[n] = { fact[1], replace(fact[2]), fact[3] and replace(fact[3]) }
  end
  for name, node in pairs(graph.sources) do
    result.sources[name] = replace(node)
  end
  return result
end

local function fresh(graph)
  local copies = {}
  return substituted(graph, function(node)
    copies[node] = copies[node] or {}
    return copies[node]
  end)
end

local function merge(a, b)
  local both = fresh(a)
  b = fresh(b)
  table.move(b, 1, #b, #both + 1, both)
  for name, node in pairs(b.sources) do
    both.sources[name .. " of b"] = node
  end
  for name in pairs(b.sources) do
    local kept, lost =
      both.sources[name] or both.sources[name .. " of b"], both.sources[name .. " of b"]
    for n = #both, 1, -1 do
      if kept ~= lost and both[n][1] == "node" and both[n][2] == lost then
        table.remove(both, n)
      end
    end
    both = substituted(both, function(node)
      return node == lost and kept or node
    end)
    both.sources[name], both.sources[name .. " of b"] = kept, nil
  end
  return both
end

local function changed(letter, names, graph)
  graph = fresh(graph)
  local sources, a, b = graph.sources, names[#names - 1] or "root", names[#names]
  for _, name in ipairs(letter == "f" and names or {}) do
    sources[name] = nil
  end
  if letter ~= "f" then
    local moved, other = assert(sources[a]), letter == "s" and assert(sources[b]) or nil
    sources[a] = other
    sources[b] = moved
  end
  return graph
end

--- From one of furca's values, field by field.
function graphs.of(value)
  local graph = { sources = value.sources }
  for node = 1, value.size do
    table.insert(graph, { "node", node })
  end
  for _, mark in ipairs(value.labels) do
    table.insert(graph, { "/" .. mark.label, mark.node })
  end
  for _, edge in ipairs(value.edges) do
    table.insert(graph, { ":" .. edge.label, edge.tail, edge.head })
  end
  return graph
end

--- It fails on a term without a value. Only the constants are read by furca.
function graphs.evaluate(term)
  if term.arity == 0 then
    return graphs.of(furca.algebra("graph").read(term.symbol))
  end
  local names, last = {}, graphs.evaluate(term.children[term.arity])
  for name in term.symbol:gmatch "_([^_]+)" do
    table.insert(names, name)
  end
  if term.arity == 1 then
    return changed(assert(term.symbol:match "^([frs])_"), names, last)
  end
  assert(term.symbol:find "^merge")
  return merge(graphs.evaluate(term.children[1]), names[1] and changed("r", names, last) or last)
end

--- Tries each way to pair the facts.
function graphs.isomorphic(a, b)
  local facts, used, image, preimage = {}, {}, {}, {}
  for g, graph in ipairs { a, b } do
    facts[g] = {}
    for name, node in pairs(graph.sources) do
      table.insert(facts[g], { "<" .. name, node })
    end
    for _, is_node in ipairs { false, true } do
      for _, fact in ipairs(graph) do
        if (fact[1] == "node") == is_node then
          table.insert(facts[g], fact)
        end
      end
    end
  end
  local function pair(n, place, other)
    local fact = facts[1][n]
    if not fact then
      return true
    elseif not other then
      for m, candidate in ipairs(facts[2]) do
        if not used[m] and candidate[1] == fact[1] then
          used[m] = true
          if pair(n, 2, candidate) then
            return true
          end
          used[m] = nil
        end
      end
      return false
    elseif not fact[place] then
      return pair(n + 1)
    elseif image[fact[place]] or preimage[other[place]] then
      return image[fact[place]] == other[place] and pair(n, place + 1, other)
    end
    image[fact[place]], preimage[other[place]] = other[place], fact[place]
    local found = pair(n, place + 1, other)
    image[fact[place]], preimage[other[place]] = nil, nil
    return found
  end
  return #facts[1] == #facts[2] and pair(1)
end

function graphs.source_count(graph)
  local count = 0
  for _ in pairs(graph.sources) do
    count = count + 1
  end
  return count
end

return graphs
