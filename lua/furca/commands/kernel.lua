local errors = require "furca.base.errors"
local json = require "furca.base.json"
local registration = require "furca.notebook.registration"
local server = require "furca.notebook.server"

---@param done furca.Registration
---@return string
local function describe_installing(done)
  local lines = { ("The kernel furca is in %s."):format(done.kernel) }
  if done.is_seen then
    lines[2] = "Start Jupyter, and choose furca for a new notebook."
  else
    local data = done.kernel:match("^(.*)/kernels/furca$")
    lines[2] = ("Jupyter finds it if JUPYTER_PATH has %s."):format(data)
  end
  if done.is_importable then
    lines[3] = ("In a notebook of %s, `%%load_ext furca` gives `%%%%furca` cells."):format(
      done.python
    )
  elseif done.module then
    lines[3] = ("Python finds its module furca if PYTHONPATH has %s."):format(
      done.module:match("^(.*)/furca$")
    )
  end
  return table.concat(lines, "\n")
end

---@param done furca.Registration
---@return string
local function describe_removing(done)
  if done.kernel and done.module then
    return ("Removed %s and %s."):format(done.kernel, done.module)
  elseif done.kernel or done.module then
    return ("Removed %s."):format(done.kernel or done.module)
  end
  return "The kernel is not installed there."
end

---@type furca.Command
return {
  summary = "register furca as a kernel for Jupyter's notebooks",
  group = "teaching",
  operands = {},
  flags = {
    { name = "install", help = "register the kernel, for this user" },
    { name = "uninstall", help = "take it away again" },
    {
      name = "prefix",
      value = "DIR",
      help = "do so under this prefix, such as /usr/local for all users",
    },
    { name = "python", value = "PROGRAM", help = "use this Python, which must have ipykernel" },
    { name = "serve", help = "answer requests in JSON on standard input, as for the kernel" },
    "json",
  },
  about = [[
In a notebook, a cell is what you would type at the prompt. Pictures appear in the cell, `step` gives
its slides and `play` its page. The examples folder has four notebooks.

--install also gives Python the module furca. After `%load_ext furca`, a cell that starts with
%%furca runs in furca, and furca.call("explain", "2413") returns a command's JSON.

It needs Jupyter's ipykernel: apt install python3-ipykernel jupyter-notebook.]],
  keys = [[
python, kernel and module (their folders, or null); with --install, is_seen (Jupyter looks there)
and is_importable (Python does)]],
  examples = { "kernel --install --prefix jupyter" },
  keeps_it = true,

  run = function(options)
    local actions = 0
    for _, action in ipairs { "install", "uninstall", "serve" } do
      actions = actions + (options[action] and 1 or 0)
    end
    if actions ~= 1 then
      errors.fail("kernel takes one of --install, --uninstall and --serve")
    elseif not options.serve then
      return registration.change(options.install and "install" or "uninstall", options)
    elseif not options.shell or options.json or options.prefix or options.python then
      errors.fail("--serve is for a program to start, as `furca kernel --serve` with no other flag")
    end
    return nil
  end,

  mode = function(options)
    return options.serve and server.new() or nil
  end,

  present = function(options, done)
    if options.install then
      return describe_installing(done)
    end
    return done and describe_removing(done)
  end,

  json = function(done)
    local object = json.object(done)
    object.kernel, object.module = done.kernel or json.null, done.module or json.null
    return object
  end,
}
