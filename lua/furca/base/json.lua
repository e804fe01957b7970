-- Writing JSON, with keys in a fixed order.
local core = require "furca.core"
local text = require "furca.base.text"

local json = {}

local Object, Encoded, Lazy, Later = {}, {}, {}, {}

-- `json.write` holds this much before it passes anything on.
local CHUNK_BYTES = 1 << 20

--- Marks a text that is JSON already.
---@param encoded string
---@return table
function json.raw(encoded)
  return setmetatable({ encoded }, Encoded)
end

--- For a key that is there without a value, which a Lua table cannot say with nil.
json.null = json.raw("null")

--- Marks a table as an object even if it is empty or has numbers as keys.
---@param map table
---@return table
function json.object(map)
  local copy = {}
  for key, value in pairs(map) do
    copy[key] = value
  end
  return setmetatable(copy, Object)
end

--- A list whose items are made while it is written.
---@param next_item fun(): any
---@return table
function json.lazy_list(next_item)
  return setmetatable({ next_item = next_item }, Lazy)
end

--- A value that is asked for when it is written, and so after a lazy list with an earlier key.
---@param get fun(): any
---@return table
function json.later(get)
  return setmetatable({ get = get }, Later)
end

--- A count as an exact JSON number, or as "inf".
---@param count furca.Count
---@return any
function json.count(count)
  return type(count) == "string" and json.raw(count) or count
end

--- Is the value a table that is written as the list or the object of its contents?
---@param value any
---@return boolean
function json.is_container(value)
  local meta = getmetatable(value)
  return type(value) == "table" and (meta == nil or meta == Object)
end

local ESCAPES = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\t"] = "\\t" }

---@param byte string
---@return string
local function escape(byte)
  return ESCAPES[byte] or ("\\u%04x"):format(byte:byte())
end

--- A file name need not be UTF-8, but JSON must. A stray byte becomes the character of its number.
---@param value string
---@return string
local function escape_stray_bytes(value)
  local parts, from = {}, 1
  while true do
    local valid, stray = utf8.len(value, from)
    if valid then
      return table.concat(parts) .. value:sub(from)
    end
    parts[#parts + 1] = value:sub(from, stray - 1) .. escape(value:sub(stray, stray))
    from = stray + 1
  end
end

---@param value string
---@return string
local function encode_string(value)
  local escaped = value:gsub('[\0-\31"\\]', escape)
  if not utf8.len(escaped) then
    escaped = escape_stray_bytes(escaped)
  end
  return '"' .. escaped .. '"'
end

---@param key any
---@return string
local function encode_key(key)
  return encode_string(tostring(key)) .. ": "
end

---@param list table a lazy list
---@return string
local function encode_lazy_list(list)
  local items = {}
  for item in list.next_item do
    items[#items + 1] = json.encode(item)
  end
  return "[" .. table.concat(items, ", ") .. "]"
end

--- Objects with a text of their own, such as terms and rules, become that text.
---@param value any
---@return string
function json.encode(value)
  local meta = getmetatable(value)
  if value == nil or type(value) == "boolean" or math.type(value) == "integer" then
    return value == nil and "null" or tostring(value)
  elseif type(value) == "number" then
    local digits = core.write_number(value)
    return digits:find("%d") and digits or encode_string(digits)
  elseif meta == Encoded then
    return value[1]
  elseif meta == Later then
    return json.encode(value.get())
  elseif meta == Lazy then
    return encode_lazy_list(value)
  elseif not json.is_container(value) then
    return encode_string(tostring(value))
  elseif meta ~= Object and (value[1] ~= nil or next(value) == nil) then
    return "[" .. table.concat(text.map(value, json.encode), ", ") .. "]"
  end
  local members = text.map(text.sorted_keys(value), function(key)
    return encode_key(key) .. json.encode(value[key])
  end)
  return "{" .. table.concat(members, ", ") .. "}"
end

--- A tree of any depth as nested objects. For each node, `describe` gives the object's members as
--- JSON text, and the nodes under its key "children" if it has that key.
---@generic Node
---@param root Node
---@param describe fun(node: Node): string, Node[]?
---@return table
function json.tree(root, describe)
  local pieces, stack = {}, { root } -- of nodes, and of the signs between them
  while stack[1] do
    local top = table.remove(stack)
    if type(top) == "string" then
      pieces[#pieces + 1] = top
    else
      local members, children = describe(top)
      if children then
        pieces[#pieces + 1] = "{" .. members .. (members == "" and "" or ", ") .. '"children": ['
        stack[#stack + 1] = "]}"
        for j = #children, 1, -1 do
          stack[#stack + 1] = children[j]
          if j > 1 then
            stack[#stack + 1] = ", "
          end
        end
      else
        pieces[#pieces + 1] = "{" .. members .. "}"
      end
    end
  end
  return json.raw(table.concat(pieces))
end

--- Encodes an object, and passes the text to `write` in chunks. Each chunk but the last ends after
--- an item of a lazy list that is a member of the object itself.
---@param object table
---@param write fun(chunk: string, is_last: boolean)
function json.write(object, write)
  local pieces, bytes = { "{" }, 0
  local function add_items(list)
    local separator = ""
    for item in list.next_item do
      local piece = separator .. json.encode(item)
      pieces[#pieces + 1] = piece
      bytes = bytes + #piece
      separator = ", "
      if bytes >= CHUNK_BYTES then
        write(table.concat(pieces), false)
        pieces, bytes = {}, 0
      end
    end
  end
  for n, key in ipairs(text.sorted_keys(object)) do
    pieces[#pieces + 1] = (n > 1 and ", " or "") .. encode_key(key)
    if getmetatable(object[key]) == Lazy then
      pieces[#pieces + 1] = "["
      add_items(object[key])
      pieces[#pieces + 1] = "]"
    else
      pieces[#pieces + 1] = json.encode(object[key])
    end
  end
  write(table.concat(pieces) .. "}", true)
end

return json
