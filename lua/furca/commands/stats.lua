local algebra = require "furca.definitions.algebra"
local batch = require "furca.batch.batch"
local drawing = require "furca.pictures.drawing"
local errors = require "furca.base.errors"
local json = require "furca.base.json"
local operand = require "furca.operand"
local recast = require "furca.grammar.recast"
local setup = require "furca.binarize.setup"
local spectrum_picture = require "furca.pictures.spectrum"
local text = require "furca.base.text"

---@class furca.Stats
---@field rules integer
---@field rank table<integer, integer>
---@field suprabinary integer
---@field binarizable integer
---@field nonlinear integer
---@field skipped integer
---@field format? string
---@field flat? integer of a tree-to-string grammar: how many binarize with their trees flattened
---@field spectrum? table[] of a grammar of two strings or trees: a row for each rank
---@field fanout? integer of an LCFRS, as is the next
---@field exponent? integer
local Stats = { __name = "furca.stats" }
Stats.__index = Stats

---@param part integer
---@param whole integer
---@return string
local function share(part, whole)
  return whole > 0 and ("%.1f%%"):format(100 * part / whole) or ""
end

local COLUMNS = {
  { heading = "unbinarizable", key = "unbinarizable", least = 3 },
  { heading = "even if flat", key = "flat_unbinarizable", least = 3 },
  { heading = "of all permutations", key = "permutations", least = 3 },
  { heading = "monotone", key = "monotone", least = 2 },
}

--- The share of the permutations of n that have no binarization. The others are counted by the
--- large Schröder numbers, which are divided by n! as they grow.
---@param n integer
---@return number
local function unbinarizable_share(n)
  local before, last = 1, 1
  for k = 2, n - 1 do
    before, last = last, ((6 * k - 3) * last - (k - 2) * before / k) / (k + 1) ^ 2
  end
  return math.max(0, 1 - last)
end

---@param head furca.Head
---@return boolean
local function has_spectrum(head)
  local sides = head.interpretations
  return #sides == 2
      and algebra.named(sides[1].algebra).builtin
      and algebra.named(sides[2].algebra).builtin
    or false
end

