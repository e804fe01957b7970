-- The weights of features, and what the names of cdec, Joshua and Moses mean for furca's features.
local core = require "furca.core"
local errors = require "furca.base.errors"
local text = require "furca.base.text"
local weight_files = require "furca.files.weight_files"

---@alias furca.Weights table<string, number>

local weights = {}

local LN_10 = math.log(10)

--- What cdec, Joshua and Moses call the features that furca gives, with the factor on their values.
--- Moses has natural logarithms, and counts -1 for a word and -100 for an unknown one.
local ALIASES = {
  Glue = { { "tm_glue_0", 1 } },
  lm = { { "LanguageModel", 1 }, { "lm_0", 1 }, { "LM0", LN_10 }, { "LM0_0", LN_10 } },
  p = { { "PhrasePenalty0", 1 } },
  unk = { { "PassThrough", 1 }, { "OOVPenalty", -100 }, { "UnknownWordPenalty0", -100 } },
  WordPenalty = { { "WordPenalty0", LN_10 } },
}

---@param given string|furca.Weights a file, or a table to be checked and copied
---@param output? string the command's, which must be none of the files that are read
---@return furca.Weights
function weights.of(given, output)
  if type(given) ~= "table" then
    return weight_files.read(given, output)
  end
  local found = {}
  for name, value in pairs(given) do
    if type(name) ~= "string" or type(value) ~= "number" or value - value ~= 0 then
      errors.fail("weights are a table from names to finite numbers, but %s has %s", name, value)
    end
    found[name] = value
  end
  return found
end

---@param given furca.Weights
---@return string
function weights.text(given)
  return table.concat(text.map(text.sorted_keys(given), function(name)
    return ("%s %s\n"):format(name, core.write_number(given[name]))
  end))
end

--- The name of the weight for a score of one of Moses's tables, if the weights have it.
---@param given furca.Weights
---@param table_number integer from 0
---@param place integer of the score, from 0
---@return string?
function weights.moses_name(given, table_number, place)
  local model = "TranslationModel" .. table_number
  if given[model .. "_" .. place] then
    return model .. "_" .. place
  elseif place == 0 and given[model] then
    return model
  end
  return nil
end

--- The name under which the weights have a feature, and the factor between the two. Joshua negates
--- bare values, and names them after their grammar. Moses weighs ln p, where furca has the cost -ln p.
---@param given furca.Weights
---@param feature string
---@return string?
---@return number?
function weights.find(given, feature)
  local place = feature:match("^PhraseModel_(%d+)$")
  for _, alias in ipairs { { feature, 1 }, table.unpack(ALIASES[feature] or {}) } do
    if given[alias[1]] then
      return alias[1], alias[2]
    end
  end
  local moses_name = place and weights.moses_name(given, 0, tonumber(place))
  if moses_name then
    return moses_name, -1
  end
  if not place then
    return nil
  end
  for _, name in ipairs(text.sorted_keys(given)) do
    if name:find("^tm_.+_" .. place .. "$") and not name:find("^tm_glue_") then
      return name, -1
    end
  end
  return nil
end

--- A function from a feature to its weight, which notes in `used` the names that it has looked up.
---@param given furca.Weights
---@param used table<string, boolean>
---@return fun(feature: string): number
function weights.lookup(given, used)
  return function(feature)
    local name, factor = weights.find(given, feature)
    used[name or false] = true
    return name and factor * given[name] or feature == "LogWeight" and 1 or 0
  end
end

--- A weight that belongs to no feature is often a slip.
---@param given furca.Weights
---@param used table<string, boolean>
function weights.tell_unused(given, used)
  local unused = {}
  for _, name in ipairs(text.sorted_keys(given)) do
    if not used[name] and given[name] ~= 0 then
      unused[#unused + 1] = name
    end
  end
  if unused[1] then
    errors.notice(
      "no rule has the %s %s",
      unused[2] and "features" or "feature",
      text.list(unused, 6)
    )
  end
end

return weights
