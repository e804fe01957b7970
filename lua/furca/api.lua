-- The public API: what `require "furca"` gives. doc/lua.md describes it.
local algebra = require "furca.definitions.algebra"
local brule = require "furca.definitions.brule"
local command = require "furca.cli.command"
local core = require "furca.core"
local cost = require "furca.definitions.cost"
local errors = require "furca.base.errors"
local exercise = require "furca.definitions.exercise"
local files = require "furca.files.files"
local formalism = require "furca.definitions.formalism"
local homomorphism = require "furca.terms.homomorphism"
local lines = require "furca.base.lines"
local modules = require "furca.base.modules"
local rtg = require "furca.terms.rtg"
local rule = require "furca.grammar.rule"
local scanner = require "furca.notation.scanner"
local stepper = require "furca.binarize.stepper"
local term = require "furca.terms.term"
local tuple = require "furca.terms.tuple"
local variable_tree = require "furca.terms.variable_tree"
require "furca.batch.saving" -- for its methods of grammars
require "furca.files.furca_format" -- for the core to call

---@param registry furca.Registry
---@return fun(): table[]
local function lister(registry)
  return function()
    return registry:list()
  end
end

local furca = {
  version = core.version,
  algebra = algebra.new,
  algebras = lister(algebra.registry),
  brule = brule.new,
  brules = lister(brule.registry),
  formalism = formalism.new,
  formalisms = lister(formalism.registry),
  cost = cost.new,
  exercise = exercise.new,
  tuple = tuple.new,
  components = tuple.components,
  past_limit = core.past_limit,
  term = term.new,
  word = term.word,
  variable = term.variable,
  concat = term.concat,
  variable_tree = variable_tree.new,
  rtg = rtg.new,
  homomorphism = homomorphism.new,
  rule = rule.new,
  grammar = files.grammar,
  read = files.read,
  files = lines.files,
  lines = lines.read,
  stepper = stepper.new,
  scanner = scanner.new,
  quote = scanner.quote,
  on_notice = errors.on_notice,
}

--- The functions that binarizing has no use for. Like the commands, each is loaded on first use.
---@type table<string, { folder: string, module: string, name: string }>
local ON_DEMAND = {
  parser = { folder = "parse", module = "parser", name = "new" },
  alignment = { folder = "parse", module = "alignment", name = "new" },
  language_model = { folder = "translate", module = "lm", name = "new" },
  decoder = { folder = "translate", module = "decoder", name = "new" },
  picture = { folder = "canvas", module = "picture", name = "new" },
  plot = { folder = "pictures", module = "plot", name = "of" },
}

--- Adds the function of this name to the API, if there is one.
---@param key any
---@return function?
local function load_function(key)
  local place = ON_DEMAND[key]
  if place then
    furca[key] = modules.load(place.folder, place.module)[place.name]
  elseif command.find(key) then
    furca[key] = command.as_function(key)
  end
  return rawget(furca, key)
end

local Api = {}

---@param key any
---@return function?
function Api.__index(_, key)
  return load_function(key)
end

---@return function next
---@return table furca with all its functions
function Api.__pairs()
  local names = table.move(command.names, 1, #command.names, 1, {})
  for name in pairs(ON_DEMAND) do
    names[#names + 1] = name
  end
  for _, name in ipairs(names) do
    if rawget(furca, name) == nil then
      load_function(name)
    end
  end
  return next, furca
end

return setmetatable(furca, Api)
