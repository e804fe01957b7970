local text = require "furca.base.text"
local tutorial = require "furca.repl.tutorial"

---@type furca.Command
return {
  summary = "learn it all in eight short lessons",
  operands = {
    {
      name = "LESSON",
      kind = "text",
      optional = true,
      choices = function()
        return text.map(tutorial.lessons(), function(lesson)
          return lesson.name
        end)
      end,
    },
  },
  about = [[
Lessons with exercises that are checked: what an IRTG is, variable trees, Algorithm 1, why (2,4,1,3)
fails, and how to write a b-rule and a formalism. Lesson 8 starts from Chomsky normal form and
CKY, and can be taken first. If an answer is wrong, furca says why, and `help WORD` explains any word. A
lesson is given by its number. In Lua, furca.tutorial returns the lessons.]],
  examples = { "tutorial", "tutorial 4" },
  keeps_it = true,

  run = function(_, lesson)
    return tutorial.lessons(), lesson
  end,

  mode = function(_, _, lesson)
    return tutorial.new(lesson)
  end,

  present = function() end,
}
