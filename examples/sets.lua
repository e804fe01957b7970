-- Alto's SetAlgebra, with which a grammar says what its phrases refer to. A value is a set of tuples
-- of the individuals in a model. Try it with:
--
--   furca -l examples/sets.lua generate examples/referring.irtg
--   furca -l examples/sets.lua parse examples/referring.irtg '{c1}' --on meaning -k 3
--   furca check examples/sets.lua
local furca = require "furca"

-- The model: for each predicate, the tuples that it holds of.
local MODEL = {
  cat = { { "c1" }, { "c2" } },
  mat = { { "m1" }, { "m2" } },
  black = { { "c1" }, { "m1" } },
  small = { { "c1" }, { "c2" }, { "m2" } },
  on = { { "c1", "m2" }, { "c2", "m1" } },
}

--- A set has a key for each tuple, which is its individuals with commas between them.
---@alias Set table<string, boolean>

---@param set table<string, any>
---@return string[]
local function sorted(set)
  local keys = {}
  for key in pairs(set) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  return keys
end

--- The set of what `fn` gives for the members.
---@param set Set
---@param fn fun(tuple: string): string|false|nil
---@return Set
local function image(set, fn)
  local result = {}
  for tuple in pairs(set) do
    local found = fn(tuple)
    if found then
      result[found] = true
    end
  end
  return result
end

---@param tuple string
---@param place string|integer
---@return string?
local function individual_at(tuple, place)
  return tuple:match("^" .. ("[^,]+,"):rep(tonumber(place) - 1) .. "([^,]+)")
end

local PREDICATES = { T = {} } -- T holds of every individual
for name, tuples in pairs(MODEL) do
  PREDICATES[name] = {}
  for _, tuple in ipairs(tuples) do
    PREDICATES[name][table.concat(tuple, ",")] = true
    for _, individual in ipairs(tuple) do
      PREDICATES.T[individual] = true
    end
  end
end

--- The members of the first set that all the others have, or that none has.
---@param sets Set[]
---@param is_wanted boolean?
---@return Set
local function filter(sets, is_wanted)
  return image(sets[1], function(tuple)
    for j = 2, #sets do
      if sets[j][tuple] ~= is_wanted then
        return nil
      end
    end
    return tuple
  end)
end

--- An operation that ends in _ has a parameter after that, as in project_1 or uniq_c1.
---@type table<string, fun(sets: Set[], parameter: string): Set>
local OPERATIONS = {
  union = function(sets)
    local all = {}
    for _, set in ipairs(sets) do
      for tuple in pairs(set) do
        all[tuple] = true
      end
    end
    return all
  end,
  intersect = function(sets)
    return filter(sets, true)
  end,
  diff = function(sets)
    return filter(sets, nil)
  end,
  project_ = function(sets, place)
    return image(sets[1], function(tuple)
      return individual_at(tuple, place)
    end)
  end,
  intersect_ = function(sets, place)
    local firsts = image(sets[2], function(tuple)
      return individual_at(tuple, 1)
    end)
    return image(sets[1], function(tuple)
      return firsts[individual_at(tuple, place) or ""] and tuple
    end)
  end,
  member_ = function(sets, individual)
    return { [individual] = sets[1][individual] }
  end,
  uniq_ = function(sets, individual)
    return #sorted(sets[1]) == 1 and { [individual] = sets[1][individual] } or {}
  end,
  size_ = function(sets, size)
    return #sorted(sets[1]) == tonumber(size) and sets[1] or {}
  end,
}

--- As in Alto, the empty set stands for a failure to refer, and no operation recovers from it.
---@param symbol string
---@param sets Set[]
---@return Set
local function eval(symbol, sets)
  if #sets == 0 then
    return PREDICATES[symbol] or {}
  end
  local name, parameter = symbol:match "^(%a+_)(.+)$"
  local operation = OPERATIONS[name or symbol] or error("there is no operation " .. symbol)
  for _, set in ipairs(sets) do
    if not next(set) then
      return {}
    end
  end
  return operation(sets, parameter)
end

---@param set Set
---@return string
local function show(set)
  local members = sorted(set)
  for n, tuple in ipairs(members) do
    members[n] = tuple:find "," and "(" .. tuple .. ")" or tuple
  end
  return "{" .. table.concat(members, ", ") .. "}"
end

---@param text string such as {c1, (c2,m1)}
---@return Set?
local function read(text)
  local inside, set = text:match "^{(.*)}$", {}
  local singles = (inside or ""):gsub("%((.-)%)", function(tuple)
    set[tuple:gsub("%s", "")] = true
    return ""
  end)
  for individual in singles:gmatch "[^%s,]+" do
    set[individual] = true
  end
  return inside and set
end

--- A model has finitely many sets, so each rule is tried on all that its children derive, until no
--- nonterminal gains one. A state of the result is a set.
---@param wanted Set
---@param _ table
---@param context { grammar: furca.Grammar, interpretation: integer }
---@return furca.Rtg
local function decompose(wanted, _, context)
  local terms, derived, is_known, has_grown = furca.rtg { start = show(wanted) }, {}, {}, true
  local function values_of(term, rule)
    if term.variable then
      return derived[rule.children[term.variable]] or {}
    end
    local values, children = {}, term.children
    local function choose(sets, states)
      local j = #sets + 1
      for state, set in pairs(children[j] and values_of(children[j], rule) or {}) do
        sets[j], states[j] = set, state
        choose(sets, states)
        sets[j], states[j] = nil, nil
      end
      local value = not children[j] and eval(term.symbol, sets)
      local key = term.symbol .. "\n" .. table.concat(states, "\n")
      if value and next(value) then
        values[show(value)] = value
        if not is_known[key] then
          is_known[key] = terms:add(show(value), furca.word(term.symbol), states)
        end
      end
    end
    choose({}, {})
    return values
  end
  while has_grown do
    has_grown = false
    for _, rule in ipairs(context.grammar.rules) do
      derived[rule.lhs] = derived[rule.lhs] or {}
      for state, set in pairs(values_of(rule.terms[context.interpretation], rule)) do
        has_grown = has_grown or not derived[rule.lhs][state]
        derived[rule.lhs][state] = set
      end
    end
  end
  return terms
end

furca.algebra {
  name = "sets",
  alto_class = "de.up.ling.irtg.algebra.SetAlgebra",
  operations = {
    union = "any",
    intersect = "any",
    diff = "any",
    intersect_1 = 2,
    project_1 = 1,
    cat = 0,
    small = 0,
  },
  eval = eval,
  show = show,
  read = read,
  decompose = decompose,
  sample = function(random)
    local set, share = {}, random(9)
    for n = 1, 12 do
      if random(10) <= share then
        set["i" .. n] = true
      end
    end
    return set
  end,
}

-- A state is a set of the children, as the bits of a number. Those that diff takes away from the first
-- may be joined by union beforehand.
furca.brule {
  name = "sets",
  algebra = "sets",
  expand = function(symbol, k)
    if k < 3 then
      return nil
    end
    local g = furca.rtg { start = (1 << k) - 1 }
    for j = 1, k do
      g:add(1 << (j - 1), "x" .. j)
    end
    for set = 1, (1 << k) - 1 do
      local first, part = set & -set, (set - 1) & set
      while part > 0 do
        if part & first ~= 0 then
          g:add(set, symbol == "diff" and first > 1 and "union" or symbol, { part, set - part })
        end
        part = (part - 1) & set
      end
    end
    return g
  end,
}
