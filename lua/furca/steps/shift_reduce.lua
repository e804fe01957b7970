-- The shift-reduce algorithm of Zhang et al. (2006), with its stack as in their Fig. 5.
local binarization = require "furca.binarize.binarization"
local core = require "furca.core"
local errors = require "furca.base.errors"
local figure = require "furca.canvas.figure"
local listing = require "furca.notation.listing"
local pen = require "furca.canvas.pen"
local picture = require "furca.canvas.picture"
local recast = require "furca.grammar.recast"
local screen = require "furca.base.screen"
local setup = require "furca.binarize.setup"
local text = require "furca.base.text"
local tree = require "furca.pictures.tree"

---@class furca.StackEntry
---@field low integer
---@field high integer
---@field parts? furca.StackEntry[]
---@field tree string in ITG notation

---@param entry furca.StackEntry
---@return string
local function range(entry)
  return entry.parts and entry.low .. "-" .. entry.high or tostring(entry.low)
end

---@param entry furca.StackEntry
---@return furca.Figure
local function figure_of(entry)
  local straight = entry.parts and entry.parts[1].low == entry.low
  return figure.new(
    entry.parts and (straight and "[%s]" or screen.own("⟨%s⟩")):format(range(entry))
      or range(entry),
    pen.boxed(entry.parts and pen.colour(straight and 1 or 2) or pen.PLAIN),
    text.map(entry.parts or {}, figure_of)
  )
end

--- An entry as plain data. The limit on a trace's rank bounds the depth.
---@param entry furca.StackEntry
---@return table
local function data_of(entry)
  return { low = entry.low, high = entry.high, children = text.map(entry.parts or {}, data_of) }
end

---@param rule furca.Rule
---@param options furca.Options
---@return furca.Rule[]
local function new_rules(rule, options)
  return binarization.new(rule, { method = "shift-reduce", brule = options.brule }).rules
end

--- The virtual nonterminals by what they cover, in the manner of the paper's §3.2.
---@param rules furca.Rule[]
---@return string
local function describe_names(rules)
  local short, by_name, rows = listing.shortened(rules), {}, {}
  for n, rule in ipairs(short) do
    if rules[n].virtual then
      by_name[rule.lhs] = rule
    end
  end
  local function name_of(rule)
    local parts = { "" }
    local function add(part)
      parts[#parts] = parts[#parts] .. (parts[#parts] == "" and "" or " ") .. part
    end
    if rule.rank == 1 then
      local words = text.map(rule.terms[2]:items(), function(item)
        return item.variable and rule.children[1] or item.symbol
      end)
      return "V[" .. table.concat(words, ", ") .. "]"
    end
    local first = rule.terms[1]:variables()[1]
    for _, item in ipairs(rule.terms[1]:items()) do
      local child = rule.children[item.variable]
      add(by_name[child] and name_of(by_name[child]) or child or item.symbol)
      if item.variable == first then
        parts[#parts + 1] = ""
      end
    end
    local straight = rule.terms[2]:variables()[1] == first
    return straight and ("V[%s, %s]"):format(parts[1], parts[2])
      or screen.format("V⟨%s, %s⟩", parts[2], parts[1])
  end
  for _, rule in ipairs(short) do
    if by_name[rule.lhs] then
      rows[#rows + 1] = { rule.lhs, "stands for " .. name_of(rule) }
    end
  end
  return text.columns(rows, { indent = "  " })
end

---@param rule furca.Rule
---@param stack furca.StackEntry[]
---@param options furca.Options
---@return string
local function describe_end(rule, stack, options)
  if #stack > 1 then
    return text.wrap(
      ("No neighbours among the %d entries are consecutive, so there is no binarization."):format(
        #stack
      ),
      screen.width()
    )
  end
  local made = new_rules(rule, options)
  local said = ("One entry is left. The binarization tree is %s, and the rules are"):format(
    screen.own(stack[1].tree)
  )
  return text.wrap(said, screen.width())
    .. "\n"
    .. text.indent(listing.text(made), "  ")
    .. (made[2] and "\n" .. describe_names(made) or "")
end

local FLATTENED = "The rule's tree is flattened to its leaves, under the name T. "
  .. "With its tree, the rule may have no binarization."

---@param rule furca.Rule
---@param options furca.Options
---@return furca.TraceStep[]
local function steps(rule, options)
  local ways = recast.ways(rule)
  if ways.flat then
    rule = recast.flatten(rule):with { lhs = "T" }
  elseif not ways.tuple or #rule.terms ~= 2 then
    errors.fail("the shift-reduce algorithm takes a synchronous or a tree-to-string rule")
  end
  setup.new(rule, options) -- which refuses what the method cannot honour
  local events, input, stack, list = core.shift_reduce(rule), {}, {}, {}
  for _, event in ipairs(events) do
    if not event.left then
      input[#input + 1] = event.low
    end
  end
  local rows, shifted = { { "stack", "input", "action", "" } }, 0
  local function add_step(line, action, bracketing, ending)
    local now, rest = { table.unpack(stack) }, table.concat(input, " ", shifted + 1)
    if not ending then
      rows[#rows + 1] = { table.concat(text.map(now, range), " "), rest, action, bracketing }
    end
    local count, first_unread = #rows, shifted + 1
    list[#list + 1] = {
      line = line,
      action = action,
      is_flattened = ways.flat,
      stack = text.map(now, range),
      tree = bracketing or ending and #now == 1 and now[1].tree or nil,
      gather_values = function()
        local values = { stack = text.map(now, data_of) }
        values.input = table.move(input, first_unread, #input, 1, {})
        if action == "accept" then
          values.rules = new_rules(rule, options)
        end
        return values
      end,
      describe = function()
        local shown = text.map(table.move(rows, 1, count, 1, {}), function(row)
          return { row[1], row[2], row[3], screen.own(row[4] or "") }
        end)
        return (ways.flat and text.wrap(FLATTENED, screen.width()) .. "\n" or "")
          .. text.columns(shown, { indent = "  ", gap = "   ", align = "lrll" })
          .. (ending and "\n" .. describe_end(rule, now, options) or "")
      end,
      picture = function()
        local trees = now[1] and tree.of_figures(text.map(now, figure_of), { gap = 22, drop = 26 })
          or pen.caption("empty", pen.SMALL)
        local parts = {
          pen.titled("stack", trees),
          pen.titled("input", pen.caption(rest ~= "" and rest or "used up")),
        }
        return picture.line_up(parts, true, 50, true)
      end,
    }
  end
  add_step(1, "start")
  for _, event in ipairs(events) do
    local entry = { low = event.low, high = event.high, tree = tostring(event.low) }
    if event.left then
      local right, left = table.remove(stack), table.remove(stack)
      entry.parts = { left, right }
      entry.tree = (left.low < right.low and "[%s,%s]" or "⟨%s,%s⟩"):format(
        left.tree,
        right.tree
      )
    end
    stack[#stack + 1] = entry
    shifted = shifted + (event.left and 0 or 1)
    add_step(event.left and 4 or 2, event.left and "reduce" or "shift", event.left and entry.tree)
  end
  add_step(5, #stack == 1 and "accept" or "fail", nil, true)
  return list
end

return {
  title = "Shift-reduce binarization",
  listing = {
    "for each number of the permutation",
    "  shift it onto the stack",
    "  while the top two are consecutive",
    "    reduce them to one",
    "succeed if one entry is left",
  },
  steps = steps,
}
