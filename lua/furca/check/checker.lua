-- Checking a b-rule for an algebra: its form, the algebra's claims, soundness and completeness.
local algebra_claims = require "furca.check.algebra_claims"
local claims = require "furca.binarize.claims"
local completeness = require "furca.check.completeness"
local errors = require "furca.base.errors"
local judge = require "furca.check.judge"
local random_terms = require "furca.check.random_terms"
local soundness = require "furca.check.soundness"
local subjects = require "furca.check.subjects"
local symbols = require "furca.check.symbols"
local text = require "furca.base.text"
local trial = require "furca.values.trial"

local checker = {}

-- How many sample rules of each rank the field `native` is tested on.
local NATIVE_SAMPLES = 25

-- How many of a grammar's rules are subjects.
local MOST_RULES = 100

---@class furca.Finding
---@field ok? boolean nil if it could not be told, or was not checked
---@field evidence? furca.Evidence nil if it was not checked
---@field cause? string
---@field original? furca.Term
---@field term? furca.Term the counterexample
---@field contrast? string how the two differ, or why that could not be told
---@field values? any[] on which the two differ
---@field samples? integer the fewest that two terms were found equal on
---@field tested? integer terms
---@field partial? boolean there are others
---@field bound? integer the arity up to which it holds
---@field rounds? furca.Round[] of the search for missing trees
---@field claim? string the algebra's field that is false

---@class furca.Check
---@field brule string
---@field algebra string
---@field symbols string[]
---@field bound integer
---@field ok boolean all findings say yes
---@field evidence furca.Evidence
---@field form furca.Finding
---@field claims? furca.Finding if the algebra makes any
---@field soundness furca.Finding
---@field completeness furca.Finding
---@field native? furca.Finding if the b-rule or its algebra has that field
---@field whole_terms integer how many terms of several symbols were subjects
---@field remarks string[] above all, what was not tried

--- The findings of a check, in their order.
checker.FINDINGS = { "form", "claims", "soundness", "completeness", "native" }

--- Tests the field `native` of the algebra and of the b-rule, if either has it.
---@param brule furca.BRule
---@param meaning furca.Algebra
---@param bound integer
---@return furca.Finding?
local function check_native(brule, meaning, bound)
  if not brule.native and not meaning.native then
    return nil
  end
  local words = 'the %s is not native = "%s": %s'
  local cause = meaning.native and meaning:test_claim()
  if cause then
    return { ok = false, evidence = "proof", cause = words:format("algebra", meaning.native, cause) }
  end
  cause = brule.native
    and claims.test_brule(brule, meaning, { arity = bound, rules = NATIVE_SAMPLES })
  if cause then
    return { ok = false, evidence = "proof", cause = words:format("b-rule", brule.native, cause) }
  end
  local is_exhaustive = meaning.builtin and bound <= claims.MOST_BRACKETED
  return { ok = true, evidence = is_exhaustive and "proof" or "samples" }
end

