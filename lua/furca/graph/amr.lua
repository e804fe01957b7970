-- s-graphs in the notation of AMR, with Alto's sources: (w<root> / want :ARG0 (b / boy) :ARG1 b).
-- Beyond Alto's notation, a graph in several pieces is written as these pieces in a row, and a node's
-- second label as a second `/ label`.
local sgraph = require "furca.graph.sgraph"

local amr = {}

--- What a source's name, or a node's, is made of. A label with other characters needs quotes.
amr.NAME = "[%w_.'+%-\128-\255]+"

-- Alto's own notation has no other characters outside quotes.
local PLAIN_LABEL = "^[%w_.'+%-]+$"

local MOST_DEPTH = 5000

---@class furca.AmrReader
---@field text string
---@field at integer
---@field graph furca.SGraph
---@field nodes table<string, integer> by their names

---@param self furca.AmrReader
---@param cause string
local function fail(self, cause)
  local rest = self.text:match("^%s*(.-)%s*$", self.at)
  local cut = utf8.len(rest) and utf8.offset(rest, 25)
  local shown = cut and cut <= #rest and rest:sub(1, cut - 1) .. "..." or rest
  error(("in a graph, %s %s"):format(cause, rest == "" and "at the end" or "at " .. shown), 0)
end

--- Takes what a pattern matches, after any blanks.
---@param self furca.AmrReader
---@param pattern string
---@return string?
local function take(self, pattern)
  local taken, after = self.text:match("^%s*(" .. pattern .. ")()", self.at)
  self.at = after or self.at
  return taken
end

--- In quotes, only a quote is escaped.
---@param self furca.AmrReader
---@return string?
local function take_quoted(self)
  if not take(self, '"') then
    return nil
  end
  local start = self.at
  while self.text:sub(self.at, self.at) ~= '"' do
    if self.at > #self.text then
      self.at = start - 1
      fail(self, "the quote is not closed")
    end
    self.at = self.at + (self.text:sub(self.at, self.at) == "\\" and 2 or 1)
  end
  self.at = self.at + 1
  return (self.text:sub(start, self.at - 2):gsub("\\(.)", { ['"'] = '"' }))
end

---@param self furca.AmrReader
---@param name? string
---@param label? string
---@return integer
local function add_node(self, name, label)
  local graph = self.graph
  graph.size = graph.size + 1
  if name then
    self.nodes[name] = graph.size
  end
  if label then
    table.insert(graph.labels, { node = graph.size, label = label })
  end
  return graph.size
end

---@param self furca.AmrReader
---@param node integer
local function read_sources(self, node)
  repeat
    local start = self.at
    local name = take(self, amr.NAME) or fail(self, "expected the name of a source")
    if (self.graph.sources[name] or node) ~= node then
      self.at = start
      fail(self, "a second node has the same source")
    end
    self.graph.sources[name] = node
  until not take(self, ",")
  if not take(self, ">") then
    fail(self, "expected >")
  end
end

--- A node without brackets: a known name, a name like x2 that may be defined later, or else a label.
---@param self furca.AmrReader
---@return integer
local function read_leaf(self)
  local quoted = take_quoted(self)
  if quoted then
    return add_node(self, nil, quoted)
  elseif take(self, "<") then
    local node = add_node(self)
    read_sources(self, node)
    return node
  end
  local word = take(self, amr.NAME) or fail(self, "expected a node")
  if word:find("^%l%d*$") then
    return self.nodes[word] or add_node(self, word)
  end
  return self.nodes[word] or add_node(self, nil, word)
end

---@param self furca.AmrReader
---@param depth integer
---@return integer
local function read_node(self, depth)
  if not take(self, "%(") then
    return read_leaf(self)
  elseif depth > MOST_DEPTH then
    fail(self, ("the nesting passes the limit of %d"):format(MOST_DEPTH))
  end
  local name = take(self, amr.NAME)
  local node = self.nodes[name or ""] or add_node(self, name)
  if take(self, "<") then
    read_sources(self, node)
  elseif not name then
    fail(self, "expected the name of a node")
  end
  while take(self, "/") do
    local label = take_quoted(self) or take(self, amr.NAME) or fail(self, "expected a label")
    table.insert(self.graph.labels, { node = node, label = label })
  end
  while not take(self, "%)") do
    local role = take(self, ':[^%s()"<]*') or fail(self, "expected an edge such as :ARG0, or )")
    local edge = { tail = node, label = role:sub(2), head = read_node(self, depth + 1) }
    if role:find("%-of$") then
      edge.tail, edge.label, edge.head = edge.head, role:sub(2, -4), node
    end
    table.insert(self.graph.edges, edge)
  end
  return node
