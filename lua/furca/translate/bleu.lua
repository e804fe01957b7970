-- BLEU, against one reference translation of a corpus or several.
local core = require "furca.core"
local errors = require "furca.base.errors"
local lines = require "furca.base.lines"
local paths = require "furca.base.paths"
local text = require "furca.base.text"

---@class furca.Bleu
---@field bleu number from 0 to 100
---@field precisions number[] likewise, for n-grams of 1 to 4 words
---@field brevity_penalty number
---@field length integer
---@field reference_length integer
---@field sentences integer
local Bleu = { __name = "furca.bleu" }

---@return string
function Bleu:__tostring()
  local precisions = text.map(self.precisions, function(precision)
    return ("%.1f"):format(precision)
  end)
  return ("BLEU %.2f: precisions %s, brevity penalty %.3f (%s for %s)."):format(
    self.bleu,
    table.concat(precisions, "/"),
    self.brevity_penalty,
    text.count(self.length, "word"),
    text.number(self.reference_length)
  )
end

---@param other any
---@return boolean
function Bleu:__eq(other)
  return getmetatable(self) == getmetatable(other)
    and self.bleu == other.bleu
    and tostring(self) == tostring(other)
end

local bleu = {}

---@param given string|string[]
---@param what string
---@param options table
---@return { name: string, count: integer, lines: string[], is_file: boolean }
local function part_of(given, what, options)
  local all, name = lines.of(given, what, options.encoding)
  all = text.map(all, core.plain_blanks) -- as sacreBLEU parts words at any blank of Unicode
  return {
    name = name,
    count = #all,
    lines = options.lowercase and text.map(all, core.lower) or all,
    is_file = type(given) == "string",
  }
end

--- The sentences of each reference.
---@param given string|(string|string[])[] files, or lists of sentences
---@param counterpart { name: string, count: integer } what they must be as many as
---@param options table
---@return string[][]
local function read_references(given, counterpart, options)
  local is_sentences = options.shell == nil
    and type(given[1]) == "string"
    and #given == counterpart.count
    and not paths.is_file(given[1])
  given = is_sentences and { given } or given
  local parts = text.map(type(given) == "table" and given or { given }, function(reference)
    return part_of(reference, "a reference", options)
  end)
  lines.expect_equal(counterpart, table.unpack(parts))
  lines.drop_blank_end(counterpart, table.unpack(parts))
  if not parts[1] or counterpart.count == 0 then
    errors.fail(
      parts[1] and "%s has no sentence" or "a reference is missing for %s",
      lines.name(counterpart.name)
    )
  end
  return text.map(parts, function(part)
    return part.lines
  end)
end

--- The core's references, for scoring many translations of one corpus.
---@param given string|(string|string[])[]
---@param counterpart { name: string, count: integer }
---@param options table
---@return userdata
function bleu.references(given, counterpart, options)
  return core.references(read_references(given, counterpart, options))
end

---@param output string|string[]
---@param references (string|string[])[]
---@param options table
---@return furca.Bleu
function bleu.of(output, references, options)
  local translations = part_of(output, "the output", options)
  local self = core.bleu(translations.lines, read_references(references, translations, options))
  self.precisions = text.map(self.matched, function(matched, n)
    return 100 * matched / math.max(self.total[n], 1)
  end)
  self.length, self.sentences = self.total[1], translations.count
  return setmetatable(self, Bleu)
end

return bleu
