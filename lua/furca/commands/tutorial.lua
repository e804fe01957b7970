---@type furca.Command
return {
  summary = "learn it all in six short lessons",
  operands = { { name = "LESSON", kind = "text", optional = true } },
  about = [[
Lessons with exercises that are checked: what an IRTG is, variable trees, Algorithm 1, why (2,4,1,3)
fails, and how to write a b-rule and a formalism. A lesson is given by its number. In Lua,
furca.tutorial returns the lessons.]],
  examples = { "tutorial", "tutorial 4" },
  keeps_it = true,

  run = function(_, lesson)
    return require("furca.tutorial").lessons(), lesson
  end,

  mode = function(_, _, lesson)
    return require("furca.tutorial").new(lesson)
  end,

  present = function() end,
}
