-- The notation that lcfrs and rcg share: A(x1 'a' y1, x2) -> B(x1, x2) C(y1)
-- It uses only the public API.
local furca = require "furca"

--- Its list items are the arguments, each a list of tokens.
---@class furca.TypedPredicate
---@field name string
---@field position integer
---@field [integer] { name: string, quoted: boolean, position: integer }[]

local predicates = {}

---@param s furca.Scanner
---@return furca.TypedPredicate
function predicates.read(s)
  local predicate = { position = s:skip() }
  predicate.name = s:name("(") or s:fail("expected a nonterminal")
  s:expect("(", "a bracket with the nonterminal's arguments")
  repeat
    local tokens = {}
    while not (s:at(",") or s:at(")")) do
      local token, quoted, position = s:name("(),")
      if not token then
        s:fail("expected a variable, a word in quotes or a closing bracket")
      end
      if quoted or token ~= "ε" then
        tokens[#tokens + 1] = { name = token, quoted = quoted, position = position }
      end
    end
    predicate[#predicate + 1] = tokens
  until not s:take(",")
  s:expect(")")
  return predicate
end

--- The left predicate, and then those on the right.
---@param s furca.Scanner
---@return furca.TypedPredicate[]
function predicates.read_clause(s)
  local all = { predicates.read(s) }
  local arities = { [all[1].name] = #all[1] }
  s:expect("->", "an arrow, ->")
  while not (s:done() or not all[2] and s:match("ε%s*$")) do
    local predicate = predicates.read(s)
    if (arities[predicate.name] or #predicate) ~= #predicate then
      s:fail(
        ("%s has %d arguments here, but had %d before"):format(
          predicate.name,
          #predicate,
          arities[predicate.name]
        ),
        predicate.position
      )
    end
    all[#all + 1] = predicate
    arities[predicate.name] = #predicate
  end
  return all
end

--- Each predicate has a `name`, and arguments whose items are spelt already.
--- Users' copies of the formalisms lcfrs and rcg of version 0.1 call this.
---@param all table[]
---@param arrow string
---@return string
function predicates.spell_clause(all, arrow)
  local parts = {}
  for p, predicate in ipairs(all) do
    local arguments = {}
    for a, items in ipairs(predicate) do
      arguments[a] = items[1] and table.concat(items, " ") or "ε"
    end
    parts[p] = ("%s(%s)"):format(furca.quote(predicate.name), table.concat(arguments, ", "))
  end
  return ("%s %s %s"):format(parts[1], arrow, parts[2] and table.concat(parts, " ", 2) or "ε")
end

--- The same for a rule's predicates as a diagram has them. It spells their items in place.
---@param rule furca.Rule
---@param all furca.DiagramPredicate[]
---@param arrow string
---@return string
function predicates.spell_rule(rule, all, arrow)
  for p, predicate in ipairs(all) do
    predicate.name = rule.children[p - 1] or rule.lhs
    for _, items in ipairs(predicate) do
      for n, item in ipairs(items) do
        items[n] = type(item) == "table" and item.variable or furca.quote(item, true)
      end
    end
  end
  return predicates.spell_clause(all, arrow)
end

return predicates
