-- The REPL's mode for stepping through Algorithm 1.
local errors = require "furca.base.errors"
local listing = require "furca.notation.listing"
local narration = require "furca.steps.narration"
local screen = require "furca.base.screen"
local stepper = require "furca.binarize.stepper"
local text = require "furca.base.text"
local variable_tree = require "furca.terms.variable_tree"

local CHOICES_SHOWN = 20

---@class furca.StepMode: furca.Mode
---@field walk furca.Walk
local StepMode = { __name = "furca.mode", name = "step", default = "next" }
StepMode.__index = StepMode

--- The current step, and what can be done at the end.
---@param whole? boolean with all lines of the algorithm
---@return string
function StepMode:screen(whole)
  local walk = self.walk
  local run, lines = walk.stepper, { walk:step():format(whole) }
  if walk.grammar and run.steps == 0 then
    table.insert(
      lines,
      1,
      screen.paint(
        "strong",
        ("Rule %s of %s of rank > 2%s"):format(
          text.number(walk.index),
          text.number(walk.count),
          run.rule.line and (", from line %d"):format(run.rule.line) or ""
        )
      )
    )
  end
  local hint
  if walk:is_over() then
    hint = "That is the end, and `it` is the result. `back` goes back, and `quit` leaves."
  elseif run.done then
    hint = "`next` goes on to the next rule."
  elseif run.line == 10 and run:get("Gv"):count_trees() ~= 1 then
    hint = "`choose` picks another tree."
  elseif run.steps == 0 and walk.index == 1 then
    hint = "Enter or `next` takes a step; `help` lists the other commands."
  end
  if hint then
    lines[#lines + 1] = screen.paint("faint", hint)
  end
  if walk:is_over() then
    self.session:remember(walk:result())
  end
  return table.concat(lines, "\n")
end

---@return string
function StepMode:start()
  return self:screen(true)
end

--- With nobody to give commands, the whole run is shown.
---@return fun(): string?
function StepMode:unattended()
  return function()
    return self.walk:next() and "\n" .. self:screen() or nil
  end
end

---@param rest string
---@param usual? integer
---@return integer
local function number_in(rest, usual)
  return rest == "" and usual
    or rest:find("^%d+$") and math.tointeger(tonumber(rest))
    or errors.fail("expected a number%s", rest ~= "" and ", not " .. rest or "")
end

---@param self furca.StepMode
---@param direction "next"|"back"
---@param rest string
---@return string
local function move(self, direction, rest)
  local moved = number_in(rest, 1) == 0
  for _ = 1, number_in(rest, 1) do
    if not self.walk[direction](self.walk) then
      break
    end
    moved = true
  end
  return moved and self:screen()
    or direction == "next" and "The algorithm has ended. `back` goes back, and `quit` leaves."
    or "This is the first step."
end

--- The next time that the line is carried out, or else the last time that it was.
---@param self furca.StepMode
---@param rest string
---@return string
local function run_to(self, rest)
  local asked, run = number_in(rest), self.walk.stepper
  local line = ({ [1] = 2, [3] = 4, [9] = 10, [11] = 12, [13] = 12 })[asked] or asked
  local probe, found = run:copy(), nil
  probe:back(probe.steps)
  repeat
    if probe.line == line and (not found or found <= run.steps) then
      found = probe.steps
    end
  until not probe:next()
  if not found then
    errors.fail(
      asked > 16 and "the algorithm has 16 lines"
        or "for this rule the algorithm never comes to line %d",
      asked
    )
  end
  run:back(run.steps - found)
  return self:screen()
end

--- What a name such as G'2, var1 or tau stands for, or nothing if it is no value's name.
---@param self furca.StepMode
---@param word string
---@return table? entry
---@return integer? i
local function parse_value(self, word)
  local name, digits, after = word:gsub("^τ$", "tau"):match("^(%D+)(%d*)(%D*)$")
  local ok, entry =
    pcall(stepper.value_named, name and (name .. after):gsub("^(.+)i$", function(stem)
      return stem ~= "x" and stem or nil
    end) or "")
  local run = self.walk.stepper
  return ok and entry or nil, math.tointeger(tonumber(digits or "")) or run.i or #run.rule.terms
end

---@param self furca.StepMode
---@param word string
---@return any value nil if the word names none
---@return table? entry
---@return integer? i
local function value_of(self, word)
  local entry, i = parse_value(self, word)
  if word == "r" or word == "rule" then
    return self.walk.stepper.rule
  end
  return entry and (self.walk.stepper:get(entry.name, i) or errors.fail(
    "%s is not there yet; line %d computes it",
    word,
    entry.line
  )),
    entry,
    i
end

--- The names of the values that have been computed.
---@return string[]
function StepMode:value_names()
  local run, names = self.walk.stepper, { "rule" }
  for _, entry in ipairs(stepper.VALUES) do
    for i = 1, entry.sided and #run.rule.terms or 1 do
      if run:has(entry.name, i) then
        names[#names + 1] = entry.name .. (entry.sided and i or "")
      end
    end
  end
  return names
end

---@param self furca.StepMode
---@param rest string
---@return string|false
local function show(self, rest)
  if rest == "" then
    return self:screen()
      .. "\n"
      .. text.wrap("There is: " .. table.concat(self:value_names(), " "), screen.width())
  end
  local value, entry, i = value_of(self, rest)
  local name = entry and entry.name
  if name == "var" then
    return narration.describe_variables(self.walk.stepper:get("G", i), value)
  elseif name == "rules" then
    return listing.text(value)
  elseif name == "boxes" then
    return text.columns(text.map(value, function(box, f)
      return { screen.own(stepper.label(f)), tostring(box) }
    end))
  end
  return value ~= nil and (name == "xi" and screen.own(tostring(value)) or tostring(value))
end

--- Hands `draw` and `view` a value or the current step in place of their operand.
---@param name string
---@return fun(self: furca.StepMode, rest: string): string|false
local function with_picture(name)
  return function(self, rest)
    local word, flags = rest:match("^([^%s-]%S*)(.*)$")
    local run, value, entry, i = self.walk.stepper, value_of(self, word or "")
    if word and not value then
      return false
    end
    local kind = entry and entry.name
    if kind == "var" and name == "draw" and not flags:find("%S") then
      return show(self, word)
    end
    value = not word and self.walk:step()
      or kind == "var" and run:get("G", i)
      or kind == "rules" and self.walk:step()
      or kind == "boxes" and run:get("reordered", i)
      or value
    self.session:run_command(name, flags or rest, value)
  end
end

---@param self furca.StepMode
---@param rest string
---@return string
local function choose(self, rest)
  local run = self.walk.stepper
  local shared = run:copy():run():get("Gv")
  local trees, count = {}, 0
  if shared then
    trees, count = variable_tree.list(
      shared,
      rest:find("^%d+$") and math.min(number_in(rest), 10000) or CHOICES_SHOWN
    )
  end
  if count == 0 then
    errors.fail("there is no shared variable tree to choose")
  elseif rest == "" then
    local rows = text.map(trees, function(tree, n)
      return { tostring(n), tostring(tree) }
    end)
    return ("%s\n%s`choose N` takes one, and so does `choose TREE`."):format(
      text.columns(rows, { indent = "  ", align = "r" }),
      count ~= #trees and ("These are the first of %s. "):format(text.number(count)) or ""
    )
  end
  run:choose(
    not rest:find("^%d+$") and rest
      or trees[number_in(rest)]
      or errors.fail("the shared trees are numbered 1 to %s", text.number(count))
  )
  return self:screen()
end

---@type furca.ModeCommand[]
StepMode.commands = {
  {
    name = "next",
    short = "n",
    usage = "[N]",
    summary = "take a step, or N; so does Enter",
    run = function(self, rest)
      return move(self, "next", rest)
    end,
  },
  {
    name = "back",
    short = "b",
    usage = "[N]",
    summary = "take a step back, or N",
    run = function(self, rest)
      return move(self, "back", rest)
    end,
  },
  {
    name = "continue",
    short = "c",
    usage = "[LINE]",
    summary = "run to the end of the rule, or to a line",
    run = function(self, rest)
      if rest ~= "" then
        return run_to(self, (rest:gsub("^to%s+", ""):gsub("^line%s+", "")))
      elseif self.walk.stepper.done and not self.walk:next() then
        return move(self, "next", "")
      end
      self.walk.stepper:run()
      return self:screen()
    end,
  },
  {
    name = "line",
    short = "to",
    usage = "LINE",
    summary = "run to a line, or back to it",
    run = run_to,
  },
  {
    name = "list",
    usage = "",
    summary = "show the whole algorithm",
    run = function(self)
      return self:screen(true)
    end,
  },
  {
    name = "show",
    usage = "[VALUE]",
    summary = "print G1, var1, G'2, Gv, tau, G''1, t1, xi, ...",
    run = show,
    words = StepMode.value_names,
  },
  {
    name = "draw",
    usage = "[VALUE] [-o FILE]",
    summary = "draw a value, or this step",
    run = with_picture("draw"),
    words = StepMode.value_names,
  },
  {
    name = "view",
    usage = "[VALUE]",
    summary = "open that picture",
    run = with_picture("view"),
    words = StepMode.value_names,
  },
  {
    name = "choose",
    usage = "[N|TREE]",
    summary = "list the shared variable trees, or pick one as τ",
    run = choose,
  },
  {
    name = "rule",
    usage = "N",
    summary = "in a grammar, turn to its Nth rule of rank above 2",
    run = function(self, rest)
      self.walk:go_to(number_in(rest))
      return self:screen()
    end,
  },
}

return {
  ---@param walk furca.Walk
  ---@return furca.StepMode
  new = function(walk)
    return setmetatable({ walk = walk }, StepMode)
  end,
}
