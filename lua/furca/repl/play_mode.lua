-- The REPL's mode for the joining game.
local algebra = require "furca.definitions.algebra"
local errors = require "furca.base.errors"
local game = require "furca.game.game"
local listing = require "furca.notation.listing"
local move = require "furca.game.move"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

---@class furca.PlayMode: furca.Mode
---@field game furca.Game
local PlayMode = { __name = "furca.mode", name = "play" }
PlayMode.__index = PlayMode

---@param words string
---@return string
local function wrapped(words)
  return text.wrap(words, screen.width())
end

--- The board, and the ending if it has come. Then `it` is the result.
---@return string
function PlayMode:screen()
  local status = self.game.status
  if status == "won" or status == "stuck" then
    local advice = "`undo` goes back, and `quit` leaves."
    if status == "stuck" then
      advice = "Try any two parts, to see what forbids them. " .. advice
    end
    self.session:remember(self.game:result())
    return tostring(self.game) .. "\n" .. screen.paint("faint", wrapped(advice))
  end
  return tostring(self.game)
end

---@return string
function PlayMode:start()
  local rule = self.game.rule
  local names = text.map(listing.short(rule).children, function(child, j)
    return ("x%d is %s"):format(j, child)
  end)
  local intro =
    "Its variables stand for its children: %s.%s Join two parts at a time, until one is left."
  local caveat = algebra.has_tuples(rule)
      and " Here a variable is a whole child, with all its components."
    or ""
  local lines = { tostring(rule), wrapped(intro:format(text.list(names), caveat)), self:screen() }
  if self.game.status == "open" then
    local advice = "Type two variables, such as `x1 x2`, or `hint`, `undo` or `quit`."
    table.insert(lines, screen.paint("faint", wrapped(advice)))
  end
  return table.concat(lines, "\n")
end

--- With nobody to give commands, there is only the start to show.
---@return nil
function PlayMode.unattended()
  return nil
end

---@param source string
---@return string
function PlayMode:join(source)
  if self.game.status == "won" then
    errors.fail("all is joined; `undo` takes a join back, and `quit` leaves")
  end
  local allowed, refusal = self.game:join(source)
  return allowed and self:screen() or game.describe_refusal(refusal)
end

--- A move such as [[1 2] 3] is no unfinished Lua.
---@param line string
---@return boolean
function PlayMode:takes(line)
  return move.is_meant(line, self.game.rule)
end

---@param input string
---@return string?
function PlayMode:answer(input)
  return self:takes(input) and self:join(input) or nil
end

---@return string
function PlayMode:hint()
  local first, second = self.game:hint()
  if first then
    return wrapped(("Join %s and %s."):format(first, second))
  elseif self.game.status == "open" then
    return wrapped(
      "No binarization has all your parts, though some can still be joined. `undo` takes a join back."
    )
  end
  return self.game:ending()
end

---@type furca.ModeCommand[]
PlayMode.commands = {
  {
    name = "join",
    short = "j",
    usage = "PART PART",
    summary = "join two parts; the word `join` may be left out",
    run = PlayMode.join,
    words = function(self)
      return text.map(self.game.rule.children, function(_, j)
        return "x" .. j
      end)
    end,
  },
  {
    name = "undo",
    short = "u",
    usage = "",
    summary = "take back the last join",
    run = function(self)
      return self.game:undo() and self:screen() or errors.fail("there is no join to take back")
    end,
  },
  { name = "hint", short = "h", usage = "", summary = "suggest a join", run = PlayMode.hint },
  {
    name = "restart",
    usage = "",
    summary = "take back all joins",
    run = function(self)
      local has_undone = true
      while has_undone do
        has_undone = self.game:undo()
      end
      return self:screen()
    end,
  },
  {
    name = "show",
    usage = "",
    summary = "show the parts again",
    run = function(self, rest)
      return rest == "" and self:screen()
    end,
  },
}

return {
  ---@param played furca.Game
  ---@return furca.PlayMode
  new = function(played)
    return setmetatable({ game = played }, PlayMode)
  end,
}