--- Each rule of the grammar, for each interpretation in this algebra.
---@param grammar? furca.Grammar
---@param meaning furca.Algebra
---@return { rule: furca.Rule, i: integer }[]
local function rules_in(grammar, meaning)
  local found = {}
  if not grammar then
    return found
  end
  for i, side in ipairs(grammar.interpretations) do
    if side.algebra == meaning.name then
      for _, rule in ipairs(grammar.rules) do
        found[#found + 1] = { rule = rule, i = i }
      end
    end
  end
  return found
end

--- The grammar's rules that the b-rule would get.
---@param self furca.Check
---@param grammar? furca.Grammar
---@param rules { rule: furca.Rule, i: integer }[]
---@return furca.Subject[]
local function subjects_of_grammar(self, grammar, rules)
  local found, judges, skipped = {}, {}, 0
  for _, entry in ipairs(rules) do
    local rank = entry.rule:is_linear() and entry.rule.rank or 0
    if rank > self.bound or rank > 2 and #found == MOST_RULES then
      skipped = skipped + 1
    elseif rank > 2 then
      judges[entry.i] = judges[entry.i] or judge.new(grammar, entry.i)
      found[#found + 1] = subjects.of_rule(entry.rule, entry.i, judges[entry.i])
    end
  end
  if skipped > 0 then
    local words = "Not tried: %s of the grammar, which are of rank > %d or after the first %d."
    table.insert(self.remarks, words:format(text.count(skipped, "term"), self.bound, MOST_RULES))
  end
  return found
end

---@param self furca.Check
---@param known furca.Symbols
---@param list furca.Subject[]
local function remark_on_gaps(self, known, list)
  local function remark(words, ...)
    table.insert(self.remarks, "Not tried: " .. words:format(...) .. ".")
  end
  for _, subject in ipairs(list) do
    if subject.limit then
      remark("%s and others like it, where %s", subject.term, subject.limit)
      break
    end
  end
  local complete = self.completeness
  if complete.ok and complete.bound < self.bound then
    remark("completeness above arity %d, which has too many terms to search", complete.bound)
  end
  for _, round in ipairs(complete.rounds or {}) do
    if round.bound < 3 then
      remark(
        "completeness against the terms with %s, which are too many",
        text.list(round.added, 6)
      )
    end
  end
  local unchecked = known:unchecked()
  if unchecked[1] then
    remark("%s", text.list(unchecked, 6))
  end
  if known.is_guessed then
    remark(
      "any other operation of the algebra; its field `operations`, --symbol or --grammar names them"
    )
  end
end

--- The first finding that says no has the last word, and otherwise the weakest.
---@param self furca.Check
local function conclude(self)
  self.ok, self.evidence = true, "proof"
  for _, name in ipairs(checker.FINDINGS) do
    local finding = self[name]
    if finding and finding.ok == false then
      self.ok, self.evidence = false, finding.evidence
      return
    elseif finding then
      self.ok = self.ok and finding.ok == true
      self.evidence = trial.weaker(self.evidence, finding.evidence or "none")
    end
  end
end

---@param brule furca.BRule
---@param meaning furca.Algebra
---@param bound integer
---@param given? string[] the symbols to check
---@param grammar? furca.Grammar whose symbols and terms are checked
---@return furca.Check
function checker.run(brule, meaning, bound, given, grammar)
  local _ <close> = errors.hush() -- what a b-rule's answers call for is in the findings
  local rules = rules_in(grammar, meaning)
  local known = symbols.find({ brule }, meaning, bound, given, rules)
  local source = random_terms.new(meaning, known.list)
  local self = {
    brule = brule.name,
    algebra = meaning.name,
    symbols = known.names,
    bound = bound,
    remarks = {},
  }
  self.soundness, self.completeness = { cause = "not checked" }, { cause = "not checked" }

  local list, form = subjects.of_symbols(brule, meaning, known, source)
  local wholes = subjects_of_grammar(self, grammar, rules)
  if meaning.normalize then
    local made = subjects.of_random_terms(meaning, source, bound)
    table.move(made, 1, #made, #wholes + 1, wholes)
  end
  self.form, self.whole_terms = form, #wholes
  self.claims = algebra_claims.of {
    meaning = meaning,
    symbols = known,
    source = source,
    wholes = wholes,
    remarks = self.remarks,
  }
  local has_false_claim = self.claims and self.claims.ok == false
  if self.form.ok and not has_false_claim then
    self.soundness = soundness.of(brule, list)
  end
  if self.soundness.ok and wholes[1] then
    self.form = subjects.expand_whole(wholes, brule)
    self.soundness = self.form.ok and soundness.of(brule, wholes, self.soundness)
      or { cause = "not checked" }
    table.move(wholes, 1, #wholes, #list + 1, list)
  end
  if self.soundness.ok == false then
    brule.unsound_in[meaning] = true
  elseif self.soundness.ok then
    self.completeness = completeness.of(brule, list, known.list, bound)
  end
  self.native = self.form.ok and check_native(brule, meaning, bound) or nil
  remark_on_gaps(self, known, list)
  conclude(self)
  return self
end

return checker
