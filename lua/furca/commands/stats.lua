local input = require "furca.input"
local text = require "furca.text"

---@class furca.Stats
---@field rules integer
---@field rank table<integer, integer>
---@field suprabinary integer
---@field binarizable integer
---@field nonlinear integer
---@field skipped integer
---@field format? string
local Stats = { __name = "furca.stats" }

---@param part integer
---@param whole integer
---@return string
local function share(part, whole)
  return whole > 0 and ("%.1f%%"):format(100 * part / whole) or ""
end

---@return string
function Stats:__tostring()
  local rows = { { "rank", "rules", "" } }
  for _, rank in ipairs(text.sorted_keys(self.rank)) do
    rows[#rows + 1] =
      { tostring(rank), text.number(self.rank[rank]), share(self.rank[rank], self.rules) }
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
  totals[#totals + 1] = self.nonlinear > 0 and { "not linear", text.number(self.nonlinear), "" }
    or nil
  totals[#totals + 1] = self.skipped > 0 and { "bad lines", text.number(self.skipped), "skipped" }
    or nil
  return text.columns(totals, { align = "lrl" }) .. "\n\n" .. text.columns(rows, { align = "rrr" })
end

---@type furca.Command
return {
  summary = "count rules by rank, and those that binarize",
  operands = { { name = "FILE", kind = "input" } },
  flags = { "algorithm", "reading", "jobs", "json" },
  about = [[
A rule's rank is its number of nonterminals. A rule of rank above 2 is binarizable if Algorithm 1
finds a binarization with the b-rules in force.]],
  examples = { "stats examples/permutations.furca", "stats examples/permutations.furca --json" },

  run = function(options, given)
    local source <close> = input.source(given, options)
    local report = require("furca.batch").survey(source, options)
    return setmetatable({
      rules = report.rules_in,
      rank = report.rank,
      suprabinary = report.suprabinary,
      binarizable = report.binarized,
      nonlinear = report.nonlinear,
      skipped = report.skipped,
      format = source.format,
    }, Stats)
  end,

  json = function(stats)
    local json = require "furca.json"
    local object = json.object(stats)
    object.rank = json.object(stats.rank)
    return object
  end,
}
