-- The subjects of a check: terms, each with what the b-rule makes of it. A subject is one symbol over
-- its variables, or a whole term that goes through `normalize` as it would in a rule.
local context = require "furca.definitions.context"
local errors = require "furca.base.errors"
local home = require "furca.grammar.home"
local rule = require "furca.grammar.rule"
local stepper = require "furca.binarize.stepper"
local term = require "furca.terms.term"
local text = require "furca.base.text"

---@class furca.Subject
---@field term furca.Term
---@field rule furca.Rule whose only term it is
---@field trial furca.Trial against it
---@field is_whole? boolean it is more than one symbol
---@field has_ground? boolean some of its variables stand for subterms without variables
---@field terms? furca.Rtg nil if it is kept
---@field limit? string which one kept its terms from being made

local subjects = {}

-- How many whole terms of each rank are made up, and on how many samples each is tested.
local WHOLE_TERMS, WHOLE_SAMPLES = { [3] = 30, [4] = 8, [5] = 2 }, 8

-- How many choices of sorts a symbol is tried with, and up to which arity all choices of ground children.
subjects.MOST_SORTINGS = 4
local MOST_GROUND_ARITY = 5

--- A rule with this term, whose children have these sorts.
---@param meaning furca.Algebra
---@param whole furca.Term
---@param of_children table<integer, furca.Sorts>
---@return furca.Rule
function subjects.rule_for(meaning, whole, of_children)
  local made = rule.new {
    lhs = "A",
    children = text.map(whole:variables(), function(_, j)
      return "B" .. j
    end),
    terms = { whole },
    interpretations = { { name = "only", algebra = meaning.name } },
  }
  home.assume_sorts(made, of_children)
  return made
end

--- Algorithm 1 for a subject, up to its variable trees.
---@param subject furca.Subject
---@param brule furca.BRule
---@return furca.Stepper
function subjects.stepper(subject, brule)
  return stepper.start(subject.rule, { brule = brule }):run(5)
end

--- The choices of children without variables: none, and others if the b-rule looks at them.
---@param brule furca.BRule
---@param entry furca.Symbol
---@param place furca.Place
---@return boolean[][]
function subjects.ground_choices(brule, entry, place)
  local choices = { place.ground }
  local ok, _, depends = pcall(brule.ask, brule, entry.symbol, entry.arity, place)
  if ok and depends then
    for set = 1, (1 << entry.arity) - 2 do
      if entry.arity <= MOST_GROUND_ARITY or set & (set - 1) == 0 then
        choices[#choices + 1] = text.map(place.ground, function(_, j)
          return set >> (j - 1) & 1 == 1
        end)
      end
    end
  end
  return choices
end

--- An empty answer may be meant, but hardly one whose rules come to nothing.
---@param brule furca.BRule
---@param entry furca.Symbol
---@param place furca.Place
---@return string?
local function why_barren(brule, entry, place)
  local answer = brule.expand(entry.symbol, entry.arity, (context.at(place)))
  if errors.kind_of(answer) == "rtg" and #answer > 0 then
    return brule:describe_barren(answer, entry.symbol, entry.arity)
  end
  return nil
end

--- What the b-rule's terms must equal. An associative algebra may evaluate only con2.
---@param meaning furca.Algebra
---@param whole furca.Term
---@return furca.Term
local function reference_for(meaning, whole)
  if not meaning.associative or meaning.builtin or whole.kind ~= "concatenation" then
    return whole
  end
  local nested = term.variable(1)
  for j = 2, whole.arity do
    nested = term.concat { nested, term.variable(j) }
  end
  return nested
end

