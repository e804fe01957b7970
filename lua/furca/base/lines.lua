-- Text files line by line: sentences, alignments and weights. The core knows how people save them.
local core = require "furca.core"
local errors = require "furca.base.errors"
local remarks = require "furca.base.remarks"
local text = require "furca.base.text"

local lines = {}

--- A file's name in a message.
---@param path string
---@return string
function lines.name(path)
  return path == "-" and "<stdin>" or path
end

---@type table<string, string>
local put_back = {}

--- Keeps the text of a pipe that was read to see what it holds. The next reading of it gets that text.
---@param path string
---@param content string
function lines.put_back(path, content)
  put_back[path] = content
end

--- The text that stands in for a file: what was put back, or else one of furca's own examples, unless
--- there is a file of that name.
---@param path string
---@return string?
function lines.built_in(path)
  local content = put_back[path]
  put_back[path] = nil
  return content or not core.exists(path) and core.source(path) or nil
end

--- Does the path stand for a terminal, at which the user types the lines?
---@param path string
---@return boolean
function lines.is_typed(path)
  return path == "-" and core.terminal(0) ~= nil
end

--- The lines with their numbers. From a terminal, each comes as it is typed.
---@param path string
---@param encoding? string
---@param allows_markup? boolean XML is then read as lines, and not refused
---@return fun(): string?, integer?
function lines.each(path, encoding, allows_markup)
  local typed, number = lines.is_typed(path), 0
  local file = not typed and core.lines(path, encoding, lines.built_in(path), allows_markup)
  local function next_line()
    local line, said
    if typed then
      line = io.read("l")
    elseif file then
      line, said = file:next()
    end
    if said then
      local _ <close> = file
      file = nil
      remarks.tell(said, lines.name(path))
    end
    number = number + 1
    return line, line and number
  end
  return next_line
end

---@param line string
---@return boolean
local function is_blank(line)
  return not core.plain_blanks(line):find("[^ \t-\r]")
end

--- Numbered lines without the blank ones at their end, which editors leave there. A blank line
--- between others stays, and so does the first line: each is an empty sentence.
---@param next_line fun(): string?, integer?
---@return fun(): string?, integer?
function lines.without_blank_end(next_line)
  local given, ahead, ahead_number = 0, nil, 0
  return function()
    while given == ahead_number or given > 0 and ahead and is_blank(ahead) do
      ahead, ahead_number = next_line(), ahead_number + 1
    end
    if not ahead then
      return nil
    end
    given = given + 1
    return given == ahead_number and ahead or "", given
  end
end

--- The lines of a file of sentences or alignments, with their numbers.
---@param path string
---@param encoding? string
---@return fun(): string?, integer?
function lines.records(path, encoding)
  if lines.is_typed(path) then
    return lines.each(path)
  end
  return lines.without_blank_end(lines.each(path, encoding))
end

---@param path string
---@param encoding? string
---@param allows_markup? boolean
---@return string[]
function lines.all(path, encoding, allows_markup)
  local all = {}
  for line, number in lines.each(path, encoding, allows_markup) do
    all[number] = line
  end
  return all
end

--- The source of a Lua file in UTF-16 or UTF-32, as UTF-8. Lua reads any other file by itself, and
--- keeps the bytes of its strings.
---@param path string
---@return string?
function lines.decoded_lua(path)
  local _, is_regular = core.exists(path)
  local file <close> = is_regular and io.open(path, "rb") or nil
  local start = file and file:read(2) or ""
  if start ~= "\xFF\xFE" and start ~= "\xFE\xFF" and not start:find("\0") then
    return nil
  end
  local source = table.concat(lines.all(path), "\n")
  return (source:gsub("^#[^\n]*", "")) -- as Lua skips a first line such as #!/usr/bin/furca
end

