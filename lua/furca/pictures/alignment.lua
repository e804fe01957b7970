-- Two sentences above each other, and the links between their words. A unit that an ITG cannot make
-- has a colour of its own.
local pen = require "furca.canvas.pen"
local picture = require "furca.canvas.picture"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

local MOST_WORDS, DROP, GAP = 60, 70, 12
local SIDES = { "source", "target" }

---@param alignment furca.Alignment
---@return string[][]
local function words_of(alignment)
  return text.map(SIDES, function(name, side)
    local count, words = alignment[name] and #alignment[name] or 0, {}
    for _, link in ipairs(alignment.links) do
      count = math.max(count, link[side] + 1)
    end
    for n = 1, math.min(count, MOST_WORDS) do
      words[n] = pen.clip(alignment:word(name, n - 1), 24)
    end
    words.cut = count > MOST_WORDS
    return words
  end)
end

--- A row for each source word, and a column for each target word, which is numbered unless all fit.
---@param alignment furca.Alignment
---@param words string[][]
---@return string
local function sketch(alignment, words)
  local fits, linked = text.width(table.concat(words[2], " ")) < screen.width() - 20, {}
  for _, link in ipairs(alignment.links) do
    linked[link[1] .. " " .. link[2]] = true
  end
  local rows = { { "" } }
  for s, source in ipairs(words[1]) do
    rows[s + 1] = { source }
    for t, target in ipairs(words[2]) do
      rows[1][t + 1] = fits and target or tostring(t - 1)
      rows[s + 1][t + 1] = screen.own(linked[s - 1 .. " " .. t - 1] and "●" or "·")
    end
  end
  return text.columns(rows, { indent = "  ", gap = " " })
end

---@param alignment furca.Alignment
---@return furca.Picture
local function of_alignment(alignment)
  local canvas, words, colours, places, widths =
    picture.canvas(), words_of(alignment), { {}, {} }, { {}, {} }, {}
  local special = 0
  for _, unit in ipairs(alignment.units) do
    local marked = unit.gaps > 0 or unit.inside_out
    special = special + (unit.gaps > 0 and 1 or 0)
    if marked then
      for side, name in ipairs(SIDES) do
        for _, position in ipairs(unit[name]) do
          colours[side][position] = unit.gaps > 0 and pen.colour(special) or pen.CONFLICT
        end
      end
    end
  end
  for side, sentence in ipairs(words) do
    widths[side] = 0
    for n, word in ipairs(sentence) do
      local width = pen.measure(word, pen.WORD) + 8
      places[side][n - 1], widths[side] =
        { x = widths[side] + width / 2, width = width }, widths[side] + width + GAP
    end
  end
  for side, sentence in ipairs(words) do
    for n, word in ipairs(sentence) do
      local place, colour = places[side][n - 1], colours[side][n - 1]
      place.x = place.x + (math.max(widths[1], widths[2]) - widths[side]) / 2
      place.id = pen.put(
        canvas,
        place.x,
        12 + (side - 1) * DROP,
        word,
        colour and pen.boxed(colour, pen.WORD) or pen.WORD,
        place.width,
        22
      )
    end
  end
  for _, link in ipairs(alignment.links) do
    local a, b, colour = places[1][link[1]], places[2][link[2]], colours[1][link[1]]
    if a and b then
      pen.line(
        canvas,
        a.id,
        b.id,
        { a.x, 24, b.x, DROP },
        { color = colour and colour.line or pen.FAINT, penwidth = colour and 2 or 1 }
      )
    end
  end
  if words[1].cut or words[2].cut then
    canvas:note(("only the first %d words are drawn"):format(MOST_WORDS))
  end
  function canvas.sketch()
    return sketch(alignment, words)
  end
  return canvas
end

return {
  of = of_alignment,
  ---@type furca.Offer[]
  offers = { { of = "alignment", draw = of_alignment } },
}
