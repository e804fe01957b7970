local furca = require "furca"

---@type furca.Lesson
return {
  title = "Writing a b-rule",
  {
    say = [[
Algorithm 1 knows nothing of strings. A b-rule tells it which binary terms mean the same as a symbol.
It is a Lua function that gets a symbol with its arity, and lists terms, or returns nil to keep it:

  furca.brule { name = "three", algebra = "string", expand = function(symbol, k)
    if k == 3 then return { "con2(con2(x1,x2),x3)" } end
  end }]],
    ask = "Define this b-rule: type it, or paste it.",
    hint = "Lua may run over several lines. The prompt shows ... until it is complete.",
    solution = [[
furca.brule { name = "three", algebra = "string", expand = function(symbol, k)
  if k == 3 then return { "con2(con2(x1,x2),x3)" } end
end }]],
    done = function()
      return furca.brule("three")
    end,
  },
  {
    say = [[
A b-rule must be sound: its terms must equal the original. It should be complete: it should miss no
variable tree, or rules will fail that need not.]],
    ask = "Type: check three",
    hint = "Type the line as it stands.",
    solution = "check three",
    done = function(it)
      return it.brule == "three" and it.form
    end,
  },
  {
    say = "A second definition takes the place of the first. The up arrow brings that one back.",
    ask = "Define `three` again, so that it is sound and complete for k = 3.",
    hint = "Add the term that `check` found missing to the list.",
    solution = [[
furca.brule { name = "three", algebra = "string", expand = function(symbol, k)
  if k == 3 then return { "con2(con2(x1,x2),x3)", "con2(x1,con2(x2,x3))" } end
end }]],
    done = function()
      return furca.check("three", { bound = 3 }).ok,
        "It is not there yet; `check three --bound 3` says why."
    end,
    praise = "For every k at once, a b-rule returns an RTG in place of a list. `template` shows one.",
  },
}
