-- An RTG as a hypergraph, laid out by dot: states are rounded, and each rule is a small box with
-- numbered arrows to its children.
local applications = require "furca.pictures.applications"
local core = require "furca.core"
local key = require "furca.pictures.key"
local listing = require "furca.notation.listing"
local pen = require "furca.canvas.pen"
local picture = require "furca.canvas.picture"
local text = require "furca.base.text"

local MOST_RULES, MOST_PRUNED_ARROWS = 60, 36

-- The shape of the room on a slide.
local ASPECT = 2

--- The rules nearest to the start state, and the states that lose some of theirs.
---@param rules furca.RtgRule[]
---@param start string
---@return furca.RtgRule[]
---@return table<string, boolean>
local function nearest_rules(rules, start)
  local by_state, queue, seen, chosen, cut = {}, { start }, { [start] = true }, {}, {}
  for _, rule in ipairs(rules) do
    by_state[rule.state] = by_state[rule.state] or {}
    table.insert(by_state[rule.state], rule)
  end
  if #rules <= MOST_RULES then
    return rules, cut
  end
  local arrows = 0
  for _, state in ipairs(queue) do
    for n, rule in ipairs(by_state[state] or {}) do
      cut[state] = n > 4 or chosen[1] and arrows + #rule.children >= MOST_PRUNED_ARROWS
      if cut[state] then
        break
      end
      chosen[#chosen + 1] = rule
      arrows = arrows + math.max(#rule.children, 1)
      for _, child in ipairs(rule.children) do
        if not seen[child] then
          queue[#queue + 1] = child
          seen[child] = true
        end
      end
    end
  end
  return chosen, cut
end

--- Writes each state that offers no choice, and has at most one variable under it, into its parent's
--- rule, which then has a whole term for its symbol.
---@param grammar furca.Rtg
---@return furca.RtgRule[]
local function contracted(grammar)
  local rules, only, spelt, kept = grammar:rules(), {}, {}, {}
  for _, rule in ipairs(rules) do
    only[rule.state] = only[rule.state] == nil and rule
  end
  local function spell(state, depth)
    local rule = depth < 50 and only[state]
    if spelt[state] == nil and rule then
      local parts, variables = {}, rule.kind == "variable" and 1 or 0
      for j, child in ipairs(rule.children) do
        local below = spell(child, depth + 1) or { text = "", variables = 2 }
        parts[j], variables = below.text, variables + below.variables
      end
      local inside = table.concat(parts, ",")
      inside = inside == "con0" and rule.kind == "symbol" and "" or inside
      spelt[state] = variables < 2
        and {
          text = pen.clip(rule.symbol .. (inside ~= "" and "(" .. inside .. ")" or ""), 30),
          variables = variables,
        }
    end
    return spelt[state]
  end
  local queue, seen = { grammar.start }, { [grammar.start] = true }
  local by_state = {}
  for _, rule in ipairs(rules) do
    by_state[rule.state] = by_state[rule.state] or {}
    table.insert(by_state[rule.state], rule)
  end
  for _, state in ipairs(queue) do
    local whole = spell(state, 0)
    for _, rule in ipairs(by_state[state] or {}) do
      kept[#kept + 1] = not whole and rule
        or { state = state, symbol = whole.text, children = {}, weight = 1, is_term = true }
      for _, child in ipairs(kept[#kept].children) do
        if not seen[child] then
          queue[#queue + 1] = child
          seen[child] = true
        end
      end
    end
  end
  return kept
end

---@param rules furca.RtgRule[]
---@param start string
---@param cut table<string, boolean>
---@param direction string
---@param name_of fun(state: string): string
---@return furca.Picture
local function graph_of(rules, start, cut, direction, name_of)
  local graph = picture.new { ranksep = 0.28, nodesep = 0.2, rankdir = direction }
  local nodes, class = {}, "name"
  for _, rule in ipairs(rules) do
    if rule.kind == "variable" or rule.is_term then
      class = "prose" -- the states of Algorithm 1 are named for their variables
    end
  end
  local function state_node(state)
    local first = state == start
    nodes[state] = nodes[state]
      or graph:node(
        pen.clip(name_of(state), 40) .. (cut[state] and " …" or ""),
        pen.boxed(pen.colour(first and 3 or 1), {
          height = 0.36,
          width = 0.45,
          margin = "0.09,0.03",
          penwidth = first and 3 or 1,
          class = class,
        })
      )
    return nodes[state]
  end
  local forks = {}
  for _, rule in ipairs(rules) do
    if rule.is_term then
      nodes[rule.state] = graph:node(
        rule.symbol,
        pen.boxed(pen.PLAIN, { height = 0.3, margin = "0.08,0.02", class = class })
      )
    else
      forks[#forks + 1] = rule
    end
  end
  state_node(start)
  for _, rule in ipairs(forks) do
    -- In a grammar of variable trees a rule's symbol only repeats its state.
    local implied = rule.symbol:find("^{x") and rule.state:find(rule.symbol, 1, true) == 1
    local weight = rule.weight ~= 1 and " [" .. core.write_number(rule.weight) .. "]" or ""
    local word = rule.kind == "symbol" and not rule.children[1]
    local box = implied and { shape = "point", width = 0.1, color = "#333333" }
      or picture.merge({
        shape = "box",
        color = "#555555",
        height = 0.25,
        width = 0.3,
        margin = "0.06,0.02",
        class = class,
      }, word and pen.WORD or nil)
    local parent = state_node(rule.state)
    local rule_node = graph:node(implied and "" or pen.clip(rule.symbol, 30) .. weight, box)
    graph:edge(parent, rule_node, { dir = "none", color = "#333333", weight = 3 })
    for j, child in ipairs(rule.children) do
      local numbered = #rule.children > 1 and not implied
      graph:edge(rule_node, state_node(child), {
        label = numbered and " " .. j or nil,
        fontsize = pen.SMALL.fontsize,
        fontcolor = "#555555",
        arrowsize = 0.6,
        color = "#555555",
      })
    end
  end
  return graph
end

---@param graph furca.Picture
---@return number
local function room_for(graph)
  local placed = graph:placed()
  return math.max(placed.width, ASPECT * placed.height)
end

--- The rules that the symbols of a hypergraph stand for.
---@param rules furca.RtgRule[]
---@param source furca.Grammar
---@return { label: string, rule: furca.Rule }[]
local function labelled_rules(rules, source)
  local places_of, labels = applications.finder(source), {}
  for _, rule in ipairs(rules) do
    for _, place in ipairs(places_of(rule.symbol)) do
      labels[place] = rule.symbol
    end
  end
  return text.map(text.sorted_keys(labels), function(place)
    return { label = labels[place], rule = source.rules[place] }
  end)
end

--- A function that gives a state the short name that the key has for a virtual nonterminal. A state
--- of a chart has its ranges after the nonterminal.
---@param labelled { rule: furca.Rule }[]
---@return fun(state: string): string
local function state_namer(labelled)
  local namer = listing.namer()
  namer:rename(text.map(labelled, function(entry)
    return entry.rule
  end))
  return function(state)
    local nonterminal, ranges = state:match("^([^%[]*)(.*)$")
    return namer:shorten(nonterminal, "V") .. ranges
  end
end

return {
  ---@param grammar furca.Rtg
  ---@param brief? boolean it is a grammar of binary terms, whose choices are what matters
  ---@param source? furca.Grammar whose derivation trees it has; a key then gives its rules
  ---@return furca.Picture
  of = function(grammar, brief, source)
    local all = brief and #grammar > 16 and contracted(grammar) or grammar:rules()
    local rules, cut = nearest_rules(all, grammar.start)
    local labelled = source and labelled_rules(rules, source) or {}
    local name_of = state_namer(labelled)
    local graph = graph_of(rules, grammar.start, cut, "TB", name_of)
    local sideways = graph_of(rules, grammar.start, cut, "LR", name_of)
    graph = room_for(sideways) < 0.8 * room_for(graph) and sideways or graph
    if #all < #grammar then
      graph:note("parts that offer no choice are written as terms")
    end
    if #rules < #all then
      graph:note(("only the %d rules nearest to the start are drawn, of %d"):format(#rules, #all))
    end
    function graph.sketch()
      return tostring(grammar)
    end
    if labelled[1] then
      return key.under(graph, labelled)
    end
    return graph
  end,
}
