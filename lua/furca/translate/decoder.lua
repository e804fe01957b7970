-- Decoders: a grammar and a language model made ready for translating.
local core = require "furca.core"
local errors = require "furca.base.errors"
local files = require "furca.files.files"
local flags = require "furca.flags"
local glue = require "furca.parse.glue"
local inputs = require "furca.parse.inputs"
local lm = require "furca.translate.lm"
local model = require "furca.translate.model"
local operand = require "furca.operand"
local parser = require "furca.parse.parser"
local progress = require "furca.base.progress"
local sentence = require "furca.base.sentence"
local sources = require "furca.translate.sources"
local text = require "furca.base.text"
local weights = require "furca.files.weights"

---@class furca.Translation
---@field text string
---@field score number
---@field features table<string, number>

--- Its list items are the best distinct translations of one input.
---@class furca.Translations
---@field edges integer that were proposed
---@field trouble? string why the words were only passed through
local Translations = { __name = "furca.translations" }
Translations.__index = Translations

--- As decoders write k-best lists.
---@param number integer of the input, from 0
---@return string
function Translations:format(number)
  return table.concat(
    text.map(self, function(translation)
      local features = {}
      for _, name in ipairs(text.sorted_keys(translation.features)) do
        local value = translation.features[name]
        if value ~= 0 then
          features[#features + 1] = ("%s=%.7g"):format(name, value)
        end
      end
      return ("%d ||| %s ||| %s ||| %.7g"):format(
        number,
        translation.text,
        table.concat(features, " "),
        translation.score
      )
    end),
    "\n"
  )
end

---@return string
function Translations:__tostring()
  return self[2] and self:format(0) or self[1].text
end

---@param other any
---@return boolean
function Translations:__eq(other)
  return getmetatable(self) == getmetatable(other) and self:format(0) == other:format(0)
end

---@class furca.Decoder
---@field lm? furca.LanguageModel
---@field has_trees boolean
---@field options table
---@field private given furca.Input
---@field private unread? furca.Source
---@field private models table<string, furca.Model>
local Decoder = { __name = "furca.decoder" }
Decoder.__index = Decoder

local decoder = {}

local POP_LIMIT, RULE_LIMIT, BATCH_SECONDS, BATCH_MOST = 100, 20, 0.2, 512
local FACTORINGS = { "synchronous", "monolingual", "none" }

--- For a command, whose options are checked already.
---@param given furca.Input
---@param options table
---@return furca.Decoder
function decoder.of(given, options)
  local self = setmetatable({ given = given, options = options, models = {} }, Decoder)
  options.weights = options.weights and weights.of(options.weights, options.output)
  self.lm = options.lm and lm.new(options.lm)
  self.unread = operand.source(given, options)
  self.has_trees = model.has_trees(self.unread.head)
  return self
end

---@param grammar furca.Grammar|string
---@param options? table
---@return furca.Decoder
function decoder.new(grammar, options)
  options = flags.check(
    options or {},
    flags.resolve { "decoding", "searching", "k", "formalism", "reading" },
    "a decoder"
  )
  return decoder.of(operand.of(grammar, options), options)
end

--- A string is decoded with rules that were binarized before, as in the 2006 paper.
---@param of_trees boolean
---@param options table
---@return furca.Model
function Decoder:model(of_trees, options)
  local kind = of_trees and "forests"
    or (options.binarize or "synchronous") == "synchronous" and "binarized strings"
    or "strings"
  if not self.models[kind] then
    local unread = self.unread
    self.unread = errors.kind_of(unread) == "grammar" and unread or nil
    local source <close> = unread or operand.source(self.given, self.options)
    local whole = (options.glue or options.with)
      and glue.apply(
        errors.kind_of(source) == "stream" and files.gather(source, options) or source,
        options,
        options.weights
      )
    self.models[kind] = model.new(whole or source, kind, self.lm, options)
    self.models[kind]:resolve(options.weights, true)
  end
  return self.models[kind]
end

--- The forest method that the options ask for, or that the rules suggest.
---@param packed furca.Model
---@param options table
---@return furca.Binarizing
function decoder.binarizing(packed, options)
  local guessed = not options.forest and packed.binarized_labels
  return {
    method = options.forest or guessed and "cyk-2" or "none",
    usual = not options.forest,
    lenient = true,
    notice = guessed
        and "the rules have labels like A+B, so trees are binarized by cyk-2; --forest names another method"
      or nil,
  }
end

---@param options table
---@return table
local function search_of(options)
  local factoring = options.binarize or FACTORINGS[1]
  if not (" " .. table.concat(FACTORINGS, " ") .. " "):find(" " .. factoring .. " ", 1, true) then
    errors.fail("%s", errors.unknown("way to binarize", factoring, FACTORINGS))
  end
  return {
    factoring = factoring,
    pop_limit = options.pop_limit or POP_LIMIT,
    rule_limit = options.rule_limit or RULE_LIMIT,
    k = options.k,
    megabytes = parser.chart_limit(options),
    span_limit = options.span_limit,
    threads = options.jobs,
  }
end

--- The translations of each input in turn. They are made in batches, which keep all cores busy.
---@param corpus furca.Sources
---@param options table
---@return fun(): furca.Translations?
function Decoder:each(corpus, options)
  local search, packed = search_of(options), self:model(corpus.of_trees, options)
  local resolved = packed:resolve(options.weights)
  local next_input = corpus.each(decoder.binarizing(packed, options))
  local ready, at, size = {}, 0, corpus.typed and 1 or 8
  local function knows(word)
    return packed.handle:knows(word)
  end
  local function translate_batch()
    local batch, places, began = {}, {}, core.now()
    for given, place in next_input do
      places[#batch + 1] = place
      batch[#batch + 1] = given.handle or sentence.parted(given, knows)
      if #batch == size then
        break
      end
    end
    packed:weigh(resolved)
    ready, at = packed.handle:translate(batch, search), 0
    for n, result in ipairs(ready) do
      if result.trouble then
        errors.notice("%s: its words are passed through, since %s", places[n], result.trouble)
      end
    end
    size = not corpus.typed
        and core.now() - began < BATCH_SECONDS
        and math.min(2 * size, BATCH_MOST)
      or size
  end
  local function next_result()
    if at == #ready then
      translate_batch()
    end
    at = at + 1
    return ready[at] and setmetatable(ready[at], Translations)
  end
  if corpus.typed then
    return next_result
  end
  return progress.over(next_result, "sentence", function()
    return corpus.total
  end, corpus.share)
end

--- One input gives its translations, and a list gives a list. The options stand in for the decoder's.
---@param given string|furca.Forest|(string|furca.Forest)[]
---@param options? table
---@return furca.Translations|furca.Translations[]
function Decoder:translate(given, options)
  local _ <close> = progress.task("translate")
  options = flags.check(options or {}, flags.resolve { "searching", "k" }, "translate")
  options.weights = options.weights and weights.of(options.weights)
  options = text.merge(self.options, options)
  local is_list, results =
    errors.kind_of(errors.expect(given, "string|forest|table", "the input")) == "table", {}
  for result in
    self:each(sources.of_list(is_list and given or { given }, self.has_trees, options), options)
  do
    results[#results + 1] = result
  end
  return is_list and results or results[1]
end

--- The inputs of a command: its operand, --input, or a shell's standard input.
---@param given any
---@param options table
---@return furca.Sources
function Decoder:sources(given, options)
  local path = inputs.path(given, self.given, options)
  return path and sources.of_file(path, self.has_trees, options)
    or sources.of_list(
      errors.kind_of(given) == "table" and given or { given },
      self.has_trees,
      options
    )
end

---@return string
function Decoder:__tostring()
  return ("a decoder for %s, with %s"):format(
    self.given.path or self.given.grammar and self.given.grammar:describe() or "one rule",
    self.lm or "no language model"
  )
end

--- A command's operand may be a decoder, whose options are then the usual ones.
---@param given any
---@param options table
---@return furca.Decoder
---@return table options
function decoder.for_command(given, options)
  if errors.kind_of(given) ~= "decoder" then
    return decoder.of(operand.of(given, options), options), options
  elseif options.lm or options.glue or options.with or options.start then
    errors.fail("a decoder keeps the rules and the language model that it was made with")
  end
  options.weights = options.weights and weights.of(options.weights, options.output)
  return given, text.merge(given.options, options)
end

return decoder
