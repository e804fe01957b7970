-- The lines of Algorithm 1 (Büchse et al. 2013), as the stepper and the slide deck list them.
local screen = require "furca.base.screen"
local text = require "furca.base.text"

local algorithm = {}

--- With _{…} for a subscript, and ^{…} for a superscript.
algorithm.FORMULAS = {
  "B′ ← the rules of rank ≤ 2",
  "for each other rule r, with the label α",
  "  for each interpretation i",
  "    compute RTG G_{i} for b_{i}(h_{i}(α))",
  "    compute RTG G′_{i} for v(b_{i}(h_{i}(α)))",
  "  compute RTG G_{v} for ⋂ L(G′_{i})",
  "  if L(G_{v}) = ∅ then",
  "    add r to B′",
  "  else",
  "    select τ ∈ L(G_{v})",
  "    for each interpretation i",
  "      compute RTG G″_{i} for",
  "        b_{i}(h_{i}(α)) ∩ v^{−1}(τ)",
  "      select t_{i} ∈ L(G″_{i})",
  "    construct ξ and cut each t_{i}",
  "    add the new rules to B′",
}

--- As plain text.
algorithm.LINES = text.map(algorithm.FORMULAS, function(formula)
  return (formula:gsub("_{(.)}", "%1"):gsub("%^{−1}", "⁻¹"))
end)

--- Is this line of the listing part of that step? Line 12 runs on into line 13.
---@param number integer
---@param step integer
---@return boolean
local function belongs(number, step)
  return number == step or number == 13 and step == 12
end

--- The formula of a step, on one line, with the interpretation's number in place of i.
---@param step integer
---@param i? integer
---@return string
function algorithm.formula(step, i)
  local parts = {}
  for number, formula in ipairs(algorithm.FORMULAS) do
    if belongs(number, step) then
      parts[#parts + 1] = formula:match("%S.*")
    end
  end
  return (table.concat(parts, " "):gsub("_{i}", "_{" .. (i or "i") .. "}"))
end

--- The listing with a step's line marked, all of it or just the lines around that one.
---@param step { line: integer, i?: integer, interpretation?: string }
---@param whole? boolean
---@return string
function algorithm.listing(step, whole)
  local lines, last = {}, step.line == 12 and 13 or step.line
  for number, line in ipairs(algorithm.LINES) do
    if whole or number >= step.line - 1 and number <= last + 1 then
      local shown = screen.format(
        "%s%2d  ",
        screen.own(number == step.line and " ▶" or "  "),
        number
      ) .. screen.own((line:gsub("^  ", whole and "  " or "")))
      if number == step.line and step.i then
        shown = text.pad(shown, 49) .. ("  i = %d (%s)"):format(step.i, step.interpretation)
      end
      lines[#lines + 1] = screen.paint(belongs(number, step.line) and "strong" or "faint", shown)
    end
  end
  return table.concat(lines, "\n")
end

return algorithm