--- How many lines a file has, if it can be read twice. Its faults are left for the next reading.
---@param path string
---@param encoding? string
---@return integer?
function lines.count(path, encoding)
  local _, is_regular = core.exists(path)
  if path == "-" or not is_regular then
    return nil
  end
  local count = 0
  local ok = pcall(function()
    local file <close> = core.lines(path, encoding)
    while file:next() do
      count = count + 1
    end
  end)
  return ok and count or nil
end

--- The names in a folder, or among furca's own examples, in the order of their bytes.
---@param folder string
---@return string[]
function lines.files(folder)
  local names, prefix = {}, errors.expect(folder, "string", "a folder's name"):gsub("/*$", "/", 1)
  if not core.exists(folder) then
    for _, path in ipairs(core.modules) do
      local name = path:sub(1, #prefix) == prefix and path:match("^[^/]+$", #prefix + 1)
      if name then
        names[#names + 1] = name
      end
    end
  end
  names = names[1] and names or core.list(folder)
  table.sort(names)
  return names
end

--- For the public API.
---@param path string
---@param options? { encoding?: string }
---@return string[]
function lines.read(path, options)
  errors.expect_fields(options or {}, { encoding = "string|nil" }, "the options of lines")
  errors.expect(path, "string", "a file's name")
  return lines.all(path, options and options.encoding, true)
end

--- The lines of a file, or a copy of a list of them; and a name for messages.
---@param given string|string[]
---@param what string
---@param encoding? string
---@return string[]
---@return string
function lines.of(given, what, encoding)
  if type(errors.expect(given, "string|table", what)) == "string" then
    return lines.all(given, encoding), given
  end
  return text.map(given, function(line)
    return errors.expect(line, "string", "a line of " .. what)
  end),
    what
end

--- Fails unless things that belong together come in equal numbers. Blank lines at the end of a list
--- of lines are dropped where it is too long.
---@param ... { name: string, count: integer, noun?: string, lines?: string[], last?: string } `last` is the place of the last
function lines.expect_equal(...)
  local parts, shortest = { ... }, nil
  for _, part in ipairs(parts) do
    shortest = shortest and shortest.count <= part.count and shortest or part
  end
  for _, part in ipairs(parts) do
    while part.lines and part.count > shortest.count and is_blank(part.lines[part.count]) do
      part.lines[part.count], part.count = nil, part.count - 1
    end
    if part.count > shortest.count then
      errors.fail(
        "%s has no counterpart, since %s ends after %s",
        part.last and ("%s: this %s"):format(part.last, part.noun)
          or part.lines and ("%s:%d: this line"):format(lines.name(part.name), shortest.count + 1)
          or ("%s: %s %d"):format(lines.name(part.name), part.noun, shortest.count + 1),
        lines.name(shortest.name),
        text.count(shortest.count, shortest.noun or "line")
      )
    end
  end
end

--- Drops the last lines of files of equal length while they are blank in all, down to the first line.
---@param ... { count: integer, lines?: string[], is_file?: boolean }
function lines.drop_blank_end(...)
  local parts = { ... }
  while parts[1].count > 1 do
    for _, part in ipairs(parts) do
      if not part.is_file or not is_blank(part.lines[part.count]) then
        return
      end
    end
    for _, part in ipairs(parts) do
      part.lines[part.count], part.count = nil, part.count - 1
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
    return { name = path, count = #all, lines = all, is_file = true }
  end)
  lines.expect_equal(table.unpack(parts))
  lines.drop_blank_end(table.unpack(parts))
  return table.unpack(text.map(parts, function(part)
    return part.lines
  end))
end

--- A possible link, written 1?2 or 1p2, counts like a sure one.
---@param links string
---@return string
function lines.sure_links(links)
  local spaced = core.plain_blanks(errors.expect(links, "string", "an alignment"))
  return (spaced:gsub("(%d)[?p](%d)", "%1-%2"))
end

--- The tokens between the blanks of ASCII. base/sentence.lua also knows the other blanks, and quotes.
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
