-- What Alto needs of a grammar that is written for it, beyond the spelling of each rule.
local errors = require "furca.base.errors"
local grammar = require "furca.grammar.grammar"
local text = require "furca.base.text"

local alto = {}

--- An equivalent grammar in which Alto finds the same derivations; see src/format/alto_fit.h.
---@param source furca.Grammar
---@return furca.Grammar
function alto.fit(source)
  return grammar.wrap(source.handle:fit_for_alto(), source.format, source.skipped)
end

--- Has the binarizer cut trees as `alto.fit` would, for rules that are written as they are made.
---@param sides furca.Setup
---@param head furca.Head
function alto.keep_binary_nodes(sides, head)
  for i, side in ipairs(head.interpretations) do
    sides[i].keeps_binary_nodes = side.algebra == "tree"
  end
end

---@class furca.AltoFeature
---@field name string
---@field class string without its package
---@field arguments string[]

--- The feature functions that an .irtg file declares.
---@param head furca.Head
---@return furca.AltoFeature[]
local function features_of(head)
  local features = {}
  for declaration in ("\n" .. head.preamble):gsub("\nfeature%s", "\0"):gmatch("%z(%Z*)") do
    local name, class, rest = declaration:match("^%s*(.-)%s*:%s*([^%s(]*)(.*)$")
    local arguments = {}
    local list = rest:match("%((.*)%)") or ""
    while list:find("%S") do
      local _, argument, after = list:match("^%s*(['\"])(.-)%1[%s!]*,?(.*)")
      if not argument then
        argument, after = list:match("^%s*([^%s,!]*)[^,]*,?(.*)")
      end
      arguments[#arguments + 1] = argument
      list = after
    end
    features[#features + 1] = { name = name, class = class:match("[^.]*$"), arguments = arguments }
  end
  return features
end

--- For each left side and child, with a zero byte between them: how many rules have both.
---@param source furca.Grammar
---@return table<string, integer>
local function count_children(source)
  local counts = {}
  for _, rule in ipairs(source.rules) do
    local seen = {}
    for _, child in ipairs(rule.children) do
      local key = rule.lhs .. "\0" .. child
      if not seen[key] then
        seen[key], counts[key] = true, (counts[key] or 0) + 1
      end
    end
  end
  return counts
end

--- The names of the features whose value binarizing may have changed. A rule keeps its label, so
--- RuleNameFeature is safe. Of the other classes furca knows only ChildOfFeature.
---@param before furca.Source
---@param after? furca.Grammar
---@return string[]
local function changed_features(before, after)
  local names, old_counts, new_counts = {}, nil, nil
  if after and errors.kind_of(before) == "grammar" then
    old_counts, new_counts = count_children(before), count_children(after)
  end
  for _, feature in ipairs(features_of(before.head)) do
    local is_safe = feature.class == "RuleNameFeature"
    if feature.class == "ChildOfFeature" and old_counts then
      local key = table.concat(feature.arguments, "\0")
      is_safe = old_counts[key] == new_counts[key]
    end
    if not is_safe then
      names[#names + 1] = ("%s (%s)"):format(feature.name, feature.class)
    end
  end
  return names
end

--- Tells the user of the feature functions that may weigh the binarization in another way.
---@param before furca.Source
---@param after? furca.Grammar unless it was streamed
function alto.tell_changed_features(before, after)
  local names = before.head.preamble and changed_features(before, after) or {}
  if #names > 0 then
    errors.notice(
      "%s: Alto's weights may change, since children have moved into virtual rules; this concerns %s %s",
      before.head.file or "the grammar",
      #names == 1 and "the feature" or "the features",
      text.list(names, 3)
    )
  end
end

return alto
