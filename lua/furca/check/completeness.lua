-- Does a sound b-rule miss a variable tree that some equivalent binary term has? It cannot if it offers
-- all that there could be. Otherwise a term is searched for each tree that it lacks: first among the terms
-- of binary operations, then with the unary ones too, and then with the constants too.
local search = require "furca.check.search"
local subjects = require "furca.check.subjects"
local term = require "furca.terms.term"
local trial = require "furca.values.trial"
local variable_tree = require "furca.terms.variable_tree"

local completeness = {}

--- One of the three searches, over all symbols.
---@class furca.Round
---@field symbols furca.Symbol[] that it builds terms from
---@field added string[] those that the round before it had not
---@field effort integer how many terms it may still evaluate
---@field bound integer the arity up to which it has searched in full
---@field has_run? boolean

-- How many terms a round may evaluate, by the least arity of its symbols.
local EFFORT = { [2] = 30000, [1] = 8000, [0] = 2000 }

-- Rank 8 has 135,135 variable trees.
local MOST_SEARCHED_RANK = 7

--- The number of binary trees over `rank` leaves: in any order, or else in one.
---@param rank integer
---@param is_ordered? boolean
---@return number
local function tree_count(rank, is_ordered)
  local count = 1
  for k = 3, rank do
    count = is_ordered and count * (4 * k - 6) // k or count * (2.0 * k - 3)
  end
  return count
end

---@param subject furca.Subject
---@param missed furca.Term
---@param judgement furca.Judgement
---@return furca.Finding
local function incomplete(subject, missed, judgement)
  return {
    ok = false,
    evidence = judgement.evidence,
    samples = judgement.evidence == "samples" and judgement.samples or nil,
    original = subject.term,
    term = missed,
  }
end

--- A concatenation of strings or trees has just the variable trees of its bracketings.
---@param subject furca.Subject
---@param offered furca.Rtg
---@return furca.Finding
local function against_bracketings(subject, offered)
  local rank = subject.rule.rank
  for _, source in
    ipairs(offered:count_trees() ~= tree_count(rank, true) and term.bracketings(1, rank) or {})
  do
    local bracketing = term.new(source)
    if not offered:contains(bracketing:variable_tree():term()) then
      return incomplete(subject, bracketing, { evidence = "proof" })
    end
  end
  return { ok = true, evidence = "proof" }
end

---@param subject furca.Subject
---@param offered furca.Rtg
---@param round furca.Round
---@return furca.Finding? incomplete
local function against_search(subject, offered, round)
  local rank = subject.rule.rank
  local searcher = rank <= MOST_SEARCHED_RANK
    and search.new(subject.trial, round.symbols, round.effort)
  if searcher then
    for _, shape in ipairs(search.shapes(rank)) do
      if searcher.effort > 0 and not offered:contains(variable_tree.new(shape.text):term()) then
        local missed, judgement = searcher:find(shape)
        if missed then
          return incomplete(subject, missed, judgement)
        end
      end
    end
  end
  round.effort = searcher and searcher.effort or round.effort
  if not searcher or searcher.effort <= 0 then
    round.bound = rank - 1
  end
  return nil
end

--- A whole term that is binary is its own witness.
---@param subject furca.Subject
---@param offered furca.Rtg
---@return furca.Finding
local function against_itself(subject, offered)
  local tree = subject.term:variable_tree()
  if tree:is_binary() and not offered:contains(tree:term()) then
    return incomplete(subject, subject.term, { evidence = "proof" })
  end
  return { ok = true, evidence = "samples" }
end

---@param symbols furca.Symbol[]
---@param bound integer
---@return furca.Round[]
local function rounds_over(symbols, bound)
  local rounds = {}
  for least = 2, 0, -1 do
    local round = { symbols = {}, added = {}, effort = EFFORT[least], bound = bound }
    for _, entry in ipairs(symbols) do
      if entry.arity >= least and entry.arity <= 2 and not entry.is_identity then
        table.insert(round.symbols, entry)
        if entry.arity == least then
          table.insert(round.added, entry.symbol)
        end
      end
    end
    if round.added[1] or least == 2 then
      table.insert(rounds, round)
    end
  end
  return rounds
end

---@param brule furca.BRule
---@param subject furca.Subject
---@param rounds furca.Round[]
---@return furca.Finding
local function of_subject(brule, subject, rounds)
  local rank = subject.rule.rank
  local offered = not subject.limit and subjects.stepper(subject, brule):get("G'")
  if not offered then
    return { evidence = "none" }
  elseif offered:count_trees() == tree_count(rank) then
    return { ok = true, evidence = "proof" }
  elseif subject.is_whole then
    return against_itself(subject, offered)
  elseif subject.trial.meaning.builtin then
    return against_bracketings(subject, offered)
  end
  for _, round in ipairs(rounds) do
    local found = rank <= round.bound and against_search(subject, offered, round)
    if found then
      return found
    end
    round.has_run = true
  end
  return rank <= rounds[1].bound and { ok = true, evidence = "samples" } or { evidence = "none" }
end

--- The finding's `bound` is the arity up to which every symbol was settled. If any needed a search, it
--- has the `rounds`.
---@param brule furca.BRule
---@param list furca.Subject[] the symbols by arity, and then the whole terms
---@param symbols furca.Symbol[] to build terms from
---@param bound integer
---@return furca.Finding
function completeness.of(brule, list, symbols, bound)
  local finding = { ok = true, evidence = "proof", bound = bound, tested = 0, whole_terms = 0 }
  local rounds = rounds_over(symbols, bound)
  for _, subject in ipairs(list) do
    local rank = subject.rule.rank
    local is_due = rank > 2
      and not subject.has_ground
      and (subject.is_whole or rank <= finding.bound)
    local found = is_due and of_subject(brule, subject, rounds)
    if found and found.ok == false then
      return found
    elseif found and found.ok then
      local counter = subject.is_whole and "whole_terms" or "tested"
      finding[counter] = finding[counter] + 1
      finding.evidence = trial.weaker(finding.evidence, found.evidence)
    elseif found and not subject.is_whole then
      finding.bound = rank - 1
    end
  end
  if finding.bound < 3 then
    return { evidence = "none", cause = "even at arity 3, there are too many terms to search" }
  end
  finding.rounds = rounds[1].has_run and rounds or nil
  return finding
end

return completeness
