-- The b-rules of the tuple algebra: every way to merge the arguments two at a time.
-- A state is a set of arguments, and derives one component for each interval that they cover. Words
-- are not merged: each goes to the first merge that has an argument on either side of it, or else to
-- the last. `tuple` allows no set a greater fan-out than the symbol or an argument has, and
-- `any-fanout` allows all sets.
local furca = require "furca"

local MOST_MEMBERS, MOST_SETS = 64, 4096

--- One component of an argument, at its place in the symbol's pattern.
---@class furca.Place
---@field argument integer
---@field bit integer that stands for the argument in a set; 0 for words
---@field suffix string after the argument's number in a pattern: ".2" if its components change places

---@class furca.Pattern
---@field components furca.Place[][]
---@field members integer[] the arguments that are merged
---@field fanout integer the greatest, of the symbol and of its arguments

---@param symbol string
---@param k integer
---@param ground boolean[]
---@return furca.Pattern
local function read_pattern(symbol, k, ground)
  local variables, uses = {}, {}
  for j = 1, k do
    variables[j], uses[j] = furca.variable(j), 0
  end
  local whole = symbol == "con" .. k and furca.concat(variables) or furca.word(symbol, variables)
  local components, is_permuted = furca.components(whole), {}
  for _, items in ipairs(components) do
    for _, item in ipairs(items) do
      local argument, component = item[1], item[2]
      uses[argument] = uses[argument] + 1
      is_permuted[argument] = is_permuted[argument] or component ~= uses[argument]
    end
  end
  local members, bits = {}, {}
  for j = 1, k do
    if not ground[j] or uses[j] > 1 then
      members[#members + 1] = j
      bits[j] = 1 << (#members - 1)
    end
  end
  for _, items in ipairs(components) do
    for n, item in ipairs(items) do
      items[n] = {
        argument = item[1],
        bit = bits[item[1]] or 0,
        suffix = is_permuted[item[1]] and "." .. item[2] or "",
      }
    end
  end
  local fanout = math.max(#components, table.unpack(uses))
  return { components = components, members = members, fanout = fanout }
end

--- The stretches that a set covers, each as its component and its first and last place there.
--- Words do not part a stretch.
---@param pattern furca.Pattern
---@param set integer
---@return { component: integer, first: integer, last: integer }[]
local function intervals_of(pattern, set)
  local intervals = {}
  for c, places in ipairs(pattern.components) do
    local open
    for p, place in ipairs(places) do
      if place.bit & set ~= 0 and open then
        open.last = p
      elseif place.bit & set ~= 0 then
        open = { component = c, first = p, last = p }
        intervals[#intervals + 1] = open
      elseif place.bit ~= 0 then
        open = nil
      end
    end
  end
  return intervals
end

---@param pattern furca.Pattern
---@return { component: integer, first: integer, last: integer }[]
local function whole_components(pattern)
  local intervals = {}
  for c, places in ipairs(pattern.components) do
    intervals[c] = { component = c, first = 1, last = #places }
  end
  return intervals
end

--- A table of what `make` gives for each key, which asks once.
---@param make fun(key: any): any
---@return table
local function memo(make)
  return setmetatable({}, {
    __index = function(known, key)
      known[key] = make(key)
      return known[key]
    end,
  })
end

--- A place within the intervals of a set.
---@class furca.Stop
---@field bit integer
---@field place furca.Place
---@field items table<integer, string> for each number, its text in a pattern with the signs before it
---@field bridge integer a set that has these members covers the place together with an earlier one

local EVERYONE, FIRST_MEMBERS = ~0, (1 << 6) - 1

--- For the signs before an item, the `items` of a stop.
local ITEMS = memo(function(signs)
  return memo(function(number)
    return signs .. number
  end)
end)

--- The places of some intervals in a row, and the text that ends their pattern. This is the part
--- of the work that all the ways to split one set have in common.
---@param pattern furca.Pattern
---@param intervals { component: integer, first: integer, last: integer }[]
---@return { [integer]: furca.Stop, ending: string }
local function stops_of(pattern, intervals)
  local stops, signs = {}, "<"
  for c, interval in ipairs(intervals) do
    if c > 1 then
      signs = signs .. ","
    end
    local places, previous_member, since_member = pattern.components[interval.component], nil, {}
    for p = interval.first, interval.last do
      local items = ITEMS[signs == "<" and signs or signs .. " "]
      local stop = { bit = places[p].bit, place = places[p], items = items, bridge = EVERYONE }
      signs = ""
      table.insert(stops, stop)
      table.insert(since_member, stop)
      if stop.bit ~= 0 then
        if previous_member then
          for _, bridged in ipairs(since_member) do
            bridged.bridge = previous_member | stop.bit
          end
        end
        previous_member, since_member = stop.bit, {}
      end
    end
  end
  stops.ending = signs .. ">"
  return stops
end

--- The operation that merges two sets, such as <1 2 1, 2>, and the states of its children. A set of
--- several members has an item for each of its intervals, and a single member for each of its
--- components.
---@param stops { [integer]: furca.Stop, ending: string } of the union
---@param a integer
---@param b integer
---@param states table<integer, string> of the sets
---@param parts string[] scratch space
---@return string symbol
---@return string[] children
local function merge(stops, a, b, states, parts)
  local outside_a = a & (a - 1) == 0 and EVERYONE or ~a
  local outside_b = b & (b - 1) == 0 and EVERYONE or ~b
  local children, length, number_of_a, number_of_b = { nil, nil }, 0, nil, nil
  for n = 1, #stops do
    local stop = stops[n]
    local bridge, bit = stop.bridge, stop.bit
    if bridge & outside_a ~= 0 and bridge & outside_b ~= 0 then
      length = length + 1
      if bit & a ~= 0 then
        if not number_of_a then
          number_of_a = #children + 1
          children[number_of_a] = states[a]
        end
        parts[length] = stop.items[number_of_a]
      elseif bit & b ~= 0 then
        if not number_of_b then
          number_of_b = #children + 1
          children[number_of_b] = states[b]
        end
        parts[length] = stop.items[number_of_b]
      else
        table.insert(children, "x" .. stop.place.argument)
        parts[length] = stop.items[#children]
      end
      if bit == a or bit == b then
        parts[length] = parts[length] .. stop.place.suffix
      end
    end
  end
  parts[length + 1] = stops.ending
  return table.concat(parts, "", 1, length + 1), children
end

--- An interval without words, whose spellings serve all the sets that have it.
---@class furca.Stretch
---@field members integer
---@field spellings table<integer, string> such as "1 2 1", by the members in the first of two sets

---@param places furca.Place[]
---@param first integer
---@param last integer
---@return furca.Stretch|false
local function new_stretch(places, first, last)
  local members = 0
  for p = first, last do
    if places[p].bit == 0 then
      return false
    end
    members = members | places[p].bit
  end
  local spellings = memo(function(of_first_set)
    local items = {}
    for p = first, last do
      local item = places[p].bit & of_first_set ~= 0 and "1" or "2"
      if item ~= items[#items] then
        items[#items + 1] = item
      end
    end
    return table.concat(items, " ")
  end)
  return { members = members, spellings = spellings }
end

--- Those of a set, or false if one has a word.
---@param pattern furca.Pattern
---@param set integer
---@param known table<string, furca.Stretch|false>
---@return { [integer]: furca.Stretch, first_member: integer }|false
local function stretches_of(pattern, set, known)
  local stretches = {}
  for n, interval in ipairs(intervals_of(pattern, set)) do
    local places = pattern.components[interval.component]
    local key = ("%d %d %d"):format(interval.component, interval.first, interval.last)
    known[key] = known[key] or new_stretch(places, interval.first, interval.last)
    if not known[key] then
      return false
    end
    stretches[n] = known[key]
    stretches.first_member = stretches.first_member or places[interval.first].bit
  end
  return stretches
end

--- A faster `merge` for most cases: two sets of several members, with no word between them. Twelve
--- arguments have 261,625 merges.
---@param stretches { [integer]: furca.Stretch, first_member: integer } of the union
---@param a integer
---@param b integer
---@param states table<integer, string>
---@param parts string[] scratch space
---@param children string[] likewise
---@return string symbol
---@return string[] children
local function merge_stretches(stretches, a, b, states, parts, children)
  if a & stretches.first_member == 0 then
    a, b = b, a
  end
  local length = 0
  for n = 1, #stretches do
    local stretch = stretches[n]
    parts[length + 1] = n == 1 and "<" or ", "
    parts[length + 2] = stretch.spellings[a & stretch.members]
    length = length + 2
  end
  parts[length + 1] = ">"
  children[1], children[2] = states[a], states[b]
  return table.concat(parts, "", 1, length + 1), children
end

--- Adds a rule for each fork.
---@param g furca.Rtg
---@param pattern furca.Pattern
---@param forks integer[]
---@param all integer the set of all members
local function add_merges(g, pattern, forks, all)
  local states, parts, pair, known_stretches = memo(tostring), {}, {}, {}
  local stops = memo(function(set)
    return stops_of(pattern, set == all and whole_components(pattern) or intervals_of(pattern, set))
  end)
  local stretches = memo(function(set)
    return set ~= all and stretches_of(pattern, set, known_stretches)
  end)
  for n = 1, #forks, 2 do
    local a, b = forks[n], forks[n + 1]
    local set = a | b
    if a & (a - 1) ~= 0 and b & (b - 1) ~= 0 and stretches[set] then
      g:add(states[set], merge_stretches(stretches[set], a, b, states, parts, pair))
    else
      g:add(states[set], merge(stops[set], a, b, states, parts))
    end
  end
end

--- The pairs of sets that may be merged, starting from single members.
---@param pattern furca.Pattern
---@param bounded boolean
---@return integer[] forks the two sets of each in turn
---@return table<integer, boolean> allowed the sets that they make
local function find_forks(pattern, bounded)
  local sets, allowed, forks = {}, {}, {}
  for m in ipairs(pattern.members) do
    sets[m] = 1 << (m - 1)
  end
  -- Most pairs of sets overlap. For each choice of the first members, these sets have none of them.
  local apart_from = memo(function()
    return { seen = 0 }
  end)
  for n, a in ipairs(sets) do
    local candidates = apart_from[a & FIRST_MEMBERS]
    for m = candidates.seen + 1, n - 1 do
      if a & sets[m] & FIRST_MEMBERS == 0 then
        table.insert(candidates, sets[m])
      end
    end
    candidates.seen = n - 1
    for m = 1, #candidates do
      local b = candidates[m]
      if a & b == 0 then
        if allowed[a | b] == nil then
          allowed[a | b] = not bounded or #intervals_of(pattern, a | b) <= pattern.fanout
          if allowed[a | b] then
            sets[#sets + 1] = a | b
          end
        end
        if allowed[a | b] then
          forks[#forks + 1] = a
          forks[#forks + 1] = b
        end
      end
    end
    if #sets > MOST_SETS then
      furca.past_limit("the number of sets that the b-rule for tuples may merge", MOST_SETS)
    end
  end
  return forks, allowed
end

---@param bounded boolean
---@return fun(symbol: string, k: integer, context?: furca.Context): furca.Rtg|furca.Term[]|nil
local function all_merges(bounded)
  return function(symbol, k, context)
    if k < 3 then
      return nil
    end
    local ground = context and context.ground or {}
    local pattern = read_pattern(symbol, k, ground)
    if #pattern.members < 3 then
      return nil
    elseif #pattern.members > MOST_MEMBERS then
      furca.past_limit("the number of a tuple operation's arguments", MOST_MEMBERS)
    end
    local all = ~0 >> (64 - #pattern.members)
    local forks, allowed = find_forks(pattern, bounded)
    if not allowed[all] then
      return {}
    end
    local g = furca.rtg { start = tostring(all) }
    for m, argument in ipairs(pattern.members) do
      g:add(tostring(1 << (m - 1)), "x" .. argument)
    end
    for j = 1, k do
      if ground[j] then
        g:add("x" .. j, "x" .. j)
      end
    end
    add_merges(g, pattern, forks, all)
    return g
  end
end

-- Take `native` out of a copy that is to offer other terms.
furca.brule {
  name = "tuple",
  algebra = "tuple",
  native = "bounded-merges",
  expand = all_merges(true),
  excuse = "However the children are merged, some new nonterminal would have a greater fan-out than any in the rule.",
}
furca.brule { name = "any-fanout", algebra = "tuple", native = "merges", expand = all_merges(false) }
