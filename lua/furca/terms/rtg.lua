-- Weighted regular tree grammars. The object is in C; here are the methods written in Lua.
local alphabet = require "furca.terms.alphabet"
local automaton = require "furca.terms.automaton"
local core = require "furca.core"
local errors = require "furca.base.errors"
local screen = require "furca.base.screen"
local term = require "furca.terms.term"
local text = require "furca.base.text"

---@alias furca.Count integer|string|number an integer; its digits if it is too large; or math.huge

---@class furca.RtgRule
---@field state string
---@field symbol string
---@field kind "symbol"|"concatenation"|"variable"
---@field children string[]
---@field weight number

---@class furca.Rtg
---@field start string
---@field add fun(self: furca.Rtg, state: string, symbol: string|furca.Term, children?: string[], weight?: number): furca.Rtg
---@field has_state fun(self: furca.Rtg, state: string): boolean
---@field states fun(self: furca.Rtg): string[]
---@field rules fun(self: furca.Rtg): furca.RtgRule[]
---@field symbols fun(self: furca.Rtg): { symbol: string, arity: integer, kind: string }[]
---@field trim fun(self: furca.Rtg): furca.Rtg
---@field is_empty fun(self: furca.Rtg): boolean
---@field intersect fun(self: furca.Rtg, other: furca.Rtg): furca.Rtg
---@field substitute fun(self: furca.Rtg, parts: table<integer, furca.Rtg>): furca.Rtg
---@field count fun(self: furca.Rtg): furca.Count
---@field inside fun(self: furca.Rtg): number, number
---@field kbest fun(self: furca.Rtg, k: integer): furca.Term[], number[]
local Rtg = core.rtg_methods

local rtg = {}

--- A rule's symbol in a form that `add` cannot mistake.
---@param rule furca.RtgRule
---@return string|furca.Term
local function symbol_of(rule)
  return rule.kind == "symbol" and term.word(rule.symbol) or rule.symbol
end

---@param spec { start?: string, rules?: table[], terms?: (furca.Term|string)[] }
---@return furca.Rtg
function rtg.new(spec)
  local kinds = { start = "string|number|nil", rules = "table|nil", terms = "table|nil" }
  errors.expect_fields(spec, kinds, "an RTG")
  if not spec.start and not spec.terms then
    errors.fail('an RTG needs a start state, as in furca.rtg { start = "q" }')
  end
  local grammar = core.rtg(spec.start or "q")
  for _, rule in ipairs(spec.rules or {}) do
    errors.expect(rule, "table", "a rule of an RTG")
    grammar:add(
      rule.state or rule[1],
      symbol_of(rule) or rule[2],
      rule.children or rule[3],
      rule.weight or rule[4]
    )
  end
  for _, tree in ipairs(spec.terms or {}) do
    grammar:add_term(grammar.start, tree)
  end
  return grammar
end

--- The same rules, each with the weight 1, so that the best trees are the smallest.
---@type fun(grammar: furca.Rtg): furca.Rtg
rtg.unweighted = core.unweighted

--- Passes on the result of a construction, with a notice if the core says why it has no weights.
---@param operation string
---@param result furca.Rtg
---@param loss? string
---@return furca.Rtg
function rtg.report_weights(operation, result, loss)
  if loss then
    errors.notice("%s drops the weights, and gives each rule the weight 1: %s", operation, loss)
  end
  return result
end

-- A larger grammar is not read state by state, and keeps its names.
local MOST_NAMED = 3000

