-- The kinds of things that users define by name.
local algebra = require "furca.definitions.algebra"
local brule = require "furca.definitions.brule"
local cost = require "furca.definitions.cost"
local exercise = require "furca.definitions.exercise"
local formalism = require "furca.definitions.formalism"

local definitions = { KINDS = { "algebra", "brule", "formalism", "cost", "exercise" } }

local REGISTRIES = {
  algebra = algebra.registry,
  brule = brule.registry,
  formalism = formalism.registry,
  cost = cost.registry,
  exercise = exercise.registry,
}

---@param kind string one of `definitions.KINDS`
---@return furca.Registry
function definitions.registry(kind)
  return REGISTRIES[kind]
end

return definitions
