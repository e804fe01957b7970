-- Any Lua value as readable text.
local core = require "furca.core"
local text = require "furca.base.text"

local WIDTH, DEPTH = 78, 6

---@param value any
---@return boolean
local function prints_itself(value)
  local meta = getmetatable(value)
  return type(value) ~= "table" or type(meta) == "table" and rawget(meta, "__tostring") ~= nil
end

local show

---@param map table
---@param path table<table, boolean> the tables that it lies in
---@param depth integer
---@return string
local function show_table(map, path, depth)
  local items, position = {}, 1
  for _, key in ipairs(text.sorted_keys(map)) do
    local item = show(rawget(map, key), path, depth + 1)
    if key == position then
      position = position + 1
    elseif type(key) == "string" and key:find("^[%a_][%w_]*$") then
      item = key .. " = " .. item
    else
      item = ("[%s] = %s"):format(show(key, path, depth + 1), item)
    end
    items[#items + 1] = item
  end
  local line = table.concat(items, ", ")
  if #line <= 4 * WIDTH and not line:find("\n") and text.width(line) + 2 * depth + 4 <= WIDTH then
    return #items == 0 and "{}" or "{ " .. line .. " }"
  end
  return "{\n" .. text.indent(table.concat(items, ",\n"), "  ") .. ",\n}"
end

---@param value any
---@param path table<table, boolean>
---@param depth integer
---@return string
function show(value, path, depth)
  if type(value) == "string" then
    return depth == 0 and value or (("%q"):format(value):gsub("\\\n", "\\n"))
  elseif math.type(value) == "float" then
    return (core.write_number(value):gsub("^-?%d+$", "%0.0"))
  elseif type(value) == "function" then
    return "<function>"
  elseif prints_itself(value) then
    return tostring(value)
  elseif path[value] or depth >= DEPTH then
    return path[value] and "<cycle>" or "{...}"
  end
  path[value] = true
  local shown = show_table(value, path, depth)
  path[value] = nil
  return shown
end

return {
  ---@param value any
  ---@return string
  show = function(value)
    return show(value, {}, 0)
  end,
}
