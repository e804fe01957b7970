-- The posterior of each labelled span of a parse: how many nodes with that label over those words a
-- derivation has, on average. That is a probability unless a derivation can have two such nodes.
local labels = require "furca.parse.labels"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

---@class furca.Posterior
---@field label string
---@field ranges furca.Range[]
---@field posterior number

---@class furca.Posteriors
---@field spans furca.Posterior[] from left to right, the longer first
---@field are_counts boolean a derivation may have a labelled span more than once

local posteriors = {}

local SHOWN_WORDS = 8

--- An item's ranges in strings, and a key that sorts them.
---@param parse furca.Parse
---@param item integer[] the ends of its ranges, from the core
---@return furca.Range[]
---@return string
local function ranges_of(parse, item)
  local ranges, key = {}, ""
  for n = 1, #item, 2 do
    local s, from = parse:locate(item[n])
    if not parse.segments[s].trees then
      ranges[#ranges + 1] = { segment = s, from = from, to = from + item[n + 1] - item[n] }
      key = key .. ("%08x%08x"):format(item[n], 0xFFFFFFFF - item[n + 1])
    end
  end
  return ranges, key
end

---@param span furca.Posterior
---@return boolean
local function is_empty(span)
  for _, range in ipairs(span.ranges) do
    if range.to > range.from then
      return false
    end
  end
  return true
end

--- Nil and the cause, if the weights or the input give none. A span with the posterior 0 is left out.
---@param parse furca.Parse
---@return furca.Posteriors?
---@return string?
function posteriors.of(parse)
  if not parse.parsed then
    return { spans = {}, are_counts = false }
  elseif parse.segments[1].terms or #parse.segments == 1 and parse.segments[1].trees then
    return nil, "this input is not parsed as a string of words"
  end
  local items, has_cycle = parse.weighed_chart:posteriors()
  if not items then
    return nil, has_cycle
  end
  -- A clause may copy a range, and two nodes may differ only in what they cover of a tree.
  local are_counts = has_cycle or parse.program.readings[1].reading == "clause"
  for _, segment in ipairs(parse.segments) do
    are_counts = are_counts or segment.trees ~= nil or segment.terms ~= nil
  end
  local label_of, by_key, state_of, keys = labels.of(parse.grammar).of_state, {}, {}, {}
  for _, item in ipairs(items) do
    if item.posterior > 0 then
      local label, ranges, key = label_of[item.state] or item.state, ranges_of(parse, item)
      key = key .. " " .. label
      if not by_key[key] then
        by_key[key] = { label = label, ranges = ranges, posterior = 0.0 }
        keys[#keys + 1] = key
      end
      by_key[key].posterior = by_key[key].posterior + item.posterior
      -- A unary rule may lead from one state of a label to another.
      state_of[key] = state_of[key] or item.state
      are_counts = are_counts or state_of[key] ~= item.state or is_empty(by_key[key])
    end
  end
  table.sort(keys)
  local spans = text.map(keys, function(key)
    return by_key[key]
  end)
  return { spans = spans, are_counts = are_counts }
end

--- The words of a range, without the middle of a long one.
---@param parse furca.Parse
---@param range furca.Range
---@return string
local function words_text(parse, range)
  local words = parse.segments[range.segment]
  if range.to == range.from then
    return screen.own("ε")
  elseif range.to - range.from <= SHOWN_WORDS then
    return table.concat(words, " ", range.from + 1, range.to)
  end
  local first = table.concat(words, " ", range.from + 1, range.from + SHOWN_WORDS // 2)
  local last = table.concat(words, " ", range.to - SHOWN_WORDS // 2 + 2, range.to)
  return ("%s %s %s"):format(first, screen.own("…"), last)
end

--- The posteriors as a table, to stand under the derivations.
---@param parse furca.Parse
---@return string
function posteriors.format(parse)
  local found, cause = posteriors.of(parse)
  if not found then
    return "  there are no posteriors, since " .. cause
  end
  local heading = { found.are_counts and "expected count" or "posterior", "label", "span", "words" }
  local rows = {
    text.map(heading, function(name)
      return screen.paint("faint", name)
    end),
  }
  for _, span in ipairs(found.spans) do
    local places, words = {}, {}
    for n, range in ipairs(span.ranges) do
      places[n], words[n] = range.from .. "-" .. range.to, words_text(parse, range)
    end
    rows[#rows + 1] = {
      ("%.6g"):format(span.posterior),
      span.label,
      table.concat(places, ","),
      table.concat(words, ", "),
    }
  end
  return text.columns(rows, { indent = "  " })
end

return posteriors
