-- Are two s-graphs the same but for the numbers of their nodes?
--
-- The nodes of both get colours, which are refined by the colours of their neighbours. Where several
-- nodes keep one colour, one of them is paired with each candidate in turn.
local sgraph = require "furca.graph.sgraph"

local isomorphism = {}

-- How many nodes may be coloured in all, since very regular graphs take exponential time.
local MOST_STEPS = 2000000

--- The two graphs side by side: the second's nodes come after the first's.
---@class furca.GraphPair
---@field size integer of each
---@field is_guessing? boolean it has had to try a pairing
---@field steps integer since then
---@field links { role: string, other: integer }[][] for each node

--- Numbers the descriptions. It gives nothing if the graphs have not each colour equally often.
---@param descriptions string[]
---@param size integer
---@return integer[]? colours
---@return integer? count of different ones
local function colour_by(descriptions, size)
  local numbers, balance, colours = {}, {}, {}
  for node, description in ipairs(descriptions) do
    if not numbers[description] then
      balance[#balance + 1] = 0
      numbers[description] = #balance
    end
    local colour = numbers[description]
    colours[node], balance[colour] = colour, balance[colour] + (node <= size and 1 or -1)
  end
  for _, surplus in ipairs(balance) do
    if surplus ~= 0 then
      return nil
    end
  end
  return colours, #balance
end

---@param pair furca.GraphPair
---@param descriptions string[]
---@return integer[]? colours that no neighbours tell further apart
local function refine(pair, descriptions)
  local colours, count = colour_by(descriptions, pair.size)
  while colours do
    local finer, before = {}, count
    pair.steps = pair.steps + (pair.is_guessing and 2 * pair.size or 0)
    if pair.steps > MOST_STEPS then
      error(("comparing these graphs takes more than the limit of %d steps"):format(MOST_STEPS), 0)
    end
    for node, links in ipairs(pair.links) do
      local parts = {}
      for n, link in ipairs(links) do
        parts[n] = link.role .. colours[link.other]
      end
      table.sort(parts)
      finer[node] = colours[node] .. " " .. table.concat(parts, " ")
    end
    colours, count = colour_by(finer, pair.size)
    if count == before then
      break
    end
  end
  return colours
end

--- Does pairing the nodes of each colour in their order map the edges onto each other?
---@param pair furca.GraphPair
---@param by_colour integer[][] the nodes, of which the first graph's come first
---@return boolean
local function pairs_in_order(pair, by_colour)
  local identities = {}
  for _, nodes in ipairs(by_colour) do
    for n = 1, #nodes // 2 do
      identities[nodes[n]], identities[nodes[n + #nodes // 2]] = nodes[n], nodes[n]
    end
  end
  return refine(pair, identities) ~= nil
end

---@param pair furca.GraphPair
---@param descriptions (string|integer)[]
---@return boolean
local function can_pair(pair, descriptions)
  local colours, by_colour, open = refine(pair, descriptions), {}, nil
  for node, colour in ipairs(colours or {}) do
    by_colour[colour] = by_colour[colour] or {}
    table.insert(by_colour[colour], node)
    if #by_colour[colour] > 2 then
      open = open or by_colour[colour]
    end
  end
  if not open then
    return colours ~= nil
  elseif pairs_in_order(pair, by_colour) then
    return true
  end
  pair.is_guessing = true
  for n = #open // 2 + 1, #open do
    local chosen = table.move(colours, 1, #colours, 1, {})
    chosen[open[1]], chosen[open[n]] = 0, 0
    if can_pair(pair, chosen) then
      return true
    end
  end
  return false
end

---@param first furca.SGraph
---@param second furca.SGraph
---@return boolean
local function match(first, second)
  if
    first.size ~= second.size
    or #first.edges ~= #second.edges
    or #first.labels ~= #second.labels
  then
    return false
  end
  local pair, descriptions = { size = first.size, links = {}, steps = 0 }, {}
  for _, graph in ipairs { first, second } do
    local offset, sources = #descriptions, sgraph.sources_by_node(graph)
    for node, labels in ipairs(sgraph.labels_by_node(graph)) do
      table.sort(labels)
      pair.links[offset + node] = {}
      descriptions[offset + node] = ("%s %d "):format(
        table.concat(sources[node] or {}, ","),
        #labels
      ) .. table.concat(labels, "\0")
    end
    for _, edge in ipairs(graph.edges) do
      local tail, head = offset + edge.tail, offset + edge.head
      table.insert(pair.links[tail], { role = edge.label .. "(", other = head })
      table.insert(pair.links[head], { role = edge.label .. ")", other = tail })
    end
  end
  return can_pair(pair, descriptions)
end

--- The connected pieces of a graph.
---@param graph furca.SGraph
---@return furca.SGraph[]
local function pieces_of(graph)
  local find, join = sgraph.disjoint_sets()
  for _, edge in ipairs(graph.edges) do
    join(edge.tail, edge.head)
  end
  local pieces, by_leader, places = {}, {}, {}
  for node = 1, graph.size do
    local piece = by_leader[find(node)] or sgraph.empty()
    if piece.size == 0 then
      pieces[#pieces + 1] = piece
      by_leader[find(node)] = piece
    end
    piece.size = piece.size + 1
    places[node] = piece.size
  end
  for _, mark in ipairs(graph.labels) do
    table.insert(
      by_leader[find(mark.node)].labels,
      { node = places[mark.node], label = mark.label }
    )
  end
  for _, edge in ipairs(graph.edges) do
    table.insert(
      by_leader[find(edge.tail)].edges,
      { tail = places[edge.tail], label = edge.label, head = places[edge.head] }
    )
  end
  for name, node in pairs(graph.sources) do
    by_leader[find(node)].sources[name] = places[node]
  end
  return pieces
end

--- Each piece of the first graph takes any piece of the second that matches it.
---@param first furca.SGraph
---@param second furca.SGraph
---@return boolean
function isomorphism.exists(first, second)
  if first.size ~= second.size then
    return false
  end
  local others = pieces_of(second)
  for _, piece in ipairs(pieces_of(first)) do
    local place = 1
    while others[place] and not match(piece, others[place]) do
      place = place + 1
    end
    if not table.remove(others, place) then
      return false
    end
  end
  return true
end

return isomorphism
