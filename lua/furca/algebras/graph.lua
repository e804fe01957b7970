-- The HR algebra of s-graphs (Courcelle and Engelfriet), with the operations of Alto's GraphAlgebra.
-- A value's sort is the set of its sources. The folder `graph` has the parts.
local amr = require "furca.graph.amr"
local decomposition = require "furca.graph.decomposition"
local furca = require "furca"
local isomorphism = require "furca.graph.isomorphism"
local junction = require "furca.graph.junction"
local normal_form = require "furca.graph.normal_form"
local operation = require "furca.graph.operation"
local sgraph = require "furca.graph.sgraph"

---@param symbol string
---@param args furca.SGraph[]
---@return furca.SGraph
local function eval(symbol, args)
  if #args == 0 then
    return operation.constant(symbol)
  end
  local op = operation.read(symbol, #args)
  if op then
    return operation.apply(op, symbol, args)
  end
  local whole = junction.read(symbol, #args)
  if not whole then
    error(("there is no operation %s on %d graphs"):format(symbol, #args), 0)
  end
  return junction.apply(whole, args)
end

---@param symbol string
---@param sorts string[]
---@return string?
local function sort(symbol, sorts)
  if #sorts == 0 then
    local ok, graph = pcall(operation.constant, symbol)
    return ok and sgraph.sort_of(graph.sources) or nil
  end
  local op, whole = operation.read(symbol, #sorts), junction.read(symbol, #sorts)
  local others = table.concat(sorts, "", 1, #sorts - 1)
  if whole then
    local all = others .. sorts[#sorts] .. sgraph.sort_of(whole.constant.sources)
    return sgraph.sort_of(junction.kept(whole, sgraph.sources_of(all)))
  end
  local changed = op and operation.change(op, sgraph.sources_of(sorts[#sorts]))
  return changed and sgraph.sort_of(sgraph.sources_of(others .. sgraph.sort_of(changed)))
end

--- Where the sort is unknown, most of the sources that the rule mentions.
---@param random fun(n: integer): integer
---@param context furca.Context
---@return string[]
local function sample_sources(random, context)
  if context.sort then
    return sgraph.sorted_keys(sgraph.sources_of(context.sort))
  end
  local mentioned, chosen =
    context.rule and { root = true } or { root = true, a = true, b = true }, {}
  if context.rule then
    for _, term in ipairs(context.rule.terms) do
      normal_form.mentioned(term, mentioned)
    end
  end
  for _, name in ipairs(sgraph.sorted_keys(mentioned)) do
    if random(name == "root" and 20 or 5) > 1 then
      chosen[#chosen + 1] = name
    end
  end
  return chosen
end

--- A node with a label, and an edge from it to each source. Now and then two sources share a node.
---@param random fun(n: integer): integer
---@param context furca.Context
---@return furca.SGraph
local function sample(random, context)
  local graph = sgraph.empty()
  graph.size, graph.labels[1] = 1, { node = 1, label = "w" .. random(1000) }
  for n, name in ipairs(sample_sources(random, context)) do
    if n == 1 or random(8) > 1 then
      graph.size = graph.size + 1
      table.insert(graph.edges, { tail = 1, label = "op" .. n, head = graph.size })
    end
    graph.sources[name] = graph.size
  end
  return graph
end

--- An input need not name all the sources that its derivation leaves on it.
---@param value furca.SGraph
---@param input furca.SGraph
---@return boolean
local function fits(value, input)
  local named = {}
  for name in pairs(input.sources) do
    named[name] = value.sources[name]
  end
  return isomorphism.exists(sgraph.with_sources(value, named), input)
end

--- A node with sources is shaded, and has their names under its label.
---@param graph furca.SGraph
---@return furca.Picture
local function draw(graph)
  local picture, sources =
    furca.picture { nodesep = 0.4, ranksep = 0.35 }, sgraph.sources_by_node(graph)
  for node, lines in ipairs(sgraph.labels_by_node(graph)) do
    local style = { shape = "box", style = "rounded", height = 0.35, width = 0.35 }
    if sources[node] then
      table.insert(lines, "⟨" .. table.concat(sources[node], ", ") .. "⟩")
      style.style, style.fillcolor, style.color = "rounded,filled", "#dcebf7", "#0072b2"
    end
    picture:node(table.concat(lines, "\n"), style)
  end
  for _, edge in ipairs(graph.edges) do
    picture:edge(
      edge.tail,
      edge.head,
      { label = " " .. edge.label, fontsize = 12, arrowsize = 0.7 }
    )
  end
  return picture
end

return furca.algebra {
  name = "graph",
  alto_class = "de.up.ling.irtg.algebra.graph.GraphAlgebra",
  -- Sources may have any names, so these are only the operations that `check` tries.
  operations = {
    merge = 2,
    merge_root_a = 2,
    r_a = 1,
    r_b = 1,
    r_a_b = 1,
    s_a_b = 1,
    f_a = 1,
    f_b = 1,
    f_root = 1,
    ["(u<root> / boy)"] = 0,
    ["(u<root> / see :ARG0 (v<a>) :ARG1 (w<b>))"] = 0,
    ["(u<a> :mod (v / big :degree (w<b>)))"] = 0,
  },
  eval = eval,
  sort = sort,
  sample = sample,
  equal = isomorphism.exists,
  read = amr.read,
  show = amr.write,
  draw = draw,
  fits = fits,
  normalize = function(term, context)
    return normal_form.of(term, context.possible_sorts)
  end,
  decompose = function(graph, _, context)
    return decomposition.of(graph, context.grammar, context.interpretation)
  end,
}
