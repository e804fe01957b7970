-- What the parser reads in place of a word: its tag if that is fixed, or the class of an unknown word.
-- Trees, values and pictures show the input's own words.
local algebra = require "furca.definitions.algebra"
local sides = require "furca.parse.sides"
local term = require "furca.terms.term"
local text = require "furca.base.text"
local tuple = require "furca.terms.tuple"
local unknown_words = require "furca.parse.unknown_words"

local terminals = {}

local OTHER_SPELLING = { ["("] = "-LRB-", [")"] = "-RRB-", ["-LRB-"] = "(", ["-RRB-"] = ")" }

--- Treebanks in brackets have -LRB- where other files have the word (.
---@param word string that the grammar lacks
---@param knows fun(word: string): boolean
---@return string
local function stand_in(word, knows)
  if OTHER_SPELLING[word] and knows(OTHER_SPELLING[word]) then
    return OTHER_SPELLING[word]
  end
  return unknown_words.class_in(word, knows) or word
end

--- The segments with terminals for their words. If each word is its own terminal, the result is
--- `segments` itself.
---@param parser furca.Parser
---@param program table
---@param segments furca.Segment[]
---@param tags? string[] of the one segment's words
---@return furca.Segment[]
function terminals.of(parser, program, segments, tags)
  if not sides.is_monolingual(parser.grammar) then
    return segments
  end
  local function knows(word)
    return program.handle:knows(1, word)
  end
  local differs = false
  local task = text.map(segments, function(segment)
    local copy, padding = text.merge(segment), segment.is_padded and 1 or 0
    for n = 1 + padding, #segment - padding do
      if tags then
        copy[n] = parser.tagging:terminal(tags[n - padding], knows)
      elseif not knows(copy[n]) then
        copy[n] = stand_in(copy[n], knows)
      end
      differs = differs or copy[n] ~= segment[n]
    end
    return copy
  end)
  return differs and task or segments
end

--- Each word that the grammar lacks and that was read as another, once, in the input's order.
---@param segments furca.Segment[]
---@param task furca.Segment[] from `terminals.of`, without tags
---@return { word: string, terminal: string }[]
function terminals.stand_ins(segments, task)
  local list, seen = {}, {}
  for s, segment in ipairs(segments) do
    for n, word in ipairs(segment) do
      if task[s][n] ~= word and not seen[word] then
        list[#list + 1] = { word = word, terminal = task[s][n] }
        seen[word] = true
      end
    end
  end
  return list
end

--- The input as a value of its interpretation, which has strings or tuples.
---@param side furca.Interpretation
---@param segments furca.Segment[]
---@return any
function terminals.value_of(side, segments)
  local meaning = algebra.named(side.algebra)
  if meaning.builtin then
    return meaning:evaluate(term.concat(text.map(segments[1], function(word)
      return term.word(word)
    end)))
  end
  return meaning:evaluate(tuple.new(text.map(segments, function(segment)
    return table.move(segment, 1, #segment, 1, {})
  end)))
end

return terminals
