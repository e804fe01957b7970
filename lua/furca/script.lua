-- Running the user's Lua files.
local errors = require "furca.errors"

local script = {}

--- Calls a chunk so that any error in it is a message with the user's file and line.
---@param chunk function
---@param ... any
---@return any ...
function script.call(chunk, ...)
  local results = table.pack(xpcall(chunk, errors.locate, ...))
  if not results[1] then
    error(results[2], 0)
  end
  return table.unpack(results, 2, results.n)
end

---@param path string
---@param ... string
---@return any ...
function script.run(path, ...)
  local chunk, cause = loadfile(path, "t")
  if not chunk then
    error(cause:gsub("^cannot open (.*)$", "cannot read %1"), 0)
  end
  return script.call(chunk, ...)
end

return script
