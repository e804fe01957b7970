-- Variable trees: how a term brackets its variables (Büchse et al. 2013, §3.2).
local core = require "furca.core"
local errors = require "furca.base.errors"
local text = require "furca.base.text"

---@class furca.VariableTree
---@field variables integer[] in rising order
---@field children furca.VariableTree[] by their least variable; none for a leaf
---@field variable? integer of a leaf
local VariableTree = { __name = "furca.variable_tree" }

--- The core's trees get their `variables` on demand, since all of them may take quadratic room.
---@param key any
---@return any
function VariableTree:__index(key)
  if key ~= "variables" then
    return VariableTree[key]
  end
  local variables = {}
  for node in self:walk() do
    variables[#variables + 1] = node.variable
  end
  table.sort(variables)
  self.variables = variables
  return variables
end

local variable_tree = {}

---@param variable integer
---@return furca.VariableTree
local function leaf(variable)
  return setmetatable(
    { variable = variable, variables = { variable }, children = {} },
    VariableTree
  )
end

--- Takes over `children`. One child is the tree itself, and none is nil.
---@param children furca.VariableTree[]
---@return furca.VariableTree?
local function join(children)
  if #children < 2 then
    return children[1]
  end
  local variables = {}
  for _, child in ipairs(children) do
    table.move(child.variables, 1, #child.variables, #variables + 1, variables)
  end
  table.sort(variables)
  for n = 2, #variables do
    if variables[n] == variables[n - 1] then
      errors.fail("x%d occurs twice, so this is no variable tree", variables[n])
    end
  end
  table.sort(children, function(a, b)
    return a.variables[1] < b.variables[1]
  end)
  return setmetatable({ variables = variables, children = children }, VariableTree)
end

---@param term furca.Term
---@return furca.VariableTree?
function variable_tree.of_term(term)
  if term.variable then
    return leaf(term.variable)
  end
  local children = {}
  for _, child in ipairs(term.children) do
    if not child.ground then
      children[#children + 1] = variable_tree.of_term(child)
    end
  end
  return join(children)
end

---@param source string
---@return furca.VariableTree
local function parse(source)
  local stack, position = { {} }, 1
  local function fail(cause)
    errors.fail("%s", core.point_at(source, position, cause))
  end
  while source:find("[^%s,]", position) do
    position = source:find("[^%s,]", position)
    local token = source:match("^x?%d+", position) or source:sub(position, position)
    local number = math.tointeger(tonumber(token:match("%d+") or ""))
    if token == "(" then
      stack[#stack + 1] = {}
    elseif token == ")" and #stack > 1 and stack[#stack][1] then
      local tree = join(table.remove(stack))
      table.insert(stack[#stack], tree)
    elseif number and number > 0 then
      table.insert(stack[#stack], leaf(number))
    else
      fail("expected a variable such as x1, or brackets around some")
    end
    position = position + #token
  end
  if #stack > 1 or not stack[1][1] then
    fail(#stack > 1 and "expected a closing bracket" or "expected a variable tree")
  end
  return join(stack[1])
end

--- From its text, "((x1 x2) x3)"; from nested lists, {{1, 2}, 3}; or from a term.
---@param source string|integer|table|furca.Term
---@return furca.VariableTree
function variable_tree.new(source)
  local kind = errors.kind_of(source)
  if kind == "variable_tree" then
    return source
  elseif kind == "string" then
    return parse(source)
  elseif math.type(source) == "integer" and source > 0 then
    return leaf(source)
  end
  errors.expect(source, "string|table|term", "a variable tree")
  local tree = kind == "term" and variable_tree.of_term(source)
    or kind == "table" and join(text.map(source, variable_tree.new))
  return tree or errors.fail("a variable tree has at least one variable")
end

--- The variables of a set that the core gives as the bits of an integer.
---@param set integer
---@return integer[]
function variable_tree.variables_of(set)
  local variables = {}
  for variable = 1, 64 do
    if set >> (variable - 1) & 1 == 1 then
      variables[#variables + 1] = variable
    end
  end
  return variables
end

---@param variables integer[]
---@return integer
function variable_tree.set_of(variables)
  local set = 0
  for _, variable in ipairs(variables) do
    set = set | 1 << (variable - 1)
  end
  return set
end

--- "x1 x2", or with another separator.
---@param variables integer[]
---@param separator? string
---@return string
function variable_tree.names(variables, separator)
  return #variables > 0 and "x" .. table.concat(variables, (separator or " ") .. "x") or ""
end

--- From the core's bracketing. Its nodes are numbered: first the leaves, and then the brackets,
--- each of which lists the nodes that it joins.
---@param rank integer
---@param brackets integer[][]
---@return furca.VariableTree
function variable_tree.from_brackets(rank, brackets)
  local nodes = {}
  for variable = 1, rank do
    nodes[variable] = leaf(variable)
  end
  for _, bracket in ipairs(brackets) do
    local children = text.map(bracket, function(node)
      return nodes[node]
    end)
    nodes[#nodes + 1] = children[2] and setmetatable({ children = children }, VariableTree)
      or children[1]
  end
  return nodes[#nodes]
end

--- The inverse of `from_brackets`, for a tree whose variables are x1 to xk.
---@return integer[][]
function VariableTree:brackets()
  local forks, numbers, brackets = self:forks(), {}, {}
  for n = #forks, 1, -1 do
    brackets[#brackets + 1] = text.map(forks[n].children, function(child)
      return child.variable or numbers[child]
    end)
    numbers[forks[n]] = #self.variables + #brackets
  end
  return brackets
end

--- The first trees of a grammar of variable trees, the left-heavy first, and the number of all.
---@param trees furca.Rtg
---@param most integer
---@return furca.VariableTree[]
---@return furca.Count
function variable_tree.list(trees, most)
  local count = trees:count_trees()
  local distinct = count == trees:count() and trees or trees:disambiguate()
  return text.map(distinct:kbest(most), variable_tree.of_term), count
end

--- As a tree of such a grammar, whose symbols are sets like {x1,x2}.
---@return furca.Term
function VariableTree:term()
  local label = variable_tree.names(self.variables, ",")
  return core.node(
    self.variable and label or "{" .. label .. "}",
    text.map(self.children, self.term)
  )
end

--- The inner nodes in preorder.
---@return furca.VariableTree[]
function VariableTree:forks()
  local forks = {}
  for node in self:walk() do
    if not node.variable then
      forks[#forks + 1] = node
    end
  end
  return forks
end

--- The subtrees in preorder.
---@return fun(): furca.VariableTree?
function VariableTree:walk()
  local stack = { self }
  return function()
    local node = table.remove(stack)
    if node then
      for j = #node.children, 1, -1 do
        stack[#stack + 1] = node.children[j]
      end
    end
    return node
  end
end

---@return boolean
function VariableTree:is_binary()
  return #self:forks() == #self.variables - 1
end

--- The tree that is left when all other variables are taken out, or nil if none is left.
---@param variables integer[]
---@return furca.VariableTree?
function VariableTree:restrict(variables)
  local kept = {}
  for _, variable in ipairs(errors.expect(variables, "table", "the variables")) do
    kept[variable] = true
  end
  local function restrict(node)
    local children = {}
    for _, child in ipairs(node.children) do
      children[#children + 1] = restrict(child)
    end
    return kept[node.variable] and node or join(children)
  end
  return restrict(self)
end

---@return string
function VariableTree:__tostring()
  local pieces, stack = {}, { self } -- of trees, and of the signs between them
  while stack[1] do
    local top = table.remove(stack)
    if type(top) == "string" then
      pieces[#pieces + 1] = top
    elseif top.variable then
      pieces[#pieces + 1] = "x" .. top.variable
    else
      pieces[#pieces + 1] = "("
      for j = #top.children, 1, -1 do
        stack[#stack + 1] = j == #top.children and ")" or " "
        stack[#stack + 1] = top.children[j]
      end
    end
  end
  return table.concat(pieces)
end

---@param other any
---@return boolean
function VariableTree:__eq(other)
  return getmetatable(self) == getmetatable(other) and tostring(self) == tostring(other)
end

return variable_tree
