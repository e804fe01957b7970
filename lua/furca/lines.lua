-- Text files line by line: sentences, alignments and weights. The core knows how people save them.
local core = require "furca.core"
local errors = require "furca.errors"
local text = require "furca.text"

local lines = {}

--- A file's name in a message.
---@param path string
---@return string
function lines.name(path)
  return path == "-" and "<stdin>" or path
end

--- The lines with their numbers. From a terminal, each comes as it is typed.
---@param path string
---@param encoding? string
---@return fun(): string?, integer?
function lines.each(path, encoding)
  local typed, number = path == "-" and core.terminal(0), 0
  local file = not typed
    and core.lines(path, encoding, not core.exists(path) and core.source(path) or nil)
  local function next_line()
    local line, remarks
    if typed then
      line = io.read("l")
    elseif file then
      line, remarks = file:next()
    end
    if remarks then
      local _ <close> = file
      file = nil
      require("furca.files").tell(remarks, lines.name(path))
    end
    number = number + 1
    return line, line and number
  end
  return next_line
end

---@param path string
---@param encoding? string
---@return string[]
function lines.all(path, encoding)
  local all = {}
  for line, number in lines.each(path, encoding) do
    all[number] = line
  end
  return all
end

--- Fails unless things that belong together come in equal numbers. Blank lines at the end of a list
--- of lines are dropped where it is too long.
---@param ... { name: string, count: integer, noun?: string, lines?: string[] }
function lines.expect_equal(...)
  local parts, shortest = { ... }, nil
  for _, part in ipairs(parts) do
    shortest = shortest and shortest.count <= part.count and shortest or part
  end
  for _, part in ipairs(parts) do
    while part.lines and part.count > shortest.count and not part.lines[part.count]:find("%S") do
      part.lines[part.count], part.count = nil, part.count - 1
    end
    if part.count > shortest.count then
      errors.fail(
        "%s has no counterpart, since %s ends after %s",
        (part.lines and "%s:%d: this line" or "%s: " .. part.noun .. " %d"):format(
          lines.name(part.name),
          shortest.count + 1
        ),
        lines.name(shortest.name),
        text.count(shortest.count, shortest.noun or "line")
      )
    end
  end
end

--- Files whose lines belong together, each as a list.
---@param paths string[]
---@param encoding? string
---@return string[] ...
function lines.parallel(paths, encoding)
  local parts = text.map(paths, function(path)
    local all = lines.all(path, encoding)
    return { name = path, count = #all, lines = all }
  end)
  lines.expect_equal(table.unpack(parts))
  return table.unpack(text.map(parts, function(part)
    return part.lines
  end))
end

---@param line string
---@return string[]
function lines.words(line)
  local words = {}
  for word in line:gmatch("[^ \t-\r]+") do
    words[#words + 1] = word
  end
  return words
end

return lines
