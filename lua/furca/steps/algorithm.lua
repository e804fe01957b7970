-- The lines of Algorithm 1 (Büchse et al. 2013), as the stepper and the slide deck list them.
local screen = require "furca.base.screen"
local text = require "furca.base.text"

local algorithm = {}

algorithm.LINES = {
  "B′ ← the rules of rank ≤ 2",
  "for each other rule r, with the label α",
  "  for each interpretation i",
  "    compute RTG Gi for bi(hi(α))",
  "    compute RTG G′i for v(bi(hi(α)))",
  "  compute RTG Gv for ⋂ L(G′i)",
  "  if L(Gv) = ∅ then",
  "    add r to B′",
  "  else",
  "    select τ ∈ L(Gv)",
  "    for each interpretation i",
  "      compute RTG G″i for",
  "        bi(hi(α)) ∩ v⁻¹(τ)",
  "      select ti ∈ L(G″i)",
  "    construct ξ and cut each ti",
  "    add the new rules to B′",
}

--- Is this line of the listing part of that step? Line 12 runs on into line 13.
---@param number integer
---@param step integer
---@return boolean
function algorithm.belongs(number, step)
  return number == step or number == 13 and step == 12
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
      lines[#lines + 1] =
        screen.paint(algorithm.belongs(number, step.line) and "strong" or "faint", shown)
    end
  end
  return table.concat(lines, "\n")
end

return algorithm
