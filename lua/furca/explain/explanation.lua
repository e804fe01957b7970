-- Why a rule has no binarization, or which ones it has.
local algebra = require "furca.definitions.algebra"
local binarization = require "furca.binarize.binarization"
local brule = require "furca.definitions.brule"
local core = require "furca.core"
local cost = require "furca.definitions.cost"
local grid = require "furca.explain.grid"
local listing = require "furca.notation.listing"
local recast = require "furca.grammar.recast"
local screen = require "furca.base.screen"
local setup = require "furca.binarize.setup"
local sides_of_setup = require "furca.binarize.side"
local sketch = require "furca.canvas.sketch"
local spans = require "furca.canvas.spans"
local text = require "furca.base.text"
local tuple = require "furca.terms.tuple"
local variable_tree = require "furca.terms.variable_tree"
local ways_out = require "furca.explain.ways_out"

---@class furca.Blame a node that holds two variables of a conflict, and not the third
---@field side integer
---@field label string
---@field variables integer[]

---@class furca.Explanation
---@field rule furca.Rule
---@field binarizable boolean true for a rank of 2 or less too
---@field variable_trees? furca.Count how many all interpretations allow, unless past a limit
---@field allowed? furca.Count[] how many each does
---@field conflict integer[]
---@field pattern? string
---@field fanout? integer that the conflict of an LCFRS rule needs; it has no pattern
---@field blame? furca.Blame
---@field trees? furca.Trees
---@field binarization furca.Binarization
local Explanation = { __name = "furca.explanation" }
Explanation.__index = Explanation

local explanation = {}

local names = variable_tree.names
local SHOWN_TREES, SHOWN_JOINS, MATRIX_MOST = 12, 10, 14

