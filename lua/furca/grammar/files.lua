-- Opening grammars. A small file is loaded whole, and looked over; a large one is left as a stream.
local algebra = require "furca.grammar.algebra"
local core = require "furca.core"
local errors = require "furca.base.errors"
local grammar = require "furca.grammar.grammar"
local text = require "furca.base.text"

local files = {}

---@class furca.Stream a large file, which can be read once
---@field handle userdata
---@field head furca.Head
---@field format string
---@field count? integer of its rules, if they come from no file
local Stream = { __name = "furca.stream" }

function Stream:__close()
  local _ <close> = self.handle
end

--- Before a long run: fails if the output cannot be made, or is one of these inputs. Those that are no
--- paths do not count.
---@param output? string
---@param ... any
function files.protect(output, ...)
  if output and output ~= "-" and not core.exists(output) then
    core.write(output)
  end
  for _, path in pairs { ... } do
    if
      output
      and type(path) == "string"
      and not path:find("\0")
      and core.overwrites(output, path)
    then
      errors.fail(
        "the output is the input, %s; write to another file",
        require("furca.base.lines").name(path)
      )
    end
  end
end

--- Rules that the core has counted, as a stream.
---@param handle userdata
---@param head furca.Head
---@param count integer
---@return furca.Stream
function files.supply(handle, head, count)
  return setmetatable({ handle = handle, head = head, format = "travatar", count = count }, Stream)
end

--- The format of this name, as an entry of `core.formats()`.
---@param name string
---@return { name: string, has_virtual_rules: boolean, needs_all_rules: boolean }
function files.format(name)
  local names = {}
  for i, format in ipairs(core.formats()) do
    if format.name == name:lower() then
      return format
    end
    names[i] = format.name
  end
  return errors.fail("%s", errors.unknown("format", name, names))
end

--- "line 3", "lines 3, 9 and 12", "lines 3, 9, 12 and others".
---@param lines integer[] the first ones
---@param count integer
---@return string
function files.name_lines(lines, count)
  local list = count > #lines and table.concat(lines, ", ") .. " and others" or text.list(lines)
  return (count == 1 and "line " or "lines ") .. list
end

--- The end of a summary.
---@param count integer
---@return string
function files.skipped_text(count)
  return count > 0 and (" %s skipped."):format(text.count(count, "bad line")) or ""
end

--- Passes on what the core has to say about a file.
---@param remarks { notices?: table[], bad_lines: string[] }
---@param file? string
function files.tell(remarks, file)
  for _, diagnostic in ipairs(remarks.bad_lines) do
    errors.notice("skipped %s", diagnostic)
  end
  for _, notice in ipairs(remarks.notices or {}) do
    local counted = notice.message:find("{rules}") or notice.message:find("{lines}")
    local message = notice.message:gsub("{(%a+)}", {
      rules = text.count(notice.count, "rule"),
      lines = text.count(notice.count, "line"),
      detail = notice.detail or "",
    })
    if counted and notice.count > 1 and notice[1] then
      message = ("%s (%s)"):format(message, files.name_lines(notice, notice.count))
      notice[1] = nil
    end
    local place = file and (notice[1] and ("%s:%d: "):format(file, notice[1]) or file .. ": ")
    errors.notice("%s%s", place or "", message)
  end
end

--- Rule tables have no start symbol to speak of, so they are spared this.
---@param loaded furca.Grammar
local function look_over(loaded)
  local head = loaded.head
  local state, first, second, line = loaded.handle:fanout_clash()
  if state then
    errors.notice(
      "%s:%d: %s has %s here, but had %d before",
      head.file,
      line,
      state,
      text.count(second, "component"),
      first
    )
  end
  if #loaded == 0 or head.start_origin ~= "declared" and head.start_origin ~= "first rule" then
    return
  end
  local survey = loaded.handle:survey()
  local lost = survey.unreachable
  if #lost > 0 then
    errors.notice(
      "%s: %s %s%s, and %s %s unreachable",
      head.file,
      text.list(head.starts, 3),
      #head.starts == 1 and "is the start symbol" or "are the start symbols",
      head.start_origin == "first rule" and " (the first rule's left side)" or "",
      text.list(lost, 3),
      #lost == 1 and "is" or "are"
    )
  end
  if survey.empty then
    errors.notice(
      "%s: the language is empty, because %s %s",
      head.file,
      survey.culprit or "''",
      survey.culprit_has_rules and "never ends" or "has no rule"
    )
  end
end

---@param head furca.Head
---@param start? string|string[]
---@return furca.Head
local function with_start(head, start)
  if start then
    head.starts, head.start_origin = type(start) == "table" and start or { start }, "declared"
  end
  return head
end

--- The same rules with other start states.
---@param loaded furca.Grammar
---@param start? string|string[]
---@return furca.Grammar
function files.restart(loaded, start)
  if not start then
    return loaded
  end
  local head = with_start(loaded.handle:head(), start)
  return grammar.wrap(core.grammar(head, loaded.handle), loaded.format, loaded.skipped)
end

--- Reads all of a stream into memory.
---@param stream furca.Stream
---@param options furca.Options
---@return furca.Grammar
function files.gather(stream, options)
  local reader <close> = stream.handle
  if stream.count then
    return grammar.wrap(
      select(2, core.run { source = reader, head = stream.head, collect = true }),
      stream.format
    )
  end
  local handle, remarks = reader:load()
  files.tell(remarks, stream.head.file)
  local loaded = files.restart(grammar.wrap(handle, stream.format, remarks.skipped), options.start)
  look_over(loaded)
  return loaded
end

---@param name string
---@param content? string
---@param options furca.Options
---@return furca.Stream
---@return boolean small
local function open(name, content, options)
  local reader = core.open {
    name = name,
    text = content or require("furca.base.lines").built_in(name),
    format = options.from and files.format(options.from).name,
    encoding = options.encoding,
    skip_bad = options.skip_bad,
    is_part = options.is_part,
  }
  local head, format, small = reader:head()
  for _, side in ipairs(head.interpretations) do
    if algebra.named(side.algebra).opaque then
      errors.notice(
        "%s: the algebra %s is unknown, so the terms of %s are kept as they are",
        head.file,
        side.algebra,
        side.name
      )
    end
  end
  head = with_start(head, options.start)
  return setmetatable({ handle = reader, head = head, format = format }, Stream), small
end

---@param path string
---@param options furca.Options
---@return furca.Stream
function files.stream(path, options)
  return (open(path, nil, options))
end

---@param path string
---@param options furca.Options
---@return furca.Grammar|furca.Stream
function files.open(path, options)
  local stream, small = open(path, nil, options)
  return small and files.gather(stream, options) or stream
end

local READ_FIELDS = {
  from = "string|nil",
  encoding = "string|nil",
  skip_bad = "boolean|nil",
  start = "string|table|nil",
}

--- Loads a whole file.
---@param path string
---@param options? furca.Options
---@return furca.Grammar
function files.read(path, options)
  errors.expect(path, "string", "a file's name")
  errors.expect_fields(options or {}, READ_FIELDS, "the options of read")
  return files.load(path, options or {})
end

--- The same for a command, whose options are checked already.
---@param path string
---@param options furca.Options
---@return furca.Grammar
function files.load(path, options)
  return files.gather(open(path, nil, options), options)
end

---@param content string
---@param options? furca.Options
---@return furca.Grammar
function files.from_text(content, options)
  errors.expect_fields(options or {}, READ_FIELDS, "the options of a grammar")
  return files.gather(open("<text>", content, options or {}), options or {})
end

return files
