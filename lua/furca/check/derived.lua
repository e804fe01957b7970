-- The values that a grammar's nonterminals derive: all of them where they are few, and otherwise some
-- from each rule, the smaller derivations first.
local pool = require "furca.values.pool"
local random = require "furca.base.random"
local text = require "furca.base.text"

local derived = {}

-- A nonterminal keeps USUAL values. Up to MOST it also takes the first of each further rule, and
-- beyond that any of a new sort.
local USUAL_VALUES, MOST_VALUES = 24, 100

-- With more combinations of its children's values, a rule is tried on only a few at each visit.
local MOST_COMBINATIONS, FEW_COMBINATIONS = 64, 6

-- The nodes of a term that is evaluated: of a nonterminal's first, and of its others.
local MOST_NODES, USUAL_NODES = 50000, 500

---@class furca.Derived a nonterminal's values so far
---@field pool furca.Pool
---@field terms furca.Term[] without variables, one for each value
---@field sorts string[] likewise, where they are known
---@field has_sort table<string, boolean>
---@field users furca.Production[] the rules that have it as a child

---@class furca.Production
---@field lhs furca.Derived
---@field children furca.Derived[]
---@field term furca.Term
---@field tried table<string, boolean> combinations of the children's values
---@field has_given? boolean a value
---@field is_waiting? boolean

--- The combinations to try, as the places of the children's values.
---@param production furca.Production
---@param draw fun(n: integer): integer
---@return integer[][]
---@return boolean are_all
local function combinations_of(production, draw)
  local count, combinations = 1.0, {}
  for _, child in ipairs(production.children) do
    count = count * #child.terms
  end
  for number = 0, count <= MOST_COMBINATIONS and count - 1 or FEW_COMBINATIONS - 1 do
    local rest = math.tointeger(number)
    combinations[#combinations + 1] = text.map(production.children, function(child)
      local size = #child.terms
      if count > MOST_COMBINATIONS then
        return rest == 0 and size or draw(size)
      end
      local place = rest % size + 1
      rest = rest // size
      return place
    end)
  end
  return combinations, count <= MOST_COMBINATIONS
end

---@param meaning furca.Algebra
---@param production furca.Production
---@param places integer[]
---@return string?
local function sort_of(meaning, production, places)
  if not meaning.signature.has_sorts then
    return nil
  end
  local of_children = {}
  for j, child in ipairs(production.children) do
    local sort = child.sorts[places[j]]
    of_children[j] = sort and { sort }
  end
  return (meaning.signature:sorts_of(production.term, of_children) or {})[1]
end

--- Gives the left side the value of one combination, if it is new and there is room.
---@param meaning furca.Algebra
---@param production furca.Production
---@param places integer[]
---@return boolean is_covered the left side now has that value
local function try(meaning, production, places)
  local lhs, sort = production.lhs, sort_of(meaning, production, places)
  local room = production.has_given and USUAL_VALUES or MOST_VALUES
  if #lhs.terms >= room and (not sort or lhs.has_sort[sort] or #lhs.terms >= 2 * MOST_VALUES) then
    return false
  end
  local parts, size = {}, production.term.size
  for j, child in ipairs(production.children) do
    parts[j] = child.terms[places[j]]
    size = size + parts[j].size
  end
  local is_small = size <= (production.has_given and USUAL_NODES or MOST_NODES)
  local ok, whole = pcall(production.term.substitute, production.term, is_small and parts or {})
  local function make()
    return meaning:evaluate(whole)
  end
  local has_value, value = false, nil
  if ok and is_small then
    has_value, value = pcall(make)
  end
  if has_value and lhs.pool:add(meaning, make, value) then
    table.insert(lhs.terms, whole)
    lhs.sorts[#lhs.terms], production.has_given = sort, true
    lhs.has_sort[sort or ""] = true
  end
  return has_value
end

--- Tries each rule again whenever a child has gained a value.
---@param meaning furca.Algebra
---@param productions furca.Production[]
---@return furca.Derived[] partial the nonterminals of which some value may have been left out
local function saturate(meaning, productions)
  local agenda, partial, draw = table.move(productions, 1, #productions, 1, {}), {}, random.new(1)
  for _, production in ipairs(agenda) do
    production.is_waiting = false
    local lhs = production.lhs
    local before, combinations, is_whole = #lhs.terms, combinations_of(production, draw)
    for _, places in ipairs(combinations) do
      local key = table.concat(places, " ")
      if not production.tried[key] then
        production.tried[key] = true
        is_whole = try(meaning, production, places) and is_whole
      end
    end
    if not is_whole then
      table.insert(partial, lhs)
    end
    if #lhs.terms > before then
      for _, user in ipairs(lhs.users) do
        if not user.is_waiting then
          agenda[#agenda + 1] = user
          user.is_waiting = true
        end
      end
    end
  end
  return partial
end

--- For each nonterminal that derives a value, its pool.
---@param rules furca.Rule[]
---@param i integer an interpretation
---@param meaning furca.Algebra of that
---@return table<string, furca.Pool>
function derived.pools(rules, i, meaning)
  local states, productions = {}, {}
  local function state_of(name)
    if not states[name] then
      states[name] =
        { pool = pool.new("derivations"), terms = {}, sorts = {}, has_sort = {}, users = {} }
      states[name].pool.is_complete = true
    end
    return states[name]
  end
  for r, rule in ipairs(rules) do
    local children = text.map(rule.children, state_of)
    productions[r] = {
      lhs = state_of(rule.lhs),
      children = children,
      term = rule.terms[i],
      tried = {},
      is_waiting = true,
    }
    for _, child in ipairs(children) do
      table.insert(child.users, productions[r])
    end
  end
  local partial, pools = saturate(meaning, productions), {}
  for name, state in pairs(states) do
    if state.terms[1] then
      pools[name] = state.pool
    else
      table.insert(partial, state) -- it stands for anything, as in a lone rule
    end
  end
  for _, state in ipairs(partial) do
    if state.pool.is_complete then
      for _, user in ipairs(state.users) do
        table.insert(partial, user.lhs)
      end
    end
    state.pool.is_complete = false
  end
  return pools
end

return derived
