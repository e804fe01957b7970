-- The s-graphs that a given graph can be built from, and the algebra's operations on them.
--
-- A subgraph covers some labels and edges of the whole, and closes the nodes at which it has no source.
-- Nothing can be added to a closed node, so it must have all its labels and edges. Two sources may lie
-- on one node of the whole and still be two nodes of the subgraph, until a merge fuses them.
local operation = require "furca.graph.operation"
local sgraph = require "furca.graph.sgraph"

---@class furca.Anchor a node of a subgraph that has sources
---@field node integer of the whole

---@class furca.Subgraph
---@field taken integer[] as bits: the labels and edges that it covers, and the nodes that it closes
---@field anchors table<string, furca.Anchor> by the names of the sources

---@class furca.Host the whole graph
---@field private graph furca.SGraph
---@field private items table[] its labels and then its edges; node v has the bit after these and v - 1 more
---@field private items_at integer[][] for each node
---@field private by_label table<string, integer[]> the items, where an edge's label has a colon before it
---@field private steps integer
local Host = {}
Host.__index = Host

local subgraphs = {}

local MOST_STEPS = 20000000

--- A graph's labels and edges, each as a list of its nodes with a `kind`.
---@param graph furca.SGraph
---@return table[]
local function items_of(graph)
  local items = {}
  for _, mark in ipairs(graph.labels) do
    table.insert(items, { mark.node, kind = "/" .. mark.label })
  end
  for _, edge in ipairs(graph.edges) do
    table.insert(items, { edge.tail, edge.head, kind = ":" .. edge.label })
  end
  return items
end

---@param graph furca.SGraph
---@return furca.Host
function subgraphs.host(graph)
  local self = { graph = graph, items = items_of(graph), items_at = {}, by_label = {}, steps = 0 }
  for node = 1, graph.size do
    self.items_at[node] = {}
  end
  for n, item in ipairs(self.items) do
    self.by_label[item.kind] = self.by_label[item.kind] or {}
    table.insert(self.by_label[item.kind], n)
    table.insert(self.items_at[item[1]], n)
    if item[2] and item[2] ~= item[1] then
      table.insert(self.items_at[item[2]], n)
    end
  end
  return setmetatable(self, Host)
end

--- Counts work, and fails when there has been too much.
---@param steps integer
function Host:spend(steps)
  self.steps = self.steps + steps
  if self.steps > MOST_STEPS then
    error(("parsing this graph takes more than the limit of %d steps"):format(MOST_STEPS), 0)
  end
end

