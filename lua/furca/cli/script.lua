-- Running the user's Lua files, and loading them again after a change.
local core = require "furca.core"
local definitions = require "furca.definitions.definitions"
local errors = require "furca.base.errors"
local lines = require "furca.base.lines"
local text = require "furca.base.text"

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

---@type table<string, boolean> the files that have been run
local files_run = {}

---@param path string
---@param ... string
---@return any ...
function script.run(path, ...)
  files_run[path] = true
  local source = lines.built_in(path) or lines.decoded_lua(path)
  local chunk, cause
  if source then
    chunk, cause = load(source, "@" .. path, "t")
  else
    chunk, cause = loadfile(path, "t")
  end
  if not chunk then
    error(cause:gsub("^cannot open (.*)$", "cannot read %1"), 0)
  end
  return script.call(chunk, ...)
end

local KINDS = definitions.KINDS

---@class furca.Loaded
---@field path string
---@field definitions { kind: string, item: table, replaced?: table }[]

---@type furca.Loaded[]
local loaded = {}

--- Notes what is defined now. Closing the result puts that back, unless `kept` is set.
---@return table
local function checkpoint()
  local saved = {}
  for _, kind in ipairs(KINDS) do
    saved[kind] = definitions.registry(kind):snapshot()
  end
  return setmetatable(saved, {
    __close = function()
      for _, kind in ipairs(saved.kept and {} or KINDS) do
        definitions.registry(kind):restore(saved[kind])
      end
    end,
  })
end

--- What has been defined since a checkpoint.
---@param path string
---@param saved table
---@return furca.Loaded
local function record(path, saved)
  local file = { path = path, definitions = {} }
  for _, kind in ipairs(KINDS) do
    for _, item in ipairs(definitions.registry(kind):list()) do
      local before = saved[kind].by_name[item.name]
      if before ~= item then
        table.insert(file.definitions, { kind = kind, item = item, replaced = before })
      end
    end
  end
  return file
end

--- As `run`, but it gives what the script has defined.
---@param path string
---@param ... string
---@return furca.Loaded
function script.run_and_record(path, ...)
  local saved = checkpoint()
  script.run(path, ...)
  return record(path, saved)
end

--- Takes back what the file's last version defined and this one does not.
---@param old furca.Loaded
---@param new furca.Loaded
local function retire(old, new)
  for _, was in ipairs(old.definitions) do
    local registry = definitions.registry(was.kind)
    if registry.by_name[was.item.name] == was.item then
      registry:replace(was.item.name, was.replaced)
    end
    for _, now in ipairs(new.definitions) do
      if now.replaced == was.item then
        now.replaced = was.replaced
      end
    end
  end
end

---@type table<string, table<string, boolean>> for each file, the modules from before its first run
local modules_before = {}

--- Lets `require` read anew each Lua module that has come since the file first ran.
---@param path string
local function forget_modules(path)
  local known = modules_before[path] ~= nil
  modules_before[path] = modules_before[path] or {}
  for name in pairs(package.loaded) do
    if not known then
      modules_before[path][name] = true
    elseif
      not modules_before[path][name]
      and not name:find("^furca%f[%W]")
      and package.searchpath(name, package.path)
    then
      package.loaded[name] = nil
    end
  end
end

--- Runs a file of definitions. If it fails, none of them takes effect. A b-rule that it defines
--- anew starts with an empty cache.
---@param path string
---@return furca.Loaded
function script.load(path)
  local place = #loaded + 1
  for n, file in ipairs(loaded) do
    place = (file.path == path or core.overwrites(file.path, path)) and n or place
  end
  local old = loaded[place] or { definitions = {} }
  forget_modules(old.path or path)
  local saved <close> = checkpoint()
  script.run(path)
  loaded[place], saved.kept = record(path, saved), true
  retire(old, loaded[place])
  return loaded[place]
end

--- The files that have been loaded, in that order.
---@return string[]
function script.paths()
  return text.map(loaded, function(file)
    return file.path
  end)
end

--- The Lua files that have been run, and the files of the modules that have been required.
---@return string[]
function script.sources()
  local paths = text.sorted_keys(files_run)
  if not paths[1] then
    return paths
  end
  for name in pairs(package.loaded) do
    if type(name) == "string" and not name:find("^furca%f[%W]") then
      paths[#paths + 1] = package.searchpath(name, package.path)
    end
  end
  return paths
end

---@param file furca.Loaded
---@return string
function script.describe(file)
  local names = text.map(file.definitions, function(definition)
    return ("the %s %s"):format(definition.kind:gsub("brule", "b-rule"), definition.item.name)
  end)
  return ("Loaded %s%s."):format(file.path, names[1] and ", with " .. text.list(names) or "")
end

return script
