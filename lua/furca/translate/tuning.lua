-- Minimum error rate training: decoding and climbing in turn, on the translations of all rounds.
local bleu = require "furca.translate.bleu"
local core = require "furca.core"
local decoder = require "furca.translate.decoder"
local random = require "furca.base.random"
local text = require "furca.base.text"

local tuning = {}

local ROUNDS, K, RESTARTS, RANDOM_DIRECTIONS, MOST_FEATURES = 12, 100, 8, 8, 40

--- Of very many features, only those that have a weight are tuned. A feature that says the same as
--- another, or nothing, is left out.
---@param start furca.Weights
---@param has_lm boolean
---@return string[]
local function features_to_tune(start, has_lm)
  local all, names = text.sorted_keys(start), {}
  for _, name in ipairs(all) do
    local idle = name == "lm" and not has_lm
      or start[name] == 0 and (#all > MOST_FEATURES or name == "WordPenalty" and start.w)
    if not idle then
      names[#names + 1] = name
    end
  end
  return names
end

--- The flat lists of points and directions. A feature that never tells two candidates apart stays.
---@param point number[]
---@param varies table<integer, boolean>
---@param generator fun(): number
---@return number[], number[]
local function plan_climbs(point, varies, generator)
  local points, directions, size = table.move(point, 1, #point, 1, {}), {}, 0
  for axis, weight in ipairs(point) do
    size = size + math.abs(weight) / #point
    if varies[axis] then
      for f = 1, #point do
        directions[#directions + 1] = f == axis and 1 or 0
      end
    end
  end
  for n = 0, RANDOM_DIRECTIONS * #point - 1 do
    directions[#directions + 1] = varies[n % #point + 1] and 2 * generator() - 1 or 0
  end
  for n = 0, (RESTARTS - 1) * #point - 1 do
    local f = n % #point + 1
    points[#points + 1] = point[f]
      + (varies[f] and (size > 0 and size or 1) * (2 * generator() - 1) or 0)
  end
  return points, directions
end

--- The inputs as a list, so that each round need not read them again.
---@param self furca.Decoder
---@param inputs furca.Sources
---@param options table
---@return furca.Sources
local function keep_inputs(self, inputs, options)
  local kept = {}
  for given, place in inputs.each(decoder.binarizing(self:model(inputs.of_trees, options), options)) do
    kept[#kept + 1] = { given, place }
  end
  local function each()
    local n = 0
    return function()
      n = n + 1
      return table.unpack(kept[n] or {})
    end
  end
  return { of_trees = inputs.of_trees, total = #kept, each = each }
end

--- The weights of the round whose translations were best, and each round's `bleu` and `candidates`.
---@param self furca.Decoder
---@param inputs furca.Sources
---@param options table
---@param report fun(round: table)
---@return furca.Weights
---@return { bleu: number, rounds: table[] }
function tuning.run(self, inputs, options, report)
  inputs = keep_inputs(self, inputs, options)
  local references = bleu.references(
    options.reference,
    { name = options.input or "the input", count = inputs.total, noun = "sentence" },
    options
  )
  local current = self:model(inputs.of_trees, options):resolve(options.weights)
  local names, varies, generator =
    features_to_tune(current, self.lm ~= nil), {}, random.new(options.seed or 1)
  local function vector_of(values)
    return text.map(names, function(name)
      return values[name] or 0
    end)
  end
  local best, summary, candidates = nil, { bleu = -1, rounds = {} }, 0
  options.k = options.k or K
  for number = 1, (options.rounds or ROUNDS) + 1 do
    local firsts, before = {}, candidates
    options.weights = current
    for translations in self:each(inputs, options) do
      firsts[#firsts + 1] = core.plain_blanks(translations[1].text)
      local first = vector_of(translations[1].features)
      for _, translation in ipairs(translations) do
        local vector = vector_of(translation.features)
        candidates = candidates
          + (references:add(#firsts, core.plain_blanks(translation.text), vector) and 1 or 0)
        for f, value in ipairs(vector) do
          varies[f] = varies[f] or value ~= first[f]
        end
      end
    end
    local round =
      { round = number - 1, bleu = references:bleu(firsts).bleu, candidates = candidates }
    summary.rounds[number] = round
    report(round)
    if round.bleu > summary.bleu then
      best, summary.bleu = current, round.bleu
    end
    if candidates == before or number > (options.rounds or ROUNDS) or not names[1] then
      break
    end
    local points, directions = plan_climbs(vector_of(current), varies, generator)
    current = {}
    for f, weight in ipairs((references:climb(points, directions, options.jobs))) do
      current[names[f]] = tonumber(("%.6g"):format(weight))
    end
  end
  for name, weight in pairs(best) do
    if weight == 0 then
      best[name] = nil
    end
  end
  return best, summary
end

return tuning
