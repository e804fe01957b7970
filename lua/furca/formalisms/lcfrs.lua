-- Linear context-free rewriting systems: A(x1 'a' y1 x2, z1 'b' z2) -> B(x1, x2) C(y1) D(z1, z2)
-- Words stand in quotes, and any other name in brackets is a variable.
local furca = require "furca"
local predicates = require "furca.rcg.predicates"

local LETTERS = { "x", "y", "z", "u", "v", "w" }

---@param text string
---@return table
local function read(text)
  local s, children, bound, unused = furca.scanner(text), {}, {}, {}
  local all = predicates.read_clause(s)
  local components = all[1]
  for _, arguments in ipairs { table.unpack(all, 2) } do
    children[#children + 1] = arguments.name
    for k, tokens in ipairs(arguments) do
      local token = tokens[1]
      if #tokens ~= 1 or token.quoted then
        s:fail(
          "on the right side, each argument is one variable",
          token and token.position or arguments.position
        )
      elseif bound[token.name] then
        s:fail(("%s is on the right side twice"):format(token.name), token.position)
      end
      bound[token.name] = { #children, k }
      unused[#unused + 1] = token
    end
  end
  local used = {}
  for _, tokens in ipairs(components) do
    for n, token in ipairs(tokens) do
      if not token.quoted and (used[token.name] or not bound[token.name]) then
        s:fail(
          (
            used[token.name] and "%s is used twice, but an LCFRS does not copy"
            or "the right side has no %s; a word needs quotes"
          ):format(token.name),
          token.position
        )
      end
      used[token.name] = used[token.name] or not token.quoted
      tokens[n] = token.quoted and token.name or bound[token.name]
    end
  end
  for _, token in ipairs(unused) do
    if not used[token.name] then
      s:fail(
        ("the left side does not use %s, but an LCFRS does not erase"):format(token.name),
        token.position
      )
    end
  end
  return { lhs = components.name, children = children, terms = { furca.tuple(components) } }
end

---@param child integer
---@param component integer
---@return string
local function variable_name(child, component)
  return (LETTERS[child] or "x" .. child .. "_") .. component
end

--- The left predicate, and then those on the right. There are none if the rule is not of an LCFRS.
---@param rule furca.Rule
---@return furca.DiagramPredicate[]?
local function predicates_of(rule)
  local ok, components = pcall(furca.components, rule.terms[1])
  if not ok or not rule:is_linear() then
    return nil
  end
  local all = { components }
  for j = 1, rule.rank do
    all[j + 1] = {}
  end
  for _, items in ipairs(components) do
    for n, item in ipairs(items) do
      if type(item) == "table" then
        items[n] = { variable = variable_name(item[1], item[2]) }
        all[item[1] + 1][item[2]] = { items[n] }
      end
    end
  end
  return all
end

---@param rule furca.Rule
---@param arrow string
---@return string?, string?
local function spell(rule, arrow)
  local all = predicates_of(rule)
  if not all then
    return nil, "it is no rule of an LCFRS"
  end
  return predicates.spell_rule(rule, all, arrow)
end

return furca.formalism {
  name = "lcfrs",
  -- Take these two claims out of a copy that is to read, write or show rules in another way.
  reads_back = true,
  native = "lcfrs",
  interpretations = { { name = "string", algebra = "tuple" } },
  read = read,
  write = function(rule)
    return spell(rule, "->")
  end,
  show = function(rule)
    return spell(rule, "→")
  end,
  draw = function(rule)
    local all = predicates_of(rule)
    return all and { predicates = all }
  end,
  --- A flat predicate, and then another or a word in quotes. A tree-to-string rule has no bracket
  --- after its arrow, and where it could be either, it has words there.
  claims = function(text)
    local s = furca.scanner(text)
    local ok, found = pcall(function()
      local components = predicates.read(s)
      if s:take("->") and s:name("(") and s:match("%(") then
        return true
      end
      local first = components[1][1]
      return (components[2] or not first or first.quoted)
        and (s:done() or s:match("%s*%["))
        and text:find("ε%s*%[?[%d.e+-]*%]?%s*$")
    end)
    return ok and found
  end,
}
