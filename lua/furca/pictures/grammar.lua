-- The pictures of a grammar: a derivation, its hypergraph, or one of its rules.
local derivation = require "furca.pictures.derivation"
local errors = require "furca.base.errors"
local hypergraph = require "furca.pictures.hypergraph"
local text = require "furca.base.text"

--- The rule that --line or --rule picks, or else the first.
---@param grammar furca.Grammar
---@param options furca.Options
---@return furca.Picture
local function of_one_rule(grammar, options)
  local rule = require("furca.grammar.input").one_rule({ grammar = grammar }, options)
    or grammar.rules[1]
    or errors.fail("the grammar has no rule")
  return require("furca.draw.drawing").of(rule, options)
end

---@param grammar furca.Grammar
---@param options furca.Options
---@return furca.Picture
local function of_derivation(grammar, options)
  if options.rule or options.line then
    return of_one_rule(grammar, options)
  end
  local found = grammar:derivations(options.k or 1)[options.k or 1]
  if not found and (options.kind or options.k) then
    errors.fail("the grammar has %s", text.count(grammar:count(), "derivation"))
  end
  return found and derivation.of(found) or hypergraph.of(grammar:rtg())
end

return {
  ---@type furca.Offer[]
  offers = {
    {
      of = "grammar",
      kind = "derivation",
      usual = true,
      summary = "the best or the -k'th, beside its values",
      draw = of_derivation,
    },
    {
      of = "grammar",
      kind = "rtg",
      summary = "its hypergraph",
      draw = function(grammar)
        return hypergraph.of(grammar:rtg())
      end,
    },
    { of = "grammar", draw = of_one_rule },
    { of = "derivation", draw = derivation.of },
    {
      of = "rtg",
      draw = function(trees)
        return hypergraph.of(trees)
      end,
    },
  },
}
