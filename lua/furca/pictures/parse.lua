-- The pictures of a parse: its best derivation, its items, and its chart.
local derivation = require "furca.pictures.derivation"
local errors = require "furca.base.errors"
local hypergraph = require "furca.pictures.hypergraph"
local listing = require "furca.notation.listing"
local pen = require "furca.canvas.pen"
local phrases = require "furca.pictures.phrases"
local text = require "furca.base.text"
local triangle = require "furca.canvas.triangle"

local pictures = {}

--- The triangle of CYK where each item is one span, and otherwise a bar for each item.
---@param parse furca.Parse
---@return furca.Picture
local function of_chart(parse)
  local items, cells, rows, plain = parse:items(), {}, {}, #parse.segments == 1
  local namer = listing.namer()
  for _, number in ipairs(text.sorted_keys(items)) do
    local item = items[number]
    local range, label = item.ranges[1], namer:shorten(item.state, "V")
    if not range then
      return hypergraph.of(parse.chart, false, parse.grammar)
    end
    plain = plain and #item.ranges == 1
    cells[#cells + 1] = { from = range.from, to = range.to, label = label, strong = item.useful }
    rows[#rows + 1] = { item = item, label = label, strong = item.useful }
  end
  return plain and triangle.of(parse.segments[1], cells, triangle.MANY_LABELS)
    or phrases.items(parse, rows)
end

--- Its best derivation, or else the largest pieces.
---@param parse furca.Parse
---@param options furca.Options
---@return furca.Picture
local function of_best(parse, options)
  if not parse.parsed then
    return pen.titled(
      "no parse; the largest pieces",
      phrases.items(
        parse,
        text.map(parse.pieces, function(piece)
          return { item = piece, label = piece.state }
        end)
      )
    )
  end
  local wanted = options.k or 1
  return derivation.of(
    parse:derivations(wanted)[wanted]
      or errors.fail("the input has %s", text.count(parse.count, "derivation"))
  )
end

---@type furca.Offer[]
pictures.offers = {
  {
    of = "parse",
    kind = "derivation",
    usual = true,
    summary = "the best or the -k'th, over the words",
    draw = of_best,
  },
  { of = "parse", kind = "chart", summary = "all items that were found", draw = of_chart },
  {
    of = "parse",
    kind = "rtg",
    summary = "the hypergraph of its derivations",
    draw = function(parse)
      return hypergraph.of(parse.chart, false, parse.grammar)
    end,
  },
}

return pictures
