-- Shapes: what the algebras, b-rules and notation of TAG share. It uses only the public API.
local furca = require "furca"

--- A node is the foot, or has a `label` or a `variable`, which may say that it `wraps`. Its children are its list items.
---@alias furca.TagShape table[] a list of nodes

local shape = {
  FOOT = {},
  STRINGS = "de.up.ling.irtg.algebra.TagStringAlgebra",
  TREES = "de.up.ling.irtg.algebra.TagTreeAlgebra",
  TREES_WITH_ARITIES = "de.up.ling.irtg.algebra.TagTreeWithAritiesAlgebra",
  -- These two also have APPEND, which joins the children of a node.
  SEQUENCES = "de.up.ling.irtg.algebra.BinarizingTagTreeAlgebra",
  SEQUENCES_WITH_ARITIES = "de.up.ling.irtg.algebra.BinarizingTagTreeWithAritiesAlgebra",
  APPEND = "_@_",
  IS_SEQUENCE = { sequence = true, ["sequence with a hole"] = true },
}

--- A tree's label without the arity that Alto puts after it, as in NP_2.
---@param label string
---@return string
function shape.plain_label(label)
  return label:match("^(.+)_%d+$") or label
end

---@param nodes furca.TagShape
---@return boolean
function shape.has_foot(nodes)
  for _, node in ipairs(nodes) do
    if node == shape.FOOT or shape.has_foot(node) then
      return true
    end
  end
  return false
end

---@param ... furca.TagShape
---@return furca.TagShape
function shape.join(...)
  local nodes = {}
  for _, part in ipairs { ... } do
    table.move(part, 1, #part, #nodes + 1, nodes)
  end
  return nodes
end

--- A copy in which a node gives way to the nodes that `replace` returns for it and its new children.
---@param nodes furca.TagShape
---@param replace fun(node: table, children: furca.TagShape): furca.TagShape?
---@return furca.TagShape
local function rewrite(nodes, replace)
  local result = {}
  for _, node in ipairs(nodes) do
    local children = rewrite(node, replace)
    local new = replace(node, children)
    if not new then
      children.label, children.variable, children.wraps = node.label, node.variable, node.wraps
      new = { node == shape.FOOT and node or children }
    end
    table.move(new, 1, #new, #result + 1, result)
  end
  return result
end

--- Puts `inner` into the hole of `outer`.
---@param outer furca.TagShape
---@param inner furca.TagShape
---@return furca.TagShape
function shape.fill(outer, inner)
  local holes = 0
  local filled = rewrite(outer, function(node)
    holes = holes + (node == shape.FOOT and 1 or 0)
    return node == shape.FOOT and inner or nil
  end)
  return holes == 1 and filled
    or error(("something is put into a value with %d holes"):format(holes))
end

---@param nodes furca.TagShape
---@param args furca.TagShape[]
---@return furca.TagShape
function shape.substitute(nodes, args)
  return rewrite(nodes, function(node, children)
    local value = node.variable and args[node.variable]
    return value and (node.wraps and shape.fill(value, children) or value) or nil
  end)
end

---@param nodes furca.TagShape
---@param variable integer
---@return boolean
function shape.wraps(nodes, variable)
  for _, node in ipairs(nodes) do
    if node.variable == variable and node.wraps or shape.wraps(node, variable) then
      return true
    end
  end
  return false
end

--- The normal form. Variables are numbered in their order, and a label has an apostrophe before it.
---@param nodes furca.TagShape
---@return furca.Term
function shape.term(nodes)
  local arguments = {}
  local function spell(list)
    local parts = {}
    for n, node in ipairs(list) do
      arguments[#arguments + 1] = node.variable and furca.variable(node.variable)
      local name = node == shape.FOOT and "*"
        or node.variable and tostring(#arguments)
        or "'"
          .. node.label:gsub("[%s%%()]", function(sign)
            return ("%%%02X"):format(sign:byte())
          end)
      parts[n] = (node[1] or node.wraps) and ("%s(%s)"):format(name, spell(node)) or name
    end
    return table.concat(parts, " ")
  end
  return furca.word("{" .. spell(nodes) .. "}", arguments)
end

--- The shape of a normal form's symbol, or nil if it is another.
---@param symbol string
---@return furca.TagShape?
function shape.read(symbol)
  local inside, at = symbol:match("^{(.*)}$"), 1
  local function read_list()
    local nodes = {}
    while at <= #inside and not inside:find("^%)", at) do
      local name, bracket, after = inside:match("^([^ ()]*)(%(?)()", at)
      at = math.max(after, at + 1)
      local node = bracket ~= "" and read_list() or {}
      node.variable, node.wraps =
        math.tointeger(tonumber(name)), bracket ~= "" and not name:find("^'")
      node.label = not node.variable
          and name:sub(2):gsub("%%(%x%x)", function(code)
            return string.char(tonumber(code, 16))
          end)
        or nil
      nodes[#nodes + 1] = name == "*" and shape.FOOT or node
      at = inside:match("^ ?()", at)
    end
    at = at + 1
    return nodes
  end
  return inside and read_list()
end

--- Makes an RTG from the top down. `rules` calls `add(symbol, ...)` for each rule of a state, whose
--- children are lists of what identifies them. States of one `name` are one.
---@param start table
---@param rules fun(add: function, ...: any)
---@param name? fun(...: any): string
---@return furca.Rtg
function shape.grow(start, rules, name)
  local function name_of(state)
    return name and name(table.unpack(state)) or table.concat(state, " ")
  end
  local queue, seen = { start }, { [name_of(start)] = true }
  local g = furca.rtg { start = name_of(start) }
  for _, state in ipairs(queue) do
    local lhs = name_of(state)
    rules(function(symbol, ...)
      local names = {}
      for j, child in ipairs { ... } do
        names[j] = name_of(child)
        if not seen[names[j]] then
          queue[#queue + 1] = child
          seen[names[j]] = true
        end
      end
      g:add(lhs, symbol, names)
    end, table.unpack(state))
  end
  return g
end

--- Numbers a tree's nodes in preorder.
---@param root table
---@return { node: table, last: integer, [integer]: integer }[] nodes with their children's and last descendant's numbers
---@return fun(u: integer, v: integer): boolean has whether v is u or lies under it
function shape.preorder(root)
  local nodes = {}
  local function number(node)
    local entry, first = { node = node }, #nodes + 1
    nodes[first] = entry
    for j, child in ipairs(node) do
      entry[j] = number(child)
    end
    entry.last = #nodes
    return first
  end
  number(root)
  return nodes, function(u, v)
    return v >= u and v <= nodes[u].last
  end
end

return shape