---@param brule furca.BRule
---@param meaning furca.Algebra
---@param entry furca.Symbol
---@param of_children table<integer, furca.Sorts>
---@param found furca.Subject[]
---@return furca.Finding? malformed
local function add_symbol(brule, meaning, entry, of_children, found)
  local whole = term.over_variables(entry.symbol, entry.arity)
  local owner = subjects.rule_for(meaning, whole, of_children)
  for n, ground in ipairs(subjects.ground_choices(brule, entry, home.place_of(owner, 1))) do
    local place = text.merge(home.place_of(owner, 1), { ground = ground })
    local ok, terms, limit = pcall(brule.answer, brule, meaning, entry.symbol, entry.arity, place)
    local cause = not ok and terms or terms and terms:is_empty() and why_barren(brule, entry, place)
    if cause then
      return { ok = false, evidence = "proof", cause = cause, original = whole }
    end
    local test = meaning:sampled_trial(reference_for(meaning, whole), place)
    found[#found + 1] =
      { term = whole, rule = owner, trial = test, has_ground = n > 1, terms = terms, limit = limit }
  end
  return nil
end

--- The subjects that are one symbol, by arity, up to the first whose answer is malformed.
---@param brule furca.BRule
---@param meaning furca.Algebra
---@param symbols furca.Symbols
---@param source furca.TermSource
---@return furca.Subject[]
---@return furca.Finding form
function subjects.of_symbols(brule, meaning, symbols, source)
  local found = {}
  for _, entry in ipairs(symbols.list) do
    local whole = term.over_variables(entry.symbol, entry.arity)
    for _, of_children in
      ipairs(entry.is_checked and source:sortings(whole, subjects.MOST_SORTINGS) or {})
    do
      local malformed = add_symbol(brule, meaning, entry, of_children, found)
      if malformed then
        return found, malformed
      end
    end
  end
  return found, { ok = true, evidence = "proof" }
end

--- A made-up term as a subject, unless it has no value on any sample.
---@param meaning furca.Algebra
---@param made? furca.SortedTerm
---@return furca.Subject?
function subjects.of_term(meaning, made)
  if not made then
    return nil
  end
  local owner = subjects.rule_for(meaning, made.term, made.sorts)
  local test = meaning:sampled_trial(made.term, home.place_of(owner, 1), WHOLE_SAMPLES)
  for n in ipairs(test:cases()) do
    if test:expectation(n) then
      return { term = made.term, rule = owner, trial = test, is_whole = true }
    end
  end
  return nil
end

--- Made-up terms of rank 3 and more. The b-rule of an algebra with `normalize` is there for them.
---@param meaning furca.Algebra
---@param source furca.TermSource
---@param bound integer
---@return furca.Subject[]
function subjects.of_random_terms(meaning, source, bound)
  local found, seen = {}, {}
  for rank = 3, bound do
    for _ = 1, WHOLE_TERMS[rank] or 0 do
      local subject = subjects.of_term(meaning, source:term(rank))
      if subject and (meaning.signature.has_sorts or not seen[tostring(subject.term)]) then
        found[#found + 1] = subject
        seen[tostring(subject.term)] = true
      end
    end
  end
  return found
end

--- A grammar's rule as a subject.
---@param original furca.Rule
---@param i integer
---@param judge furca.Judge of that grammar and interpretation
---@return furca.Subject
function subjects.of_rule(original, i, judge)
  local only = rule.new {
    lhs = original.lhs,
    children = original.children,
    terms = { original.terms[i] },
    interpretations = { original.interpretations[i] },
  }
  home.assume_sorts(only, home.sorts_of_children(original, i))
  return { term = only.terms[1], rule = only, trial = judge:trial_for(original), is_whole = true }
end

--- Gives each whole term its `terms`, up to the first for which the b-rule fails.
---@param list furca.Subject[]
---@param brule furca.BRule
---@return furca.Finding form
function subjects.expand_whole(list, brule)
  for _, subject in ipairs(list) do
    local ok, run = pcall(subjects.stepper, subject, brule)
    if not ok then
      return { ok = false, evidence = "proof", cause = run, original = subject.term }
    end
    subject.limit = run.limit
    subject.terms = run:has("G", 1) and run.handle:terms(1) or nil
  end
  return { ok = true, evidence = "proof" }
end

return subjects
