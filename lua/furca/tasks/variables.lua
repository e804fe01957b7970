-- Reading the variables that a learner names, as a set or as a variable tree. A variable is written
-- as x2, as 2, or as its child's name, which is one letter. Words around them are passed over.
local furca = require "furca"
local text = require "furca.base.text"

local variables = {}

local ROUND = { ["["] = "(", ["{"] = "(", ["<"] = "(", ["]"] = ")", ["}"] = ")", [">"] = ")" }

local STARTS_OF_A_REASON = { "because", "since", "as" }
local HEDGES = { ["or"] = true, ["not"] = true, ["no"] = true, ["except"] = true, ["but"] = true }

--- The answer up to where it starts to give its reason.
---@param answer string
---@return string
local function without_reason(answer)
  for _, word in ipairs(STARTS_OF_A_REASON) do
    local at = answer:lower():find("%f[%w]" .. word .. "%f[%W]")
    if at and answer:sub(1, at - 1):find("[%u%d)].*[%u%d)]") then
      answer = answer:sub(1, at - 1)
    end
  end
  return answer
end

--- The variables that one word stands for, such as B, BCD, x1x2 or 234. Nil for any other word.
---@param word string
---@param children string[]
---@param takes_small_letters boolean in a run, where they might be a word such as "bed"
---@return integer[]?
local function variables_in(word, children, takes_small_letters)
  local found, numbered = {}, {}
  for variable, name in ipairs(children) do
    numbered[name:upper()] = variable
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

--- The words and the brackets of an answer. "x1: B", as a picture has it, is one variable.
---@param answer string
---@return string[]
local function tokens_of(answer)
  local spaced = without_reason(answer)
    :gsub("%?(%d)", "x%1")
    :gsub("%f[%w][xX] (%d)", "x%1")
    :gsub("%f[%w][xX]%d+%s*:%s*(%a)%f[%W]", "%1")
    :gsub("[][{}<>]", ROUND)
    :gsub("[()]", " %0 ")
  local tokens = {}
  for token in spaced:gmatch("[%w()']+") do
    tokens[#tokens + 1] = token:match("^'*(.-)'*$")
  end
  return tokens
end

--- Why these cannot be variables of the rule, if so.
---@param named integer[]
---@param rank integer
---@return string?
local function find_stranger(named, rank)
  for _, variable in ipairs(named) do
    if variable < 1 or variable > rank then
      return ("The rule has no x%d."):format(variable)
    end
  end
  return nil
end

--- The variables that an answer names, in rising order. Beside names, a bare number is no variable,
--- since it is usually the pattern.
---@param answer string
---@param children string[]
---@return integer[]? named
---@return string? cause why the answer cannot be read
function variables.read_set(answer, children)
  local by_name, by_number = {}, {}
  local tokens = tokens_of((answer:gsub("[Pp]attern[%sis:=(]*%d[%s,]*%d[%s,]*%d[%s,]*%d", " ")))
  for n, token in ipairs(tokens) do
    local is_article = n == 1 and token == "A" or token == "I"
    local named = variables_in(token, children, #tokens == 1)
    if HEDGES[token:lower()] or token:find("n't$") then
      return nil, ('The word "%s" leaves open which children are meant.'):format(token)
    elseif not named and token:find("^%u+$") and not is_article then
      return nil, ("%s is not a child of the rule."):format(token)
    end
    for _, variable in ipairs(named or {}) do
      local set = token:find("^%d") and by_number or by_name
      set[variable] = true
    end
  end
  local named = text.sorted_keys(next(by_name) and by_name or by_number)
  if not named[1] then
    return nil, "This names no child of the rule."
  end
  local cause = find_stranger(named, #children)
  return not cause and named or nil, cause
end

--- Lists in lists, as the brackets nest them, and the variables from left to right.
---@param answer string
---@param children string[]
---@return table? nested
---@return integer[]|string leaves or else why the answer cannot be read
local function read_brackets(answer, children)
  local tokens, stack, leaves = tokens_of(answer), { {} }, {}
  for n, token in ipairs(tokens) do
    local named = variables_in(token, children, #stack > 1)
    if token == "(" and #stack > 4 * #children then
      return nil, "Its brackets are nested deeper than any variable tree's."
    elseif token == "(" then
      stack[#stack + 1] = {}
    elseif token == ")" and #stack == 1 then
      return nil, "Its brackets do not match."
    elseif token == ")" then
      local closed = table.remove(stack)
      if closed[1] then
        table.insert(stack[#stack], closed)
      end
    elseif named then
      table.move(named, 1, #named, #leaves + 1, leaves)
      table.move(named, 1, #named, #stack[#stack] + 1, stack[#stack])
    elseif HEDGES[token:lower()] then
      return nil, ('The word "%s" leaves open which tree is meant.'):format(token)
    elseif #stack > 1 and tokens[n + 1] ~= "(" and tokens[n - 1] ~= "(" then -- else a fork's label
      return nil, ("%s is not a child of the rule."):format(token)
    end
  end
  if #stack > 1 then
    return nil, "Its brackets do not match."
  elseif not leaves[1] then
    return nil, "This has no variable tree."
  end
  return stack[1], leaves
end

--- A binary variable tree of all children. Its outer brackets may be missing.
---@param answer string
---@param children string[]
---@return furca.VariableTree|false|nil tree false if it is no such tree, and nil if it cannot be read
---@return string? cause
function variables.read_tree(answer, children)
  local nested, leaves = read_brackets(answer, children)
  if not nested then
    return nil, leaves
  end
  local stranger, counts = find_stranger(leaves, #children), {}
  if stranger then
    return false, stranger
  elseif #leaves >= 2 * #children then
    return nil, "This seems to have more than one tree."
  end
  for _, variable in ipairs(leaves) do
    counts[variable] = (counts[variable] or 0) + 1
  end
  for variable, name in ipairs(children) do
    if counts[variable] ~= 1 then
      local fault = counts[variable] and "is in it more than once" or "is missing"
      return false, ("A variable tree has each child once, but %s %s."):format(name, fault)
    end
  end
  local tree = furca.variable_tree(nested)
  if not tree:is_binary() then
    return false, "Each pair of brackets must hold exactly two parts."
  end
  return tree
end

return variables
