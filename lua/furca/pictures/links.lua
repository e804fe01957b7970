-- The picture of a rule: what its formalism draws, or else the value of each of its terms.
local diagram = require "furca.pictures.diagram"
local figure = require "furca.canvas.figure"
local listing = require "furca.notation.listing"
local pen = require "furca.canvas.pen"
local picture = require "furca.canvas.picture"
local predicates = require "furca.pictures.predicates"
local recast = require "furca.grammar.recast"
local sides = require "furca.pictures.sides"
local spans = require "furca.canvas.spans"
local text = require "furca.base.text"

local links = {}

local WITHOUT_OUTLINE = { none = true, plain = true, plaintext = true, underline = true }

---@class furca.Emphasis
---@field marked? table<integer, boolean> the variables of a conflict
---@field blame? furca.Blame

--- The words or trees of each interpretation.
---@param rule furca.Rule
---@return furca.Side[]
local function usual_sides(rule)
  return text.map(rule.interpretations, function(side, i)
    local trees = figure.of_value(rule.terms[i], side.algebra)
    for _, leaf in ipairs(figure.leaves { children = trees }) do
      if leaf.variable then
        leaf.label = rule.children[leaf.variable]
      end
    end
    return { name = side.name, interpretation = i, trees = trees }
  end)
end

---@param rule furca.Rule
---@param emphasis furca.Emphasis
---@return furca.Picture
local function usual_picture(rule, emphasis)
  if recast.is_lcfrs(rule) then
    return spans.of_rule(rule, emphasis.marked)
  end
  local usual = usual_sides(rule)
  if #usual == 1 then
    usual[1].trees = { figure.new(rule.lhs, pen.NAME, usual[1].trees) }
  end
  return sides.of(rule, usual, emphasis)
end

--- A copy of a formalism's own picture, in which the nodes of a conflict's variables stand out.
---@param original furca.Picture
---@param marked table<integer, boolean>
---@return furca.Picture
local function with_marks(original, marked)
  local copy = picture.canvas()
  copy:paste(original:placed(), 0, 0)
  for n, node in ipairs(copy.nodes) do
    if marked[tonumber(node.variable)] then
      local style = pen.boxed(pen.CONFLICT, { penwidth = 2.5 })
      if not WITHOUT_OUTLINE[node.shape] then
        style.shape = node.shape or "ellipse"
      end
      copy.nodes[n] = picture.merge(node, style)
    end
  end
  return copy
end

---@param rule furca.Rule
---@param emphasis? furca.Emphasis
---@return furca.Picture
function links.of(rule, emphasis)
  rule, emphasis = listing.short(rule), emphasis or {}
  local marked = emphasis.marked or {}
  local drawn = diagram.of(rule, marked)
  if drawn.sides then
    return sides.of(rule, drawn.sides, emphasis)
  elseif drawn.predicates then
    return predicates.of(rule, drawn.predicates, marked)
  elseif not drawn.picture then
    return usual_picture(rule, emphasis)
  end
  local canvas = with_marks(drawn.picture, marked)
  function canvas.sketch()
    return tostring(usual_picture(rule, emphasis))
  end
  return canvas
end

return links
