-- What a Hiero grammar needs besides its own rules: glue, and names for the features of other files.
local core = require "furca.core"
local errors = require "furca.base.errors"
local feature_weights = require "furca.files.weights"
local grammar = require "furca.grammar.grammar"
local lines = require "furca.base.lines"
local parts = require "furca.files.parts"
local term = require "furca.terms.term"
local text = require "furca.base.text"

local glue = {}

--- Moses has weights of their own for each table. So a later table's scores become features with the
--- names of those weights, and with Moses's values: ln p, but at least -100.
---@param rule table
---@param table_number integer
---@param given furca.Weights
local function name_moses_scores(rule, table_number, given)
  local features = {}
  for n, score in ipairs(lines.words(rule.fields.scores or "")) do
    local name = feature_weights.moses_name(given, table_number, n - 1)
    if not name then
      return
    end
    local value = math.max(math.log(math.max(core.read_number(score) or 0, 0)), -100)
    features[n] = name .. "=" .. core.write_number(value)
  end
  if features[1] then
    features[#features + 1] = rule.fields.features
    rule.fields.scores, rule.fields.features = nil, table.concat(features, " ")
  end
end

--- The rules that `--with` has added, with their features named as in the weights. Joshua calls a
--- bare value of its glue grammar tm_glue_0, and negates it.
---@param given furca.Grammar
---@param weights furca.Weights
---@return furca.Rule[]
local function added_rules(given, weights)
  local rules, sizes = {}, parts.sizes(given)
  for part = 2, #sizes do
    for _ = 1, sizes[part] do
      local rule = given.rules[sizes[1] + #rules + 1]
      local value = weights.tm_glue_0 and core.read_number(rule.fields.features or "")
      if value then
        rule.fields.features = "tm_glue_0=" .. core.write_number(0 - value)
      end
      name_moses_scores(rule, part - 1, weights)
      rules[#rules + 1] = rule
    end
  end
  return rules
end

--- As in cdec: GLUE derives one or more pieces in a row, and each after the first has Glue=1.
---@param rules table[]
---@param head furca.Head
---@param states table<string, boolean>
local function add_glue(rules, head, states)
  local pieces, goal =
    head.start_origin ~= "declared" and states.X and { "X" } or head.starts, "GLUE"
  while states[goal] do
    goal = goal .. "_"
  end
  local function terms(string_term)
    return text.map(head.interpretations, function(side)
      return side.algebra == "string" and string_term
        or errors.fail("glue rules join strings, and this grammar has the algebra %s", side.algebra)
    end)
  end
  for _, piece in ipairs(pieces) do
    if states[piece] then
      rules[#rules + 1] = { lhs = goal, children = { piece }, terms = terms(term.variable(1)) }
      rules[#rules + 1] = {
        lhs = goal,
        children = { goal, piece },
        terms = terms("con2(x1,x2)"),
        fields = { features = "Glue=1" },
      }
    end
  end
  head.starts, head.start_origin = { goal }, "declared"
end

--- The grammar with the rules that the option `glue` asks for, after its own.
---@param given furca.Grammar
---@param options table
---@param weights? furca.Weights
---@return furca.Grammar
function glue.apply(given, options, weights)
  local kept = weights and parts.sizes(given)[1] or #given
  if kept == #given and not options.glue then
    return given
  end
  local head, rules = given.handle:head(), weights and added_rules(given, weights) or {}
  if options.glue then
    local states = {}
    for _, state in ipairs(given.handle:states()) do
      states[state] = true
    end
    add_glue(rules, head, states)
  end
  return grammar.wrap(core.grammar(head, core.first_rules(given.handle, kept), rules), given.format)
end

return glue
