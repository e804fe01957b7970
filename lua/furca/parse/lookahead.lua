-- Parsing the inputs of a run on several threads. It reads some inputs ahead, and gives their parses
-- and their errors in order.
local errors = require "furca.base.errors"

local lookahead = {}

local MOST_AHEAD = 256

--- An input that has been read. It has a `job`, or else the error of reading it or of making that.
---@class furca.AheadInput
---@field input any
---@field place? string
---@field job? furca.ParseJob
---@field found? table what the core has found for the job
---@field fault? any
---@field read_fault? any

--- Calls `fn`, and gives its error as the second result unless the whole run must end.
---@param fn function
---@return any
---@return any
local function attempt(fn)
  local ok, result = errors.attempt(fn)
  if ok then
    return result, nil
  end
  return nil, result
end

---@param parser furca.Parser
---@param each fun(): any, string?
---@return furca.AheadInput?
local function read_ahead(parser, each)
  local ahead = {}
  ahead.input, ahead.read_fault = attempt(function()
    local input, place = each()
    ahead.place = place
    return input
  end)
  if ahead.input ~= nil then
    ahead.job, ahead.fault = attempt(function()
      return parser:job_for(ahead.input)
    end)
  end
  return (ahead.input ~= nil or ahead.read_fault) and ahead or nil
end

--- Runs the first input's job, together with the others that wait for the same program.
---@param queue furca.AheadInput[]
---@param threads? integer
local function run_jobs(queue, threads)
  local program, waiting, tasks = queue[1].job.program, {}, {}
  for _, ahead in ipairs(queue) do
    if ahead.job and ahead.job.program == program and not ahead.found then
      waiting[#waiting + 1] = ahead
      tasks[#tasks + 1] = ahead.job.task
    end
  end
  local found = attempt(function()
    return program.handle:run(tasks, threads)
  end)
  -- After an error, the first runs alone, so that the error meets the input that has caused it.
  found = found or program.handle:run { tasks[1] }
  for n, ahead in ipairs(waiting) do
    ahead.found = found[n]
  end
end

--- Gives each input, its place, and a function that does for it what `Parser:try` does.
---@param parser furca.Parser
---@param each fun(): any, string?
---@param threads? integer by default one for each core
---@return fun(): any, string?, (fun(): furca.Parse?, string?)?
function lookahead.over(parser, each, threads)
  local queue, has_ended, room = {}, false, threads == 1 and 1 or MOST_AHEAD
  local function fill()
    while not has_ended and #queue < room do
      local ahead = read_ahead(parser, each)
      queue[#queue + 1] = ahead
      has_ended = not ahead or ahead.read_fault ~= nil
    end
  end
  local function parse_first()
    local first = queue[1]
    if first.fault then
      error(first.fault, 0)
    elseif not first.found then
      fill()
      run_jobs(queue, threads)
    end
    return parser:parse_of(first.job, first.found)
  end
  return function()
    table.remove(queue, 1)
    if not queue[1] then
      fill()
    end
    local first = queue[1]
    if not first then
      return nil
    elseif first.read_fault then
      error(first.read_fault, 0)
    end
    return first.input, first.place, parse_first
  end
end

return lookahead
