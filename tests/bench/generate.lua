-- A seeded Travatar table with the proportions of composed rules: deep trees, high ranks, and a
-- target order that is mostly, but not always, a binarizable one.
local LABELS = { "S", "NP", "VP", "PP", "ADJP", "SBAR", "ADVP", "NN", "VB", "DT", "IN", "JJ" }

local function word(random)
  return ('"w%d"'):format(random(random(3000)))
end

--- Appends a tree's tokens to `source`, and returns those of its translation.
local function grow(random, depth, source)
  local label = LABELS[random(random(#LABELS))]
  if depth > 0 and random(10) <= 2 + 2 * depth then
    if random(10) <= 4 then
      source[#source + 1] = ("%s ( %s )"):format(label, word(random))
      return { random(4) > 1 and word(random) or nil }
    end
    source[#source + 1], source.rank = ("x%d:%s"):format(source.rank, label), source.rank + 1
    return { "x" .. source.rank - 1 }
  end
  source[#source + 1] = label .. " ("
  local target = {}
  for _ = 1, 1 + random(3) do
    local part = grow(random, depth + 1, source)
    local at = random(3) == 1 and 1 or random(12) == 1 and random(#target + 1) or #target + 1
    table.move(target, at, #target, at + #part)
    table.move(part, 1, #part, at, target)
  end
  source[#source + 1] = ")"
  return target
end

return function(path, count)
  local random, file <close> = require("furca.base.random").new(2013), assert(io.open(path, "w"))
  local written = 0
  while written < count do
    local source = { rank = 0 }
    local target = grow(random, 0, source)
    source[1] = "ROOT ("
    if source.rank <= 10 and #source > 8 then
      assert(file:write(table.concat(source, " "), " ||| ", table.concat(target, " "), " ||| 1\n"))
      written = written + 1
    end
  end
end
