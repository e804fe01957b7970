-- Reading the variables that a student names, as a set or as a variable tree. A variable is written
-- as x2, as 2, or as its child's name, which is one letter. Prose may stand around the answer and
-- mention children too, so the text is first cut into runs of variables and brackets.
local furca = require "furca"
local text = require "furca.base.text"

local variables = {}

local ROUND = { ["["] = "(", ["{"] = "(", ["<"] = "(", ["]"] = ")", ["}"] = ")", [">"] = ")" }

local STARTS_OF_A_REASON = { "because", "since", "as" }

local HEDGES = {}
for word in ("or not no except but wrong incorrect instead"):gmatch("%a+") do
  HEDGES[word] = true
end

--- The answer without the sentence that gives its reason.
---@param answer string
---@return string
local function without_reason(answer)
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
local function variables_in(word, children, takes_small_letters)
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
local function tokens_of(answer)
  local spaced = without_reason(answer)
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
local function find_hedge(tokens)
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
local function find_stranger(named, rank)
  for _, variable in ipairs(named) do
    if variable < 1 or variable > rank then
      return ("The rule has no x%d."):format(variable)
    end
  end
  return nil
end

--- The sets of variables that stand together. Only a word ends a set, and "and" does not. Beside
--- names, a bare number is no variable, since it is the pattern or numbers a list.
---@param tokens string[]
---@param children string[]
---@return table<integer, boolean>[]? sets
---@return string? cause
local function sets_in(tokens, children)
  local has_names = false
  for _, token in ipairs(tokens) do
    has_names = has_names or token:find("^%a") and variables_in(token, children, false) ~= nil
  end
  local sets, current = {}, nil
  for n, token in ipairs(tokens) do
    local named = variables_in(token, children, #tokens == 1)
    if named and not (has_names and token:find("^%d")) then
      if not current then
        current = {}
        sets[#sets + 1] = current
      end
      for _, variable in ipairs(named) do
        current[variable] = true
      end
    elseif token:find("^%u+$") and token ~= "I" and not (n == 1 and token == "A") then
      return nil, ("%s is not a child of the rule."):format(token)
    elseif
      token:find("^%a") and token:lower() ~= "and" or token == "(" and tokens[n + 2] ~= ")"
    then
      current = nil
    end
  end
  return sets
end

--- The variables that an answer names, in rising order. Its prose may mention some of them again, or
--- say which others are left out.
---@param answer string
---@param children string[]
---@param size integer that the set should have
---@return integer[]? named
---@return string? cause why the answer cannot be read
function variables.read_set(answer, children, size)
  local bare =
    answer:gsub("[Pp]attern[%sis:=(]*%d[%s,]*%d[%s,]*%d[%s,]*%d", " "):gsub("%w/%w", " or ")
  local leaves_out = bare:lower():find("le[aft]+[%a ]* out") or bare:lower():find("%f[%a]drop")
  local tokens = tokens_of((bare:gsub(":", leaves_out and " to " or ":")))
  local sets, cause = sets_in(tokens, children)
  cause = find_hedge(tokens) or cause
  if cause or not sets[1] then
    return nil, cause or "This names no child of the rule."
  end
  local chosen = sets[1]
  for _, set in ipairs(sets) do
    if #text.sorted_keys(set) == size and #text.sorted_keys(chosen) ~= size then
      chosen = set
    end
  end
  local count = #text.sorted_keys(chosen)
  for _, set in ipairs(sets) do
    local its_count, together = #text.sorted_keys(set), #text.sorted_keys(text.merge(chosen, set))
    local is_the_rest = leaves_out
      and its_count ~= size
      and together == count + its_count
      and together == #children
    if set ~= chosen and (count ~= size or together > count and not is_the_rest) then
      return nil, "This names children in several places, so it is open which are meant."
    end
  end
  cause = find_stranger(text.sorted_keys(chosen), #children)
  return not cause and text.sorted_keys(chosen) or nil, cause
end

--- Variables and brackets that stand together.
---@class furca.Bracketed
---@field nested table lists in lists, as the brackets nest them
---@field leaves integer[] the variables from left to right

--- Outside all brackets, a word or the end of a line ends a run. Within them, a word next to an opening
--- bracket is a fork's label.
---@param tokens string[]
---@param children string[]
---@return furca.Bracketed[]? runs
---@return string? cause
local function runs_in(tokens, children)
  local runs, stack, leaves, stranger = {}, { {} }, {}, nil
  local function end_run()
    if leaves[1] then
      runs[#runs + 1] = { nested = stack[1], leaves = leaves }
    end
    stack, leaves = { {} }, {}
  end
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
      if closed[1] and stranger then
        return nil, ("%s is not a child of the rule."):format(stranger)
      elseif closed[1] then
        table.insert(stack[#stack], closed)
      end
      stranger = nil
    elseif named then
      table.move(named, 1, #named, #leaves + 1, leaves)
      table.move(named, 1, #named, #stack[#stack] + 1, stack[#stack])
    elseif #stack == 1 then
      end_run()
    elseif token ~= "\n" and tokens[n + 1] ~= "(" and tokens[n - 1] ~= "(" then
      stranger = token
    end
  end
  if #stack > 1 then
    return nil, "Its brackets do not match."
  end
  end_run()
  return runs
end

--- Why a run does not have each child once, if so.
---@param leaves integer[]
---@param children string[]
---@return string?
local function fault_of_leaves(leaves, children)
  local counts = {}
  for _, variable in ipairs(leaves) do
    counts[variable] = (counts[variable] or 0) + 1
  end
  for variable, name in ipairs(children) do
    if counts[variable] ~= 1 then
      local fault = counts[variable] and "is in it more than once" or "is missing"
      return find_stranger(leaves, #children)
        or ("A variable tree has each child once, but %s %s."):format(name, fault)
    end
  end
  return find_stranger(leaves, #children)
end

--- A binary variable tree of all children. Its outer brackets may be missing. The text around it may
--- have smaller trees, as the steps towards it.
---@param answer string
---@param children string[]
---@return furca.VariableTree|false|nil tree false if it is no such tree, and nil if it cannot be read
---@return string? cause
function variables.read_tree(answer, children)
  local tokens = tokens_of(answer)
  local runs, cause = runs_in(tokens, children)
  cause = find_hedge(tokens) or cause
  if cause or not runs[1] then
    return nil, cause or "This has no variable tree."
  end
  local tree
  for _, run in ipairs(runs) do
    local fault = fault_of_leaves(run.leaves, children)
    local found = not fault and furca.variable_tree(run.nested)
    if fault and #runs == 1 and #run.leaves > 1 and #run.leaves < 2 * #children then
      return false, fault
    elseif fault and #run.leaves >= #children or found and tree and found ~= tree then
      return nil, "This seems to have more than one tree."
    end
    tree = tree or found
  end
  if not tree then
    return nil, "This has no one tree with all children."
  elseif not tree:is_binary() then
    return false, "Each pair of brackets must hold exactly two parts."
  end
  return tree
end

return variables
