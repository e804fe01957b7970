-- Reading JSON (RFC 8259). It only builds values, so it is safe on text from anywhere.
local errors = require "furca.base.errors"

local json_reader = {}

local MOST_DEPTH = 100

-- stylua: ignore
local ESCAPED = {
  ['"'] = '"', ["\\"] = "\\", ["/"] = "/", b = "\b", f = "\f", n = "\n", r = "\r", t = "\t",
}

---@class furca.JsonReader
---@field source string
---@field at integer the next byte
local Reader = {}
Reader.__index = Reader

---@param what string
function Reader:expected(what)
  errors.fail("this is not JSON: expected %s at byte %d", what, self.at)
end

--- Takes the text that the pattern matches here.
---@param pattern string
---@return string?
function Reader:take(pattern)
  local taken = self.source:match("^" .. pattern, self.at)
  self.at = self.at + #(taken or "")
  return taken
end

--- The same after any blanks.
---@param pattern string
---@return string?
function Reader:take_token(pattern)
  self:take("[ \t\r\n]*")
  return self:take(pattern)
end

--- After \u. A character beyond 16 bits is written as two escapes; half of one is replaced.
---@return string
function Reader:unicode_escape()
  local code = tonumber(self:take("%x%x%x%x") or self:expected("four hexadecimal digits"), 16)
  local low = code >= 0xD800 and code < 0xDC00 and self:take("\\u[dD][c-fC-F]%x%x")
  if low then
    code = 0x10000 + (code - 0xD800 << 10) + tonumber(low:sub(3), 16) - 0xDC00
  elseif code >= 0xD800 and code < 0xE000 then
    code = 0xFFFD
  end
  return utf8.char(code)
end

--- After the opening quote.
---@return string
function Reader:rest_of_string()
  local pieces = {}
  while true do
    pieces[#pieces + 1] = self:take('[^"\\\0-\31]*')
    if self:take('"') then
      return table.concat(pieces)
    elseif self:take("\\u") then
      pieces[#pieces + 1] = self:unicode_escape()
    elseif self:take("\\") then
      pieces[#pieces + 1] = ESCAPED[self:take('["\\/bfnrt]')] or self:expected("an escape")
    else
      self:expected("a closing quote")
    end
  end
end

--- After the opening bracket. A null leaves a hole.
---@param depth integer
---@return any[]
function Reader:rest_of_list(depth)
  local list, count = {}, 0
  while not self:take_token("%]") do
    if count > 0 and not self:take(",") then
      self:expected("a comma or ]")
    end
    count = count + 1
    list[count] = self:value(depth)
  end
  return list
end

--- After the opening brace.
---@param depth integer
---@return table<string, any>
function Reader:rest_of_object(depth)
  local object, is_first = {}, true
  while not self:take_token("}") do
    if not is_first and not self:take(",") then
      self:expected("a comma or }")
    elseif not self:take_token('"') then
      self:expected("a key in quotes")
    end
    local key = self:rest_of_string()
    if not self:take_token(":") then
      self:expected("a colon")
    end
    object[key], is_first = self:value(depth), false
  end
  return object
end

---@param depth integer
---@return any
function Reader:value(depth)
  if depth > MOST_DEPTH then
    errors.fail("this JSON is nested deeper than the limit of %d", MOST_DEPTH)
  elseif self:take_token('"') then
    return self:rest_of_string()
  elseif self:take("%[") then
    return self:rest_of_list(depth + 1)
  elseif self:take("{") then
    return self:rest_of_object(depth + 1)
  elseif self:take("true") then
    return true
  elseif self:take("false") then
    return false
  elseif self:take("null") then
    return nil
  end
  local whole = self:take("%-?0") or self:take("%-?%d+") or self:expected("a value")
  return tonumber(whole .. (self:take("%.%d+") or "") .. (self:take("[eE][-+]?%d+") or ""))
end

--- The value of a text. Null is nil.
---@param source string
---@return any
function json_reader.read(source)
  local reader = setmetatable({ source = source, at = 1 }, Reader)
  local value = reader:value(0)
  reader:take_token("")
  if reader.at <= #source then
    reader:expected("the end")
  end
  return value
end

return json_reader
