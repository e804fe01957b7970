-- The steps of an algorithm that is no state machine in Lua: the core runs it and tells what it did.
-- Called as a function a trace gives the next step, so it serves as an iterator.
local chart = require "furca.steps.chart"
local cnf = require "furca.steps.cnf"
local cyk = require "furca.steps.cyk"
local errors = require "furca.base.errors"
local fanout2 = require "furca.steps.fanout2"
local screen = require "furca.base.screen"
local shift_reduce = require "furca.steps.shift_reduce"
local text = require "furca.base.text"

---@class furca.TraceStep
---@field rule? furca.Rule
---@field heading? string of its slide, if it has no rule
---@field line integer of the listing
---@field listing string[]
---@field action string
---@field text string
---@field words? string the same without what its picture shows
---@field values table<string, any> the algorithm's state after the step
---@field describe fun(): string
---@field gather_values fun(): table<string, any>
---@field picture fun(): furca.Picture
---@field other_pictures? (fun(): furca.Picture)[] for a slide on which that one does not fit
local Step = { __name = "furca.trace_step" }

---@class furca.Trace
---@field title string
---@field method string a key of ALGORITHMS
---@field listing string[]
---@field [integer] furca.TraceStep
local Trace = { __name = "furca.trace" }

--- A trace that can only be called. It makes each rule's steps when their turn comes.
---@class furca.LazyTrace
---@field method string
---@field listing string[]

local trace = {}

local ALGORITHMS =
  { cnf = cnf, cyk = cyk, fanout2 = fanout2, parse = chart, ["shift-reduce"] = shift_reduce }

-- Each step shows the whole state, so a trace is quadratic where its algorithm is linear.
local MOST_RANK, MOST_RULES = 200, 12

---@param key any
---@return any
function Step:__index(key)
  if key == "text" then
    return self.describe()
  elseif key == "values" then
    return self.gather_values()
  end
  return nil
end

---@return string
function Step:__tostring()
  local lines = text.map(self.listing, function(line, number)
    local shown =
      screen.format("%s%2d  ", screen.own(number == self.line and " ▶" or "  "), number)
    return screen.paint(number == self.line and "strong" or "faint", shown .. screen.own(line))
  end)
  return table.concat(lines, "\n") .. "\n\n" .. self.text
end

---@return furca.TraceStep?
function Trace:__call()
  self.given = (self.given or 0) + 1
  return self[self.given]
end

---@return string
function Trace:__tostring()
  return self[#self].text
end

---@param method string a key of ALGORITHMS
---@return furca.Trace
local function empty_trace(method)
  local algorithm = ALGORITHMS[method]
  local self = { title = algorithm.title, method = method, listing = algorithm.listing }
  return setmetatable(self, Trace)
end

---@param self furca.Trace
---@param steps furca.TraceStep[]
---@param rule? furca.Rule
local function add_steps(self, steps, rule)
  for _, step in ipairs(steps) do
    step.rule, step.listing = rule, self.listing
    self[#self + 1] = setmetatable(step, Step)
  end
end

--- Of an algorithm whose subject is no rule.
---@param method string a key of ALGORITHMS
---@param subject any
---@param is_whole? boolean leave out no step, however many there are
---@return furca.Trace
function trace.of(method, subject, is_whole)
  local self = empty_trace(method)
  add_steps(self, ALGORITHMS[method].steps(subject, is_whole))
  return self
end

--- Of a grammar, it goes through the first rules of rank above 2.
---@param method string a key of ALGORITHMS
---@param subject furca.Rule|furca.Grammar
---@param options furca.Options
---@return furca.Trace
function trace.new(method, subject, options)
  local algorithm, rules = ALGORITHMS[method], { subject }
  if errors.kind_of(subject) == "grammar" then
    local places = subject.handle:suprabinary()
    if #places > MOST_RULES then
      errors.notice(
        "these are the first %d of %s rules; --line picks one",
        MOST_RULES,
        text.number(#places)
      )
    end
    rules = text.map(table.move(places, 1, math.min(#places, MOST_RULES), 1, {}), function(place)
      return subject.rules[place]
    end)
  end
  local self = empty_trace(method)
  for _, rule in ipairs(rules) do
    if rule.rank > MOST_RANK or rule.rank == 0 then
      errors.fail("a rule to step through has a rank from 1 to %d, not %d", MOST_RANK, rule.rank)
    end
    add_steps(self, algorithm.steps(rule, options), rule)
  end
  return self[1] and self or errors.fail("the grammar has no rule of rank above 2")
end

--- As `trace.new`, but through all of a grammar's rules of rank above 2.
---@param method string a key of ALGORITHMS
---@param subject furca.Rule|furca.Grammar
---@param options furca.Options
---@return furca.Trace|furca.LazyTrace
function trace.of_all_rules(method, subject, options)
  local places = errors.kind_of(subject) == "grammar" and subject.handle:suprabinary() or {}
  if #places <= MOST_RULES then
    return trace.new(method, subject, options)
  end
  local current, index = empty_trace(method), 0
  local function next_step()
    local step = current()
    if not step and index < #places then
      index = index + 1
      current = trace.new(method, subject.rules[places[index]], options)
      step = current()
    end
    return step
  end
  return setmetatable({ method = method, listing = current.listing }, { __call = next_step })
end

return trace
