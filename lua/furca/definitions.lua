-- The four kinds of things that users define by name.
local MODULES = {
  algebra = "furca.grammar.algebra",
  brule = "furca.binarize.brule",
  formalism = "furca.grammar.formalism",
  cost = "furca.binarize.cost",
}

return {
  KINDS = { "algebra", "brule", "formalism", "cost" },

  ---@param kind string
  ---@return furca.Registry
  registry = function(kind)
    return require(MODULES[kind]).registry
  end,
}
