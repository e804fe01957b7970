-- A rule of an LCFRS or an RCG. Each argument is a frame around its words and variables. The left
-- side is on top, and a line leads from each of its variables to the child that has it.
local pen = require "furca.canvas.pen"
local picture = require "furca.canvas.picture"
local scanner = require "furca.notation.scanner"
local screen = require "furca.base.screen"
local sides = require "furca.pictures.sides"
local text = require "furca.base.text"

--- A word, a variable, or a sign for what is missing or left out.
---@class furca.ShownItem
---@field label string
---@field kind "word"|"variable"|"sign"
---@field child? integer that has it
---@field is_shared? boolean it is on the left side and several children have it, so it has the colour of none

--- Its list items are its arguments, each a list of furca.ShownItem.
---@class furca.ShownPredicate
---@field label string
---@field child? integer nil for the left side

local predicates = {}

local MOST_WORDS, LABEL_MOST = 5, 20
local PADDING, ITEM_GAP, FRAME_GAP, PREDICATE_GAP, STALK = 4, 4, 10, 22, 16
local FRAME = { line = "#555555", fill = "#FFFFFF" }
local LEFT_OUT = "…"

--- For the name of each variable, a child that has it. One of a conflict comes first, then one that
--- is drawn.
---@param all furca.DiagramPredicate[]
---@param kept table<integer, boolean>
---@param marked table<integer, boolean>
---@return table<string, integer> owners
---@return table<string, boolean> is_shared by several children
local function owners_of(all, kept, marked)
  local owners, is_shared = {}, {}
  for child = 1, #all - 1 do
    for _, argument in ipairs(all[child + 1]) do
      for _, item in ipairs(argument) do
        if type(item) == "table" then
          local owner = owners[item.variable]
          if owner and owner ~= child then
            is_shared[item.variable] = true
          end
          if not kept[owner] or marked[child] and not marked[owner] then
            owners[item.variable] = child
          end
        end
      end
    end
  end
  return owners, is_shared
end

