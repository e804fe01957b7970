-- A position of the joining game: a rule's variables, in parts that have been joined so far.
--
-- An interpretation allows a join if some tree of its G′i has the new part and all the others. The game
-- is won with one part, which is then a tree of every G′i. A position does not change.
local reasons = require "furca.game.reasons"
local referee = require "furca.game.referee"
local text = require "furca.base.text"
local variable_tree = require "furca.terms.variable_tree"

---@class furca.GamePart
---@field set integer its variables, as bits
---@field tree furca.VariableTree
---@field states furca.States[] for each referee

---@class furca.Rejection
---@field interpretation string
---@field reason string

--- "stuck" means that the rule has no binarization, and "dead end" that other joins would find one.
---@alias furca.GameStatus "open"|"won"|"stuck"|"dead end"

---@class furca.Position
---@field parts furca.GamePart[] by their lowest variables
---@field made furca.Binarization of the rule
---@field private referees furca.Referee[] one for each interpretation, and then one for the shared trees
local Position = {}
Position.__index = Position

local position = {}

--- The start, where each variable is a part.
---@param made furca.Binarization one that has its trees
---@return furca.Position
function position.new(made)
  local trees = made:trees()
  local referees = text.map(made.subject.terms, function(_, i)
    return referee.new(trees:allowed(i))
  end)
  table.insert(referees, referee.new(trees:shared()))
  local parts = text.map(made.subject.children, function(_, variable)
    local states = text.map(referees, function(judge)
      return judge:leaf(variable)
    end)
    return { set = 1 << (variable - 1), tree = variable_tree.new(variable), states = states }
  end)
  return setmetatable({ made = made, referees = referees, parts = parts }, Position)
end

--- The position with two parts joined, whether or not that is allowed.
---@param self furca.Position
---@param first integer the place of a part
---@param second integer a later one
---@return furca.Position
local function joined(self, first, second)
  local parts, left = table.move(self.parts, 1, #self.parts, 1, {}), self.parts[first]
  local right = table.remove(parts, second)
  parts[first] = {
    set = left.set | right.set,
    tree = variable_tree.new { left.tree, right.tree },
    states = text.map(self.referees, function(judge, r)
      return judge:fork(left.states[r], right.states[r])
    end),
  }
  return setmetatable({ made = self.made, referees = self.referees, parts = parts }, Position)
end

---@param self furca.Position
---@param r integer a referee
---@return boolean
local function is_admitted(self, r)
  local states = {}
  for _, part in ipairs(self.parts) do
    if not next(part.states[r]) then
      return false
    end
    states[part.set] = part.states[r]
  end
  return self.referees[r]:admits(states)
end

--- Joins two parts, given by their places.
---@param a integer
---@param b integer
---@return furca.Position? after
---@return furca.Rejection[]? rejections if some interpretations forbid it
function Position:join(a, b)
  local first, second = math.min(a, b), math.max(a, b)
  local after, rejections = joined(self, first, second), {}
  for i, side in ipairs(self.made.subject.interpretations) do
    if not is_admitted(after, i) then
      local reason = reasons.against(
        self.made,
        i,
        self.referees[i],
        self.parts[first].set,
        self.parts[second].set
      )
      table.insert(rejections, { interpretation = side.name, reason = reason })
    end
  end
  if rejections[1] then
    return nil, rejections
  end
  return after
end

--- The joins that every interpretation allows, as the places of two parts.
---@param is_wanted? fun(first: integer, second: integer): boolean spares the test of other joins
---@return { [1]: integer, [2]: integer, after: furca.Position }[]
function Position:joins(is_wanted)
  local joins = {}
  for first = 1, #self.parts do
    for second = first + 1, #self.parts do
      local left, right = self.parts[first].set, self.parts[second].set
      local after = self.referees[1]:has_fork(left, right)
        and (not is_wanted or is_wanted(first, second))
        and joined(self, first, second)
      for i = 1, #self.referees - 1 do
        after = after and is_admitted(after, i) and after
      end
      if after then
        joins[#joins + 1] = { first, second, after = after }
      end
    end
  end
  return joins
end

--- Does some binarization have all these parts?
---@return boolean
function Position:can_be_won()
  return is_admitted(self, #self.referees)
end

---@return furca.GameStatus
function Position:status()
  if not self.parts[2] then
    return "won"
  elseif self:joins()[1] then
    return "open"
  end
  return self.made.binarized and "dead end" or "stuck"
end

--- A join on the way to a binarization or, if the rule has none, any that is allowed. There is no hint
--- where the only way to win is to take a join back.
---@return integer? first
---@return integer? second
function Position:hint()
  for _, join in ipairs(self:joins()) do
    if not self.made.binarized or join.after:can_be_won() then
      return join[1], join[2]
    end
  end
  return nil
end

--- Positions with the same key allow the same joins, now and later.
---@return string
function Position:key()
  local words = {}
  for _, part in ipairs(self.parts) do
    words[#words + 1] = part.set
    for _, states in ipairs(part.states) do
      words[#words + 1] = table.concat(text.sorted_keys(states), " ")
    end
  end
  return table.concat(words, "\n")
end

return position
