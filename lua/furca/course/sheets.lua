-- Drawing the tasks of a class. A sheet depends on the seed, the rank, the kinds and the sheets before
-- it, so a larger class starts with the same sheets.
local errors = require "furca.base.errors"
local json = require "furca.base.json"
local json_reader = require "furca.base.json_reader"
local progress = require "furca.base.progress"
local randoms = require "furca.base.random"
local text = require "furca.base.text"

---@class furca.Assigned
---@field kind string
---@field is_users? true the kind is not a shipped one, whatever its name
---@field task furca.Task
---@field answer string a right one
---@field remark? string for the key

---@class furca.Sheet
---@field number integer
---@field code string tells this sheet from that of the same number in another set
---@field exercises furca.Assigned[]

local sheets = {}

-- A kind gives up after this many draws in a row that are of no use.
local MOST_DRAWS = 50000

-- A task is given again once this many draws in a row have only found tasks that are taken.
local MOST_REPEATS = 30

-- The usual effort is the commonest among this many tasks.
local TRIAL_TASKS = 25

local MOST_DEPTH = 50

--- Would the value be the same after a trip through JSON?
---@param value any
---@param depth integer
---@return boolean
local function is_plain(value, depth)
  if type(value) == "number" then
    return value == value and math.abs(value) ~= math.huge
  elseif type(value) == "string" then
    return utf8.len(value) ~= nil
  elseif type(value) ~= "table" then
    return type(value) == "boolean"
  end
  local count = 0
  for key, member in next, value do
    count = count + 1
    local key_type = value[1] == nil and "string" or "number"
    if depth == MOST_DEPTH or type(key) ~= key_type or not is_plain(member, depth + 1) then
      return false
    end
  end
  for n = 1, value[1] == nil and 0 or count do
    if value[n] == nil then
      return false
    end
  end
  return getmetatable(value) == nil
end

--- Calls one of a kind's functions, so that an error names it.
---@param kind furca.Exercise
---@param field string
---@param ... any
---@return any ...
function sheets.call(kind, field, ...)
  return errors.call(("the %s of the exercise %s"):format(field, kind.name), kind[field], ...)
end

--- The next task that the kind makes, of this effort if one is given.
---@param kind furca.Exercise
---@param random function
---@param rank integer
---@param effort? string|number
---@return furca.Task
local function draw(kind, random, rank, effort)
  for _ = 1, MOST_DRAWS do
    local task = sheets.call(kind, "make", random, rank)
    if task and (type(task) ~= "table" or not is_plain(task, 0)) then
      errors.fail(
        "%sthe exercise %s must make a table that has only text, numbers, booleans, lists and tables "
          .. "with names as keys, since it is kept as JSON",
        errors.origin(kind.make),
        kind.name
      )
    elseif task and (effort == nil or sheets.call(kind, "effort", task) == effort) then
      return task
    end
  end
  return errors.fail(
    "%sthe exercise %s has made no task%s in %s draws",
    errors.origin(kind.make),
    kind.name,
    effort and " of its usual effort" or "",
    text.number(MOST_DRAWS)
  )
end

--- It does not depend on the seed, so the sheets of another seed are as hard.
---@param kind furca.Exercise
---@param rank integer
---@return string|number|nil
local function usual_effort(kind, rank)
  if not kind.effort then
    return nil
  end
  local random, counts, usual = randoms.new(rank), {}, nil
  for _ = 1, TRIAL_TASKS do
    local effort = sheets.call(kind, "effort", draw(kind, random, rank))
    errors.expect(effort, "string|number", "the effort of a task of " .. kind.name)
    counts[effort] = (counts[effort] or 0) + 1
    if not usual or counts[effort] > counts[usual] then
      usual = effort
    end
  end
  return usual
end

--- FNV-1a.
---@param plain string
---@return integer
local function hash(plain)
  local value = 0xcbf29ce484222325
  for n = 1, #plain do
    value = (value ~ plain:byte(n)) * 0x100000001b3
  end
  return value
end

--- The tasks of one kind for a class.
---@class furca.Supply
---@field kind furca.Exercise
---@field rank integer
---@field random function
---@field effort? string|number
---@field is_taken table<string, boolean> by a task's JSON
---@field repeats integer the tasks that have been given a second time

---@param supply furca.Supply
---@return furca.Task as `mark` will read it
local function next_task(supply)
  local encoded
  for _ = 1, MOST_REPEATS do
    encoded = json.encode(draw(supply.kind, supply.random, supply.rank, supply.effort))
    if not supply.is_taken[encoded] then
      supply.is_taken[encoded] = true
      return json_reader.read(encoded)
    end
  end
  supply.repeats = supply.repeats + 1
  return json_reader.read(encoded)
end

--- A kind's functions get a copy, so that none of them changes the task for the others.
---@param task furca.Task
---@return furca.Task
function sheets.copy(task)
  return json_reader.read(json.encode(task))
end

---@param supply furca.Supply
---@return furca.Assigned
local function assign(supply)
  local kind, task = supply.kind, next_task(supply)
  local answer, remark = sheets.call(kind, "answer", sheets.copy(task))
  errors.expect(answer, "string", "the answer of the exercise " .. kind.name)
  errors.expect(remark, "string|nil", "the remark of the exercise " .. kind.name)
  local is_users = not kind.is_shipped or nil
  return { kind = kind.name, is_users = is_users, task = task, answer = answer, remark = remark }
end

---@param kinds furca.Exercise[] of a sheet's exercises
---@param count integer
---@param seed integer
---@param rank integer
---@return furca.Sheet[]
function sheets.draw(kinds, count, seed, rank)
  local supplies, drawn = {}, {}
  for _, kind in ipairs(kinds) do
    supplies[kind.name] = supplies[kind.name]
      or {
        kind = kind,
        rank = rank,
        random = randoms.new(hash(("%s %d %d"):format(kind.name, rank, seed))),
        effort = usual_effort(kind, rank),
        is_taken = {},
        repeats = 0,
      }
  end
  local task <close> = progress.task("drawing", "sheet", count)
  for number = 1, count do
    task:show(number - 1)
    local exercises = text.map(kinds, function(kind)
      return assign(supplies[kind.name])
    end)
    local tasks = text.map(exercises, function(assigned)
      return { assigned.kind, assigned.task }
    end)
    local code = ("%06x"):format(hash(json.encode(tasks)) >> 40)
    drawn[number] = { number = number, code = code, exercises = exercises }
  end
  for _, name in ipairs(text.sorted_keys(supplies)) do
    local supply = supplies[name]
    if supply.repeats > 0 then
      errors.notice(
        "found only %s of the kind %s at rank %d, so some sheets have the same",
        text.count(#text.sorted_keys(supply.is_taken), "different task"),
        name,
        rank
      )
    end
  end
  return drawn
end

return sheets
