-- What a file's name tells.
local core = require "furca.core"

local paths = {}

--- The name by which this program was started. The Lua module has only the usual one.
paths.program = "furca"

--- The format of a picture, by its file's extension.
paths.PICTURE_FORMATS =
  { svg = "svg", png = "png", pdf = "pdf", dot = "dot", gv = "dot", tex = "tikz", tikz = "tikz" }

--- Is there such a file? furca's own examples count, wherever it runs.
---@param path string
---@return boolean
function paths.is_file(path)
  return path == "-" or not path:find("\0") and (core.exists(path) or core.source(path) ~= nil)
end

--- Is a word of a sentence more likely a file's name? It is if it has a dot or a slash, and the file exists.
---@param word string
---@return boolean
function paths.is_likely_file(word)
  return word:find("%w[./]%w") ~= nil and paths.is_file(word)
end

--- The file that a name with escapes stands for, as completion writes it; otherwise the name itself.
---@param name string
---@return string
function paths.unescaped(name)
  local path = name:gsub("\\u(%x%x%x%x)", function(digits)
    return utf8.char(tonumber(digits, 16))
  end)
  if
    path ~= name
    and core.escaped(path) == name
    and paths.is_file(path)
    and not paths.is_file(name)
  then
    return path
  end
  return name
end

--- The format that a file's name asks for, if it is a picture's.
---@param path string
---@return string?
function paths.picture_format(path)
  return paths.PICTURE_FORMATS[path:lower():match("%.(%a+)$")]
end

--- Words as a shell must be given them.
---@param ... string
---@return string
function paths.for_shell(...)
  local quoted = {}
  for n, word in ipairs { ... } do
    quoted[n] = "'" .. word:gsub("'", "'\\''") .. "'"
  end
  return table.concat(quoted, " ")
end

--- A new folder that only the user can enter.
---@return string
function paths.temporary_folder()
  local place = os.getenv("TMPDIR") or ""
  return core.make_folder((place == "" and "/tmp" or place) .. "/furca-")
end

return paths
