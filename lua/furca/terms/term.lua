-- Terms. The object itself is in C; here are its constructors and the methods written in Lua.
local core = require "furca.core"
local errors = require "furca.base.errors"
local variable_tree = require "furca.terms.variable_tree"

---@class furca.Term
---@field symbol string
---@field kind "symbol"|"concatenation"|"variable"
---@field variable? integer
---@field children furca.Term[]
---@field arity integer
---@field size integer
---@field ground boolean
---@field substitute fun(self: furca.Term, values: table<integer, furca.Term|string>): furca.Term
---@field flatten fun(self: furca.Term): furca.Term
---@field variables fun(self: furca.Term): integer[]
local Term = core.term_methods

local term = {}

--- From its text, or from a symbol and children.
---@param symbol string|furca.Term
---@param children? (furca.Term|string)[]
---@return furca.Term
function term.new(symbol, children)
  if children == nil then
    return core.term(symbol)
  end
  return core.node(errors.expect(symbol, "string|number", "a symbol"), children)
end

--- A symbol that is never taken for a variable or a concatenation, whatever its spelling.
---@param spelling string
---@param children? (furca.Term|string)[]
---@return furca.Term
function term.word(spelling, children)
  if type(spelling) ~= "string" then
    errors.expect(spelling, "string|number", "a word")
  end
  return core.node(spelling, children or {}, true)
end

---@param number integer
---@return furca.Term
function term.variable(number)
  if math.type(number) ~= "integer" or number < 1 or number >= 1 << 32 then
    errors.fail("variables are numbered from 1, so there is no x%s", tostring(number))
  end
  return core.variable(number)
end

--- f(x1,...,xk).
---@param symbol string
---@param arity integer
---@return furca.Term
function term.over_variables(symbol, arity)
  local variables = {}
  for j = 1, arity do
    variables[j] = term.variable(j)
  end
  return term.new(symbol, variables)
end

--- con_k of k items, or the item itself if there is just one.
---@param items (furca.Term|string)[]
---@return furca.Term
function term.concat(items)
  errors.expect(items, "table", "what is to be concatenated")
  return #items == 1 and core.term(items[1]) or core.node(nil, items)
end

--- Every way to write the concatenation of the variables from `first` to `last` with con2.
---@param first integer
---@param last integer
---@return string[]
function term.bracketings(first, last)
  if first == last then
    return { "x" .. first }
  end
  local all = {}
  for middle = first, last - 1 do
    local rights = term.bracketings(middle + 1, last)
    for _, left in ipairs(term.bracketings(first, middle)) do
      for _, right in ipairs(rights) do
        all[#all + 1] = ("con2(%s,%s)"):format(left, right)
      end
    end
  end
  return all
end

--- The subterms in preorder, each with its depth.
---@return fun(): furca.Term?, integer?
function Term:walk()
  local stack, depths = { core.term(self) }, { 0 }
  return function()
    local node, depth = table.remove(stack), table.remove(depths)
    local children = node and node.children or {}
    for j = #children, 1, -1 do
      stack[#stack + 1] = children[j]
      depths[#depths + 1] = depth + 1
    end
    return node, depth
  end
end

--- What the term concatenates, however that is nested.
---@return furca.Term[]
function Term:items()
  local flat = self:flatten()
  return flat.kind == "concatenation" and flat.children or { flat }
end

--- v(t), or nil if the term has no variable.
---@return furca.VariableTree?
function Term:variable_tree()
  return variable_tree.of_term(self)
end

return term