--- An interpretation in a sentence. A name such as `a` is no noun.
---@param side furca.Interpretation
---@return string
local function subject(side)
  return (#side.name > 3 and "the " or "the interpretation ") .. side.name
end

---@return table<integer, boolean>
function Explanation:marked()
  local marked = {}
  for _, variable in ipairs(self.conflict) do
    marked[variable] = true
  end
  return marked
end

--- The lowest labelled node with exactly two of the three variables under it.
---@param self furca.Explanation
---@return furca.Blame?
local function find_blame(self)
  local marked = self:marked()
  if #self.conflict ~= 3 then
    return nil
  end
  for i in ipairs(self.rule.terms) do
    local found
    for node in self.binarization:term(i):walk() do
      local held = {}
      if node.kind == "symbol" then
        for _, variable in ipairs(node:variables()) do
          if marked[variable] then
            held[#held + 1] = variable
          end
        end
      end
      table.sort(held)
      if #held == 2 then
        found = { side = i, label = node.symbol, variables = held }
      end
    end
    if found then
      return found
    end
  end
  return nil
end

--- Children of an LCFRS rule that need a greater fan-out among themselves, of which none can go.
--- There are none if the least fan-out of some children is not known.
---@param rule furca.Rule
---@return integer[] conflict
---@return integer? fanout that they need
local function crossing_children(rule)
  local is_known = true
  local function least_fanout(variables)
    local made =
      binarization.new(tuple.restrict(rule, variables), { minimize = cost.NATIVE.fanout })
    is_known = is_known and made.rank <= 2 and made.report.greedy == 0
    return made.report.fanout_after
  end
  local kept = text.map(rule.children, function(_, j)
    return j
  end)
  local allowed = core.tuple_cost(rule.terms[1], rule.rank)
  for n = rule.rank, 1, -1 do
    local variable = table.remove(kept, n)
    if least_fanout(kept) <= allowed then
      table.insert(kept, n, variable)
    end
    if not is_known then
      return {}
    end
  end
  local needed = least_fanout(kept)
  if not is_known then
    return {}
  end
  return kept, needed
end

---@param made furca.Binarization
---@return furca.Count?
local function count_without_trees(made)
  if made.outcome == "binary" then
    return made.rule.rank > 0 and 1 or 0
  end
  return not made.binarized and 0 or nil
end

---@param made furca.Binarization
---@return furca.Explanation
function explanation.of(made)
  local allowed, shared = made:counts()
  local self = setmetatable({
    rule = made.subject,
    binarization = made,
    trees = made:trees(),
    binarizable = made.binarized or made.outcome == "binary",
    variable_trees = shared or count_without_trees(made),
    allowed = allowed,
    conflict = {},
  }, Explanation)
  if made:fails() then
    self.conflict, self.pattern = made:conflict()
    self.blame = find_blame(self)
    if made:keeps_within_fanout() then
      self.conflict, self.fanout = crossing_children(self.rule)
    end
  end
  return self
end

--- Of the rule as it is, whatever method or recasting the options ask for.
---@param rule furca.Rule
---@param options furca.Options
---@return furca.Explanation
function explanation.new(rule, options)
  local plain = { brule = options.brule, as_written = options.as_written }
  if setup.subject(rule, options) == rule then
    plain.minimize = options.minimize
  end
  return explanation.of(binarization.new(rule, plain))
end

--- Joins parts for as long as all interpretations have a fork for it.
--- It returns the parts that are left, as a set of sets, and the forks of each interpretation.
---@param self furca.Explanation
---@return table<integer, boolean> parts
---@return table<integer, table<integer, boolean>>[] forks by their left and right side
local function join_greedily(self)
  local forks = text.map(self.rule.terms, function(_, i)
    local rights_of, list = {}, self.trees:forks(i)
    for n = 1, #list, 2 do
      rights_of[list[n]] = rights_of[list[n]] or {}
      rights_of[list[n]][list[n + 1]] = true
    end
    return rights_of
  end)
  local parts = {}
  for variable = 1, self.rule.rank do
    parts[1 << (variable - 1)] = true
  end
  local function join_one()
    for _, left in ipairs(text.sorted_keys(parts)) do
      for _, right in ipairs(text.sorted_keys(forks[1][left] or {})) do
        local shared = parts[right]
        for _, rights_of in ipairs(forks) do
          shared = shared and rights_of[left] and rights_of[left][right]
        end
        if shared then
          parts[left], parts[right], parts[left | right] = nil, nil, true
          return true
        end
      end
    end
    return false
  end
  local has_joined = true
  while has_joined do
    has_joined = join_one()
  end
  return parts, forks
end

---@param set integer
---@return string
local function part_name(set)
  local variables = variable_tree.variables_of(set)
  local first, last = variables[1], variables[#variables]
  if #variables > 4 and last - first + 1 == #variables then
    return screen.format("(x%d … x%d)", first, last)
  end
  return #variables > 1 and "(" .. names(variables) .. ")" or names(variables)
end

--- The pairs of parts that one interpretation can join, in the order in which it has them.
---@param term furca.Term
---@param parts table<integer, boolean>
---@param forks table<integer, table<integer, boolean>>
---@return string[]
local function joins_of(term, parts, forks)
  local place, joins = {}, {}
  for at, variable in ipairs(term:variables()) do
    for part in pairs(parts) do
      if not place[part] and part >> (variable - 1) & 1 == 1 then
        place[part] = at
      end
    end
  end
  for left in pairs(parts) do
    for right in pairs(forks[left] or {}) do
      local low, high = place[left], place[right]
      if high then
        joins[math.min(low, high) * 100 + math.max(low, high)] = part_name(left)
          .. " "
          .. part_name(right)
      end
    end
  end
  return text.map(text.sorted_keys(joins), function(key)
    return joins[key]
  end)
end

--- What each interpretation lets one join, and where that stops.
---@param self furca.Explanation
---@return string
local function describe_joins(self)
  local parts, forks = join_greedily(self)
  local joined, left = {}, text.sorted_keys(parts)
  for _, part in ipairs(left) do
    if part & (part - 1) ~= 0 then
      joined[#joined + 1] = part_name(part)
    end
  end
  if #left == 1 then
    return "The interpretations share forks, but no one tree of each has them all."
  end
  local rows = text.map(self.rule.interpretations, function(side, i)
    local joins = joins_of(self.rule.terms[i], parts, forks[i])
    local shown, width = {}, #side.name + 12
    for n, join in ipairs(joins) do
      width = width + text.width(join) + 4
      if n > SHOWN_JOINS or n > 1 and width > screen.columns() - (n < #joins and 14 or 0) then
        shown[n] = ("and %d more"):format(#joins - n + 1)
        break
      end
      shown[n] = join
    end
    return { side.name .. " joins", shown[1] and table.concat(shown, "    ") or "none" }
  end)
  if #rows > 1 then
    rows[#rows + 1] = { #rows == 2 and "both" or "all", screen.paint("bad", "none") }
  end
  local lead = joined[1]
      and text.wrap(
        (
          "Every interpretation can join %s. A binarization would have to go on "
          .. "with two of the %d parts that are left."
        ):format(text.list(joined), #left),
        screen.width()
      )
    or "A binarization starts by joining two variables that every interpretation can join."
  return lead .. "\n" .. text.columns(rows, { indent = "  ", gap = "   " })
end

---@param self furca.Explanation
---@return string
local function describe_counts(self)
  local same = true
  local parts = text.map(self.rule.interpretations, function(side, i)
    same = same and self.allowed[i] == self.allowed[1]
    return ("%s allows %s"):format(
      side.name,
      i == 1 and text.count(self.allowed[i], "variable tree") or text.number(self.allowed[i])
    )
  end)
  local shared = self.variable_trees == 0 and "none" or text.number(self.variable_trees)
  if #parts == 1 then
    return ("The b-rule %s allows %s."):format(
      self.binarization.brules[1].name,
      text.count(self.allowed[1], "variable tree")
    )
  elseif same then
    return ("Each allows %s, and they share %s."):format(
      text.count(self.allowed[1], "variable tree"),
      shared
    )
  end
  return ("The %s, and they share %s."):format(table.concat(parts, ", the "), shared)
end

--- Why an interpretation has no binary term at all.
---@param self furca.Explanation
---@param i integer
---@return string
local function why_termless(self, i)
  local name, chosen = self.rule.interpretations[i].algebra, self.binarization.brules[i]
  local lack = brule.describe_lack(name, chosen)
  if lack then
    return ("The %s."):format(lack)
  elseif algebra.named(name).opaque and not chosen.algebras then
    return ("The algebra %s is unknown; -l FILE.lua defines it."):format(name)
  elseif chosen.excuse then
    return chosen.excuse
  end
  local kept = sides_of_setup.kept_node(chosen, self.binarization.subject, i)
  if kept then
    local words =
      "It keeps the symbol %s (arity %d), which has more than two children with variables."
    return words:format(kept.symbol, kept.arity)
  end
  return "It keeps a symbol that has more than two children with variables, or maps one to no term."
end

--- The sentences that name the conflict.
---@return string[]
function Explanation:verdict()
  local sides, brules = self.rule.interpretations, self.binarization.brules
  if self.fanout then
    return {
      ("Smallest conflict: the children %s."):format(text.list(self.conflict)),
      ("However these are merged, some new nonterminal has fan-out %d or more, which none in the rule has."):format(
        self.fanout
      ),
    }
  end
  local termless = not self.conflict[1] and self.binarization:termless_side()
  if termless then
    return {
      ("With the b-rule %s, %s has no binary term at all."):format(
        brules[termless].name,
        #sides == 1 and "the rule" or subject(sides[termless])
      ),
      why_termless(self, termless),
    }
  end
  local sentences =
    { ("Smallest conflict: %s, the pattern %s."):format(names(self.conflict), self.pattern) }
  if self.pattern == "2413" or self.pattern == "3142" or not self.trees then
    return sentences
  end
  if self.blame then
    local blame, third = self.blame, nil
    for _, variable in ipairs(self.conflict) do
      third = variable ~= blame.variables[1] and variable ~= blame.variables[2] and variable
        or third
    end
    sentences[2] = ("%s's node %s holds x%d and x%d but not x%d."):format(
      subject(sides[blame.side]):gsub("^t", "T"),
      blame.label,
      blame.variables[1],
      blame.variables[2],
      third
    )
  end
  local options = text.map(sides, function(side, i)
    local trees, count = variable_tree.list(self.trees:allowed(i, self.conflict), 3)
    local more = count ~= #trees
        and (" (and %s more)"):format(
          type(count) == "string" and "many" or text.number(count - #trees)
        )
      or ""
    return ("On %s %s%s allows %s%s%s."):format(
      names(self.conflict),
      subject(side),
      brules[i].name ~= side.algebra and (", with the b-rule %s,"):format(brules[i].name) or "",
      count == 1 and "only " or "",
      table.concat(text.map(trees, tostring), " or "),
      more
    )
  end)
  return table.move(options, 1, #options, #sentences + 1, sentences)
end

---@param self furca.Explanation
---@return string
local function describe_failure(self)
  local shown, marked = tostring(self.rule), self:marked()
  local separate = shown:find("\n") or text.width(shown) > screen.columns() - 22
  local parts =
    { shown .. (separate and "\n" or " ") .. screen.paint("bad", "has no binarization.") .. "\n" }
  local matrix = #self.rule.terms == 2 and grid.of(self.rule, MATRIX_MOST, marked)
  if matrix then
    local partial = self.conflict[1] and #self.conflict < self.rule.rank
    local legend = partial
      and screen.format(
        "\n  ● is in the conflict%s",
        matrix.pruned and "; variables far from it are left out" or ""
      )
    parts[2] = sketch.matrix(matrix, partial and marked or nil) .. (legend or "") .. "\n"
  end
  if recast.is_lcfrs(self.rule) then
    parts[2] = tostring(spans.of_rule(self.rule, marked)) .. "\n"
  end
  if self.conflict[1] and self.trees and not self.fanout then
    parts[#parts + 1] = describe_joins(self)
    parts[#parts + 1] = text.wrap(describe_counts(self), screen.width())
  end
  for _, sentence in ipairs(self:verdict()) do
    parts[#parts + 1] = text.wrap(sentence, screen.width())
  end
  local ways = ways_out.of(self.rule, self.binarization.brules)
  parts[#parts + 1] = "\nWays out:\n" .. text.columns(ways, { indent = "  " })
  return table.concat(parts, "\n")
end

---@return string
function Explanation:__tostring()
  local made = self.binarization
  if made:fails() then
    return describe_failure(self)
  elseif not made.binarized then
    return tostring(made)
  end
  local shown = tostring(self.rule)
  local lines =
    { shown .. (shown:find("\n") and "\n" or " ") .. screen.paint("good", "binarizes.") }
  if self.trees then
    local trees, count = variable_tree.list(self.trees:shared(), SHOWN_TREES)
    table.insert(lines, describe_counts(self):sub(1, -2) .. ":")
    table.insert(lines, text.flow(text.map(trees, tostring), count ~= #trees))
  end
  table.insert(lines, ("With %s it becomes"):format(made.variable_tree))
  table.insert(lines, text.indent(listing.text(made.rules), "  "))
  return table.concat(lines, "\n")
end

---@param other any
---@return boolean
function Explanation:__eq(other)
  return getmetatable(self) == getmetatable(other) and self.binarization == other.binarization
end

return explanation
