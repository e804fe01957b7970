-- The b-rules of the graph algebra, and the cost that counts sources. The normal form has moved the
-- renames and forgets out of the way, so both b-rules allow every order of the merges. They differ in
-- where the constant edges go.
local binary_terms = require "furca.graph.binary_terms"
local furca = require "furca"
local junction = require "furca.graph.junction"
local network = require "furca.graph.network"
local placement = require "furca.graph.placement"

local ALGEBRA = "graph"

-- There are about 3^k / 2 forks.
local MOST_ARGUMENTS = 10

local EXCUSE =
  "A merge cannot leave a rename or a forget of a source that its graph may or may not have."

--- The network of the latest junction, and its regions with the fewest sources.
local latest = {}

---@param symbol string
---@param arity integer
---@return furca.Network?
local function network_of(symbol, arity)
  local whole = junction.read(symbol, arity)
  if whole and arity > MOST_ARGUMENTS then
    furca.past_limit("the number of graphs that are merged in any order", MOST_ARGUMENTS)
  elseif whole and latest.symbol ~= symbol then
    local net = network.new(whole)
    latest = { symbol = symbol, net = net, region_of = placement.tight_regions(net) }
  end
  return whole and latest.net
end

---@param arguments integer[]
---@return integer bits
local function members_of(arguments)
  local members = 0
  for _, j in ipairs(arguments) do
    members = members | 1 << (j - 1)
  end
  return members
end

furca.brule {
  name = "graph",
  merges_down = true, -- a new nonterminal forgets what only it has
  algebra = ALGEBRA,
  excuse = EXCUSE,
  expand = function(symbol, k)
    local net = network_of(symbol, k)
    return net and binary_terms.of(net, placement.connected(net))
  end,
  -- A fork whose graph falls apart is the last resort.
  cost = function(symbol, k, left, right)
    local net = network_of(symbol, k)
    if net and not placement.can_connect(net, members_of(left), members_of(right)) then
      return 1
    end
    return 0
  end,
}

furca.brule {
  name = "few-sources",
  merges_down = true,
  algebra = ALGEBRA,
  excuse = EXCUSE,
  expand = function(symbol, k)
    local net = network_of(symbol, k)
    return net and binary_terms.of(net, placement.fewest_sources(net, latest.region_of))
  end,
}

--- The sources of a new nonterminal for some variables, in a term in normal form.
---@param term furca.Term
---@param wanted integer the variables, as bits
---@return integer
local function sources_of(term, wanted)
  local members = 0
  for j, child in ipairs(term.children) do
    local variables = members_of(child:variables())
    if variables & wanted == wanted and variables ~= wanted then
      return sources_of(child, wanted)
    elseif variables & wanted ~= 0 then
      members = members | 1 << (j - 1)
    end
  end
  local net, count = network_of(term.symbol, term.arity), 0
  if net then
    for _ in pairs(net:boundary(latest.region_of(members))) do
      count = count + 1
    end
  end
  return count
end

--- For each rule that is being priced, the normal forms of its graphs.
---@type table<furca.Rule, furca.Term[]>
local normal_forms = setmetatable({}, { __mode = "k" })

furca.cost {
  name = "sources",
  combine = "max",
  brule = "few-sources",
  -- The top fork makes no new nonterminal.
  price = function(left, right, rule)
    if not normal_forms[rule] then
      normal_forms[rule] = {}
      for i, side in ipairs(rule.interpretations) do
        if side.algebra == ALGEBRA then
          table.insert(normal_forms[rule], rule:normal_form(i))
        end
      end
    end
    local count = 0
    if #left + #right < rule.rank then
      for _, term in ipairs(normal_forms[rule] or {}) do
        count = count + sources_of(term, members_of(left) | members_of(right))
      end
    end
    return count
  end,
}
