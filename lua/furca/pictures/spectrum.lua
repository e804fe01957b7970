-- For each rank, the shares of the rules that are unbinarizable and monotone, over the number of
-- rules (Zhang et al. 2006, Fig. 6).
local errors = require "furca.base.errors"
local pen = require "furca.canvas.pen"
local picture = require "furca.canvas.picture"
local plot = require "furca.pictures.plot"
local text = require "furca.base.text"

local LEFT, STEP, HEIGHT, BARS, MOST_RANK = 56, 44, 220, 70, 30

-- At each rank the curves' marks stand side by side, so that equal shares do not hide each other.
local MARK_STEP = 9

local CURVES = {
  { key = "unbinarizable", name = "unbinarizable", colour = pen.CONFLICT, shape = "circle" },
  {
    key = "flat_unbinarizable",
    name = "unbinarizable even if flat",
    colour = pen.colour(4),
    shape = "diamond",
  },
  { key = "monotone", name = "monotone", colour = pen.colour(1), shape = "square" },
  {
    key = "permutations",
    name = "unbinarizable among all permutations",
    colour = pen.PLAIN,
    shape = "triangle",
    dashed = true,
  },
}

---@param canvas furca.Picture
---@param width number
local function put_grid(canvas, width)
  for percent = 0, 100, 25 do
    local y = 10 + HEIGHT * (1 - percent / 100)
    local label = pen.put(canvas, LEFT / 2 - 4, y, percent .. "%", pen.SMALL)
    local far = pen.put(canvas, LEFT + width, y, "", nil, 1, 1)
    pen.line(canvas, label, far, { LEFT - 6, y, LEFT + width, y }, { color = "#DDDDDD" })
  end
end

--- The rows of the spectrum that the chart has.
---@param stats furca.Stats
---@return table[]
local function rows_of(stats)
  local rows = {}
  for _, row in ipairs(stats.spectrum or {}) do
    if row.rank > 1 and row.rank <= MOST_RANK then
      rows[#rows + 1] = row
    end
  end
  return rows
end

return {
  rows_of = rows_of,

  ---@param stats furca.Stats
  ---@return furca.Picture
  of = function(stats)
    local rows, canvas, most = rows_of(stats), picture.canvas(), 1
    for _, row in
      ipairs(stats.spectrum or errors.fail("only a grammar of two strings or trees has a spectrum"))
    do
      most = math.max(most, row.rank > 1 and row.rules or 0)
    end
    if not rows[1] then
      errors.fail("the grammar has no rule of a rank from 2 to %d to chart", MOST_RANK)
    end
    local function x_of(row)
      return LEFT + (row.rank - rows[1].rank + 0.5) * STEP
    end
    put_grid(canvas, x_of(rows[#rows]) - LEFT + STEP / 2)
    local legend = {}
    for n, curve in ipairs(CURVES) do
      local shift = (n - (#CURVES + 1) / 2) * MARK_STEP
      local points = text.map(
        (stats.flat or curve.key ~= "flat_unbinarizable") and rows or {},
        function(row)
          local share = curve.key == "permutations" and row.permutations
            or row[curve.key] / row.rules
          return { x_of(row) + shift, 10 + HEIGHT * (1 - share) }
        end
      )
      legend[#legend + 1] = points[1] and plot.curve(canvas, points, curve)
    end
    local base = HEIGHT + 62
    pen.put(canvas, LEFT / 2 - 4, HEIGHT + 30, "rank", pen.HEADING)
    pen.put(canvas, LEFT / 2 - 4, base + BARS / 2, "rules", pen.HEADING)
    for _, row in ipairs(rows) do
      local height = math.max(1, BARS * row.rules / most)
      pen.put(canvas, x_of(row), HEIGHT + 30, tostring(row.rank))
      pen.put(
        canvas,
        x_of(row),
        base + BARS - height / 2,
        "",
        { shape = "box", style = "filled", color = pen.FAINT, fillcolor = pen.PLAIN.fill },
        STEP - 12,
        height
      )
      pen.put(canvas, x_of(row), base + BARS - height - 9, text.number(row.rules), { fontsize = 9 })
    end
    local chart = plot.with_legend(canvas, legend)
    chart.notes = {
      stats.spectrum[#stats.spectrum].rank > MOST_RANK and ("ranks above %d are left out"):format(
        MOST_RANK
      ) or nil,
    }
    function chart.sketch()
      return tostring(stats)
    end
    return chart
  end,
}
