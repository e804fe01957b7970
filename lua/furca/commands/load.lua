local errors = require "furca.base.errors"
local files = require "furca.files.files"
local script = require "furca.cli.script"

---@type furca.Command
return {
  summary = "run a Lua file of definitions, or read a grammar",
  group = "b-rules",
  operands = { { name = "FILE", kind = "text" } },
  flags = { "start", "rename", "algebra", "reading" },
  about = [[
A file whose name ends in .lua is run, so that its algebras, b-rules and formalisms are defined. If
it fails, none of them takes effect. Any other file is read as a grammar, which becomes `it`.]],
  examples = { "load examples/template.lua", "load examples/fig2.furca" },

  run = function(options, path)
    if path:lower():find("%.lua$") then
      return script.load(path)
    end
    return files.load(path, options)
  end,

  present = function(_, loaded)
    return errors.kind_of(loaded) == "grammar" and ("`it` is now %s."):format(loaded:describe())
      or script.describe(loaded)
  end,

  summarize = function(options, loaded)
    if options.shell and errors.kind_of(loaded) ~= "grammar" then
      return ("In a shell, definitions last for one command: furca -l %s COMMAND ..."):format(
        loaded.path
      )
    end
    return nil
  end,
}
