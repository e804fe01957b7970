-- Registering the Jupyter kernel. Jupyter's own library does it, so this finds a Python that has
-- ipykernel, and runs src/python with it.
local core = require "furca.core"
local errors = require "furca.base.errors"
local json_reader = require "furca.base.json_reader"
local paths = require "furca.base.paths"

---@class furca.Registration
---@field python string
---@field kernel? string its folder; nil if there was none to remove
---@field module? string the folder of the Python package; nil if it was not written, or not there
---@field is_seen? boolean Jupyter looks where the kernel is
---@field is_importable? boolean Python looks where the package is

local registration = {}

local SOURCES = "src/python/"

local MISSING = [[
the kernel needs Jupyter's ipykernel, which %s. Install it with `apt install
python3-ipykernel jupyter-notebook` or `pip install ipykernel notebook`, or name a Python that has
it with --python]]

--- The Python of the program `jupyter` comes first, since that is the one that its notebooks use.
---@return string[]
local function usual_pythons()
  local search <close> = io.popen("command -v jupyter")
  local path = search:read("l")
  local script <close> = path and io.open(path)
  local named = script and (script:read(512) or ""):match("^#!%s*(/%S*/python[%d.]*)%s")
  return { named or "python3", "python3", "python", "/usr/bin/python3" }
end

---@param asked? string
---@return string
local function find_python(asked)
  local probe = " -c 'import ipykernel.kernelbase, jupyter_client' </dev/null >/dev/null 2>&1"
  for _, python in ipairs(asked and { asked } or usual_pythons()) do
    if os.execute(paths.for_shell(python) .. probe) then
      return python
    end
  end
  local lack = asked and asked .. " cannot import" or "no Python here has"
  return errors.fail("%s", (MISSING:gsub("\n", " ")):format(lack))
end

--- Writes the Python sources into a temporary folder. Closing the result removes that.
---@return { folder: string }
local function unpack_sources()
  local folder = paths.temporary_folder()
  local guard = setmetatable({ folder = folder }, {
    __close = function()
      os.execute("rm -rf " .. paths.for_shell(folder))
    end,
  })
  core.make_folders(folder .. "/furca")
  for _, name in ipairs(core.modules) do
    if name:sub(1, #SOURCES) == SOURCES then
      core.write(folder .. "/" .. name:sub(#SOURCES + 1), core.source(name))
    end
  end
  return guard
end

---@param action "install"|"uninstall"
---@param options { prefix?: string, python?: string }
---@return furca.Registration
function registration.change(action, options)
  local python = find_python(options.python)
  local sources <close> = unpack_sources()
  local words = { python, "-B", sources.folder, action, "--program=" .. paths.program }
  if options.prefix then
    words[#words + 1] = "--prefix=" .. options.prefix
  end
  local run <close> = io.popen(paths.for_shell(table.unpack(words)) .. " </dev/null")
  local last_line = run:read("a"):match("({[^\n]*})%s*$")
  local outcome = last_line and json_reader.read(last_line)
  if not outcome or outcome.error then
    errors.fail(
      "cannot %s the kernel: %s",
      action,
      outcome and outcome.error or python .. " failed"
    )
  end
  if outcome.notice then
    errors.notice("%s", outcome.notice)
  end
  outcome.notice = nil
  return outcome
end

return registration
