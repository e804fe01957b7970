-- An RTG as a hypergraph, laid out by dot: states are rounded, and each rule is a small box with
-- numbered arrows to its children.
local core = require "furca.core"
local pen = require "furca.pen"
local picture = require "furca.picture"

local MOST_RULES = 60

--- The rules nearest to the start state, and the states that lose some of theirs.
---@param grammar furca.Rtg
---@return furca.RtgRule[]
---@return table<string, boolean>
local function nearest_rules(grammar)
  local by_state, queue, seen, chosen, cut =
    {}, { grammar.start }, { [grammar.start] = true }, {}, {}
  local rules = grammar:rules()
  for _, rule in ipairs(rules) do
    by_state[rule.state] = by_state[rule.state] or {}
    table.insert(by_state[rule.state], rule)
  end
  if #rules <= MOST_RULES then
    return rules, cut
  end
  for _, state in ipairs(queue) do
    for n, rule in ipairs(by_state[state] or {}) do
      cut[state] = n > 6 or #chosen >= MOST_RULES // 2
      if cut[state] then
        break
      end
      chosen[#chosen + 1] = rule
      for _, child in ipairs(rule.children) do
        queue[#queue + 1], seen[child] = not seen[child] and child or nil, true
      end
    end
  end
  return chosen, cut
end

return {
  ---@param grammar furca.Rtg
  ---@return furca.Picture
  of = function(grammar)
    local graph = picture.new { ranksep = 0.28, nodesep = 0.2 }
    local rules, cut = nearest_rules(grammar)
    local nodes = {}
    local function state_node(state)
      local start = state == grammar.start
      nodes[state] = nodes[state]
        or graph:node(
          pen.clip(state, 40) .. (cut[state] and " …" or ""),
          pen.boxed(
            pen.colour(start and 3 or 1),
            { height = 0.36, width = 0.45, margin = "0.09,0.03", penwidth = start and 3 or 1 }
          )
        )
      return nodes[state]
    end
    state_node(grammar.start)
    for _, rule in ipairs(rules) do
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
          fontsize = 12,
        }, word and pen.WORD or nil)
      local parent = state_node(rule.state)
      local own = graph:node(implied and "" or pen.clip(rule.symbol, 30) .. weight, box)
      graph:edge(parent, own, { dir = "none", color = "#333333", weight = 3 })
      for j, child in ipairs(rule.children) do
        local numbered = #rule.children > 1 and not implied
        graph:edge(own, state_node(child), {
          label = numbered and " " .. j or nil,
          fontsize = 10,
          fontcolor = "#555555",
          arrowsize = 0.6,
          color = "#555555",
        })
      end
    end
    if #rules < #grammar then
      graph:note(
        ("only the %d rules nearest to the start are drawn, of %d"):format(#rules, #grammar)
      )
    end
    function graph.sketch()
      return tostring(grammar)
    end
    return graph
  end,
}
