-- What a parser has found for one input. Most of it is computed when it is asked for.
local algebra = require "furca.definitions.algebra"
local clause = require "furca.terms.clause"
local derivation = require "furca.parse.derivation"
local errors = require "furca.base.errors"
local penn = require "furca.parse.penn"
local posteriors = require "furca.parse.posteriors"
local pretty = require "furca.base.pretty"
local progress = require "furca.base.progress"
local screen = require "furca.base.screen"
local terminals = require "furca.parse.terminals"
local text = require "furca.base.text"
local tuple = require "furca.terms.tuple"

---@class furca.Range
---@field segment integer
---@field from integer the words before it
---@field to integer

---@class furca.ChartItem
---@field state string
---@field ranges furca.Range[] those in strings
---@field text string the words that it covers

--- See ParseWishes in src/parse/engine.h.
---@class furca.ParseWishes
---@field best? integer
---@field count? boolean
---@field inside? boolean
---@field work? boolean
---@field posteriors? boolean
---@field edges? boolean
---@field whole? boolean
---@field way? "general"|"predicting"|"dense"|"replaying"

---@class furca.Parse
---@field input string|table
---@field grammar furca.Grammar
---@field parsed boolean
---@field count furca.Count
---@field inside number
---@field log_inside number
---@field best? furca.ParseDerivation
---@field chart furca.Rtg
---@field packed_chart furca.Rtg
---@field unknown string[]
---@field stand_ins { word: string, terminal: string }[] for words that the grammar lacks
---@field pieces furca.ChartItem[]
---@field work integer
---@field exponent? integer
---@field segments furca.Segment[]
---@field task furca.Segment[] the same with terminals for words; see parse/terminals.lua
---@field tags? string[] of its words, if they were fixed
---@field parser furca.Parser
---@field scored boolean its weights come from features
---@field edges userdata the core's chart with all edges
---@field weighed_chart userdata one that can tell posteriors
---@field private handle userdata the core's chart
---@field private most_best number how many derivations that has; infinite if it has all edges
local Parse = { __name = "furca.parse" }

local parse = {}

local SHOWN_PIECES = 12
local LONG_ITEM = 200 -- words

---@param found table what the core gives for an input that is past a limit
---@return string
function parse.refusal(found)
  return found.refused .. (found.is_chart_limit and "; --chart-limit sets another" or "")
end

--- Parses the input again, for what its chart cannot tell.
---@param self furca.Parse
---@param wishes furca.ParseWishes
---@return table
local function run_again(self, wishes)
  wishes.way = self.task.wishes.way
  local _ <close> = progress.task("parse")
  local found = self.program.handle:run({ text.merge(self.task, { wishes = wishes }) })[1]
  if found.refused then
    errors.fail("%s", parse.refusal(found))
  end
  return found
end

---@param self furca.Parse
---@return furca.Count
local function find_count(self)
  if self.most_best == math.huge then
    return self.handle:count()
  end
  local found = run_again(self, { count = true })
  return found.count or found.chart:count()
end

---@param self furca.Parse
local function find_inside(self)
  local found = self.most_best == math.huge and { chart = self.handle }
    or run_again(self, { inside = true })
  if found.inside then
    self.inside, self.log_inside = found.inside, found.log_inside
  else
    self.inside, self.log_inside = found.chart:inside()
  end
end

---@type table<string, fun(self: furca.Parse): any>
local LAZY = {
  count = find_count,
  inside = function(self)
    find_inside(self)
    return self.inside
  end,
  log_inside = function(self)
    find_inside(self)
    return self.log_inside
  end,
  work = function(self)
    return run_again(self, { work = true }).work
  end,
  edges = function(self)
    return self.most_best == math.huge and self.handle or run_again(self, { edges = true }).chart
  end,
  weighed_chart = function(self)
    local found = self.most_best < math.huge
      and not self.task.wishes.posteriors
      and run_again(self, { posteriors = true })
    if found and (found.has_posteriors or found.has_all_edges) then
      return found.chart
    end
    return self.edges
  end,
  best = function(self)
    return self:derivations(1)[1]
  end,
  stand_ins = function(self)
    return self.tags and {} or terminals.stand_ins(self.segments, self.task)
  end,
  chart = function(self)
    return self.edges:rtg()
  end,
  packed_chart = function(self)
    return self.edges:rtg(true)
  end,
}

---@param key any
---@return any
function Parse:__index(key)
  if LAZY[key] then
    self[key] = LAZY[key](self)
  end
  return rawget(self, key) or rawget(Parse, key)
end

--- The segment that has this position, and the position within it.
---@param position integer
---@return integer
---@return integer
function Parse:locate(position)
  local s = 1
  while self.segments[s + 1] and (self.segments[s + 1].begin or math.huge) <= position do
    s = s + 1
  end
  return s, position - self.segments[s].begin
