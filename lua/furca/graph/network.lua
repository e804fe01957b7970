-- A junction as a network: its arguments and the atoms of its constant, which meet at vertices.
-- There is a vertex for each source, and for each node of the constant that has none.
--
-- A region is some of the arguments with some of the atoms: what one subterm of a binary term covers.
-- Its sources are the vertices that it shares with the rest, or that the junction keeps.
local amr = require "furca.graph.amr"
local sgraph = require "furca.graph.sgraph"

--- Its list items are its vertices: one with a `label` or with nothing, or two with an `edge`'s label or
--- as two sources of one node.
---@class furca.Atom
---@field label? string
---@field edge? string

---@class furca.Region
---@field members integer the arguments, as bits
---@field atoms integer[] in order

---@class furca.Network
---@field junction furca.Junction
---@field names string[] of the vertices
---@field ports integer[][] the vertices of each argument
---@field atoms furca.Atom[]
---@field atoms_at integer[][] for each vertex
---@field is_kept boolean[] for each vertex
---@field private uses integer[] of each vertex by arguments and atoms, and one more if it is kept
local Network = {}
Network.__index = Network

local network = {}

---@param self furca.Network
---@param junction furca.Junction
---@return table<string, integer> vertices of the sources
local function add_sources(self, junction)
  local all, vertices = {}, {}
  for _, sources in ipairs { junction.constant.sources, table.unpack(junction.ports) } do
    for name in pairs(sources) do
      all[name] = true
    end
  end
  self.names = sgraph.sorted_keys(all)
  for vertex, name in ipairs(self.names) do
    vertices[name], self.is_kept[vertex] = vertex, not junction.forgotten[name]
  end
  return vertices
end

---@param self furca.Network
---@param constant furca.SGraph
---@param vertices table<string, integer>
local function add_atoms(self, constant, vertices)
  local sources, of_node, is_touched, number = sgraph.sources_by_node(constant), {}, {}, 0
  for node = 1, constant.size do
    if sources[node] then
      of_node[node] = vertices[sources[node][1]]
    else
      repeat
        number = number + 1
      until not vertices["n" .. number]
      table.insert(self.names, "n" .. number)
      of_node[node] = #self.names
    end
  end
  for _, mark in ipairs(constant.labels) do
    table.insert(self.atoms, { of_node[mark.node], label = mark.label })
    is_touched[mark.node] = true
  end
  for _, edge in ipairs(constant.edges) do
    table.insert(self.atoms, { of_node[edge.tail], of_node[edge.head], edge = edge.label })
    is_touched[edge.tail], is_touched[edge.head] = true, true
  end
  for node = 1, constant.size do
    for n = 2, #(sources[node] or {}) do
      table.insert(self.atoms, { of_node[node], vertices[sources[node][n]] })
      is_touched[node] = true
    end
    if not is_touched[node] then
      table.insert(self.atoms, { of_node[node] })
    end
  end
end

--- How often a region uses each vertex.
---@param self furca.Network
---@param region furca.Region
---@return table<integer, integer>
local function uses_in(self, region)
  local uses = {}
  for j, vertices in ipairs(self.ports) do
    if region.members >> (j - 1) & 1 == 1 then
      for _, vertex in ipairs(vertices) do
        uses[vertex] = (uses[vertex] or 0) + 1
      end
    end
  end
  for _, a in ipairs(region.atoms) do
    for _, vertex in ipairs(self.atoms[a]) do
      uses[vertex] = (uses[vertex] or 0) + 1
    end
  end
  return uses
end

---@param junction furca.Junction
---@return furca.Network
function network.new(junction)
  local self = { junction = junction, ports = {}, atoms = {}, atoms_at = {}, is_kept = {} }
  local vertices = add_sources(self, junction)
  for j, ports in ipairs(junction.ports) do
    self.ports[j] = sgraph.sorted_keys(ports)
    for n, name in ipairs(self.ports[j]) do
      self.ports[j][n] = vertices[name]
    end
  end
  add_atoms(self, junction.constant, vertices)
  self.uses = uses_in(self, setmetatable(self, Network):whole())
  for vertex in ipairs(self.names) do
    self.atoms_at[vertex] = {}
    self.uses[vertex] = self.uses[vertex] + (self.is_kept[vertex] and 1 or 0)
  end
  for a, atom in ipairs(self.atoms) do
    for _, vertex in ipairs(atom) do
      table.insert(self.atoms_at[vertex], a)
    end
  end
  return self
end

---@return furca.Region
function Network:whole()
  local atoms = {}
  for a in ipairs(self.atoms) do
    atoms[a] = a
  end
  return { members = (1 << #self.ports) - 1, atoms = atoms }
end

--- The vertices that a region must have as sources.
---@param region furca.Region
---@return table<integer, boolean>
function Network:boundary(region)
  local boundary = {}
  for vertex, count in pairs(uses_in(self, region)) do
    if count < self.uses[vertex] then
      boundary[vertex] = true
    end
  end
  return boundary
end

--- The atoms of the first list that none of the others has.
---@param atoms integer[]
---@param ... integer[]
---@return integer[]
function network.without(atoms, ...)
  local is_taken, rest = {}, {}
  for _, taken in ipairs { ... } do
    for _, a in ipairs(taken) do
      is_taken[a] = true
    end
  end
  for _, a in ipairs(atoms) do
    if not is_taken[a] then
      rest[#rest + 1] = a
    end
  end
  return rest
end

--- The region with more atoms.
---@param region furca.Region
---@param more integer[]
---@return furca.Region
function network.grown(region, more)
  local atoms = table.move(more, 1, #more, #region.atoms + 1, { table.unpack(region.atoms) })
  table.sort(atoms)
  return { members = region.members, atoms = atoms }
end

--- The atoms in groups that hang together.
---@param atoms integer[]
---@return integer[][]
function Network:pieces(atoms)
  local find, join = sgraph.disjoint_sets()
  for _, a in ipairs(atoms) do
    join(self.atoms[a][1], self.atoms[a][2] or self.atoms[a][1])
  end
  local pieces, by_vertex = {}, {}
  for _, a in ipairs(atoms) do
    local vertex = find(self.atoms[a][1])
    if not by_vertex[vertex] then
      by_vertex[vertex] = {}
      table.insert(pieces, by_vertex[vertex])
    end
    table.insert(by_vertex[vertex], a)
  end
  return pieces
end

--- A piece as a constant, with its boundary as its sources.
---@param piece integer[]
---@return string
function Network:constant(piece)
  local find, join = sgraph.disjoint_sets()
  for _, a in ipairs(piece) do
    local atom = self.atoms[a]
    if atom[2] and not atom.edge then
      join(atom[1], atom[2])
    end
  end
  local graph, nodes = sgraph.empty(), {}
  local function node_of(vertex)
    if not nodes[find(vertex)] then
      graph.size = graph.size + 1
      nodes[find(vertex)] = graph.size
    end
    return nodes[find(vertex)]
  end
  for _, a in ipairs(piece) do
    local atom = self.atoms[a]
    local node = node_of(atom[1])
    if atom.label then
      table.insert(graph.labels, { node = node, label = atom.label })
    elseif atom.edge then
      table.insert(graph.edges, { tail = node, label = atom.edge, head = node_of(atom[2]) })
    end
  end
  for vertex in pairs(self:boundary { members = 0, atoms = piece }) do
    graph.sources[self.names[vertex]] = node_of(vertex)
  end
  return amr.write(graph)
end

return network
