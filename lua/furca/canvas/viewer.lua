-- Showing a picture: in the terminal if that can show images, or else in the user's viewer.
local core = require "furca.core"
local inline = require "furca.canvas.inline"
local paths = require "furca.base.paths"

local viewer = {}

local folder, count = nil, 0

---@param name string
---@return string?
local function setting(name)
  local value = os.getenv(name)
  return value ~= "" and value or nil
end

---@return string?
local function viewer_command()
  if setting("FURCA_VIEWER") then
    return setting("FURCA_VIEWER")
  elseif core.exists("/System/Library/CoreServices") then
    return "open"
  end
  local display = setting("DISPLAY") or setting("WAYLAND_DISPLAY")
  return display and os.execute("command -v xdg-open >/dev/null") and "xdg-open" or nil
end

--- A viewer that the user has named goes before a terminal that merely could show the picture.
---@return furca.ImageProtocol?
local function terminal_protocol()
  if setting("FURCA_VIEWER") and not setting("FURCA_IMAGES") then
    return nil
  end
  return inline.protocol()
end

--- Saves the picture in a temporary file, and shows it if it can.
---@param picture furca.Picture
---@return string path
---@return boolean opened
---@return boolean in_place it is in the terminal
function viewer.open(picture)
  local protocol = terminal_protocol()
  folder = folder and core.exists(folder) and folder or paths.temporary_folder()
  count = count + 1
  local path, command = ("%s/picture-%d.png"):format(folder, count), viewer_command()
  picture:save(path)
  if protocol then
    inline.show(picture, protocol)
    return path, true, true
  elseif command then
    os.execute(("%s %s </dev/null >/dev/null 2>&1 &"):format(command, paths.for_shell(path)))
  end
  return path, command ~= nil, false
end

---@param path string
---@param opened boolean
---@param in_place? boolean
---@return string
function viewer.describe(path, opened, in_place)
  if in_place then
    return "The picture is also in " .. path
  elseif opened then
    return "Opening " .. path
  end
  return "There is no display to open it on, so the picture is in " .. path
end

return viewer
