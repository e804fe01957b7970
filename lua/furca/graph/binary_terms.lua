-- The binary terms of a junction: one for each variable tree, with the constant where a placement puts
-- it, and each source forgotten as soon as nothing else needs it.
local furca = require "furca"
local network = require "furca.graph.network"
local operation = require "furca.graph.operation"
local sgraph = require "furca.graph.sgraph"

local binary_terms = {}

--- A symbol with its children, or else the name of a state.
---@alias furca.Sketch { symbol: string|furca.Term, [integer]: furca.Sketch }|string

---@class furca.TermBuilder
---@field net furca.Network
---@field place furca.Placement
---@field rtg furca.Rtg
---@field count integer of the states that stand for no region
---@field constants table<string, furca.Term> of the pieces
---@field is_known table<string, boolean> the states of regions
---@field agenda furca.Region[]

---@param region furca.Region
---@return string
local function name_of(region)
  return region.members .. ":" .. table.concat(region.atoms, ",")
end

---@param self furca.TermBuilder
---@param region furca.Region
---@return string state
local function state_of(self, region)
  local name = name_of(region)
  if not self.is_known[name] then
    self.is_known[name] = true
    table.insert(self.agenda, region)
  end
  return name
end

---@param self furca.TermBuilder
---@param state string
---@param sketch furca.Sketch with a symbol
local function add(self, state, sketch)
  local children = {}
  for j, child in ipairs(sketch) do
    children[j] = child
    if type(child) ~= "string" then
      self.count = self.count + 1
      children[j] = "q" .. self.count
      add(self, children[j], child)
    end
  end
  self.rtg:add(state, sketch.symbol, children)
end

--- Merges pieces of the constant into a subterm, and forgets what the region it then covers has inside.
---@param self furca.TermBuilder
---@param sketch furca.Sketch
---@param sources table<integer, boolean> of the subterm; they are used up
---@param atoms integer[] to merge
---@param region furca.Region
---@return furca.Sketch
---@return table<integer, boolean> sources of the result
local function extend(self, sketch, sources, atoms, region)
  local net, names = self.net, {}
  for _, piece in ipairs(net:pieces(atoms)) do
    local key = table.concat(piece, ",")
    self.constants[key] = self.constants[key] or furca.word(net:constant(piece))
    sketch = { symbol = "merge", { symbol = self.constants[key] }, sketch }
    for vertex in pairs(net:boundary { members = 0, atoms = piece }) do
      sources[vertex] = true
    end
  end
  local boundary = net:boundary(region)
  for _, vertex in ipairs(sgraph.sorted_keys(sources)) do
    if not boundary[vertex] then
      names[#names + 1] = net.names[vertex]
    end
  end
  if names[1] then
    sketch = { symbol = operation.forget_symbol(names), sketch }
  end
  return sketch, boundary
end

---@param self furca.TermBuilder
---@param half furca.Half
---@return furca.Sketch
---@return table<integer, boolean> sources
local function sketch_of_half(self, half)
  local state, sources = state_of(self, half.inner), self.net:boundary(half.inner)
  if half.outer == half.inner then
    return state, sources
  end
  return extend(
    self,
    state,
    sources,
    network.without(half.outer.atoms, half.inner.atoms),
    half.outer
  )
end

---@param self furca.TermBuilder
---@param region furca.Region
---@param left integer some of its members
local function add_fork(self, region, left)
  local first, second = self.place(region.atoms, left, region.members - left)
  local left_sketch, sources = sketch_of_half(self, first)
  local right_sketch, right_sources = sketch_of_half(self, second)
  for vertex in pairs(right_sources) do
    sources[vertex] = true
  end
  local rest = network.without(region.atoms, first.outer.atoms, second.outer.atoms)
  add(
    self,
    name_of(region),
    (extend(self, { symbol = "merge", left_sketch, right_sketch }, sources, rest, region))
  )
end

---@param self furca.TermBuilder
---@param region furca.Region with one member
local function add_argument(self, region)
  local j, sources = math.tointeger(math.log(region.members, 2)) + 1, {}
  for _, vertex in ipairs(self.net.ports[j]) do
    sources[vertex] = true
  end
  add(
    self,
    name_of(region),
    (extend(self, { symbol = furca.variable(j) }, sources, region.atoms, region))
  )
end

---@param net furca.Network
---@param place furca.Placement
---@return furca.Rtg
function binary_terms.of(net, place)
  local self = { net = net, place = place, count = 0, constants = {}, is_known = {}, agenda = {} }
  self.rtg = furca.rtg { start = state_of(self, net:whole()) }
  for _, region in ipairs(self.agenda) do
    local members = region.members
    local first, part = members & -members, (members - 1) & members
    if members == first then
      add_argument(self, region)
    end
    while part > 0 do
      if part & first ~= 0 then
        add_fork(self, region, part)
      end
      part = (part - 1) & members
    end
  end
  return self.rtg
end

return binary_terms
