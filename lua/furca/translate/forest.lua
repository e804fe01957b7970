-- Trees, and the packed forests that binarizing them gives (Zhang, Fang, Xu and Wu 2011).
local core = require "furca.core"
local errors = require "furca.base.errors"
local term = require "furca.terms.term"
local text = require "furca.base.text"
local triangle = require "furca.canvas.triangle"

---@class furca.ForestNode
---@field label string or the word
---@field from integer the words before it
---@field to integer
---@field edges furca.ForestNode[][] each lists its children
---@field new boolean the tree does not have it
---@field ancestors furca.ForestNode[] those of CYK-n, from the lowest
---@field package parts integer

---@class furca.Forest
---@field words string[]
---@field nodes furca.ForestNode[] without the words; children come before their parents
---@field root furca.ForestNode
---@field is_tree boolean
---@field method string `read` for one from a file of forests
---@field line? integer
---@field handle userdata
---@field leaves furca.ForestNode[]
---@field package tree_handle? userdata of the tree that it was binarized from
local Forest = { __name = "furca.forest" }

local forest = {}

local METHODS = { "none", "left", "right", "head-out", "cyk-1", "cyk-2", "cyk-N", "cyk-inf" }

---@param self furca.Forest
local function unpack_nodes(self)
  local all, count = self.handle:nodes(), self.handle:size()
  local function node_at(number)
    return all[number]
  end
  for _, node in ipairs(all) do
    node.new, node.parent = node.parts > 1, all[node.parent]
    node.edges = text.map(node.edges, function(edge)
      return text.map(edge, node_at)
    end)
  end
  for _, node in ipairs(all) do
    node.ancestors = {}
    for n = 1, node.generations do
      node.ancestors[n] = (node.ancestors[n - 1] or node).parent
    end
  end
  self.leaves, self.nodes =
    table.move(all, 1, count, 1, {}), table.move(all, count + 1, #all, 1, {})
  self.root = all[#all]
  self.words = text.map(self.leaves, function(leaf)
    return leaf.label
  end)
end

local UNPACKED = { words = true, nodes = true, root = true, leaves = true }

---@param key any
---@return any
function Forest:__index(key)
  if UNPACKED[key] then
    unpack_nodes(self)
  elseif key == "handle" then
    self.handle = assert(self.tree_handle:binarized(forest.method(self.method)))
  end
  return rawget(self, key) or rawget(Forest, key)
end

---@param handle userdata
---@param method string
---@param line? integer
---@return furca.Forest
function forest.wrap(handle, method, line)
  return setmetatable(
    { handle = handle, method = method, line = line, is_tree = select(4, handle:size()) },
    Forest
  )
end

--- A method's name as the core takes it.
---@param name string
---@return { method: string, degree?: integer }
function forest.method(name)
  local degree = name:match("^cyk%-([1-9]%d?%d?%d?%d?)$")
  if degree or name == "cyk-inf" or name == "cyk-∞" then
    return { method = "cyk", degree = degree and tonumber(degree) }
  end
  for n = 1, 4 do
    if METHODS[n] == name then
      return { method = name }
    end
  end
  return errors.fail("there is no forest method %s; the choices are %s", name, text.list(METHODS))
end

--- Nil and the cause if it cannot be done.
---@param tree furca.Forest
---@param method string
---@return furca.Forest?
---@return string?
function forest.binarize(tree, method)
  local how = forest.method(errors.expect(method, "string", "the method"))
  if how.method == "none" then
    return tree
  elseif not tree.is_tree then
    return nil, "only a tree can be binarized, and this is a forest already"
  end
  local handle, cause = tree.handle:binarized(how)
  if not handle then
    return nil, cause
  end
  local made = forest.wrap(handle, method, tree.line)
  made.tree_handle = tree.handle
  return made
end

--- For a forest that may never be looked at again. It keeps only its tree, and is binarized anew if it
--- is used.
---@param given furca.Forest
---@return furca.Forest
function forest.shrink(given)
  local small = { method = given.method, line = given.line, is_tree = given.is_tree }
  if given.tree_handle then
    small.tree_handle = given.tree_handle:copy()
  else
    small.handle = given.handle:copy()
  end
  return setmetatable(small, Forest)
end

---@param method string
---@return furca.Forest
function Forest:binarize(method)
  local made, cause = forest.binarize(self, method)
  return made or errors.fail("%s", cause)
end

--- Its trees. A state is named like NP[0,2], and a word like its position.
---@return furca.Rtg
function Forest:rtg()
  local names, taken = {}, {}
  local function name_of(node)
    if not names[node] then
      local name = node.edges[1] and ("%s[%d,%d]"):format(node.label, node.from, node.to)
        or tostring(node.to)
      taken[name] = (taken[name] or 0) + 1
      names[node] = name .. ("'"):rep(taken[name] - 1)
    end
    return names[node]
  end
  local trees = core.rtg(name_of(self.root))
  for _, leaf in ipairs(self.leaves) do
    trees:add(name_of(leaf), term.word(leaf.label))
  end
  for _, node in ipairs(self.nodes) do
    for _, edge in ipairs(node.edges) do
      trees:add(name_of(node), term.word(node.label), text.map(edge, name_of))
    end
  end
  return trees:trim()
end

---@return furca.Count
function Forest:count()
  return self:rtg():count()
end

--- As in a file: a tree in Penn brackets, or else the edges as the Egret parser writes them.
---@return string
function Forest:text()
  return self.is_tree and self.handle:text(true) or "sentence\n" .. self.handle:text()
end

--- "5 nodes and 7 edges, which hold 2 trees."
---@return string
function Forest:describe()
  local _, nodes, edges = self.handle:size()
  return ("%s and %s, which hold %s."):format(
    text.count(nodes, "node"),
    text.count(edges, "edge"),
    text.count(self:count(), "tree")
  )
end

---@return string
function Forest:__tostring()
  return self.is_tree and self:text()
    or tostring(triangle.of_forest(self.words, self.nodes)) .. "\n" .. self:describe()
end

---@param other any
---@return boolean
function Forest:__eq(other)
  return getmetatable(self) == getmetatable(other) and self:text() == other:text()
end

return forest