end

---@param text string
---@return furca.SGraph
function amr.read(text)
  local self = { text = text, at = 1, graph = sgraph.empty(), nodes = {} }
  read_node(self, 1)
  while text:find("%S", self.at) do
    if not text:find("^%s*%(", self.at) then
      fail(self, "expected the end")
    end
    read_node(self, 1)
  end
  return self.graph
end

---@class furca.AmrWriter
---@field out string[]
---@field labels string[][]
---@field sources table<integer, string[]>
---@field edges_at table[][] for each node, the edges from it and to it
---@field names string[] of the nodes that have been written
---@field uses table<string, integer> of each letter in a name
---@field is_due boolean[] the nodes that some edge will reach in its own direction
---@field is_written table<table, boolean> for edges

--- An edge whose label ends in -of would be read backwards, so it is written from its head.
---@param edge table
---@return boolean
local function can_go_forward(edge)
  return not edge.label:find("%-of$")
end

---@param self furca.AmrWriter
---@param start integer
local function mark_due(self, start)
  local agenda = { start }
  self.is_due[start] = true
  for _, node in ipairs(agenda) do
    for _, edge in ipairs(self.edges_at[node]) do
      if edge.tail == node and can_go_forward(edge) and not self.is_due[edge.head] then
        self.is_due[edge.head] = true
        table.insert(agenda, edge.head)
      end
    end
  end
end

--- As in AMR, a node is named by the first letter of its label.
---@param self furca.AmrWriter
---@param node integer
local function write_head(self, node)
  local letter = (self.labels[node][1] or ""):match("^%a") or "u"
  letter = letter:lower()
  self.uses[letter] = (self.uses[letter] or 0) + 1
  self.names[node] = self.uses[letter] > 1 and letter .. self.uses[letter] or letter
  table.insert(self.out, "(" .. self.names[node])
  if self.sources[node] then
    table.insert(self.out, "<" .. table.concat(self.sources[node], ",") .. ">")
  end
  for _, label in ipairs(self.labels[node]) do
    local spelt = label:find(PLAIN_LABEL) and label or '"' .. label:gsub('"', '\\"') .. '"'
    table.insert(self.out, " / " .. spelt)
  end
end

---@param self furca.AmrWriter
---@param node integer
local function write_node(self, node)
  if self.names[node] then
    table.insert(self.out, self.names[node])
    return
  elseif not self.is_due[node] then
    mark_due(self, node)
  end
  write_head(self, node)
  for _, edge in ipairs(self.edges_at[node]) do
    local is_forward = edge.tail == node and can_go_forward(edge)
    local is_backward = edge.head == node and not (self.is_due[edge.tail] and can_go_forward(edge))
    if not self.is_written[edge] and (is_forward or is_backward) then
      self.is_written[edge] = true
      table.insert(self.out, (" :%s%s "):format(edge.label, is_forward and "" or "-of"))
      write_node(self, is_forward and edge.head or edge.tail)
    end
  end
  table.insert(self.out, ")")
end

--- It starts at the source `root`, if there is one.
---@param graph furca.SGraph
---@return string
function amr.write(graph)
  local self = { out = {}, edges_at = {}, names = {}, uses = {}, is_due = {}, is_written = {} }
  self.labels, self.sources = sgraph.labels_by_node(graph), sgraph.sources_by_node(graph)
  local starts = { graph.sources.root }
  for node = 1, graph.size do
    self.edges_at[node] = {}
    starts[#starts + 1] = node
  end
  for _, edge in ipairs(graph.edges) do
    table.insert(self.edges_at[edge.tail], edge)
    table.insert(self.edges_at[edge.head], edge)
  end
  for _, node in ipairs(starts) do
    if not self.names[node] then
      table.insert(self.out, self.out[1] and " " or "")
      write_node(self, node)
    end
  end
  return table.concat(self.out)
end

return amr
