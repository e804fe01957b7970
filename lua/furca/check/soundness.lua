-- Is each term of a b-rule equivalent to its original? Smaller terms come first, so that the first
-- counterexample is a small one.
local cover = require "furca.terms.cover"
local guard = require "furca.binarize.guard"
local rtg = require "furca.terms.rtg"
local subjects = require "furca.check.subjects"
local text = require "furca.base.text"
local trial = require "furca.values.trial"
local variable_tree = require "furca.terms.variable_tree"

local soundness = {}

--- For one subject: how many of its smallest terms are tested, for how many rules of its RTG one term
--- is, and for how many variable trees the term that Algorithm 1 takes.
---@alias furca.Quota { smallest: integer, rules: integer, trees: integer }

---@type furca.Quota
local FOR_A_SYMBOL = { smallest = 1000, rules = 3000, trees = 1000 }

---@type furca.Quota
local FOR_A_WHOLE_TERM = { smallest = 20, rules = 150, trees = 15 }

--- The terms that Algorithm 1 takes for the variable trees.
---@param subject furca.Subject
---@param brule furca.BRule
---@param most integer
---@return furca.Term[]
local function selected_terms(subject, brule, most)
  local run = subjects.stepper(subject, brule)
  local trees = run:get("G'")
  return text.map(trees and variable_tree.list(trees, most) or {}, function(tree)
    return run:choose(tree):run(14):get("t")
  end)
end

--- Calls `test` with terms of the subject, until that returns false.
---@param subject furca.Subject
---@param brule furca.BRule
---@param test fun(offered: furca.Term): boolean
---@return boolean covers_all what holds for those terms holds for all
local function test_terms(subject, brule, test)
  local quota = subject.is_whole and FOR_A_WHOLE_TERM or FOR_A_SYMBOL
  local smallest = rtg.unweighted(subject.terms):kbest(quota.smallest + 1)
  for _, offered in ipairs(smallest) do
    if not test(offered) then
      return false
    end
  end
  if #smallest <= quota.smallest then
    return true
  end
  -- Strings and trees cancel: if two terms that differ in one subterm are equal, so are those subterms.
  -- So if the term for each rule is right, each state derives one value, and every term is right.
  local cancels = subject.trial.meaning.builtin
  for offered in cover.new(subject.terms):each(cancels and #subject.terms or quota.rules) do
    if not test(offered) then
      return false
    end
  end
  if cancels then
    return true
  end
  local has_trees = subject.rule.rank > 2 and not subject.has_ground
  if has_trees then
    for _, offered in ipairs(selected_terms(subject, brule, quota.trees)) do
      if not test(offered) then
        break
      end
    end
  end
  return false
end

--- A judgement on a term with a symbol that the algebra declares otherwise, or nil.
---@param meaning furca.Algebra
---@param offered furca.Term
---@return furca.Judgement?
local function against_declarations(meaning, offered)
  for node in meaning.operations and offered:walk() or function() end do
    local cause = not node.variable and guard.why_undeclared(meaning, node.symbol, node.arity)
    if cause then
      return { same = false, evidence = "proof", samples = 0, failure = cause, cause = cause }
    end
  end
  return nil
end

--- Adds one judgement to the finding. A counterexample settles it, and a doubt stands until one comes.
---@param finding furca.Finding
---@param subject furca.Subject
---@param offered furca.Term
---@param judgement furca.Judgement
local function record(finding, subject, offered, judgement)
  if judgement.same then
    finding.tested = finding.tested + 1
    finding.evidence = trial.weaker(finding.evidence, judgement.evidence)
    if judgement.evidence == "samples" then
      finding.samples = math.min(finding.samples or judgement.samples, judgement.samples)
    end
  elseif judgement.same == false or finding.ok then
    finding.ok, finding.evidence = judgement.same, judgement.evidence
    finding.original, finding.term = subject.term, offered
    finding.cause, finding.contrast = judgement.failure, judgement.cause
    finding.values = judgement.witness
      and text.map(judgement.witness, function(make)
        return make()
      end)
  end
end

---@param brule furca.BRule
---@param list furca.Subject[]
---@param finding? furca.Finding on other subjects, which this goes on with
---@return furca.Finding
function soundness.of(brule, list, finding)
  finding = finding or { ok = true, evidence = "proof", tested = 0, partial = false }
  for _, subject in ipairs(list) do
    local seen = {}
    local function test(offered)
      if seen[tostring(offered)] then
        return true
      end
      seen[tostring(offered)] = true
      local judgement = against_declarations(subject.trial.meaning, offered)
        or subject.trial:compare(offered)
      record(finding, subject, offered, judgement)
      return judgement.same == true
    end
    if subject.terms and not test_terms(subject, brule, test) then
      finding.partial = true
    end
    if finding.ok == false then
      return finding
    end
  end
  if finding.partial then
    finding.evidence = trial.weaker(finding.evidence, "samples")
  end
  return finding
end

return soundness