---@param taken integer[]
---@param bit integer
---@return boolean
local function has(taken, bit)
  return taken[bit // 64 + 1] >> bit % 64 & 1 == 1
end

---@param taken integer[]
---@param bit integer
local function flip(taken, bit)
  taken[bit // 64 + 1] = taken[bit // 64 + 1] ~ 1 << bit % 64
end

--- Has the subgraph all the labels and edges of a node?
---@param self furca.Host
---@param taken integer[]
---@param node integer
---@return boolean
local function surrounds(self, taken, node)
  for _, n in ipairs(self.items_at[node]) do
    if not has(taken, n) then
      return false
    end
  end
  return true
end

--- The subgraph with these sources, if each node that has lost its last can be closed.
---@param self furca.Host
---@param taken integer[]
---@param before table<any, furca.Anchor>
---@param anchors table<string, furca.Anchor> some of those
---@return furca.Subgraph?
local function close(self, taken, before, anchors)
  local is_kept, is_open = {}, {}
  for _, anchor in pairs(anchors) do
    is_kept[anchor], is_open[anchor.node] = true, true
  end
  taken = table.move(taken, 1, #taken, 1, {})
  for _, anchor in pairs(before) do
    if not is_kept[anchor] then
      if is_open[anchor.node] or not surrounds(self, taken, anchor.node) then
        return nil
      end
      is_kept[anchor], is_open[anchor.node] = true, true
      flip(taken, #self.items + anchor.node)
    end
  end
  return { taken = taken, anchors = anchors }
end

--- What a rename, a swap or a forget makes of a subgraph.
---@param op furca.GraphOperation
---@param part furca.Subgraph
---@return furca.Subgraph?
function Host:change(op, part)
  local anchors = operation.change(op, part.anchors)
  return anchors and close(self, part.taken, part.anchors, anchors)
end

--- Does one subgraph have a source on a node that the other has closed, or names for another node?
---@param self furca.Host
---@param one furca.Subgraph
---@param other furca.Subgraph
---@return boolean
local function intrudes(self, one, other)
  for name, anchor in pairs(one.anchors) do
    if
      has(other.taken, #self.items + anchor.node)
      or (other.anchors[name] or anchor).node ~= anchor.node
    then
      return true
    end
  end
  return false
end

---@param first furca.Subgraph
---@param second furca.Subgraph
---@return furca.Subgraph?
function Host:merge(first, second)
  for w, bits in ipairs(first.taken) do
    if bits & second.taken[w] ~= 0 then
      return nil
    end
  end
  if intrudes(self, first, second) or intrudes(self, second, first) then
    return nil
  end
  local taken, anchors = {}, {}
  for w, bits in ipairs(first.taken) do
    taken[w] = bits | second.taken[w]
  end
  -- Subgraphs may share the tables of their anchors, so each side gets its own.
  local find, join = sgraph.disjoint_sets()
  for _, part in ipairs { first, second } do
    local copies = {}
    for name, anchor in pairs(part.anchors) do
      copies[anchor] = copies[anchor] or { node = anchor.node }
      anchors[name] = anchors[name] or copies[anchor]
      join(anchors[name], copies[anchor])
    end
  end
  for name, anchor in pairs(anchors) do
    anchors[name] = find(anchor)
  end
  return { taken = taken, anchors = anchors }
end

--- A constant's labels and edges, in an order in which each touches an earlier one if it can.
---@param constant furca.SGraph
---@return table[]
local function matching_order(constant)
  local host, order, is_listed, is_seen = subgraphs.host(constant), {}, {}, {}
  local function list(item)
    if not is_listed[item] then
      order[#order + 1] = item
      is_listed[item] = true
      local pending = {}
      for _, node in ipairs(item) do
        if not is_seen[node] then
          pending[#pending + 1] = node
          is_seen[node] = true
        end
      end
      for _, node in ipairs(pending) do
        for _, n in ipairs(host.items_at[node]) do
          list(host.items[n])
        end
      end
    end
  end
  for _, item in ipairs(host.items) do
    list(item)
  end
  for node = 1, constant.size do
    if not is_seen[node] then
      order[#order + 1] = { node }
    end
  end
  return order
end

--- Calls `found` with each way to lay a constant on the whole.
---@param constant furca.SGraph
---@param found fun(part: furca.Subgraph)
function Host:match(constant, found)
  local order, placed, taken = matching_order(constant), {}, {}
  for w = 1, (#self.items + self.graph.size) // 64 + 1 do
    taken[w] = 0
  end
  local function finish()
    local all, anchors = {}, {}
    for node = 1, constant.size do
      all[node] = { node = placed[node] }
    end
    for name, node in pairs(constant.sources) do
      anchors[name] = all[node]
    end
    local part = close(self, taken, all, anchors)
    self:spend(constant.size)
    return part and found(part)
  end
  local function match_from(step)
    local wanted = order[step]
    if not wanted then
      return finish()
    end
    local first, second = wanted[1], wanted[2] or wanted[1]
    local had_first, had_second = placed[first], placed[second]
    if not wanted.kind then
      for node = 1, self.graph.size do
        placed[first] = node
        match_from(step + 1)
      end
    end
    for _, n in
      ipairs(
        wanted.kind and (self.items_at[had_first or had_second] or self.by_label[wanted.kind]) or {}
      )
    do
      local item = self.items[n]
      local tail, head = item[1], item[2] or item[1]
      local fits = (had_first or tail) == tail
        and (had_second or head) == head
        and (first ~= second or tail == head)
      self:spend(1)
      if fits and item.kind == wanted.kind and not has(taken, n) then
        placed[first], placed[second] = tail, head
        flip(taken, n)
        match_from(step + 1)
        flip(taken, n)
      end
    end
    placed[first], placed[second] = had_first, had_second
  end
  match_from(1)
end

--- Equal subgraphs have equal keys.
---@param part furca.Subgraph
---@return string
function subgraphs.key(part)
  local words, numbers, count = { table.concat(part.taken, ",") }, {}, 0
  for _, name in ipairs(sgraph.sorted_keys(part.anchors)) do
    local anchor = part.anchors[name]
    if not numbers[anchor] then
      count = count + 1
      numbers[anchor] = count
    end
    words[#words + 1] = ("%s=%d.%d"):format(name, anchor.node, numbers[anchor])
  end
  return table.concat(words, " ")
end

--- Is it the whole graph, with at least the sources of that?
---@param part furca.Subgraph
---@return boolean
function Host:is_whole(part)
  for name, node in pairs(self.graph.sources) do
    if not part.anchors[name] or part.anchors[name].node ~= node then
      return false
    end
  end
  local closed = close(self, part.taken, part.anchors, {})
  if not closed then
    return false
  end
  for bit = 1, #self.items + self.graph.size do
    if not has(closed.taken, bit) then
      return false
    end
  end
  return true
end

return subgraphs
