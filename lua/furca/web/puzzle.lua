-- What the page knows of one rule: furca's verdict, and every position of its game with every move.
-- src/web/explore/rule.js has the meaning of each field.
local board = require "furca.game.board"
local game = require "furca.game.game"
local links = require "furca.pictures.links"
local listing = require "furca.notation.listing"
local position = require "furca.game.position"
local svg = require "furca.web.svg"
local text = require "furca.base.text"
local variable_tree = require "furca.terms.variable_tree"

local puzzle = {}

puzzle.MOST_POSITIONS = 5000

-- For how many of the shared trees the page has the rules, beside the tree that furca takes.
local MOST_TREES = 150

--- A function that gives each different key a number from 0 on, and notes the item of a new one.
---@param items any[]
---@return fun(key: string, item: any): integer
local function numberer(items)
  local numbers = {}
  return function(key, item)
    if not numbers[key] then
      numbers[key] = #items
      table.insert(items, item)
    end
    return numbers[key]
  end
end

--- A quick test that finds the games with far too many positions. It plays one game, which joins small
--- parts first. Taking back any of those joins, from the top down, gives another position.
---@param start furca.Position
---@return boolean
local function has_too_many_positions(start)
  local ways = {} -- for each part, the number of ways to take back some of its joins
  for _, part in ipairs(start.parts) do
    ways[part.set] = 1
  end
  local at, positions = start, 1
  while positions <= puzzle.MOST_POSITIONS do
    local best, fewest = nil, math.huge
    for _, join in ipairs(at:joins()) do
      local apart = ways[at.parts[join[1]].set] * ways[at.parts[join[2]].set]
      if apart < fewest then
        best, fewest = join, apart
      end
    end
    if not best then
      return false
    end
    at, positions = best.after, positions // fewest * (fewest + 1)
    ways[at.parts[best[1]].set] = fewest + 1
  end
  return true
end

--- The sets of a position's parts once two of them are joined, as a key.
---@param at furca.Position
---@param first integer
---@param second integer
---@return string
local function partition_after(at, first, second)
  local sets = text.map(at.parts, function(part)
    return part.set
  end)
  sets[first] = sets[first] | table.remove(sets, second)
  return string.pack(("j"):rep(#sets), table.unpack(sets))
end

--- A slower test for the other games. It visits one position for each partition of the variables that
--- it reaches, and works out no hints and no reasons, which take most of a table's time.
---@param start furca.Position
---@return boolean
local function has_too_many_partitions(start)
  local stack, seen, count = { start }, {}, 1
  while stack[1] and count <= puzzle.MOST_POSITIONS do
    local at = table.remove(stack)
    local joins = at:joins(function(first, second)
      return not seen[partition_after(at, first, second)]
    end)
    for _, join in ipairs(joins) do
      seen[partition_after(at, join[1], join[2])] = true
      table.insert(stack, join.after)
    end
    count = count + #joins
  end
  return count > puzzle.MOST_POSITIONS
end

--- For each position, its hint and then its moves. It gives nothing if they are too many.
---@param start furca.Position
---@return integer[][]? positions
---@return furca.Rejection[][]? refusals
local function tabulate(start)
  if has_too_many_positions(start) or has_too_many_partitions(start) then
    return nil
  end
  local agenda, rows, refusals = {}, {}, {}
  local number_of_position, number_of_refusal = numberer(agenda), numberer(refusals)
  number_of_position(start:key(), start)
  for n, at in ipairs(agenda) do
    local row, hint = { -1 }, { at:hint() }
    for first = 1, #at.parts do
      for second = first + 1, #at.parts do
        local after, rejections = at:join(first, second)
        if first == hint[1] and second == hint[2] then
          row[1] = #row - 1
        end
        if after then
          row[#row + 1] = number_of_position(after:key(), after)
        else
          local key = table.concat(
            text.map(rejections, function(rejection)
              return rejection.interpretation .. "\n" .. rejection.reason
            end),
            "\n"
          )
          row[#row + 1] = -1 - number_of_refusal(key, rejections)
        end
      end
    end
    rows[n] = row
    if #agenda > puzzle.MOST_POSITIONS then
      return nil
    end
  end
  return rows, refusals
end

--- The rules of some shared trees, as the numbers of their texts.
---@param explained furca.Explanation
---@param options furca.Options
---@return table<string, integer[]> by_tree
---@return string[] texts
local function rules_of_trees(explained, options)
  local by_tree, texts = {}, {}
  local number_of_text = numberer(texts)
  local trees = variable_tree.list(explained.trees:shared(), MOST_TREES)
  trees[#trees + 1] = explained.binarization.variable_tree
  for _, tree in ipairs(trees) do
    local rules = game.binarization_along(explained.rule, tree, options).rules
    by_tree[tostring(tree)] = text.map(listing.shortened(rules), function(made)
      return number_of_text(made:format(), made:format())
    end)
  end
  return by_tree, texts
end

---@param made furca.Binarization
---@return string
local function describe_brules(made)
  return text.list(text.map(made.rule.interpretations, function(side, i)
    return ("%s has the b-rule %s"):format(side.name, made.brules[i].name)
  end))
end

--- It gives nothing if the game has too many positions.
---@param explained furca.Explanation one that has its trees
---@param options furca.Options
---@return table?
function puzzle.of(explained, options)
  local rule, made = explained.rule, explained.binarization
  local positions, refusals = tabulate(position.new(made))
  if not positions then
    return nil
  end
  local by_tree, texts = rules_of_trees(explained, options)
  local short = listing.short(rule)
  return {
    title = short:format() .. (options.brule and "\n" .. describe_brules(made) or ""),
    line = rule.line,
    children = short.children,
    picture = svg.of(links.of(rule)),
    rows = board.rows(rule),
    binarizable = made.binarized,
    tree = made.variable_tree and tostring(made.variable_tree),
    verdict = made.binarized and {} or explained:verdict(),
    counts = text.map(rule.interpretations, function(side, i)
      return { name = side.name, count = text.number(explained.allowed[i]) }
    end),
    shared = text.number(explained.variable_trees),
    positions = positions,
    refusals = refusals,
    rulesOfTrees = made.binarized and by_tree or nil,
    ruleTexts = texts,
  }
end

return puzzle
