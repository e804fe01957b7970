-- The variables in a student's answer, and the words between them. A variable is written as x2, as 2,
-- or as its child's name, which is one letter.
local variables = {}

local ROUND = { ["["] = "(", ["{"] = "(", ["<"] = "(", ["]"] = ")", ["}"] = ")", [">"] = ")" }

local STARTS_OF_A_REASON = { "because", "since", "as" }

--- The set of a text's words.
---@param words string
---@return table<string, boolean>
function variables.set_of(words)
  local set = {}
  for word in words:gmatch("%a+") do
    set[word] = true
  end
  return set
end

local HEDGES = variables.set_of(
  "or not no except but wrong incorrect instead correction actually rather sorry swap oops fails"
)

--- The answer without the numbers of a list, and without the sentence that gives its reason.
---@param answer string
---@return string
function variables.without_trimmings(answer)
  answer = answer:gsub("as well as", "and")
  if answer:find("[%ux]") then
    answer = ("\n" .. answer):gsub("\n *[%da]%d?[.)] ", "\n"):sub(2)
  end
  for _, word in ipairs(STARTS_OF_A_REASON) do
    local from, to = answer:lower():find("%f[%w]" .. word .. "%f[%W][^.\n]*")
    if from and answer:sub(1, from - 1):find("[%u%d)].*[%u%d)]") then
      local closing = answer:sub(1, from - 1):find("%(%s*$") and ")" or ""
      answer = answer:sub(1, from - 1) .. closing .. answer:sub(to + 1)
    end
  end
  return answer
end

--- The variables that one word stands for, such as B, BCD, x1x2 or 234. Nil for any other word.
---@param word string
---@param children string[]
---@param takes_small_letters boolean in a row, where they might be a word such as "bed"
---@return integer[]?
function variables.in_word(word, children, takes_small_letters)
  local found, numbered = {}, {}
  for variable, name in ipairs(children) do
    numbered[name] = variable
  end
  if word:gsub("[xX]%d%d?", "") == "" or word:find("^%d%d?$") and #children > 9 then
    for digits in word:gmatch("%d+") do
      found[#found + 1] = tonumber(digits)
    end
  elseif #word == 1 or takes_small_letters or not word:find("%l") then
    for sign in word:upper():gmatch(".") do
      local variable = numbered[sign] or #children < 10 and word:find("^%d+$") and tonumber(sign)
      if not variable then
        return nil
      end
      found[#found + 1] = variable
    end
  end
  return found[1] and found
end

--- The words, the round brackets and the line ends of an answer. "x1: B", as a picture has it, is one
--- variable.
---@param answer string
---@return string[]
function variables.tokens(answer)
  local spaced = variables
    .without_trimmings(answer)
    :gsub("\\left%f[%A]", "")
    :gsub("\\right%f[%A]", "")
    :gsub("%->", " to ")
    :gsub("%?(%d)", "x%1")
    :gsub("%f[%w][xX] (%d)", "x%1")
    :gsub("%f[%w][xX]%d+ ?: ?(%a)%f[%W]", "%1")
    :gsub("[][{}<>]", ROUND)
    :gsub("[()\n]", " %0 ")
  local tokens = {}
  for token in spaced:gmatch("[%w()'\n]+") do
    tokens[#tokens + 1] = token:match("^'*(.-)'*$")
  end
  return tokens
end

---@param tokens string[]
---@return string? cause
function variables.find_hedge(tokens)
  for _, token in ipairs(tokens) do
    if HEDGES[token:lower()] or token:find("n't$") then
      return ('The word "%s" leaves open what is meant.'):format(token)
    end
  end
  return nil
end

--- Why these cannot be variables of the rule, if so.
---@param named integer[]
---@param rank integer
---@return string?
function variables.find_stranger(named, rank)
  for _, variable in ipairs(named) do
    if variable < 1 or variable > rank then
      return ("The rule has no x%d."):format(variable)
    end
  end
  return nil
end

return variables
