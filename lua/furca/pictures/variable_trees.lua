-- The variable trees that each interpretation of a rule allows: the shared ones first, or else those
-- on a conflict.
local grid = require "furca.explain.grid"
local pen = require "furca.canvas.pen"
local picture = require "furca.canvas.picture"
local screen = require "furca.base.screen"
local text = require "furca.base.text"
local tree = require "furca.pictures.tree"
local variable_tree = require "furca.terms.variable_tree"
local verdict = require "furca.pictures.verdict"

local variable_trees = {}

local ROW_WIDTH = 1100

-- The trees of more variables are too large to compare, so only one is drawn.
local MOST_TO_COMPARE, MOST_IN_ONE_TREE = 12, 24

-- How many of an interpretation's first trees are searched for some that are not shared.
local CANDIDATES = 24

--- How many trees of each interpretation there is room for, and how many of those are kept for trees
--- that are not shared.
---@param variables integer
---@return integer most
---@return integer unshared
local function room_for(variables)
  if variables <= 6 then
    return 6, 2
  end
  return 3, 1
end

--- Trees in rows, over a count if there are more.
---@param shared furca.VariableTree[]
---@param others furca.VariableTree[]
---@param count furca.Count of all the interpretation's trees
---@return furca.Picture
local function gallery(shared, others, count)
  local parts, shown = {}, #shared + #others
  for _, each in ipairs(shared) do
    parts[#parts + 1] = tree.in_frame(each, true)
  end
  for _, each in ipairs(others) do
    parts[#parts + 1] = tree.in_frame(each, false)
  end
  local canvas = parts[1] and tree.in_rows(parts, ROW_WIDTH) or pen.caption("none")
  local tally = count ~= shown and ("%d of its %s trees"):format(shown, text.number(count))
  if tally then
    canvas = picture.line_up({ canvas, pen.caption(tally, pen.SMALL) }, false, 10)
    canvas:note("only some of the variable trees are drawn")
  end
  function canvas.sketch()
    local lines = text.map(shared, function(each)
      return "  " .. tostring(each) .. "  " .. screen.paint("good", "shared")
    end)
    if others[1] then
      lines[#lines + 1] = text.flow(text.map(others, tostring))
    end
    if tally then
      lines[#lines + 1] = "  " .. tally
    end
    return lines[1] and table.concat(lines, "\n") or "  none"
  end
  return canvas
end

--- The first shared trees, with `first` at their head, and the number of all.
---@param trees furca.Trees
---@param first furca.VariableTree
---@param most integer
---@return furca.VariableTree[]
---@return furca.Count
local function list_shared(trees, first, most)
  local listed, count = variable_tree.list(trees:shared(), most)
  local shared = { first }
  for _, each in ipairs(listed) do
    if each ~= first and #shared < most then
      shared[#shared + 1] = each
    end
  end
  return shared, count
end

--- A gallery for each interpretation of a rule that binarizes.
---@param trees furca.Trees
---@param first furca.VariableTree
---@return furca.Picture[]
---@return furca.Count shared
local function shared_first(trees, first)
  local most, kept_for_others = room_for(trees.rule.rank)
  local shared, shared_count = list_shared(trees, first, most)
  local language = trees:shared()
  local galleries = text.map(trees.rule.terms, function(_, i)
    local candidates, count = variable_tree.list(trees:allowed(i), CANDIDATES)
    local others, wanted = {}, math.max(kept_for_others, most - #shared)
    if count ~= shared_count then
      for _, each in ipairs(candidates) do
        if #others < wanted and not language:contains(each:term()) then
          others[#others + 1] = each
        end
      end
    end
    return gallery(table.move(shared, 1, math.min(#shared, most - #others), 1, {}), others, count)
  end)
  return galleries, shared_count
end

--- One tree that all interpretations allow, restricted if it is very large.
---@param rule furca.Rule
---@param shared furca.VariableTree
---@return furca.Picture
function variable_trees.of_one(rule, shared)
  local _, variables = grid.focus(rule, MOST_IN_ONE_TREE)
  local restricted = shared:restrict(variables)
  local canvas = tree.in_frame(restricted, true)
  canvas:note("only one variable tree is drawn")
  function canvas.sketch()
    return tostring(tree.of_variable_tree(restricted))
  end
  if #variables < rule.rank then
    return verdict.under(canvas, { verdict.restriction(rule, variables) })
  end
  return canvas
end

---@param rule furca.Rule
---@param shared furca.Count
---@return string[]
local function remarks_on_sharing(rule, shared)
  if #rule.terms == 1 then
    return {}
  elseif shared == 0 then
    return { "They share no tree." }
  end
  return { ("They share %s."):format(text.count(shared, "tree")) }
end

--- `arrange` puts the interpretations' galleries together.
---@param trees furca.Trees
---@param arrange fun(galleries: furca.Picture[]): furca.Picture
---@param conflict? integer[] the trees of a rule that fails are restricted to it
---@param first? furca.VariableTree the shared tree to start with; by default the left-heavy one
---@return furca.Picture
function variable_trees.of(trees, arrange, conflict, first)
  local rule = trees.rule
  first = first or trees:first_shared()
  if first and rule.rank > MOST_TO_COMPARE then
    local _, shared = trees:counts()
    return verdict.under(variable_trees.of_one(rule, first), remarks_on_sharing(rule, shared))
  elseif first then
    local galleries, shared = shared_first(trees, first)
    return verdict.under(arrange(galleries), remarks_on_sharing(rule, shared))
  end
  local is_restricted = conflict and conflict[1] and #conflict < rule.rank
  local most = room_for(is_restricted and #conflict or rule.rank)
  local galleries = text.map(rule.terms, function(_, i)
    return gallery(
      {},
      variable_tree.list(trees:allowed(i, is_restricted and conflict or nil), most)
    )
  end)
  local remarks = remarks_on_sharing(rule, 0)
  if is_restricted then
    table.insert(remarks, 1, verdict.restriction(rule, conflict))
  end
  return verdict.under(arrange(galleries), remarks)
end

return variable_trees
