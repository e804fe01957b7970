-- Parsing, item by item: the chart of Søgaard (2008, Fig. 2), with all of an item's ranges in one entry.
-- Where each item is one span of one string, the chart is drawn as the triangle of CKY.
local errors = require "furca.base.errors"
local listing = require "furca.notation.listing"
local offers = require "furca.pictures.offers"
local phrases = require "furca.pictures.phrases"
local screen = require "furca.base.screen"
local text = require "furca.base.text"
local triangle = require "furca.canvas.triangle"

local MOST_ITEMS, SHOWN_ITEMS = 150, 8

---@param item furca.ChartItem
---@return table
local function data_of(item)
  return { state = item.state, ranges = item.ranges, text = item.text }
end

--- The items from the short to the long, each after the premises of its `way`.
---@param items table<integer, furca.ChartItem>
---@return furca.ChartItem[]
local function in_order(items)
  local waiting, order = {}, {}
  for _, number in ipairs(text.sorted_keys(items)) do
    local item, size = items[number], 0
    for _, range in ipairs(item.ranges) do
      size = size + range.to - range.from
    end
    waiting[#waiting + 1], item.key =
      item,
      ("%06d %06d %09d"):format(size, item.ranges[1].segment << 12 | item.ranges[1].from, number)
  end
  table.sort(waiting, function(a, b)
    return a.key > b.key -- the first comes last, where it is cheap to remove
  end)
  local function take_first()
    for n = #waiting, 1, -1 do
      local item = waiting[n]
      for _, way in ipairs(item.ways) do
        local ready = true
        for _, premise in ipairs(way) do
          ready = ready and items[premise].way
        end
        if ready then
          order[#order + 1] = table.remove(waiting, n)
          item.way = way
          return true
        end
      end
    end
    return false
  end
  local has_taken = true
  while has_taken do
    has_taken = take_first()
  end
  return order
end

--- All items if they are few, and otherwise those of some derivation.
---@param parse furca.Parse
---@return table<integer, furca.ChartItem>
local function items_of(parse)
  local items, useful = parse:items(), {}
  for number, item in pairs(items) do
    if item.useful then
      useful[number] = item
    end
  end
  local count, fewer = #text.sorted_keys(items), #text.sorted_keys(useful)
  if count > MOST_ITEMS and (fewer > MOST_ITEMS or fewer == 0) then
    errors.fail(
      "this chart has %s items, and %d can be stepped through; try a shorter input",
      text.number(count),
      MOST_ITEMS
    )
  elseif count > MOST_ITEMS then
    errors.notice(
      "of the %s items, these are the %d that some derivation has",
      text.number(count),
      fewer
    )
  end
  return count > MOST_ITEMS and useful or items
end

---@param parse furca.Parse
---@param items table<integer, furca.ChartItem>
---@param action string
---@param item? furca.ChartItem the one that the step adds
---@return table<string, any>
local function values_of(parse, items, action, item)
  if action == "start" then
    return {}
  elseif not item then
    return { count = parse.count }
  end
  local premises = text.map(item.way, function(premise)
    return data_of(items[premise])
  end)
  return { item = data_of(item), premises = premises, rule = parse.grammar.rules[item.way.rule] }
end

--- Is each item one span, with words in it, of the only string?
---@param parse furca.Parse
---@param order furca.ChartItem[]
---@return boolean
local function fits_triangle(parse, order)
  local words = parse.segments[1]
  for _, item in ipairs(order) do
    if #item.ranges > 1 or item.ranges[1].from == item.ranges[1].to then
      return false
    end
  end
  return #parse.segments == 1 and #words > 0 and #words <= triangle.MOST_WORDS
end

--- A parse that is being told.
---@class furca.ChartRun
---@field parse furca.Parse
---@field items table<integer, furca.ChartItem>
---@field order furca.ChartItem[]
---@field namer furca.Namer
---@field has_triangle boolean

--- The triangle with the first `count` items. If the last of them `is_new`, it stands out with its premises.
---@param run furca.ChartRun
---@param count integer
---@param is_new? boolean
---@param is_small? boolean a cell shows only a few of its items
---@return furca.Picture
local function triangle_of(run, count, is_new, is_small)
  local roles = {}
  if is_new then
    for _, premise in ipairs(run.order[count].way) do
      roles[run.items[premise]] = "premise"
    end
    roles[run.order[count]] = "new"
  end
  local cells = text.map(run.order, function(item, n)
    local range, label = item.ranges[1], run.namer:shorten(item.state, "V")
    return {
      from = range.from,
      to = range.to,
      label = label,
      role = roles[item],
      pending = n > count,
    }
  end)
  return triangle.of(run.parse.segments[1], cells, not is_small and triangle.MANY_LABELS or nil)
end

--- The nth item and its premises, as bars under the words.
---@param run furca.ChartRun
---@param n integer
---@return furca.Picture
local function bars_of(run, n)
  local item, rows = run.order[n], {}
  if item then
    rows = text.map(item.way, function(premise)
      return { item = run.items[premise], label = run.namer:item_name(run.items[premise]) }
    end)
    rows[#rows + 1] = { item = item, label = run.namer:item_name(item), strong = true }
  end
  return phrases.items(run.parse, rows)
end

--- The triangle in text, if there is one and the screen is wide enough for it when it is full.
---@param run furca.ChartRun
---@param count integer
---@param is_new? boolean
---@return string?
local function triangle_text(run, count, is_new)
  if not run.has_triangle then
    return nil
  end
  for _, is_small in ipairs { false, true } do
    local shown, width = tostring(triangle_of(run, count, is_new, is_small)), 0
    local full = tostring(triangle_of(run, #run.order, false, is_small))
    for line in text.lines(shown .. "\n" .. full) do
      width = math.max(width, text.width(line))
    end
    if width <= screen.width() then
      return shown
    end
  end
  return nil
end

--- For a slide on which a step's own picture does not fit: the triangle, and then a smaller one.
---@param run furca.ChartRun
---@param count integer
---@param is_new? boolean
---@return (fun(): furca.Picture)[]
local function triangles_of(run, count, is_new)
  return text.map(run.has_triangle and { false, true } or {}, function(is_small)
    return function()
      return triangle_of(run, count, is_new, is_small)
    end
  end)
end

--- The rule that gives the nth item.
---@param run furca.ChartRun
---@param n integer
---@return string
local function inference_text(run, n)
  local item = run.order[n]
  local rule = listing.text({ run.parse.grammar.rules[item.way.rule] }, run.namer)
  return ("%s\ngives %s(%s)."):format(rule, run.namer:shorten(item.state, "V"), item.text)
end

--- The latest items before the nth, for a picture that does not have them.
---@param run furca.ChartRun
---@param n integer
---@return string
local function earlier_text(run, n)
  local earlier = {}
  for before = math.max(1, n - SHOWN_ITEMS), n - 1 do
    earlier[#earlier + 1] = run.namer:item_name(run.order[before])
  end
  if not earlier[1] then
    return ""
  end
  local ending = n - 1 > #earlier and ", the latest being" or ":"
  return ("\nThe chart had %s%s\n%s"):format(text.count(n - 1, "item"), ending, text.flow(earlier))
end

--- The step that adds the nth item, or for 0 the one before the first.
---@param run furca.ChartRun
---@param n integer
---@return furca.TraceStep
local function step_of(run, n)
  local item = run.order[n]
  local action = item and "add" or "start"
  local function words(has_triangle)
    if item then
      return inference_text(run, n) .. (has_triangle and "" or earlier_text(run, n))
    elseif has_triangle then
      return "The chart is empty. It has a cell for each span of words.\n"
        .. "A new item will stand in [ ], and its premises in ( )."
    end
    return "The chart is empty. A position counts the words before it in its string."
  end
  return {
    line = item and 3 or 1,
    action = action,
    item = item,
    heading = run.parse:input_text(),
    words = words(run.has_triangle),
    gather_values = function()
      return values_of(run.parse, run.items, action, item)
    end,
    picture = function()
      return run.has_triangle and triangle_of(run, n, n > 0) or bars_of(run, n)
    end,
    other_pictures = { triangles_of(run, n, n > 0)[2] },
    describe = function()
      local shown = triangle_text(run, n, n > 0)
      return (shown or tostring(bars_of(run, n))) .. "\n" .. words(shown ~= nil)
    end,
  }
end

---@param run furca.ChartRun
---@return furca.TraceStep
local function last_step_of(run)
  local parse = run.parse
  local action = parse.parsed and "accept" or "fail"
  return {
    line = 4,
    action = action,
    heading = parse:input_text(),
    gather_values = function()
      return values_of(parse, run.items, action)
    end,
    picture = function()
      return offers.draw(parse, {})
    end,
    other_pictures = triangles_of(run, #run.order),
    describe = function()
      local covers = parse.parsed and "the start covers" or "no start covers"
      local verdict = ("Nothing more can be added, and %s all of the input."):format(covers)
      return text.wrap(verdict, screen.width()) .. "\n" .. tostring(parse)
    end,
  }
end

---@param parse furca.Parse
---@param is_whole? boolean take all items, however many there are
---@return furca.TraceStep[]
local function steps(parse, is_whole)
  for _, segment in ipairs(parse.segments) do
    if segment.trees or segment.terms then
      errors.fail("only the parsing of strings, by rules that copy nothing, can be stepped through")
    end
  end
  local items = is_whole and parse:items() or items_of(parse)
  local run = { parse = parse, items = items, order = in_order(items), namer = listing.namer() }
  run.has_triangle = #run.order <= MOST_ITEMS and fits_triangle(parse, run.order)
  local used = {}
  for _, item in ipairs(run.order) do
    used[item.way.rule] = true
  end
  run.namer:rename(text.map(text.sorted_keys(used), function(place)
    return parse.grammar.rules[place]
  end))
  local list = {}
  for n = 0, #run.order do
    list[n + 1] = step_of(run, n)
  end
  list[#list + 1] = last_step_of(run)
  return list
end

return {
  title = "Parsing",
  listing = {
    "for all ranges, short ones first",
    "  for each rule with its premises",
    "    add its left side to the chart",
    "accept if the start covers the input",
  },
  steps = steps,
}
