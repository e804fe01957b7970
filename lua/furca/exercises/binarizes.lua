-- Does this rule binarize? A coin decides the answer, for each student anew.
local furca = require "furca"
local orders = require "furca.tasks.orders"

--- What a word says by itself. A word of "" may stand in a verdict, and says nothing.
---@type table<string, "yes"|"no"|"">
local MEANINGS = {}
for meaning, words in pairs {
  yes = "yes y yeah true binarizes binarize binarized binarizable binarization does can possible",
  no = "no n nope false not never cannot can't doesn't doesnt isn't impossible unbinarizable "
    .. "nonbinarizable fails",
  [""] = "it it's its the this rule is has have be a to there exists i think way",
} do
  for word in words:gmatch("%S+") do
    MEANINGS[word] = meaning
  end
end

-- stylua: ignore
local DOUBTS = { "maybe", "perhaps", "unsure", "sure", "know", "idea", "n[/.]a", "no answer", "does it", "is it" }
local CONJUNCTIONS = { because = ",", since = ",", as = ",", so = ",", but = ",", therefore = "," }

--- What a clause says, if all of its words are understood.
---@param clause string
---@return boolean?
local function verdict_of(clause)
  local counts = { yes = 0, no = 0, [""] = 0 }
  for word in clause:gsub("✓", ""):gmatch("[%w'\128-\255]+") do
    local meaning = MEANINGS[word:gsub("binaris", "binariz"):match("^'*(.-)'*$")]
    if not meaning then
      return nil
    end
    counts[meaning] = counts[meaning] + 1
  end
  if counts.no > 1 or counts.yes + counts.no == 0 then
    return nil
  end
  return counts.no == 0
end

--- Does the text have a "yes", or a "no" that is not part of a phrase such as "no conflict"?
---@param said string
---@param verdict boolean
---@return boolean
local function has_bare(said, verdict)
  if verdict then
    return said:find("%f[%a]yes%f[%A]") ~= nil
  end
  return (said .. "."):find("%f[%a]no *[^%w ]") ~= nil
    or said:find("%f[%a]no [oa][rn]d? yes") ~= nil
end

--- Does the text speak of a conflict in a way that goes against the verdict?
---@param said string
---@param verdict boolean
---@return boolean
local function has_opposite_reason(said, verdict)
  for clause in said:gmatch("[^\n,.;:!]+") do
    local before = clause:match("^(.-)conflict")
      or clause:match("^(.-)2413")
      or clause:match("^(.-)3142")
    local is_denied = before and (before:find("%f[%a]not?%f[%A]") or before:find("n't"))
      or before and (clause:find("without") or clause:find("avoid") or clause:find("free"))
    if before and (verdict and not is_denied or not verdict and before:find("%f[%a]no $")) then
      return true
    end
  end
  return false
end

--- The answer in small letters, with a sign between its clauses. A sentence that goes on in the next
--- line is one clause.
---@param answer string
---@return string
local function in_clauses(answer)
  return (
    answer
      :gsub("(%a [%a']+)[ ]*\n *(%l)", "%1 %2")
      :lower()
      :gsub("%f[%a]([nu]o?n)%-", "%1")
      :gsub("¬", " not ")
      :gsub("[!~]binari", " not binari")
      :gsub("^%W*does [%a ]-binari[sz]e%?", "")
      :gsub("^%W*binari[sz]%a+ ?[:?]", "")
      :gsub("%f[%a]answer%f[%A]", "it")
      :gsub("%a+", CONJUNCTIONS)
      :gsub("=>", ",")
      :gsub("^%W*yes%f[%A]", "%0,")
      :gsub("^%W*no (it)", "no, %1")
      :gsub("^%W*no (th[ei])", "no, %1")
  )
end

--- Yes or no. The clauses that give a reason are passed over, and nothing may say the opposite. After a
--- label such as "Conflicts:", a yes or a no answers that label.
---@param answer string
---@return boolean?
local function read_verdict(answer)
  local said, verdict, follows_label = in_clauses(answer), nil, false
  local without_question = answer:lower():gsub("^%W*does [%a ]-%?", "")
  for _, doubt in ipairs(DOUBTS) do
    if without_question:find("%f[%a]" .. doubt .. "%f[%A]") then
      return nil
    end
  end
  for clause, sign in said:gmatch("([^\n,.;:!()/-]+)([:(]?)") do
    local meant = verdict_of(clause)
    if follows_label and not clause:find("binari") then
      meant = nil
    end
    if meant ~= nil and verdict ~= nil and meant ~= verdict then
      return nil
    elseif meant ~= nil then
      verdict = meant
    end
    follows_label = sign ~= "" and meant == nil and not clause:find("%f[%a]it *$")
  end
  if verdict ~= nil and (has_bare(said, not verdict) or has_opposite_reason(said, verdict)) then
    return nil
  end
  return verdict
end

return furca.exercise {
  name = "binarizes",
  title = "Does this rule binarize?",
  ranks = { 4, 12 },

  make = function(random, rank)
    return orders.task(random, orders.with_hidden_core(random, rank, random(2) == 1))
  end,

  question = function(task)
    return {
      "Can this synchronous rule be replaced by rules that together derive the same, and that each "
        .. "have at most two nonterminals on their right?",
      orders.rule(task),
      "Write `yes` or `no`.",
    }
  end,

  answer = function(task)
    local binarizes, witness = orders.verdict(task)
    return binarizes and "yes" or "no", witness
  end,

  mark = function(task, answer)
    local said = read_verdict(answer)
    if said == nil then
      return nil, "This is not a clear yes or no."
    end
    local binarizes, witness = orders.verdict(task)
    if said == binarizes then
      return true
    end
    return false, (binarizes and "It binarizes. " or "It does not binarize. ") .. witness
  end,
}
