-- Reads the table in cases.txt.

---@class bench.Case
---@field command string "automata" for the operations on RTGs, which are no commands
---@field name string the command and the dimension
---@field size integer the usual one
---@field time integer the power of the size by which the time may grow
---@field memory integer
---@field arguments string

--- These commands take nothing that has a size.
local WITHOUT_SIZE = { help = true, kernel = true, template = true, tutorial = true }

---@param line string
---@return bench.Case
local function read_case(line)
  local dimension, size, time, memory, arguments =
    line:match("^(.-) +| +(%S+) +| (%d) (%d) | (.+)$")
  assert(dimension, "cases.txt: this is no case: " .. line)
  local command = arguments:match("%a+")
  return {
    command = command,
    name = command .. ": " .. dimension,
    size = math.tointeger(tonumber(size)),
    time = tonumber(time),
    memory = tonumber(memory),
    arguments = arguments,
  }
end

local cases = { list = {} }

local folder = debug.getinfo(1, "S").source:match("^@(.*/)")
for line in io.lines(folder .. "cases.txt") do
  if line:find("^[^#]") then
    cases.list[#cases.list + 1] = read_case(line)
  end
end

---@param names string[] of commands
---@return string[]
function cases.commands_without_one(names)
  local covered, forgotten = {}, {}
  for _, case in ipairs(cases.list) do
    covered[case.command] = true
  end
  for _, name in ipairs(names) do
    if not covered[name] and not WITHOUT_SIZE[name] then
      forgotten[#forgotten + 1] = name
    end
  end
  return forgotten
end

return cases