---@return string
function Stats:__tostring()
  local rows = { { "rank", "rules", "" } }
  for _, rank in ipairs(text.sorted_keys(self.rank)) do
    rows[#rows + 1] =
      { tostring(rank), text.number(self.rank[rank]), share(self.rank[rank], self.rules) }
  end
  local function add_column(heading, least, cell)
    table.insert(rows[1], heading)
    for n, row in ipairs(self.spectrum) do
      table.insert(rows[n + 1], row.rank >= least and cell(row) or "")
    end
  end
  for _, column in ipairs(self.spectrum and COLUMNS or {}) do
    if self.flat or column.key ~= "flat_unbinarizable" then
      add_column(column.heading, column.least, function(row)
        return share(row[column.key], column.key == "permutations" and 1 or row.rules)
      end)
    end
  end
  local totals = {
    {
      "rules",
      text.number(self.rules),
      self.format and "in the " .. self.format .. " format" or "",
    },
    { "of rank > 2", text.number(self.suprabinary), share(self.suprabinary, self.rules) },
    {
      "binarizable",
      text.number(self.binarizable),
      self.suprabinary > 0 and share(self.binarizable, self.suprabinary) .. " of those" or "",
    },
  }
  local function add_total(name, count, remark)
    totals[#totals + 1] = { name, text.number(count), remark }
  end
  if self.flat and self.suprabinary > 0 then
    local portion = share(self.flat, self.suprabinary)
    add_total("if flat", self.flat, portion .. " of those, with each tree as its leaves")
  end
  if self.fanout then
    add_total("fan-out", self.fanout, "at most, with a parsing exponent of " .. self.exponent)
  end
  if self.nonlinear > 0 then
    add_total("not linear", self.nonlinear, "")
  end
  if self.skipped > 0 then
    add_total("bad lines", self.skipped, "skipped")
  end
  return text.columns(totals, { align = "lrl" })
    .. "\n\n"
    .. text.columns(rows, { align = "rrrrrrr" })
end

--- Is there a rank to chart?
---@return boolean
function Stats:has_chart()
  return spectrum_picture.rows_of(self)[1] ~= nil
end

---@return furca.Picture
function Stats:picture()
  return spectrum_picture.of(self)
end

--- The spectrum counts the flattened rules as if each string could be bracketed in every way. If the
--- b-rules in force say otherwise, this counts them again.
---@param given furca.Input
---@param options furca.Options
---@param report furca.Report
---@return boolean counted false for a pipe, which cannot be read again
local function correct_flat_counts(given, options, report)
  local flat_options = text.merge(options, { flat = true })
  local ok, sides = pcall(setup.new, recast.head({}, "flat"), flat_options)
  if not ok then -- the b-rule that was asked for is one for trees only
    flat_options.brule = nil
    sides = setup.new(recast.head({}, "flat"), flat_options)
  end
  if sides[1].native == "bracketings" and sides[2].native == "bracketings" then
    return true
  elseif given.path == "-" then
    return false
  end
  local _ <close> = errors.hush()
  local source <close> = operand.source(given, options)
  for rank, row in pairs(batch.survey(source, flat_options, { "count spectrum" }).spectrum) do
    report.spectrum[rank].flat_unbinarizable = row.unbinarizable
  end
  return true
end

---@type furca.Command
return {
  summary = "count rules by rank, and those that binarize",
  operands = { { name = "FILE", kind = "input" } },
  flags = {
    {
      "output",
      value = "PICTURE",
      help = "also chart the spectrum: .svg, .png, .pdf or .tex",
    },
    "algorithm",
    "method",
    "reading",
    "jobs",
    "json",
  },
  about = [[
A rule's rank is its number of nonterminals. A rule of rank above 2 is binarizable if Algorithm 1
finds a binarization with the b-rules in force.

For a grammar with two sides, the table is the spectrum of Zhang et al. (2006): the share of each rank's
rules that has no binarization, beside that share among all permutations.]],
  keys = [[
rules, rank (each with its count), suprabinary, binarizable, nonlinear, skipped, format; where they
apply, flat, fanout, exponent and spectrum (each with rank, rules, unbinarizable,
flat_unbinarizable, monotone, permutations)]],
  examples = { "stats examples/permutations.furca", "stats examples/permutations.furca --json" },

  run = function(options, given)
    local source <close> = operand.source(given, options)
    local head = source.head
    local spectrum, stages = has_spectrum(head), {}
    if spectrum then
      stages = { "count spectrum" }
    elseif recast.is_lcfrs(head) then
      stages = { "measure before" }
    end
    local report = batch.survey(source, options, stages)
    local has_flat = recast.ways(head).flat and correct_flat_counts(given, options, report)
    local stats = setmetatable({
      rules = report.rules_in,
      rank = report.rank,
      suprabinary = report.suprabinary,
      binarizable = report.binarized,
      nonlinear = report.nonlinear,
      skipped = report.skipped,
      format = source.format,
      fanout = report.fanout_before,
      exponent = report.exponent_before,
      spectrum = spectrum and {} or nil,
      flat = has_flat and report.suprabinary or nil,
    }, Stats)
    for n, rank in ipairs(spectrum and text.sorted_keys(report.rank) or {}) do
      local row = report.spectrum[rank]
      stats.spectrum[n], row.rank, row.permutations = row, rank, unbinarizable_share(rank)
      stats.flat = stats.flat and stats.flat - row.flat_unbinarizable
    end
    if options.output then
      drawing.save(stats, options.output)
    end
    return stats
  end,

  present = function(options, stats)
    return options.output ~= "-" and tostring(stats) or nil
  end,

  json = function(stats)
    local object = json.object(stats)
    object.rank = json.object(stats.rank)
    return object
  end,
}
