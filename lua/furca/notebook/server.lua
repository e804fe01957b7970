-- The requests of `furca kernel --serve`, which doc/notebooks.md describes. src/repl/serve.c reads
-- them, and sends the line that a method of the server returns.
local arguments = require "furca.cli.arguments"
local cells = require "furca.notebook.cells"
local command = require "furca.cli.command"
local core = require "furca.core"
local cursor = require "furca.notebook.cursor"
local displays = require "furca.notebook.displays"
local error_place = require "furca.cli.error_place"
local errors = require "furca.base.errors"
local json = require "furca.base.json"
local json_reader = require "furca.base.json_reader"
local outbox = require "furca.notebook.outbox"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

local PROTOCOL = 1

---@class furca.Server
---@field is_server true which tells src/repl/main.c from a mode of the REPL
---@field private session furca.CellSession
---@field private outbox furca.Outbox of the current request
local Server = { is_server = true }
Server.__index = Server

--- What Lua prints is sent at once, so that a long cell shows how far it is.
---@param self furca.Server
---@param write function
---@return function
local function flushing(self, write)
  return function(...)
    local results = table.pack(write(...))
    self.outbox:flush()
    return table.unpack(results, 1, results.n)
  end
end

--- What has not been sent would end with the process.
---@param self furca.Server
---@param exit function
---@return function
local function flushing_before(self, exit)
  return function(...)
    self.outbox:flush()
    return exit(...)
  end
end

--- Lua's own os.execute ignores interrupts while it waits. One would end only the program, and the
--- cell would go on.
---@param execute function
---@return function
local function heeding_interrupts(execute)
  return function(line)
    if type(line) ~= "string" then
      return execute(line)
    end
    return assert(io.popen(line, "w")):close()
  end
end

---@param channel furca.Channel
---@return string
function Server:open(_, channel)
  self.outbox, screen.colour = outbox.new(channel), false
  screen.notebook = {
    flush = function()
      self.outbox:flush()
    end,
    display = function(display)
      self.outbox:display(display)
    end,
    picture = displays.picture,
    page = displays.page,
  }
  self.session = cells.new()
  _G.print = flushing(self, print)
  rawset(io, "write", flushing(self, io.write))
  rawset(os, "execute", flushing(self, heeding_interrupts(os.execute)))
  rawset(os, "exit", flushing_before(self, os.exit))
  return outbox.line_of { reply = "ready", protocol = PROTOCOL, version = core.version }
end

--- Runs a command on words as a shell would give them, and gives its JSON.
---@param _ furca.Server
---@param request { words: string[] }
---@return table
local function call(_, request)
  local words = text.map(request.words, function(word)
    return { raw = errors.expect(word, "string", "a word"), text = word }
  end)
  local name = (table.remove(words, 1) or errors.fail("a call needs a command")).text
  local entry = command.find(name)
  if not entry then
    errors.fail("%s", errors.unknown("command", name, command.names))
  elseif not entry.json then
    errors.fail("%s has no JSON; run it as a cell", name)
  end
  local operands, options = arguments.parse(entry, words, true)
  options.shell = false -- as at the prompt, where a result need not go to a file
  local status, encoded = command.json_of(
    entry,
    text.map(operands, function(word)
      return word.text
    end),
    options
  )
  return { status = status, result = json.raw(encoded) }
end

---@class furca.RequestKind
---@field fields table<string, string>
---@field answer fun(self: furca.Server, request: table): table the members of the last reply

---@type table<string, furca.RequestKind>
local REQUESTS = {
  run = {
    fields = { code = "string" },
    answer = function(self, request)
      return { error = self.session:run_cell(request.code) }
    end,
  },
  call = { fields = { words = "table" }, answer = call },
  is_complete = {
    fields = { code = "string" },
    answer = function(self, request)
      return { is_complete = self.session:is_complete(request.code) }
    end,
  },
  complete = {
    fields = { before = "string" },
    answer = function(self, request)
      local matches, word = cursor.completions(self.session, request.before)
      return { matches = matches, word = word }
    end,
  },
  inspect = {
    fields = { before = "string", after = "string|nil" },
    answer = function(self, request)
      return { help = cursor.help(self.session, request.before, request.after or "") or json.null }
    end,
  },
}

---@param line string
---@param channel furca.Channel
---@return table request
local function read_request(line, channel)
  local request = errors.expect(json_reader.read(line), "table", "a request")
  local name = errors.expect(request.request, "string", "the key `request`")
  if not REQUESTS[name] then
    errors.fail("%s", errors.unknown("request", name, text.sorted_keys(REQUESTS)))
  end
  local fields = text.merge(REQUESTS[name].fields, { request = "string", folder = "string|nil" })
  errors.expect_fields(request, fields, "the request " .. name)
  if request.folder then
    local is_changed, cause = channel.change_folder(request.folder)
    if not is_changed then
      errors.fail("cannot work in %s", cause)
    end
  end
  return request
end

---@param line string
---@param channel furca.Channel
---@return string
function Server:answer(line, channel)
  self.outbox = outbox.new(channel)
  self.session:note_state()
  self.outbox:send { reply = "begun" }
  local request
  local is_done, outcome = xpcall(function()
    request = read_request(line, channel)
    return REQUESTS[request.request].answer(self, request)
  end, errors.locate)
  if not is_done then
    local place = error_place.of(outcome, request and request.words or {})
    outcome = { error = text.merge(place, { message = outcome }) }
  end
  self.outbox:flush()
  return outbox.line_of(text.merge(outcome, { reply = "done" }))
end

---@return string
function Server:interrupted()
  self.session:recover()
  self.outbox:flush()
  return outbox.line_of { reply = "done", error = { message = "interrupted", interrupted = true } }
end

return {
  ---@return furca.Server
  new = function()
    return setmetatable({}, Server)
  end,
}