--- An argument without the variables of children that are not drawn, and without the middle of a
--- long run of words.
---@param argument (string|{ variable: string })[]
---@param owner_of fun(name: string): integer?
---@param kept table<integer, boolean>
---@return furca.ShownItem[]
---@return boolean is_pruned
local function shown_argument(argument, owner_of, kept)
  local items, words_before, is_pruned = {}, 0, false
  for n, item in ipairs(argument) do
    local shown
    if type(item) == "table" then
      local child = owner_of(item.variable)
      words_before = 0
      if not child or kept[child] then
        shown = { label = item.variable, kind = "variable", child = child }
      end
    else
      words_before = words_before + 1
      if words_before < MOST_WORDS or type(argument[n + 1]) ~= "string" then
        shown = { label = pen.clip(item, LABEL_MOST), kind = "word" }
        is_pruned = is_pruned or shown.label ~= item
      end
    end
    if shown then
      items[#items + 1] = shown
    elseif not items[1] or items[#items].kind ~= "sign" then
      items[#items + 1] = { label = LEFT_OUT, kind = "sign" }
      is_pruned = true
    end
  end
  items[1] = items[1] or { label = "ε", kind = "sign" }
  return items, is_pruned
end

--- The left side, and then the children that there is room for.
---@param rule furca.Rule
---@param all furca.DiagramPredicate[]
---@param marked table<integer, boolean>
---@return furca.ShownPredicate[]
---@return boolean is_pruned
local function shown_predicates(rule, all, marked)
  local kept = sides.kept_variables(rule, marked)
  local owners, is_shared = owners_of(all, kept, marked)
  local shown, is_pruned = {}, false
  local function add(predicate, label, child)
    local function owner_of(name)
      return child or owners[name]
    end
    local shown_predicate = { label = label, child = child }
    for a, argument in ipairs(predicate) do
      local items, lacks_some = shown_argument(argument, owner_of, kept)
      shown_predicate[a], is_pruned = items, is_pruned or lacks_some
    end
    shown[#shown + 1] = shown_predicate
  end
  add(all[1], pen.clip(rule.lhs, LABEL_MOST))
  for _, items in ipairs(shown[1]) do
    for _, item in ipairs(items) do
      item.is_shared = is_shared[item.label]
    end
  end
  for child, name in ipairs(rule.children) do
    if kept[child] then
      add(all[child + 1], ("%d: %s"):format(child, pen.clip(name, LABEL_MOST)), child)
    end
  end
  return shown, is_pruned or #shown < #all
end

---@param item furca.ShownItem
---@param marked table<integer, boolean>
---@return furca.Attributes
local function style_of(item, marked)
  if item.child and item.kind == "variable" then
    return sides.style_of(item.child, marked, not item.is_shared)
  elseif item.kind == "variable" then
    return pen.boxed(pen.PLAIN, pen.VARIABLE)
  end
  return item.kind == "word" and pen.WORD or {}
end

--- Gives each item its `x` and each argument its `from` and `to`, counted from the predicate's left end.
---@param predicate furca.ShownPredicate
---@param marked table<integer, boolean>
---@return number width of the frames
local function lay_out(predicate, marked)
  local x = 0
  for _, items in ipairs(predicate) do
    items.from, x = x, x + PADDING
    for _, item in ipairs(items) do
      item.style = style_of(item, marked)
      item.width, item.height = pen.measure(item.label, item.style)
      item.x, x = x + item.width / 2, x + item.width + ITEM_GAP
    end
    items.to = x - ITEM_GAP + PADDING
    x = items.to + FRAME_GAP
  end
  return math.max(x - FRAME_GAP, 0)
end

--- A predicate's frames, with its name above them or, for a child, below them. Each item then has
--- its `id`, `x` and `y` in the picture.
---@param predicate furca.ShownPredicate
---@param marked table<integer, boolean>
---@return furca.Picture
local function draw_predicate(predicate, marked)
  local style = pen.NAME
  if predicate.child then
    style = picture.merge(sides.style_of(predicate.child, marked, true), pen.NAME)
  end
  local name_width, name_height = pen.measure(predicate.label, style)
  local frames_width = lay_out(predicate, marked)
  local frame_height = select(2, pen.measure("x", pen.boxed(FRAME))) + 2 * PADDING
  local width, height = math.max(name_width, frames_width), name_height + STALK + frame_height
  local inset, canvas = (width - frames_width) / 2, picture.canvas(width, height)
  local name_y, frame_y, down = name_height / 2, height - frame_height / 2, 1
  if predicate.child then
    name_y, frame_y, down = height - name_y, height - frame_y, -1
  end
  local name = pen.put(canvas, width / 2, name_y, predicate.label, style)
  for _, items in ipairs(predicate) do
    local x, frame_style =
      inset + (items.from + items.to) / 2, pen.boxed(FRAME, { style = "filled" })
    local frame = pen.put(canvas, x, frame_y, "", frame_style, items.to - items.from, frame_height)
    local name_edge, frame_edge = name_y + down * name_height / 2, frame_y - down * frame_height / 2
    pen.line(canvas, name, frame, { width / 2, name_edge, x, frame_edge })
    for _, item in ipairs(items) do
      item.x, item.y = inset + item.x, frame_y
      item.id = pen.put(canvas, item.x, item.y, item.label, item.style)
    end
  end
  return canvas
end

--- Pastes a predicate's picture, and adds its variables to a list with their places on the canvas.
---@param canvas furca.Picture
---@param predicate furca.ShownPredicate
---@param drawn furca.Picture
---@param corner number[]
---@param variables table[]
local function paste(canvas, predicate, drawn, corner, variables)
  local offset = canvas:paste(drawn, corner[1], corner[2])
  for _, items in ipairs(predicate) do
    for _, item in ipairs(items) do
      if item.kind == "variable" then
        local place = { id = item.id + offset, x = item.x + corner[1], y = item.y + corner[2] }
        variables[#variables + 1] = text.merge(item, place)
      end
    end
  end
end

---@param item furca.ShownItem
---@return string
local function spell_item(item)
  if item.kind == "word" then
    return scanner.quote(item.label, true)
  end
  return item.kind == "sign" and screen.own(item.label) or item.label
end

---@param predicate furca.ShownPredicate
---@return string
local function spell_arguments(predicate)
  local arguments = text.map(predicate, function(items)
    return table.concat(text.map(items, spell_item), " ")
  end)
  return "(" .. table.concat(arguments, ", ") .. ")"
end

--- A bar under each variable of the left side that a child has.
---@param left furca.ShownPredicate
---@param child furca.ShownPredicate
---@return string
local function bars_of(left, child)
  local has, line = {}, " "
  for _, items in ipairs(child) do
    for _, item in ipairs(items) do
      has[item.label] = has[item.label] or item.kind == "variable"
    end
  end
  for _, items in ipairs(left) do
    for _, item in ipairs(items) do
      local sign = item.kind == "variable" and has[item.label] and "█" or " "
      line = line .. sign:rep(text.width(spell_item(item))) .. " "
    end
    line = line .. " "
  end
  local before, bars = line:match("^( *)(.-) *$")
  return screen.own(before .. bars:gsub(" ", "─"))
end

---@param shown furca.ShownPredicate[]
---@return string
local function sketch_of(shown)
  local rows = { { shown[1].label, spell_arguments(shown[1]), "" } }
  for p = 2, #shown do
    rows[p] = { shown[p].label, bars_of(shown[1], shown[p]), spell_arguments(shown[p]) }
  end
  return text.columns(rows, { indent = "  " })
end

---@param rule furca.Rule
---@param all furca.DiagramPredicate[]
---@param marked table<integer, boolean>
---@return furca.Picture
function predicates.of(rule, all, marked)
  local shown, is_pruned = shown_predicates(rule, all, marked)
  local drawn, children_width = {}, -PREDICATE_GAP
  for p, predicate in ipairs(shown) do
    drawn[p] = draw_predicate(predicate, marked)
    if predicate.child then
      children_width = children_width + PREDICATE_GAP + drawn[p].width
    end
  end
  local canvas, upper, lower = picture.canvas(), {}, {}
  local width = math.max(drawn[1].width, children_width)
  paste(canvas, shown[1], drawn[1], { (width - drawn[1].width) / 2, 0 }, upper)
  local x, y = (width - children_width) / 2, drawn[1].height + math.min(36 + width / 12, 130)
  for p = 2, #shown do
    paste(canvas, shown[p], drawn[p], { x, y }, lower)
    x = x + drawn[p].width + PREDICATE_GAP
  end
  for _, below in ipairs(lower) do
    for _, above in ipairs(upper) do
      if above.label == below.label then
        sides.link(
          canvas,
          above,
          below,
          sides.line_of(below.child, marked, pen.colour(below.child))
        )
      end
    end
  end
  if is_pruned then
    canvas:note(LEFT_OUT .. " stands for parts that are left out")
  end
  function canvas.sketch()
    return sketch_of(shown)
  end
  return canvas
end

return predicates
