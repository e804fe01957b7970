-- Files that are too large to be loaded whole, made once for each spec.
local support = require "support"

local large = { RULES = 24000 }
local path

--- A Travatar table of some 5 MB.
function large.path()
  if not path then
    path = support.path "large.txt"
    dofile(support.source .. "/tests/bench/generate.lua")(path, large.RULES // 4)
    local lines = support.read(path)
    support.write(path, (lines:rep(4):gsub("\n", (" "):rep(60) .. "\n")))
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
