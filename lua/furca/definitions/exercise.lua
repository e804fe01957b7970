-- Kinds of exercises: how to make a task, how to ask it, and how to mark an answer.
local errors = require "furca.base.errors"
local modules = require "furca.base.modules"
local registry = require "furca.base.registry"
local text = require "furca.base.text"

--- What differs from student to student. It is plain data, since it is kept as JSON.
---@alias furca.Task table

--- A paragraph; a rule or a picture; lines that are set apart; or a table.
---@alias furca.Block string|furca.Rule|furca.Picture|{ lines: string[] }|{ rows: (string|false)[][] }

---@class furca.Exercise
---@field name string
---@field title string
---@field is_shipped? boolean
---@field ranks integer[] the least and the greatest
---@field make fun(random: fun(m?: integer, n?: integer): number, rank: integer): furca.Task? nil to draw again
---@field effort? fun(task: furca.Task): string|number tasks are equally hard if this is equal
---@field question fun(task: furca.Task): furca.Block[]
---@field form? fun(task: furca.Task): string what the answer form has for the student to fill in
---@field answer fun(task: furca.Task): string, string? a right answer, and a remark for the key
---@field mark fun(task: furca.Task, answer: string): boolean?, string?, "samples"?
local Exercise = { __name = "furca.exercise" }

local exercise = { registry = registry.new("an exercise") }

exercise.MOST_RANK = 12

---@return string
function Exercise:__tostring()
  return ("exercise %s: %s"):format(self.name, self.title)
end

local FIELDS = {
  name = "string",
  title = "string",
  ranks = "table|nil",
  make = "function",
  effort = "function|nil",
  question = "function",
  form = "function|nil",
  answer = "function",
  mark = "function",
}

--- The shipped kinds, and then the user's.
---@return string[]
function exercise.names()
  local names, is_shipped = modules.names("exercises"), {}
  for _, name in ipairs(names) do
    is_shipped[name] = true
  end
  for _, name in ipairs(exercise.registry.order) do
    if not is_shipped[name] then
      names[#names + 1] = name
    end
  end
  return names
end

--- A shipped kind is loaded when it is first asked for, unless the user has one of its name.
---@param name string
---@return furca.Exercise
function exercise.get(name)
  if exercise.registry.by_name[name] then
    return exercise.registry.by_name[name]
  end
  for _, shipped in ipairs(modules.names("exercises")) do
    if shipped == name then
      local kind = modules.load("exercises", name)
      kind.is_shipped = true
      return kind
    end
  end
  return errors.fail(
    "%s (-l FILE.lua loads one of your own)",
    errors.unknown("kind of exercise", name, exercise.names())
  )
end

--- Defines a kind of exercise or, given a name, finds one.
---@param spec table|string
---@return furca.Exercise
function exercise.new(spec)
  if type(spec) == "string" then
    return exercise.get(spec)
  elseif errors.kind_of(spec) == "exercise" then
    return spec
  end
  errors.expect_fields(spec, FIELDS, "an exercise")
  local self = setmetatable(text.merge(spec), Exercise)
  self.ranks = spec.ranks or { 1, exercise.MOST_RANK }
  local least, most = self.ranks[1], self.ranks[2]
  if math.type(least) ~= "integer" or math.type(most) ~= "integer" or least > most then
    errors.fail("the ranks of an exercise are its least and its greatest, such as { 3, 8 }")
  elseif self.name:find(",") then
    errors.fail("the name of an exercise has no comma, unlike '%s'", self.name)
  end
  exercise.registry:add(self)
  return self
end

return exercise
