-- The replies to one request: what has been printed, and the displays, in their order.
local core = require "furca.core"
local json = require "furca.base.json"

--- The functions of src/repl/serve.c.
---@class furca.Channel
---@field send fun(line: string)
---@field take fun(descriptor: integer, most: integer): string?, boolean|string
---@field change_folder fun(path: string): boolean?, string?

---@class furca.Outbox
---@field private channel furca.Channel
---@field private room integer the bytes of text that may still be sent
---@field private is_cut boolean
local Outbox = {}
Outbox.__index = Outbox

local outbox = {}

-- A browser slows down with more, and Jupyter drops it.
local MOST_TEXT_BYTES = 1000000
local CUT_NOTICE = "\nfurca: the rest of this cell's text is left out, past the limit of 1 MB\n"

local STREAMS = { "stdout", "stderr" }

---@param channel furca.Channel
---@return furca.Outbox
function outbox.new(channel)
  return setmetatable({ channel = channel, room = MOST_TEXT_BYTES, is_cut = false }, Outbox)
end

---@param message table
---@return string
function outbox.line_of(message)
  return json.encode(message) .. "\n"
end

---@param message table
function Outbox:send(message)
  self.channel.send(outbox.line_of(message))
end

--- Sends what has been printed so far. Jupyter obeys a terminal's control codes, so they are escaped.
function Outbox:flush()
  for descriptor, stream in ipairs(STREAMS) do
    local printed, is_cut = assert(self.channel.take(descriptor, self.room))
    self.room = self.room - #printed
    if is_cut then
      printed = printed:gsub("[\xC0-\xFF][\x80-\xBF]*$", "") -- perhaps half a character
    end
    if printed ~= "" then
      self:send { reply = "text", stream = stream, text = core.escaped(printed) }
    end
    if is_cut and not self.is_cut then
      self.is_cut = true
      self:send { reply = "text", stream = "stderr", text = CUT_NOTICE }
    end
  end
end

---@param display furca.Display
function Outbox:display(display)
  self:flush()
  self:send { reply = "display", data = display }
end

return outbox
