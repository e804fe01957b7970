-- Where the constant of a junction goes in a binary term. A placement is asked about each fork.
local cuts = require "furca.graph.cuts"
local network = require "furca.graph.network"
local sgraph = require "furca.graph.sgraph"

--- A half of a fork: a region with forks of its own, which takes more atoms before it meets the other.
--- The atoms that neither half takes are merged after the fork.
---@class furca.Half
---@field inner furca.Region
---@field outer furca.Region

---@alias furca.Placement fun(atoms: integer[], left: integer, right: integer): furca.Half, furca.Half

local placement = {}

---@param inner furca.Region
---@param more integer[]
---@return furca.Half
local function half(inner, more)
  return { inner = inner, outer = more[1] and network.grown(inner, more) or inner }
end

--- The arguments of a set, by their numbers.
---@param net furca.Network
---@param members integer
---@return integer[]
local function arguments_in(net, members)
  local arguments = {}
  for j in ipairs(net.ports) do
    if members >> (j - 1) & 1 == 1 then
      arguments[#arguments + 1] = j
    end
  end
  return arguments
end

--- Is it one child of the rule? What such a half takes adds no source to a new nonterminal.
---@param net furca.Network
---@param members integer
---@return boolean
local function is_child(net, members)
  local arguments = arguments_in(net, members)
  return #arguments == 1 and not net.junction.is_compound[arguments[1]]
end

--- The pieces among these atoms that join arguments which would otherwise be apart.
---@param net furca.Network
---@param members integer
---@param atoms integer[]
---@param placed? integer[] atoms that are with the arguments already
---@return integer[] taken
---@return boolean is_connected
local function connect(net, members, atoms, placed)
  local find, join = sgraph.disjoint_sets()
  local arguments, taken, is_reached = arguments_in(net, members), {}, {}
  for _, j in ipairs(arguments) do
    for _, vertex in ipairs(net.ports[j]) do
      if net.junction.ports[j][net.names[vertex]] == "certain" then
        join(-j, vertex)
        is_reached[vertex] = true
      end
    end
  end
  for _, a in ipairs(placed or {}) do
    join(net.atoms[a][1], net.atoms[a][2] or net.atoms[a][1])
  end
  for _, piece in ipairs(net:pieces(atoms)) do
    local first, joins = nil, false
    for _, a in ipairs(piece) do
      for _, vertex in ipairs(net.atoms[a]) do
        first = first or is_reached[vertex] and vertex
        if is_reached[vertex] and find(vertex) ~= find(first) then
          join(first, vertex)
          joins = true
        end
      end
    end
    table.move(piece, 1, joins and #piece or 0, #taken + 1, taken)
  end
  table.sort(taken)
  for _, j in ipairs(arguments) do
    if find(-j) ~= find(-arguments[1]) then
      return taken, false
    end
  end
  return taken, true
end

--- Each connected piece of the constant stays whole, and goes to the lowest fork that needs it to hang
--- together. Alto parses a graph only through subgraphs that do.
---@param net furca.Network
---@return furca.Placement
function placement.connected(net)
  return function(atoms, left, right)
    local of_left = connect(net, left, atoms)
    local of_right = connect(net, right, network.without(atoms, of_left))
    local rest = network.without(atoms, of_left, of_right)
    local bridge = connect(net, left | right, rest, network.without(atoms, rest))
    local first, second = { members = left, atoms = of_left }, { members = right, atoms = of_right }
    if is_child(net, right) and not is_child(net, left) then
      return half(first, {}), half(second, bridge)
    end
    return half(first, bridge), half(second, {})
  end
end

--- Can this fork and both its halves hang together, if they get all of the constant?
---@param net furca.Network
---@param left integer
---@param right integer
---@return boolean
function placement.can_connect(net, left, right)
  local atoms = net:whole().atoms
  local of_left, has_left = connect(net, left, atoms)
  local _, has_right = connect(net, right, network.without(atoms, of_left))
  local _, has_both = connect(net, left | right, atoms)
  return has_left and has_right and has_both
end

--- The least region with these arguments that has the fewest sources. Such regions are nested as their
--- arguments are, and are disjoint where those are, since the size of a cut is submodular.
---@param net furca.Network
---@param members integer
---@return furca.Region
local function tightest(net, members)
  local starts, ends = {}, {}
  for j, vertices in ipairs(net.ports) do
    local side = members >> (j - 1) & 1 == 1 and starts or ends
    for _, vertex in ipairs(vertices) do
      side[vertex] = true
    end
  end
  for vertex in ipairs(net.names) do
    if net.is_kept[vertex] then
      ends[vertex] = true
    end
  end
  local inside, atoms = cuts.nearest(net, starts, ends), {}
  for a, atom in ipairs(net.atoms) do
    if inside[atom[1]] or inside[atom[2] or 0] then
      atoms[#atoms + 1] = a
    end
  end
  return { members = members, atoms = atoms }
end

--- For each set of arguments, its region with the fewest sources.
---@param net furca.Network
---@return fun(members: integer): furca.Region
function placement.tight_regions(net)
  local regions = {}
  return function(members)
    -- A cut through the constant needs new names, which an unknown argument might have.
    regions[members] = regions[members]
      or net.junction.is_open and { members = members, atoms = {} }
      or tightest(net, members)
    return regions[members]
  end
end

--- The pieces among these atoms that touch a region's sources.
---@param net furca.Network
---@param atoms integer[]
---@param region furca.Region
---@return integer[]
local function touching(net, atoms, region)
  local boundary, taken = net:boundary(region), {}
  for _, piece in ipairs(net:pieces(atoms)) do
    local touches = false
    for _, a in ipairs(piece) do
      touches = touches or boundary[net.atoms[a][1]] or boundary[net.atoms[a][2] or 0]
    end
    table.move(piece, 1, touches and #piece or 0, #taken + 1, taken)
  end
  return taken
end

--- The constant is cut up so that each new nonterminal has the fewest sources that it can have. A child
--- of the rule takes the pieces next to it before the fork, so that the fork may hang together.
---@param net furca.Network
---@param region_of fun(members: integer): furca.Region
---@return furca.Placement
function placement.fewest_sources(net, region_of)
  return function(atoms, left, right)
    local first, second = region_of(left), region_of(right)
    local fork_atoms = network.without(atoms, first.atoms, second.atoms)
    if is_child(net, left) then
      return half(first, touching(net, fork_atoms, first)), half(second, {})
    end
    return half(first, {}),
      half(second, is_child(net, right) and touching(net, fork_atoms, second) or {})
  end
end

return placement
