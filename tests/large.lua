-- Files that are too large to be loaded whole, made once for each spec.
local support = require "support"

-- A spec may set RULES, to a multiple of four, before it first asks for the file.
local large = { RULES = 24000 }
local path

--- A Travatar table of some 5 MB.
function large.path()
  if not path then
    path = support.path "large.txt"
    dofile(support.source .. "/tests/bench/generate.lua")(path, large.RULES // 4)
    local lines = support.read(path)
    local padding = (" "):rep((5000000 - 4 * #lines) // large.RULES)
    support.write(path, (lines:rep(4):gsub("\n", padding .. "\n")))
    assert(#support.read(path) > 4 << 20)
  end
  return path
end

--- The same with some lines replaced.
function large.with(replacements)
  local n = 0
  return support.file("large.txt", (support.read(large.path()):gsub("[^\n]+", function()
    n = n + 1
    return replacements[n]
  end)))
end

return large
