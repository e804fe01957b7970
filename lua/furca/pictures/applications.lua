-- The rule at each node of a derivation tree, which has only the rules' labels.
local listing = require "furca.notation.listing"
local text = require "furca.base.text"

--- A node of a derivation tree.
---@class furca.Application
---@field label string
---@field children furca.Application[]
---@field place integer of its rule in the grammar
---@field rule furca.Rule with short names for virtual nonterminals

local applications = {}

--- A function that gives the places of the rules with a label. Several rules may have the same one.
---@param grammar furca.Grammar
---@return fun(label: string): integer[]
function applications.finder(grammar)
  local prefix, labelled = grammar.handle:label_prefix(), nil
  return function(label)
    local place = label:sub(1, #prefix) == prefix and label:match("^%d+$", #prefix + 1)
    if place then
      return { tonumber(place) }
    elseif not labelled then
      labelled = {}
      for n, rule in ipairs(grammar.rules) do
        if rule.label then
          labelled[rule.label] = labelled[rule.label] or {}
          table.insert(labelled[rule.label], n)
        end
      end
    end
    return labelled[label] or {}
  end
end

--- Each node gets `best`: for each nonterminal that derives it, the heaviest way to do so.
---@param term furca.Term
---@param rules furca.Rule[]
---@param places_of fun(label: string): integer[]
---@return furca.Application
local function with_choices(term, rules, places_of)
  local node = { label = term.symbol, best = {} }
  node.children = text.map(term.children, function(child)
    return with_choices(child, rules, places_of)
  end)
  for _, place in ipairs(places_of(node.label)) do
    local rule = rules[place]
    local weight = rule.rank == #node.children and rule.weight
    for j, child in ipairs(node.children) do
      local below = weight and child.best[rule.children[j]]
      weight = below and weight * below.weight
    end
    local known = node.best[rule.lhs]
    if weight and (not known or weight > known.weight) then
      node.best[rule.lhs] = { place = place, weight = weight }
    end
  end
  return node
end

--- The root of the derivation tree, and one node for each of its rules, in the grammar's order.
---@param derivation furca.Derivation
---@return furca.Application root
---@return furca.Application[] distinct
function applications.of(derivation)
  local grammar = derivation.grammar
  local root, by_place =
    with_choices(derivation.tree, grammar.rules, applications.finder(grammar)), {}
  local nodes = {}
  local function choose(node, state)
    node.place = node.best[state].place
    nodes[#nodes + 1] = node
    by_place[node.place] = node
    for j, child in ipairs(node.children) do
      choose(child, grammar.rules[node.place].children[j])
    end
  end
  local start = derivation.root and derivation.root.state
  for _, state in ipairs(start and {} or grammar.starts) do
    if root.best[state] and (not start or root.best[state].weight > root.best[start].weight) then
      start = state
    end
  end
  choose(root, start)
  local places, short = text.sorted_keys(by_place), {}
  local shortened = listing.shortened(text.map(places, function(place)
    return grammar.rules[place]
  end))
  for n, place in ipairs(places) do
    short[place] = shortened[n]
  end
  for _, node in ipairs(nodes) do
    node.rule = short[node.place]
  end
  return root, text.map(places, function(place)
    return by_place[place]
  end)
end

return applications
