-- Whether a rule binarizes depends on what its terms mean. (2,4,1,3) has no binarization between
-- strings, but it has one if the target is a bag of words, where order does not count.
-- Run it with: furca examples/commutative.lua
local furca = require "furca"

-- A value is a sorted list of words, and con_k is the union of k bags.
furca.algebra {
  name = "bag",
  associative = true,
  eval = function(symbol, args)
    local bag = #args == 0 and symbol ~= "con0" and { symbol } or {}
    for _, words in ipairs(args) do
      table.move(words, 1, #words, #bag + 1, bag)
    end
    table.sort(bag)
    return bag
  end,
  sample = function(random)
    return { "w" .. random(1000) }
  end,
  show = function(bag)
    return "{" .. table.concat(bag, " ") .. "}"
  end,
}

-- Any two parts may be joined. A state is a set of the k children, as the bits of a number.
furca.brule {
  name = "any-split",
  algebra = "bag",
  expand = function(_, k)
    if k < 3 then
      return nil
    end
    local g = furca.rtg { start = (1 << k) - 1 }
    for j = 1, k do
      g:add(1 << (j - 1), "x" .. j)
    end
    for set = 1, (1 << k) - 1 do
      local part = (set - 1) & set
      while part > set - part do
        g:add(set, "con2", { set - part, part })
        part = (part - 1) & set
      end
    end
    return g
  end,
}

-- The notation of scfg serves as it is.
local scfg = furca.formalism "scfg"
furca.formalism {
  name = "string-to-bag",
  interpretations = {
    { name = "source", algebra = "string" },
    { name = "target", algebra = "bag" },
  },
  read = scfg.read,
  write = scfg.write,
  show = scfg.show,
}

for _, name in ipairs { "scfg", "string-to-bag" } do
  local rule = furca.rule("(2,4,1,3)", name)
  local result = furca.binarize(rule)
  print(("As a rule of %s:\n%s\n%s\n"):format(name, result, furca.verify(rule, result)))
end
