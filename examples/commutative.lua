-- Whether a rule binarizes depends on what its terms mean. (2,4,1,3) has no binarization between
-- strings, but it has one if the target is a bag of words, where order does not count.
-- Run it with: furca examples/commutative.lua
local furca = require "furca"

-- This defines the algebra bag, and its b-rule.
furca.load "examples/bag.lua"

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
