-- A grammar packed for the decoder, with the weights of its features.
local batch = require "furca.batch.batch"
local errors = require "furca.base.errors"
local text = require "furca.base.text"
local weights = require "furca.files.weights"

---@class furca.Model
---@field features string[]
---@field binarized_labels boolean it has labels such as A+B
---@field handle userdata
---@field private weighed? string the weights that its rules are sorted by
local Model = {}
Model.__index = Model

--- Travatar's, with a price for the fall-back and for bare features, which are costs.
local USUAL = {
  egfp = 0.05,
  egfl = 0.05,
  fgep = 0.05,
  fgel = 0.05,
  lfreq = 0.05,
  lm = 0.3,
  w = 0.3,
  p = -0.15,
  Glue = -0.5,
  LogWeight = 1,
}
local USUAL_BARE, OWN_FEATURES = -0.05, 5

--- The weights by the model's own names.
---@param given? furca.Weights
---@param tell? boolean of weights without a feature, or of features without a weight
---@return furca.Weights
function Model:resolve(given, tell)
  local found, used = {}, {}
  local lookup = given and weights.lookup(given, used)
  for _, name in ipairs(self.features) do
    found[name] = lookup and lookup(name)
      or USUAL[name]
      or name:find("^PhraseModel_") and USUAL_BARE
      or 0
  end
  local idle = {}
  if tell and not given then
    for n = OWN_FEATURES + 1, #self.features do
      if found[self.features[n]] == 0 then
        idle[#idle + 1] = self.features[n]
      end
    end
  end
  if given and tell then
    weights.tell_unused(given, used)
  elseif idle[1] then
    errors.notice(
      "without --weights, %s %s for nothing",
      text.list(idle, 6),
      idle[2] and "count" or "counts"
    )
  end
  return found
end

---@param resolved furca.Weights
function Model:weigh(resolved)
  local key = weights.text(resolved)
  if key ~= self.weighed then
    self.handle:weigh(text.map(self.features, function(name)
      return resolved[name]
    end))
    self.weighed = key
  end
end

local model = {}

--- Does the grammar match trees? It fails unless it translates at all.
---@param head furca.Head
---@return boolean
function model.has_trees(head)
  local sides = head.interpretations
  if
    #sides ~= 2
    or sides[2].algebra ~= "string"
    or sides[1].algebra ~= "string" and sides[1].algebra ~= "tree"
  then
    errors.fail(
      "the decoder takes rules from a tree or a string to a string; `parse` translates with any grammar"
    )
  end
  return sides[1].algebra == "tree"
end

---@param source furca.Source
---@param kind "forests"|"strings"|"binarized strings" what it is to translate, and how
---@param lm? furca.LanguageModel
---@param options furca.Options
---@return furca.Model
function model.new(source, kind, lm, options)
  local self = setmetatable({}, Model)
  self.handle = batch.pack(source, kind ~= "forests", kind == "binarized strings", options)
  self.features, self.binarized_labels = self.handle:finish(lm and lm.handle)
  return self
end

return model
