-- An LCFRS rule's positions in a row, and under them the discontinuous span of each set of children.
local pen = require "furca.pen"
local picture = require "furca.picture"
local screen = require "furca.screen"
local text = require "furca.text"
local tuple = require "furca.tuple"

--- The endpoints of its intervals, as a list.
---@class furca.Span
---@field label string
---@field note? string
---@field strong? boolean
---@field marked? boolean

local spans = {}

local CELL, ROW, MOST_POSITIONS, MOST_ROWS = 34, 30, 48, 24

---@param span furca.Span
---@param position integer
---@return "inside"|"gap"|nil
local function place_in(span, position)
  for n = #span, 1, -1 do
    if span[n] < position then
      return n % 2 == 1 and "inside" or n < #span and "gap" or nil
    end
  end
  return nil
end

---@param owners (integer|false)[]
---@param rows furca.Span[]
---@return string
local function sketch(owners, rows)
  local width = #tostring(#owners) + 1
  local heading = text.map(owners, function(owner, p)
    return text.pad(owner and tostring(p) or "$", width, true)
  end)
  local lines = { { "", table.concat(heading), "" } }
  for r, span in ipairs(rows) do
    local cells = text.map(owners, function(_, p)
      local place = place_in(span, p)
      local sign = place == "inside" and "█" or place == "gap" and "─" or " "
      local lead = place == "inside"
          and place_in(span, p - 1) ~= "inside"
          and (p > span[1] + 1 and "─" or " ")
        or sign
      return screen.own(lead:rep(width - 1) .. sign)
    end)
    lines[r + 1] = { span.label, table.concat(cells), span.note or "" }
  end
  return text.columns(lines, { indent = "  " })
end

---@param canvas furca.Picture
---@param span furca.Span
---@param left number
---@param y number
---@param colour table
local function put_span(canvas, span, left, y, colour)
  local before
  for n = 1, #span, 2 do
    local from, to =
      left + span[n] * CELL + 3, left + math.min(span[n + 1], MOST_POSITIONS) * CELL - 3
    if to > from then
      local style = pen.boxed(colour, { penwidth = (span.strong or span.marked) and 2.5 or 1 })
      local bar = pen.put(canvas, (from + to) / 2, y, "", style, to - from, 18)
      if before then
        pen.line(
          canvas,
          before.id,
          bar,
          { before.x, y, from, y },
          { color = colour.line, style = "dashed" }
        )
      end
      before = { id = bar, x = to }
    end
  end
end

---@param rule furca.Rule
---@param rows furca.Span[]
---@return furca.Picture
function spans.of(rule, rows)
  local owners, canvas, left = tuple.positions(rule.terms[1]), picture.canvas(), 0
  local shown = table.move(rows, 1, math.min(#rows, MOST_ROWS), 1, {})
  for _, span in ipairs(shown) do
    left = math.max(left, pen.measure(pen.clip(span.label, 30)) + 14)
  end
  for p = 1, math.min(#owners, MOST_POSITIONS) do
    pen.put(canvas, left + (p - 0.5) * CELL, 10, owners[p] and tostring(p) or "$", pen.SMALL)
  end
  for r, span in ipairs(shown) do
    local label, y = pen.clip(span.label, 30), 10 + r * ROW
    pen.put(canvas, left - 10 - pen.measure(label) / 2, y, label)
    put_span(
      canvas,
      span,
      left,
      y,
      span.marked and pen.CONFLICT or pen.colour(span.strong and 3 or 1)
    )
  end
  if #owners > MOST_POSITIONS or #shown < #rows then
    canvas:note(
      ("only the first %d positions and %d spans are drawn"):format(MOST_POSITIONS, MOST_ROWS)
    )
  end
  function canvas.sketch()
    return sketch(owners, rows)
  end
  return canvas
end

--- With a span for each child.
---@param rule furca.Rule
---@param marked? table<integer, boolean>
---@return furca.Picture
function spans.of_rule(rule, marked)
  local owners = tuple.positions(rule.terms[1])
  return spans.of(
    rule,
    text.map(require("furca.listing").namer():rename({ rule })[1].children, function(child, j)
      local span = tuple.endpoints(owners, { [j] = true })
      span.label, span.marked = ("%d: %s"):format(j, child), marked and marked[j]
      return span
    end)
  )
end

return spans
