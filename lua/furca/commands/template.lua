local core = require "furca.core"
local errors = require "furca.base.errors"

---@type furca.Command
return {
  summary = "write a commented b-rule to start from",
  group = "b-rules",
  operands = { { name = "FILE.lua", kind = "text", optional = true } },
  about = [[
Prints the template, or writes it to a new file. Edit that, `load` it, `check` it, and after each
change `reload`.]],
  examples = { "template mine.lua", "check mine.lua" },
  keeps_it = true,

  run = function(_, path)
    local source = core.source("examples/template.lua")
    if path and core.exists(path) then
      errors.fail("%s exists already", path)
    elseif path then
      core.write(path, source)
    end
    return source, path
  end,

  present = function(options, source, path)
    if not path then
      return source:sub(1, -2)
    elseif not path:lower():find("%.lua$") then
      return ("Wrote %s. Rename it to %s.lua, as `load` and `check` want."):format(path, path)
    end
    return ("Wrote %s. Next: %s %s"):format(path, options.shell and "furca check" or "load", path)
  end,

  verbatim = function(_, _, path)
    return not path
  end,
}
