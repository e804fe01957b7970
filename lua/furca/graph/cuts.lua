-- A smallest set of vertices that parts a network.
local cuts = {}

--- For each vertex, those that an atom joins it to.
---@param net furca.Network
---@return integer[][]
local function neighbours_in(net)
  local neighbours = {}
  for vertex in ipairs(net.names) do
    neighbours[vertex] = {}
  end
  for _, atom in ipairs(net.atoms) do
    local first, second = atom[1], atom[2]
    if second and second ~= first then
      table.insert(neighbours[first], second)
      table.insert(neighbours[second], first)
    end
  end
  return neighbours
end

--- A flow network in which vertex v is an arc from v to -v that carries one unit.
---@param neighbours integer[][]
---@param starts table<integer, boolean>
---@param ends table<integer, boolean>
---@return table<any, table<any, number>> capacities
local function capacities_of(neighbours, starts, ends)
  local capacities = { start = {}, finish = {} }
  for vertex, others in ipairs(neighbours) do
    capacities[vertex], capacities[-vertex] =
      { [-vertex] = 1 }, { finish = ends[vertex] and math.huge }
    capacities.start[vertex] = starts[vertex] and math.huge
    for _, other in ipairs(others) do
      capacities[-vertex][other] = math.huge
    end
  end
  return capacities
end

--- Of the smallest cuts between two sets of vertices, the one nearest to the first. It comes from a
--- maximum flow.
---@param net furca.Network
---@param starts table<integer, boolean>
---@param ends table<integer, boolean>
---@return table<integer, boolean> inside the vertices between `starts` and the cut
function cuts.nearest(net, starts, ends)
  local capacities = capacities_of(neighbours_in(net), starts, ends)
  while true do
    local agenda, parents = { "start" }, { start = "start" }
    for _, from in ipairs(agenda) do
      for to, room in pairs(capacities[from]) do
        if room > 0 and not parents[to] then
          agenda[#agenda + 1] = to
          parents[to] = from
        end
      end
    end
    if not parents.finish then
      local inside = {}
      for vertex in ipairs(net.names) do
        inside[vertex] = parents[-vertex] and true
      end
      return inside
    end
    local to = "finish"
    while to ~= "start" do
      local from = parents[to]
      capacities[from][to] = capacities[from][to] - 1
      capacities[to][from], to = (capacities[to][from] or 0) + 1, from
    end
  end
end

return cuts
