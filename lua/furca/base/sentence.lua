-- The words of a sentence. A space or a tab always parts words. A wide blank, such as a no-break
-- space, does so unless there is a reason to take it for a part of a word.
local core = require "furca.core"
local errors = require "furca.base.errors"
local lines = require "furca.base.lines"

---@alias furca.Knows fun(word: string): boolean? does the grammar or the model have the word?

local sentence = {}

---@param words string[]
---@param token string
---@param knows furca.Knows
local function add_token(words, token, knows)
  local spaced = core.plain_blanks(token)
  if spaced == token or knows(token) then
    words[#words + 1] = token
    return
  end
  for _, word in ipairs(lines.words(spaced)) do
    words[#words + 1] = word
  end
end

--- Parts each unknown token at its wide blanks.
---@param tokens string[]
---@param knows furca.Knows
---@return string[]
function sentence.parted(tokens, knows)
  local words = {}
  for _, token in ipairs(tokens) do
    add_token(words, token, knows)
  end
  return words
end

--- The word in the quotes that open at `start`, and the position after them. A quote within the word
--- is doubled.
---@param line string
---@param start integer
---@return string? word nil unless the quotes close at the end of a token
---@return integer? after
local function quoted_at(line, start)
  local quote = line:match("^['\"]", start)
  local close = quote and line:find(quote, start + 1, true)
  while close and line:sub(close + 1, close + 1) == quote do
    close = line:find(quote, close + 2, true)
  end
  if not close or line:find("^[^ \t-\r]", close + 1) then
    return nil
  end
  return line:sub(start + 1, close - 1):gsub(quote .. quote, quote), close + 1
end

---@param tokens string[]
---@param knows furca.Knows
---@return boolean
local function knows_all(tokens, knows)
  for _, token in ipairs(tokens) do
    if not knows(token) then
      return false
    end
  end
  return true
end

--- The words of an input to a parser, where a word may be in quotes as `generate` prints it. Quotes are
--- also words or parts of words, as in `'s` and `''`. So they only quote a word that is known, and only
--- if the text would have an unknown word otherwise.
---@param line string
---@param knows furca.Knows
---@return string[]
function sentence.words(line, knows)
  if knows(line) and not knows_all(lines.words(line), knows) then
    return { line } -- the shell or the prompt has taken the quotes off a sentence of one word
  end
  local words = {}
  local start, token, after = line:match("()([^ \t-\r]+)()")
  while start do
    local word, after_quotes = quoted_at(line, start)
    if
      word
      and knows(word)
      and not knows_all(lines.words(line:sub(start, after_quotes - 1)), knows)
    then
      words[#words + 1] = word
      after = after_quotes
    else
      add_token(words, token, knows)
    end
    start, token, after = line:match("()([^ \t-\r]+)()", after)
  end
  return words
end

--- A function that gives the words of one side of aligned sentences. Some aligners take a wide blank
--- for a blank and some do not, and a wrong count shifts all later links. So a wide blank parts words
--- only if the links need more words; otherwise there is a notice, once.
---@param side "source"|"target"
---@param file? string of the sentences, for the notice
---@return fun(line: string, links: string, number?: integer): string[]
function sentence.aligned(side, file)
  local position_pattern = side == "source" and "(%d+)%-%d" or "%d%-(%d+)"
  local told = false
  return function(line, links, number)
    local tokens, spaced = lines.words(line), core.plain_blanks(line)
    if spaced == line then
      return tokens
    end
    local words = lines.words(spaced)
    if #words == #tokens then
      return words
    end
    for position in links:gmatch(position_pattern) do
      if tonumber(position) >= #tokens then
        return words
      end
    end
    if not told then
      told = true
      errors.notice(
        "%sa wide blank, such as a no-break space, is taken for a part of its word, since the links "
          .. "fit that; if it parts words, replace it by a space",
        file and ("%s:%d: "):format(lines.name(file), number) or ""
      )
    end
    return tokens
  end
end

return sentence
