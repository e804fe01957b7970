-- Reading a set of children that a student has typed. Prose may stand around it and mention children
-- too, so the text is read sentence by sentence.
local text = require "furca.base.text"
local variables = require "furca.tasks.variables"

local typed_sets = {}

-- The words that may stand in a sentence which names the children that are meant, and in one which
-- names the others.
local PLAIN_WORDS = variables.set_of(
  "a an the my i think is are and in of to with these those four child children variables answer "
    .. "solution so thus then remain conflict conflicts conflicting blame form forms make have has pattern cause"
)
local LEAVING_WORDS =
  variables.set_of("leave leaving left without drop remove omit ignore irrelevant")

--- What one sentence says.
---@class furca.Naming
---@field set table<integer, boolean> the variables that it names
---@field leaves_out? boolean them, as in "B can be left out"
---@field word? string one of its words, if it has any but "and"
---@field odd_word? string one that is not plain

--- Beside names, a bare number is no variable, since it is the pattern or numbers a list.
---@param tokens string[]
---@param children string[]
---@return furca.Naming? naming
---@return string? cause
local function naming_in(tokens, children)
  local naming, has_names = { set = {} }, false
  for _, token in ipairs(tokens) do
    has_names = has_names or token:find("^%a") and variables.in_word(token, children, false) ~= nil
  end
  for n, token in ipairs(tokens) do
    local named, word = variables.in_word(token, children, #tokens == 1), token:lower()
    if named and not (has_names and token:find("^%d")) then
      for _, variable in ipairs(named) do
        naming.set[variable] = true
      end
    elseif token:find("^%u+$") and token ~= "I" and not (n == 1 and token == "A") then
      return nil, ("%s is not a child of the rule."):format(token)
    elseif word:find("^%w") and word ~= "and" then
      naming.word, naming.leaves_out = token, naming.leaves_out or LEAVING_WORDS[word]
      naming.odd_word = naming.odd_word or word:find("^%a") and not PLAIN_WORDS[word] and token
    end
  end
  return naming
end

--- The sentences that name variables. A list with one on each line is one sentence.
---@param answer string
---@param children string[]
---@return furca.Naming[]? namings
---@return string? cause
local function namings_in(answer, children)
  local bare = variables
    .without_trimmings(answer)
    :gsub("[Pp]attern[%sis:=(]*%d[%s,]*%d[%s,]*%d[%s,]*%d", " ")
    :gsub("%w/%w", " or ")
    :gsub("cannot be binari[sz]ed", "conflict")
    :gsub("%a+ not binari[sz]%a+", "conflict")
    :gsub("%(([^()]*%l%l%l%l[^()]*)%)", ";%1;")
    :gsub(",%s*\n", ", ")
  if not bare:find("%w[^%w\n]+[%ux]%d*%f[%W]") or not bare:find("\n") then
    bare = bare:gsub("\n", " ")
  end
  local namings = {}
  for sentence in bare:gsub("(%a)%.%s", "%1;"):gmatch("[^;\n]+") do
    local tokens = variables.tokens(sentence)
    local naming, cause = naming_in(tokens, children)
    cause = variables.find_hedge(tokens) or cause
    if cause then
      return nil, cause
    elseif next(naming.set) then
      namings[#namings + 1] = naming
    end
  end
  return namings
end

--- The variables that an answer names, in rising order. One sentence names them. Other sentences may
--- mention some of them again, or say that the rest is left out. Only a bare list may have another size.
---@param answer string
---@param children string[]
---@param size integer that the set should have
---@return integer[]? named
---@return string? cause why the answer cannot be read
function typed_sets.read(answer, children, size)
  local namings, cause = namings_in(answer, children)
  if not namings or not namings[1] then
    return nil, cause or "This names no child of the rule."
  end
  local chosen = namings[1]
  for _, naming in ipairs(namings) do
    if #text.sorted_keys(naming.set) == size and #text.sorted_keys(chosen.set) ~= size then
      chosen = naming
    end
  end
  local named = text.sorted_keys(chosen.set)
  for _, naming in ipairs(namings) do
    for variable in pairs(naming ~= chosen and naming.set or {}) do
      if #named ~= size or chosen.set[variable] == naming.leaves_out then
        return nil, "This names children in several places, so it is open which are meant."
      end
    end
  end
  local word = chosen.odd_word or #named ~= size and chosen.word
  if word then
    return nil, ('"%s" leaves open which children are meant.'):format(word)
  elseif #named < size and (answer:find("%w ?%- ?%w") or answer:find("%.%.")) then
    return nil, "This seems to be a range, and not a list of children."
  end
  cause = variables.find_stranger(named, #children)
  return not cause and named or nil, cause
end

return typed_sets
