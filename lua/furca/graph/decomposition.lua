-- For parsing a graph: the terms that build it. A graph has far too many, so only those are found that
-- the grammar's own terms can be put together to: from the constants up, each subterm of a rule
-- collects the subgraphs that it can stand for.
local furca = require "furca"
local operation = require "furca.graph.operation"
local subgraphs = require "furca.graph.subgraphs"

local decomposition = {}

--- A subterm of some rules, or a nonterminal. Equal subterms over equal nonterminals are one pattern.
---@class furca.Pattern
---@field id integer
---@field symbol? string
---@field op? furca.GraphOperation
---@field constant? furca.SGraph once it has been read
---@field children furca.Pattern[]
---@field parents furca.Pattern[] of a whole term, its left side too

---@param grammar furca.Grammar
---@param i integer
---@return furca.Pattern[]
local function patterns_of(grammar, i)
  local patterns, by_key = {}, {}
  local function pattern_for(key, symbol, children)
    if not by_key[key] then
      local op = symbol and operation.read(symbol, #children)
      by_key[key] =
        { id = #patterns + 1, symbol = symbol, op = op, children = children, parents = {} }
      table.insert(patterns, by_key[key])
      for j, child in ipairs(children) do
        if j == 1 or child ~= children[1] then
          table.insert(child.parents, by_key[key])
        end
      end
    end
    return by_key[key]
  end
  local function add(term, rule)
    if term.variable then
      return pattern_for("state " .. rule.children[term.variable], nil, {})
    end
    local children, ids = {}, {}
    for j, child in ipairs(term.children) do
      children[j] = add(child, rule)
      ids[j] = children[j].id
    end
    return pattern_for(
      ("(%s) %s"):format(table.concat(ids, " "), term.symbol),
      term.symbol,
      children
    )
  end
  for _, rule in ipairs(grammar.rules) do
    table.insert(add(rule.terms[i], rule).parents, pattern_for("state " .. rule.lhs, nil, {}))
  end
  return patterns
end

--- For each grammar and interpretation, its patterns.
---@type table<furca.Grammar, furca.Pattern[][]>
local known_patterns = setmetatable({}, { __mode = "k" })

---@class furca.GraphChart
---@field host furca.Host
---@field rtg furca.Rtg whose states are subgraphs
---@field states table<string, furca.Subgraph> by their keys; each also has its `state`
---@field count integer of those
---@field has_rule table<string, boolean>
---@field is_found table<string, boolean> for a pattern and a subgraph
---@field done table<furca.Pattern, furca.Subgraph[]> those that have left the agenda
---@field agenda { pattern: furca.Pattern, part: furca.Subgraph }[]

---@param self furca.GraphChart
---@param pattern furca.Pattern
---@param part furca.Subgraph with its state
local function schedule(self, pattern, part)
  local key = pattern.id .. " " .. part.state
  if not self.is_found[key] then
    self.is_found[key] = true
    table.insert(self.agenda, { pattern = pattern, part = part })
  end
end

--- Notes that a pattern's symbol makes `part` of the children.
---@param self furca.GraphChart
---@param pattern furca.Pattern
---@param part? furca.Subgraph
---@param children string[] states
local function derive(self, pattern, part, children)
  self.host:spend(part and 20 or 1)
  if not part then
    return
  end
  local key = subgraphs.key(part)
  if not self.states[key] then
    self.count = self.count + 1
    self.states[key], part.state, part.is_whole =
      part, tostring(self.count), self.host:is_whole(part)
  end
  part = self.states[key]
  local rule = ("%s (%s) %s"):format(part.state, table.concat(children, " "), pattern.symbol)
  if not self.has_rule[rule] then
    self.has_rule[rule] = true
    self.rtg:add(part.state, furca.word(pattern.symbol), children)
    if part.is_whole then
      self.rtg:add(self.rtg.start, furca.word(pattern.symbol), children)
    end
  end
  schedule(self, pattern, part)
end

---@param self furca.GraphChart
---@param parent furca.Pattern a merge
---@param first furca.Subgraph
---@param second furca.Subgraph
local function derive_merge(self, parent, first, second)
  local changed = second
  if parent.op.change then
    changed = self.host:change(parent.op, second)
  end
  derive(self, parent, changed and self.host:merge(first, changed), { first.state, second.state })
end

--- Carries a pattern's new subgraph to one of its parents.
---@param self furca.GraphChart
---@param pattern furca.Pattern
---@param part furca.Subgraph
---@param parent furca.Pattern
local function carry(self, pattern, part, parent)
  if not parent.symbol then
    schedule(self, parent, part)
  elseif parent.op and not parent.op.merges then
    derive(self, parent, self.host:change(parent.op, part), { part.state })
  elseif parent.op then
    local left, right = parent.children[1], parent.children[2]
    if left == pattern then
      for _, other in ipairs(self.done[right] or {}) do
        derive_merge(self, parent, part, other)
      end
    end
    if right == pattern then
      for _, other in ipairs(self.done[left] or {}) do
        derive_merge(self, parent, other, part)
      end
    end
  end
end

--- A graph with automorphisms lies under one term in several ways, and that must count once.
---@param graph furca.SGraph
---@param grammar furca.Grammar
---@param i integer
---@return furca.Rtg
function decomposition.of(graph, grammar, i)
  known_patterns[grammar] = known_patterns[grammar] or {}
  known_patterns[grammar][i] = known_patterns[grammar][i] or patterns_of(grammar, i)
  local self = { host = subgraphs.host(graph), rtg = furca.rtg { start = "whole" }, count = 0 }
  self.states, self.has_rule, self.is_found, self.done, self.agenda = {}, {}, {}, {}, {}
  for _, pattern in ipairs(known_patterns[grammar][i]) do
    if pattern.symbol and not pattern.children[1] then
      pattern.constant = pattern.constant or operation.constant(pattern.symbol)
      self.host:match(pattern.constant, function(part)
        derive(self, pattern, part, {})
      end)
    end
  end
  for _, entry in ipairs(self.agenda) do
    self.done[entry.pattern] = self.done[entry.pattern] or {}
    table.insert(self.done[entry.pattern], entry.part)
    for _, parent in ipairs(entry.pattern.parents) do
      carry(self, entry.pattern, entry.part, parent)
    end
  end
  return self.rtg:trim():disambiguate()
end

return decomposition