--- A copy of a trimmed grammar in which each state is named by the leaves of one of its trees, as
--- in [x3 a] or NP[x1 x2]. The second result has the new name of each state.
---@param grammar furca.Rtg
---@return furca.Rtg
---@return table<string, string>
function rtg.named_by_leaves(grammar)
  if #grammar == 0 or #grammar > MOST_NAMED then
    return grammar, {}
  end
  local rules, leaves, names, uses = grammar:rules(), {}, {}, {}
  local function name_state(rule)
    local below = {}
    if not rule.children[1] and rule.symbol ~= "con0" then
      below[1] = rule.symbol
    end
    for _, child in ipairs(rule.children) do
      if not leaves[child] then
        return false
      end
      table.move(leaves[child], 1, #leaves[child], #below + 1, below)
    end
    local label = rule.kind == "symbol" and rule.children[1] and below[1] and rule.symbol or ""
    below = not below[1] and rule.kind == "symbol" and { rule.symbol } or below
    local gist = #below > 5 and { below[1], below[2], screen.own("…"), below[#below] } or below
    local name = ("%s[%s]"):format(label, table.concat(gist, " "))
    uses[name] = (uses[name] or 0) + 1
    leaves[rule.state], names[rule.state] = below, uses[name] > 1 and name .. uses[name] or name
    return true
  end
  repeat
    local changed = false
    for n = #rules, 1, -1 do
      changed = not leaves[rules[n].state] and name_state(rules[n]) or changed
    end
  until not changed
  local named = core.rtg(names[grammar.start])
  for _, rule in ipairs(rules) do
    local children = text.map(rule.children, function(child)
      return names[child]
    end)
    named:add(names[rule.state], symbol_of(rule), children, rule.weight)
  end
  return named, names
end

--- Lets `state` derive a whole term, through new states.
---@param state string
---@param tree furca.Term|string
---@param weight? number
---@return furca.Rtg self
function Rtg:add_term(state, tree, weight)
  local number = #self
  local function add(at, node, factor)
    local children = node.children
    local states = text.map(children, function()
      repeat
        number = number + 1
      until not self:has_state("q" .. number) and "q" .. number ~= at
      return "q" .. number
    end)
    self:add(at, node, states, factor)
    for j, child in ipairs(children) do
      add(states[j], child)
    end
  end
  add(state, core.term(tree), weight)
  return self
end

--- The number of different trees, which is below `count` if the grammar is ambiguous.
---@return furca.Count
function Rtg:count_trees()
  if self:count() == math.huge then
    return math.huge
  end
  return core.disambiguate(self):count()
end

--- The best tree and its weight, or nil if there is none.
---@return furca.Term?
---@return number?
function Rtg:best()
  local trees, weights = self:kbest(1)
  return trees[1], weights[1]
end

---@param tree furca.Term|string
---@return boolean
function Rtg:contains(tree)
  return not self:intersect(rtg.new { terms = { tree } }):is_empty()
end

---@type fun(self: furca.Rtg): furca.Rtg
Rtg.unweighted = rtg.unweighted

--- The derivations of both RTGs.
---@type fun(self: furca.Rtg, other: furca.Rtg): furca.Rtg
Rtg.union = core.union

--- The outside weight of each state, by its name.
---@type fun(self: furca.Rtg): table<string, number>
Rtg.outside = core.outside

--- The same trees, each with one derivation.
---@return furca.Rtg
function Rtg:disambiguate()
  return rtg.report_weights("disambiguate", core.disambiguate(self))
end

--- The bottom-up subset construction.
---@return furca.Rtg
function Rtg:determinize()
  return rtg.report_weights("determinize", core.determinize(self))
end

--- The deterministic automaton with the fewest states.
---@return furca.Rtg
function Rtg:minimize()
  return rtg.report_weights("minimize", core.minimize(self))
end

--- The trees that this RTG lacks, over its own symbols and those given.
---@param symbols? furca.Alphabet
---@return furca.Rtg
function Rtg:complement(symbols)
  return rtg.report_weights("complement", core.complement(self, alphabet.list(symbols)))
end

--- Is the RTG a deterministic bottom-up automaton? If so, its accepting states follow.
---@return boolean
---@return string[]?
function Rtg:is_deterministic()
  errors.expect(self, "rtg", "the value before :is_deterministic")
  local accepting = automaton.accepting(self, self:rules())
  if not accepting then
    return false
  end
  return true, accepting
end

-- For each RTG that was sampled: its sampler, and the number of rules that it had then.
local samplers = setmetatable({}, { __mode = "k" })

--- The tree of a random derivation, whose probability is in proportion to its weight.
---@param random? fun(): number as math.random, which is the default
---@return furca.Term
function Rtg:sample(random)
  errors.expect(random, "function|nil", "the source of random numbers")
  local known = samplers[self]
  if not known or known.rule_count ~= #self then
    known = { sampler = core.sampler(self), rule_count = #self }
    samplers[self] = known
  end
  return known.sampler:draw(random or math.random)
end

--- Is every tree of `other` a tree of this RTG? If not, a smallest tree that shows it follows.
---@type fun(self: furca.Rtg, other: furca.Rtg): boolean, furca.Term?
Rtg.includes = core.includes

--- Have both RTGs the same trees? If not, a smallest tree that only one of them has follows.
---@param other furca.Rtg
---@return boolean
---@return furca.Term?
function Rtg:equivalent(other)
  local same, tree = core.equivalent(self, other)
  if not same then
    return false, tree
  end
  if core.is_weighted(self) or core.is_weighted(other) then
    errors.notice "equivalent found the same trees, but does not compare their weights"
  end
  return true
end

---@param rule furca.RtgRule
---@return string
local function right_side(rule)
  local symbol = rule.symbol
  if rule.kind == "symbol" and not symbol:find("^{[x%d,]+}$") then
    symbol = tostring(term.word(symbol))
  end
  local children = #rule.children > 0 and "(" .. table.concat(rule.children, ", ") .. ")" or ""
  local weight = rule.weight ~= 1 and " [" .. core.write_number(rule.weight) .. "]" or ""
  return symbol .. children .. weight
end

--- What to say of a start state that only stands for several accepting states.
---@param grammar furca.Rtg
---@param rules furca.RtgRule[]
---@return string?
local function note_on_start(grammar, rules)
  local accepting = automaton.accepting(grammar, rules)
  if not accepting or #accepting < 2 then
    return nil
  end
  return ("As an automaton it has %s: %s only marks %s as accepting."):format(
    text.count(#grammar:states() - 1, "state"),
    grammar.start,
    text.list(accepting, 8)
  )
end

--- One line for each rule; those of the start state come first.
---@return string
function Rtg:format()
  local rules = self:rules()
  local rows = text.map(rules, function(rule)
    return { rule.state, screen.own("→"), right_side(rule) }
  end)
  local heading = ("RTG with %s and %s, from %s"):format(
    text.count(#self:states(), "state"),
    text.count(#self, "rule"),
    self.start
  )
  if #rows == 0 then
    return heading
  end
  local listing = text.columns(rows, { indent = "  ", gap = " " })
  return table.concat({ heading, listing, note_on_start(self, rules) }, "\n")
end

---@param grammar furca.Rtg
---@return string
local function contents(grammar)
  local lines = text.map(grammar:rules(), function(rule)
    local children = table.concat(text.map(rule.children, core.quote))
    return ("%q%s%q%s%a"):format(rule.state, rule.kind, rule.symbol, children, rule.weight)
  end)
  table.sort(lines)
  return table.concat(lines, "\n")
end

--- The same start state and the same rules, in any order.
---@param other any
---@return boolean
function Rtg:equals(other)
  return errors.kind_of(self) == errors.kind_of(other)
    and self.start == other.start
    and contents(self) == contents(other)
end

return rtg
