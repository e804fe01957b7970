local furca = require "furca"

---@param wanted string
---@return fun(reply: string): boolean
local function is_tree(wanted)
  return function(reply)
    return furca.variable_tree(reply) == furca.variable_tree(wanted)
  end
end

---@type furca.Lesson
return {
  title = "Variable trees",
  {
    say = [[
con3(x1,x2,x3) means the same as con2(con2(x1,x2),x3), which joins only two things at a time. Leave
out the symbols and the words, and what remains is how it brackets its variables:

  ((x1 x2) x3)

That is its variable tree. Order inside a bracket does not matter: (x3 (x2 x1)) is the same tree.]],
    ask = "What is the variable tree of con2(con2(x3,a),con2(x1,x2))?",
    hint = "The word a drops out. Which two variables are joined first?",
    solution = "((x1 x2) x3)",
    accepts = is_tree("((x1 x2) x3)"),
  },
  {
    say = "The target of our rule is x3 a x1 x2. A string can join only neighbours, and a word is no obstacle.",
    ask = "Which other variable tree does the target allow?",
    hint = "x3 and x1 are neighbours too, with just a word between them.",
    solution = "((x1 x3) x2)",
    accepts = is_tree("((x1 x3) x2)"),
  },
  {
    say = [[
New binary rules must serve all interpretations at once, so they need a variable tree that all of them
allow. `try` tests one.]],
    ask = "Find a tree that works for A -> B C D, C D B. Type: try A -> B C D, C D B (...)",
    hint = "Which two nonterminals are neighbours on both sides? B is x1, C is x2 and D is x3.",
    solution = "try A -> B C D, C D B (x1 (x2 x3))",
    done = function(it)
      return it.works and it.rule == furca.rule "A -> B C D, C D B"
    end,
  },
}
