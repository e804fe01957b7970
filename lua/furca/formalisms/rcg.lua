-- Positive range concatenation grammars (Søgaard 2008): S(x, y) -> A(x, y) B(x, y)
-- The notation is that of lcfrs, but a variable may be copied or left out, and the arguments on the
-- right are like those on the left.
local clause = require "furca.terms.clause"
local furca = require "furca"
local predicates = require "furca.rcg.predicates"

local LETTERS = { "x", "y", "z", "u", "v", "w" }

---@param text string
---@return table
local function read(text)
  local all, numbers, count, children = predicates.read_clause(furca.scanner(text)), {}, 0, {}
  for p, predicate in ipairs(all) do
    if p > 1 then
      children[#children + 1] = predicate.name
    end
    for _, tokens in ipairs(predicate) do
      for n, token in ipairs(tokens) do
        count = count + 1
        numbers[token.name] = numbers[token.name] or count
        tokens[n] = token.quoted and token.name or numbers[token.name]
      end
    end
  end
  return { lhs = all[1].name, children = children, terms = { clause.term(all) } }
end

--- As in the paper, the variables of the first argument are x1, x2, and those of the second y1, y2.
---@param rule furca.Rule
---@return furca.DiagramPredicate[]? all nil if the rule is no clause
local function predicates_of(rule)
  local all, names, counts = clause.of_rule(rule), {}, {}
  for _, predicate in ipairs(all or {}) do
    for a, items in ipairs(predicate) do
      for n, item in ipairs(items) do
        if type(item) ~= "string" then
          if not names[item] then
            counts[a] = (counts[a] or 0) + 1
            names[item] = (LETTERS[a] or "x" .. a .. "_") .. counts[a]
          end
          items[n] = { variable = names[item] }
        end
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
    return nil, "it is no clause"
  end
  return predicates.spell_rule(rule, all, arrow)
end

return furca.formalism {
  name = "rcg",
  reads_back = true, -- take this line out of a copy that is to write in another way
  interpretations = { { name = "string", algebra = "clause" } },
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
  --- A typed clause is of an LCFRS unless two predicates on its right side share a variable.
  claims = function(text)
    local ok, all = pcall(predicates.read_clause, furca.scanner(text))
    local owners = {}
    if not ok then
      return false
    end
    for p = 2, #all do
      for _, tokens in ipairs(all[p]) do
        for _, token in ipairs(tokens) do
          if not token.quoted and (owners[token.name] or p) ~= p then
            return true
          end
          owners[token.name] = not token.quoted and p or owners[token.name]
        end
      end
    end
    return false
  end,
}