end

---@param segments furca.Segment[]
---@param ranges furca.Range[]
---@return string
local function text_of(segments, ranges)
  local parts = text.map(ranges, function(range)
    if range.to == range.from then
      return screen.own("ε")
    end
    return table.concat(segments[range.segment], " ", range.from + 1, range.to)
  end)
  return table.concat(parts, ", ")
end

--- Gives an item of the core its `ranges` and `text`. With `is_lazy`, a long item gets its text only
--- when that is asked for: the nodes of a deep derivation together cover very many words.
---@param item table
---@param is_lazy? boolean
---@return furca.ChartItem
function Parse:adopt(item, is_lazy)
  local ranges, length = {}, 0
  for n = 1, #item, 2 do
    local s, from = self:locate(item[n])
    if not self.segments[s].trees then
      ranges[#ranges + 1] = { segment = s, from = from, to = from + item[n + 1] - item[n] }
      length = length + item[n + 1] - item[n]
    end
    item[n], item[n + 1] = nil, nil
  end
  item.ranges = ranges
  if not is_lazy or length < LONG_ITEM then
    item.text = text_of(self.segments, ranges)
    return item
  end
  self.long_item = rawget(self, "long_item")
    or {
      __index = function(long, key)
        return key == "text" and text_of(self.segments, long.ranges) or nil
      end,
    }
  return setmetatable(item, self.long_item)
end

---@param parser furca.Parser
---@param job furca.ParseJob
---@param facts table what the core has found
---@return furca.Parse
function parse.new(parser, job, facts)
  local self = setmetatable(
    text.merge(job, {
      parser = parser,
      grammar = parser.grammar,
      scored = parser.weights ~= nil,
      parsed = facts.parsed,
      handle = facts.chart,
      most_best = facts.has_all_edges and math.huge or math.max(job.task.wishes.best or 1, 1),
      weighed_chart = facts.has_posteriors and facts.chart or nil,
      count = facts.count,
      inside = facts.inside,
      log_inside = facts.log_inside,
      work = facts.work,
      unknown = facts.unknown,
      pieces = {},
      exponent = job.program.handle:exponent(),
    }),
    Parse
  )
  for _, segment in ipairs(self.segments) do
    if segment.trees or segment.terms then
      self.exponent = nil
    end
  end
  for _, item in ipairs(facts.pieces) do
    if self:adopt(item).ranges[1] then
      table.insert(self.pieces, item)
    end
  end
  table.sort(self.pieces, function(a, b)
    return derivation.precedes(a.ranges[1], b.ranges[1])
  end)
  return self
end

--- The k best, in the grammar's own rules. If there are ever better ones, it gives none and says why.
---@param k integer
---@return furca.ParseDerivation[]
---@return string? why_none
function Parse:ranked(k)
  if math.type(k) ~= "integer" or k < 0 then
    errors.fail("expected how many derivations are wanted, as a whole number")
  end
  if k > self.most_best and self.parsed then
    local found = run_again(self, { best = k })
    self.handle, self.most_best = found.chart, found.has_all_edges and math.huge or k
  end
  local best, cause = self.handle:derivations(k)
  if not best and self.count ~= math.huge then
    errors.fail("%s", cause)
  end
  return text.map(best or {}, function(found)
    return derivation.new(self, found)
  end), cause
end

--- The same, but it fails if no derivation is best.
---@param k integer
---@return furca.ParseDerivation[]
function Parse:derivations(k)
  local best, why_none = self:ranked(k)
  if why_none then
    errors.fail("%s", why_none)
  end
  return best
end

--- Each labelled span that some derivation has, and whether a span's number may be an expected
--- count. It fails if the weights give no posteriors.
---@return furca.Posterior[]
---@return boolean are_counts
function Parse:posteriors()
  local found, cause = posteriors.of(self)
  if not found then
    errors.fail("there are no posteriors, since %s", cause)
  end
  return found.spans, found.are_counts
end

--- The best derivation's tree in Penn brackets, or a flat tree if there is no parse.
---@return string
function Parse:penn()
  return (penn.writer(self.parser):trees(self, 1))[1]
end

--- All the items of states that were found, each with `useful` and with the `ways` to derive it.
---@return table<integer, furca.ChartItem>
function Parse:items()
  local items = run_again(self, { whole = true }).chart:items()
  for _, item in pairs(items) do
    self:adopt(item)
  end
  return items
end

---@return string
function Parse:input_text()
  if type(self.input) == "string" then
    return self.input:find("%S") and self.input:match("^%s*(.-)%s*$") or screen.own("ε")
  end
  return pretty.show(self.input)
end

--- A word that one interpretation lacks and another has is named with the one.
---@param self furca.Parse
---@return string
local function unknown_text(self)
  local shown = text.map(self.unknown, function(word)
    local lacking, known = nil, false
    for s, reading in ipairs(self.program.readings) do
      local knows = self.program.handle:knows(s, word)
      known, lacking = known or knows, lacking or not knows and reading.interpretation
    end
    return known
        and lacking
        and ("%s (in %s)"):format(word, self.grammar.interpretations[lacking].name)
      or word
  end)
  return table.concat(shown, " ")
end

--- The number of the start's components, if the input has another.
---@param self furca.Parse
---@return integer?
local function components_wanted(self)
  local grammar = self.grammar
  local native = #grammar.interpretations == 1
    and algebra.native_of(grammar.interpretations[1].algebra)
  if not native then
    return nil
  end
  for _, rule in ipairs(grammar.rules) do
    if rule.lhs == grammar.start then
      local count = native == "tuple" and #tuple.components(rule.terms[1])
        or #clause.of_rule(rule)[1]
      return count ~= #self.segments and count or nil
    end
  end
  return nil
end

--- A textbook prints the input a b b as abb. This is such an unknown word, with its blanks.
---@param self furca.Parse
---@return string?
local function spelt_out(self)
  local word = self.unknown[1]
  if not word or self.grammar.format ~= "textbook" then
    return nil
  end
  local letters = {}
  for letter in word:gmatch(utf8.charpattern) do
    if not self.program.handle:knows(1, letter) then
      return nil
    end
    letters[#letters + 1] = letter
  end
  return table.concat(letters, " ")
end

--- The row that tells what stood in for words that the grammar lacks, if anything did.
---@param self furca.Parse
---@return string[]?
local function stand_ins_row(self)
  local shown = text.map(self.stand_ins, function(stand_in)
    return stand_in.word .. " as " .. stand_in.terminal
  end)
  return shown[1] and { screen.paint("faint", "read"), table.concat(shown, ", ") }
end

--- Why there is no derivation, as far as the chart tells.
---@param self furca.Parse
---@return string[][]
local function failure_rows(self)
  local rows = { self.unknown[1] and { "unknown", unknown_text(self) } or nil }
  local letters = spelt_out(self)
  if letters then
    rows[#rows + 1] = { "", "put blanks between the symbols: " .. letters }
  end
  for n, piece in ipairs(table.move(self.pieces, 1, math.min(#self.pieces, SHOWN_PIECES), 1, {})) do
    rows[#rows + 1] = { n == 1 and "pieces" or "", ("%s(%s)"):format(piece.state, piece.text) }
  end
  if #self.pieces > SHOWN_PIECES then
    rows[#rows + 1] = { "", ("and %d more"):format(#self.pieces - SHOWN_PIECES) }
  end
  local head = self.grammar.head
  local wanted = components_wanted(self)
  if wanted then
    rows[#rows + 1] =
      { "wanted", wanted == 1 and "one string" or wanted .. " strings, with ||| between them" }
  elseif #self.pieces == 1 and not self.unknown[1] or head.start_origin == "guessed" then
    local hint = head.start_origin == "guessed" and "; that is a guess, so try --start or --glue"
      or ""
    rows[#rows + 1] = { "wanted", text.list(head.starts, 4):gsub(" and ", " or ") .. hint }
  end
  for _, row in ipairs(rows) do
    row[1] = screen.paint("faint", row[1])
  end
  rows[#rows + 1] = stand_ins_row(self)
  return rows
end

--- The number of derivations, and their summed weight.
---@param self furca.Parse
---@return string
local function totals_text(self)
  local inside = self.scored and (", log inside weight %.6g"):format(self.log_inside)
    or self.grammar.head.weighted and ", inside weight " .. derivation.weight_text(
      self.inside,
      self.log_inside
    )
    or ""
  return text.count(self.count, "derivation") .. inside
end

---@param k integer how many derivations to show
---@return string
function Parse:format(k)
  local heading = screen.paint("strong", self:input_text()) .. ": "
  if not self.parsed then
    local rows = failure_rows(self)
    return heading
      .. screen.paint("bad", "no parse")
      .. (rows[1] and "\n" .. text.columns(rows, { indent = "  " }) or "")
  end
  local best, why_none = self:ranked(k)
  local lines = why_none and { "  " .. why_none } or text.map(best, tostring)
  local options = self.parser.options
  table.insert(lines, 1, heading .. (options.best and "parsed" or totals_text(self)))
  if self.stand_ins[1] then
    table.insert(lines, 2, text.columns({ stand_ins_row(self) }, { indent = "  " }))
  end
  if options.posteriors then
    lines[#lines + 1] = posteriors.format(self)
  end
  return table.concat(lines, "\n")
end

---@return string
function Parse:__tostring()
  return self:format(1)
end

---@param other any
---@return boolean
function Parse:__eq(other)
  return getmetatable(self) == getmetatable(other)
    and self.grammar == other.grammar
    and tostring(self) == tostring(other)
end

return parse
