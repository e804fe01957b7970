-- Random rules and b-rules, and a brute-force search for their variable trees that shares no code
-- with Algorithm 1. A variable tree is its text here, such as "((x1 x2) x3)".
local furca = require "furca"

local brute = {}

function brute.shuffled(random, n)
  local order = {}
  for j = 1, n do
    local at = random(j)
    order[j] = order[at]
    order[at] = j
  end
  return order
end

--- A random term with the variables 1 to `rank` in `order`, as nested tables.
--- `node(children)` makes an inner node and `word()` a leaf.
function brute.term(random, order, node, word)
  local items = {}
  for _, variable in ipairs(order) do
    if random(4) == 1 then
      items[#items + 1] = word()
    end
    items[#items + 1] = furca.variable(variable)
  end
  if random(3) == 1 then
    items[#items + 1] = word()
  end
  for _ = 1, random(0, 3) do
    local first = random(#items)
    local last = math.min(first + random(0, 3), #items)
    local inner = node(table.move(items, first, last, 1, {}))
    for _ = first, last do
      table.remove(items, first)
    end
    table.insert(items, first, inner)
  end
  return #items == 1 and items[1] or node(items)
end

function brute.string_term(random, order)
  return brute.term(random, order, furca.concat, function()
    return furca.word("w" .. random(3))
  end)
end

function brute.tree_term(random, order)
  return brute.term(random, order, function(children)
    local sequence = furca.concat(children)
    return random(4) == 1 and sequence or furca.word("L" .. random(2), { sequence })
  end, function()
    return furca.word("w" .. random(3), { furca.concat {} })
  end)
end

--- A rule of string and tree interpretations.
function brute.rule(random, rank, count)
  local spec =
    { lhs = "A", children = {}, terms = {}, interpretations = {}, weight = random(9) / 4 }
  for j = 1, rank do
    spec.children[j] = "B" .. random(3)
  end
  local order = brute.shuffled(random, rank)
  for i = 1, count do
    local algebra = random(3) == 1 and "tree" or "string"
    spec.interpretations[i] = { name = "i" .. i, algebra = algebra }
    spec.terms[i] = brute[algebra .. "_term"](random, order)
    if random(3) == 1 then
      order = brute.shuffled(random, rank)
    else
      local a, b = random(rank), random(rank)
      order[a], order[b] = order[b], order[a]
    end
  end
  return furca.rule(spec)
end

local function least(tree)
  return tonumber(tree:match "%d+")
end

local function join(a, b)
  return least(a) < least(b) and ("(%s %s)"):format(a, b) or ("(%s %s)"):format(b, a)
end

local function joins(left, right, into)
  for a in pairs(left) do
    for b in pairs(right) do
      into[join(a, b)] = true
    end
  end
  return into
end

local function bracketings(sets, first, last)
  if first == last then
    return sets[first]
  end
  local trees = {}
  for middle = first, last - 1 do
    joins(bracketings(sets, first, middle), bracketings(sets, middle + 1, last), trees)
  end
  return trees
end

--- The variable trees of the binary terms that equal a string or tree term. With `as_written`,
--- nested concatenations stay apart.
function brute.trees(term, as_written)
  if term.variable then
    return { [term.symbol] = true }
  end
  local sets = {}
  local function collect(node)
    for _, child in ipairs(node.children) do
      if not as_written and node.kind == "concatenation" and child.kind == "concatenation" then
        collect(child)
      elseif not child.ground then
        sets[#sets + 1] = brute.trees(child, as_written)
      end
    end
  end
  collect(term)
  return bracketings(sets, 1, #sets)
end

--- The same under a finite b-rule: `expand(symbol, k)` lists terms, or is nil to keep the symbol.
function brute.trees_under(term, expand)
  if term.variable then
    return { [term.symbol] = true }
  end
  local below, own = {}, {}
  for j, child in ipairs(term.children) do
    below[j], own[j] = not child.ground and brute.trees_under(child, expand), furca.variable(j)
  end
  local function trees_of(node)
    if node.variable then
      return below[node.variable]
    end
    local sets = {}
    for _, child in ipairs(node.children) do
      sets[#sets + 1] = trees_of(child) or nil
    end
    return #sets > 2 and {} or #sets == 2 and joins(sets[1], sets[2], {}) or sets[1]
  end
  local trees = {}
  for _, choice in ipairs(expand(term.symbol, term.arity) or { furca.term(term.symbol, own) }) do
    for tree in pairs(trees_of(choice)) do
      trees[tree] = true
    end
  end
  return trees
end

function brute.intersect(sets)
  local shared = {}
  for tree in pairs(sets[1]) do
    shared[tree] = true
    for i = 2, #sets do
      shared[tree] = shared[tree] and sets[i][tree]
    end
  end
  return shared
end

function brute.size(set)
  local count = 0
  for _ in pairs(set) do
    count = count + 1
  end
  return count
end

--- The tree whose forks, in preorder, have the largest left sides, and then the lowest ones.
function brute.left_heavy(set)
  local best, best_key
  for tree in pairs(set) do
    local key = ""
    for _, fork in ipairs(furca.variable_tree(tree):forks()) do
      local left = fork.children[1].variables
      key = key .. string.char(100 - #left, table.unpack(left))
    end
    if not best or key < best_key then
      best, best_key = tree, key
    end
  end
  return best
end

-- Every term over its variables and zeros is equal here, so every well-formed b-rule is sound.
furca.algebra {
  name = "total",
  eval = function(symbol, args)
    local total = tonumber(symbol) or 0
    for _, value in ipairs(args) do
      total = total + value
    end
    return total
  end,
  sample = function(random)
    return random(1000000)
  end,
}

local function random_binary_term(random, k)
  local items = {}
  for j, variable in ipairs(brute.shuffled(random, k)) do
    items[j] = furca.variable(variable)
  end
  while #items > 1 do
    local at = random(#items - 1)
    local children = { items[at], table.remove(items, at + 1) }
    if random(5) == 1 then
      table.insert(children, random(3), furca.term "0")
    end
    items[at] = furca.term("g", children)
    items[at] = random(6) == 1 and furca.term("u", { items[at] }) or items[at]
  end
  return items[1]
end

--- Defines a random finite b-rule of that algebra, and returns its `expand`.
function brute.brule(random, name)
  local answers = {}
  for k = 1, 12 do
    local terms = {}
    for n = 1, random(0, 30) // (k < 3 and 10 or 1) do
      terms[n] = random_binary_term(random, k)
    end
    answers[k] = (k > 2 and random(15) > 1 or terms[1]) and terms or nil
  end
  local function expand(_, k)
    return answers[k]
  end
  furca.brule { name = name, algebra = "total", expand = expand }
  return expand
end

function brute.total_rule(random, rank, count)
  local spec = { lhs = "A", children = {}, terms = {}, interpretations = {} }
  for j = 1, rank do
    spec.children[j] = "B" .. random(2)
  end
  for i = 1, count do
    spec.interpretations[i] = { name = "i" .. i, algebra = "total" }
    spec.terms[i] = brute.term(random, brute.shuffled(random, rank), function(children)
      return furca.term("f", children)
    end, function()
      return furca.term(tostring(random(9)))
    end)
  end
  return furca.rule(spec)
end

return brute
