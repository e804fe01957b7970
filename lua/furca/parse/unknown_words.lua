-- A model for unknown words: classes of words by their shape and their ending. `extract --unknown`
-- makes the classes words of a grammar, and `parse` puts them in place of words that the grammar lacks.
local core = require "furca.core"

local unknown_words = {}

--- The class of all words. A grammar has the model just if it has this word.
local ANY = "<UNK:any>"

local ENDING_LETTERS = 2
local SHORTEST_WITH_ENDING = 4 -- letters

-- An ending is a class only if so many rare words of one shape have it.
local WORDS_FOR_ENDING = 5

--- Does the word hold a letter? All that is not ASCII counts, but for the blocks of signs.
---@param word string
---@return boolean
local function has_letter(word)
  return word:find "[A-Za-z\xC3-\xE1\xE3-\xEF]" ~= nil
end

--- "upper" if all letters are capitals, unless the only one begins the word. Otherwise the first
--- letter decides between "capital" and "lower", whatever digits or signs come before it.
---@param word string with a letter
---@return string
local function case_of(word)
  local first_letter, all_are_capitals, has_later_capital = nil, true, false
  for place, character in word:gmatch "()(.[\x80-\xBF]*)" do
    if has_letter(character) then
      local is_capital = core.lower(character) ~= character
      first_letter = first_letter or character
      all_are_capitals = all_are_capitals and is_capital
      has_later_capital = has_later_capital or is_capital and place > 1
    end
  end
  if all_are_capitals and has_later_capital then
    return "upper"
  elseif core.lower(first_letter) ~= first_letter then
    return "capital"
  end
  return "lower"
end

--- "lower", "capital", "upper", "number" or "sign", and what else the word has, as in "lower+hyphen".
---@param word string
---@return string
local function shape_of(word)
  local has_digit = word:find "[0-9]" ~= nil
  if not has_letter(word) then
    return has_digit and "number" or "sign"
  end
  local shape = case_of(word)
  if has_digit then
    shape = shape .. "+digit"
  end
  if word:find("-", 1, true) then
    shape = shape .. "+hyphen"
  end
  return shape
end

--- The last letters, in lower case. A short word has none, nor has one that ends in a digit or a sign.
---@param word string
---@return string?
local function ending_of(word)
  if (utf8.len(word) or 0) < SHORTEST_WITH_ENDING then
    return nil
  end
  local ending = core.lower(word:sub(utf8.offset(word, -ENDING_LETTERS)))
  for character in ending:gmatch(utf8.charpattern) do
    if not has_letter(character) then
      return nil
    end
  end
  return ending
end

--- The word's three classes, from the most specific to `ANY`. Without an ending, the first two are equal.
---@param word string
---@return string[]
function unknown_words.classes(word)
  local shape, ending = shape_of(word), ending_of(word)
  local by_shape = ("<UNK:%s>"):format(shape)
  local by_ending = ending and ("<UNK:%s:%s>"):format(shape, ending)
  return { by_ending or by_shape, by_shape, ANY }
end

--- The classes that each of a treebank's rare words counts for.
---@param rare string[]
---@return table<string, string[]>
function unknown_words.classify(rare)
  local classes_of, sizes = {}, {}
  for _, word in ipairs(rare) do
    local classes = unknown_words.classes(word)
    classes_of[word] = classes
    sizes[classes[1]] = (sizes[classes[1]] or 0) + 1
  end
  for _, classes in pairs(classes_of) do
    if sizes[classes[1]] < WORDS_FOR_ENDING then
      classes[1] = classes[2]
    end
  end
  return classes_of
end

--- The most specific class of an unknown word that a grammar has. Nil if the grammar has no model.
---@param word string
---@param knows fun(word: string): boolean is this a word of the grammar?
---@return string?
function unknown_words.class_in(word, knows)
  if not knows(ANY) then
    return nil
  end
  for _, class in ipairs(unknown_words.classes(word)) do
    if knows(class) then
      return class
    end
  end
end

return unknown_words
