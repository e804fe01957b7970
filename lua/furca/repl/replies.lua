-- Reading the learner's reply to an exercise, however it is spelt.
-- Each reader gives what the reply means, or else nil and what kind of reply is wanted.
local errors = require "furca.base.errors"
local furca = require "furca"
local text = require "furca.base.text"

local replies = {}

-- stylua: ignore
local PLAIN = {
  ["₀"] = "0", ["₁"] = "1", ["₂"] = "2", ["₃"] = "3", ["₄"] = "4",
  ["₅"] = "5", ["₆"] = "6", ["₇"] = "7", ["₈"] = "8", ["₉"] = "9",
  ["⁰"] = "0", ["¹"] = "1", ["²"] = "2", ["³"] = "3", ["⁴"] = "4",
  ["⁵"] = "5", ["⁶"] = "6", ["⁷"] = "7", ["⁸"] = "8", ["⁹"] = "9",
  ["["] = "(", ["{"] = "(", ["<"] = "(", ["⟨"] = "(", ["（"] = "(",
  ["]"] = ")", ["}"] = ")", [">"] = ")", ["⟩"] = ")", ["）"] = ")",
  ["“"] = " ", ["”"] = " ", ["‘"] = " ", ["’"] = "'", ["`"] = " ", ['"'] = " ", ["，"] = ",",
}

-- stylua: ignore
local NUMBERS = {
  none = 0, zero = 0, one = 1, single = 1, two = 2, three = 3, four = 4, five = 5, six = 6,
  seven = 7, eight = 8, nine = 9, ten = 10, eleven = 11, twelve = 12,
  fourth = 4, fifth = 5, sixth = 6, eighth = 8, tenth = 10,
}

--- In lower case, with plain digits and round brackets, and without a start such as "it is".
---@param reply string
---@return string
local function plain(reply)
  local said = reply:gsub(utf8.charpattern, PLAIN):lower()
  for _, lead in ipairs { "^.*=", "^.*%f[%a]is%f[%A]", "^%s*it'?s%f[%A]", "^%s*i think%f[%A]" } do
    said = said:gsub(lead, "")
  end
  return (said:gsub("^[%s:']+", ""):gsub("[%s.!?']+$", ""))
end

--- Does the reply say what the answer is not, or leave a choice?
---@param said string
---@return boolean
local function hedges(said)
  for word in said:gmatch("[%a']+") do
    if word == "not" or word == "or" or word == "than" or word:find("n't$") then
      return true
    end
  end
  return false
end

--- As in 4, four, "4 rules", 5 - 1 or O(n¹⁰).
---@param reply string
---@param given? integer a number of the question, which the reply may repeat
---@return number?
---@return string? wanted
local function number_in(reply, given)
  local said = plain(reply):gsub("%(%d,[%d,]+%)", "") -- a permutation of the question
  local left, sign, right = said:match("^(%d+)%s*([-+*])%s*(%d+)$")
  if left then
    return ({ ["-"] = left - right, ["+"] = left + right, ["*"] = left * right })[sign]
  end
  local found = {}
  for digits in said:gmatch("%-?%d+%.?%d*") do
    found[tonumber(digits)] = true
  end
  for word in said:gmatch("%a+") do
    if NUMBERS[word] then
      found[NUMBERS[word]] = true
    end
  end
  if given and #text.sorted_keys(found) > 1 then
    found[given] = nil
  end
  local numbers = text.sorted_keys(found)
  if #numbers ~= 1 or hedges(reply:lower()) then
    return nil, "The answer is one number."
  end
  return numbers[1]
end

--- Judges a number. `reasons` say why certain others are wrong, and `reasons.other` why the rest are.
---@param right integer
---@param reasons table<integer|"other", string>
---@param given? integer
---@return fun(reply: string): boolean, string?
function replies.is_number(right, reasons, given)
  return function(reply)
    local number, wanted = number_in(reply, given)
    return number == right, wanted or reasons[number] or reasons.other
  end
end

--- The names and numbers of a reply, in lower case.
---@param reply string
---@return string[]?
---@return string? wanted
function replies.words(reply)
  if hedges(reply:lower()) then
    return nil, "Give just the one answer that you think is right."
  end
  local words = {}
  for word in plain(reply):gmatch("%w+") do
    words[#words + 1] = word
  end
  return words
end

--- A binary variable tree of a rule whose children have one letter each. Its leaves may be x1, 1 or
--- B, and its outer brackets may be missing.
---@param reply string
---@param rule furca.Rule
---@return furca.VariableTree?
---@return string? wanted
function replies.tree(reply, rule)
  local numbers = {}
  for j, child in ipairs(rule.children) do
    numbers[child:lower()] = j
  end
  local said = plain(reply):gsub("[x?]_?(%d)", "%1"):gsub("%w", function(leaf)
    return " " .. (numbers[leaf] or leaf) .. " "
  end)
  if select(2, said:gsub("%(", "")) ~= select(2, said:gsub("%)", "")) then
    return nil, "Its brackets do not match."
  end
  local ok, tree = pcall(furca.variable_tree, said)
  if not ok or #tree.variables ~= rule.rank or tree.variables[rule.rank] ~= rule.rank then
    return nil, ("A variable tree has only brackets, and each of x1 to x%d once."):format(rule.rank)
  elseif not tree:is_binary() then
    return nil, "Each pair of brackets must hold exactly two parts."
  end
  return tree
end

--- A permutation as numbers, as variables, as the children from B on, or as a whole rule.
---@param reply string
---@param rank integer below 10
---@return furca.Rule?
---@return string order such as "2413", or else what is wanted
function replies.permutation(reply, rank)
  local typed = reply
  if not (reply:find("->", 1, true) or reply:find("→")) then
    typed = plain(reply):gsub("[x%p%s]", ""):gsub("[b-j]", function(child)
      return child:byte() - ("a"):byte()
    end)
  end
  local ok, rule = pcall(furca.rule, typed, "permutation")
  if not ok or rule.rank ~= rank or not rule:is_linear() then
    return nil, ("A permutation of %d has each number from 1 to %d once."):format(rank, rank)
  end
  return rule, replies.order_of(rule)
end

--- The target's order of a synchronous rule's children, as they are numbered along its source.
---@param rule furca.Rule
---@return string
function replies.order_of(rule)
  local places = {}
  for place, variable in ipairs(rule.terms[1]:variables()) do
    places[variable] = place
  end
  return table.concat(text.map(rule.terms[#rule.terms]:variables(), function(variable)
    return places[variable] or "?"
  end))
end

--- Judges a result that is to be the explanation of (2,4,1,3).
---@param result table
---@return boolean
---@return string? reason
function replies.explains_2413(result)
  if errors.kind_of(result) ~= "explanation" then
    return false
  end
  return result.pattern == "2413" and result.rule.rank == 4, "That is another rule than (2,4,1,3)."
end

return replies
