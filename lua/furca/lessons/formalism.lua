local furca = require "furca"

local DEFINITION = [[
furca.formalism {
  name = "bitext",
  interpretations = {
    { name = "english", algebra = "string" },
    { name = "german", algebra = "string", brule = "left-branching" },
  },
  read = furca.formalism("scfg").read,
  write = furca.formalism("scfg").write,
}]]

---@type furca.Lesson
return {
  title = "Writing a formalism",
  {
    say = [[
A formalism joins interpretations, each with its algebra and perhaps its b-rule, to a notation: the
functions `read` and `write`. This one borrows the notation of scfg:

]] .. DEFINITION:gsub("[^\n]+", "  %0"),
    ask = "Define this formalism.",
    hint = "Paste it, or type `skip` to have it defined for you.",
    solution = DEFINITION,
    done = function()
      return furca.formalism("bitext")
    end,
    praise = "It has a file format already: the line `formalism bitext`, and then rules.",
  },
  {
    say = [[
The verdict follows the b-rules. (3,2,1) binarizes as a rule of bitext, but not every permutation of
three does, since the German side must begin by joining its first two.]],
    ask = "Find one that fails. Type: explain (...) --formalism bitext",
    hint = "Make the first two variables of the German side no neighbours in English.",
    solution = "explain (1,3,2) --formalism bitext",
    done = function(it)
      return it.rule.formalism == "bitext" and it.rule.rank == 3 and it.conflict[1]
    end,
    praise = "With an algebra of your own it can go the other way: examples/commutative.lua binarizes (2,4,1,3).",
  },
}
