-- Searching for a term that equals a subject and has a given variable tree.
--
-- Terms are built from the bottom up, and of those with the same tree and the same values on a few
-- assignments only one is kept. If a term passes on those assignments but fails the whole trial, the
-- assignment that refutes it joins them, and the search starts again.
local term = require "furca.terms.term"
local text = require "furca.base.text"
local trial = require "furca.values.trial"

--- A binary variable tree. Equal subtrees are one table.
---@class furca.Shape
---@field text string
---@field variable? integer
---@field left? furca.Shape
---@field right? furca.Shape

---@class furca.Candidate
---@field term furca.Term
---@field values table[] for each assignment, whether it has a value and which

---@class furca.TermSearch
---@field effort integer how many terms it may still evaluate
---@field private trial furca.Trial
---@field private binary string[]
---@field private wrappers furca.Term[] over x1
---@field private assignments furca.Assignment[]
---@field private candidates table<furca.Shape, furca.Candidate[]>
local TermSearch = {}
TermSearch.__index = TermSearch

local search = {}

--- What may stand above a subterm without changing its variable tree: a unary operation, or a binary
--- one with a constant.
---@param symbols furca.Symbol[]
---@return string[] binary
---@return furca.Term[] wrappers
local function sort_out(symbols)
  local by_arity, x = { [0] = {}, {}, {} }, term.variable(1)
  for _, entry in ipairs(symbols) do
    table.insert(by_arity[entry.arity] or {}, entry.symbol)
  end
  local wrappers = text.map(by_arity[1], function(symbol)
    return term.new(symbol, { x })
  end)
  for _, symbol in ipairs(by_arity[2]) do
    for _, name in ipairs(by_arity[0]) do
      table.insert(wrappers, term.new(symbol, { x, term.new(name, {}) }))
      table.insert(wrappers, term.new(symbol, { term.new(name, {}), x }))
    end
  end
  return by_arity[2], wrappers
end

--- It gives nothing if the original has no value to search for.
---@param test furca.Trial
---@param symbols furca.Symbol[]
---@param effort integer
---@return furca.TermSearch?
function search.new(test, symbols, effort)
  local self = setmetatable({ trial = test, effort = effort, candidates = {} }, TermSearch)
  self.binary, self.wrappers = sort_out(symbols)
  for n, assignment in ipairs(test:cases()) do
    if test:expectation(n) then
      self.assignments = { assignment }
      return self
    end
  end
  return nil
end

--- The term as a candidate, or nil if it has no value.
---@param self furca.TermSearch
---@param whole furca.Term
---@return furca.Candidate?
local function evaluated(self, whole)
  local values = {}
  for n, assignment in ipairs(self.assignments) do
    self.effort = self.effort - 1
    local has_value, value = trial.evaluate(self.trial.meaning, whole, assignment)
    if not has_value then
      return nil
    end
    values[n] = { value = value }
  end
  return { term = whole, values = values }
end

---@param meaning furca.Algebra
---@param a furca.Candidate
---@param b furca.Candidate
---@return boolean
local function agree(meaning, a, b)
  for n, outcome in ipairs(a.values) do
    if not meaning:compare(outcome.value, b.values[n].value) then
      return false
    end
  end
  return true
end

--- A function that adds a term to the list, unless one with its values is there.
---@param self furca.TermSearch
---@param list furca.Candidate[]
---@return fun(whole: furca.Term)
local function collector(self, list)
  local meaning, by_text = self.trial.meaning, {}
  return function(whole)
    local candidate = self.effort > 0 and evaluated(self, whole)
    if not candidate then
      return
    end
    local shown = meaning:format(candidate.values[1].value)
    by_text[shown] = by_text[shown] or {}
    for _, known in ipairs(by_text[shown]) do
      if agree(meaning, known, candidate) then
        return
      end
    end
    table.insert(by_text[shown], candidate)
    table.insert(list, candidate)
  end
end

---@param self furca.TermSearch
---@param shape furca.Shape
---@return furca.Candidate[]
local function candidates_for(self, shape)
  if self.candidates[shape] then
    return self.candidates[shape]
  end
  local list = {}
  local add = collector(self, list)
  if shape.variable then
    add(term.variable(shape.variable))
  end
  if shape.left then
    for _, left in ipairs(candidates_for(self, shape.left)) do
      if self.effort > 0 then
        for _, right in ipairs(candidates_for(self, shape.right)) do
          for _, symbol in ipairs(self.binary) do
            add(term.new(symbol, { left.term, right.term }))
            add(term.new(symbol, { right.term, left.term }))
          end
        end
      end
    end
  end
  for n = 1, #list do
    if self.effort > 0 then
      for _, wrapper in ipairs(self.wrappers) do
        add(wrapper:substitute { list[n].term })
      end
    end
  end
  self.candidates[shape] = list
  return list
end

--- An equivalent term with this variable tree. Finding none shows something only while `effort` is
--- above 0.
---@param shape furca.Shape
---@return furca.Term?
---@return furca.Judgement?
function TermSearch:find(shape)
  local wanted = evaluated(self, self.trial.original)
  if not wanted then
    return nil
  end
  for _, candidate in ipairs(candidates_for(self, shape)) do
    if agree(self.trial.meaning, candidate, wanted) then
      local judgement = self.trial:compare(candidate.term)
      if judgement.same then
        return candidate.term, judgement
      elseif
        judgement.witness
        and trial.evaluate(self.trial.meaning, self.trial.original, judgement.witness)
      then
        table.insert(self.assignments, judgement.witness)
        self.candidates = {}
        return self:find(shape)
      end
    end
  end
  return nil
end

--- Every binary variable tree of a rank.
---@param rank integer
---@return furca.Shape[]
function search.shapes(rank)
  local by_set = {}
  for j = 1, rank do
    by_set[1 << (j - 1)] = { { variable = j, text = "x" .. j } }
  end
  for set = 1, (1 << rank) - 1 do
    by_set[set] = by_set[set] or {}
    local first, part = set & -set, (set - 1) & set
    while part > 0 do
      if part & first ~= 0 then
        for _, left in ipairs(by_set[part] or {}) do
          for _, right in ipairs(by_set[set - part]) do
            local spelt = ("(%s %s)"):format(left.text, right.text)
            table.insert(by_set[set], { left = left, right = right, text = spelt })
          end
        end
      end
      part = (part - 1) & set
    end
  end
  return by_set[(1 << rank) - 1]
end

return search
