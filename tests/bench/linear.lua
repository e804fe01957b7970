-- The linear-time algorithms, on one very long rule.
local harness = require "harness"

local script = harness.quote(harness.source .. "/tests/bench/long_rule.lua")

for _, method in ipairs { "shift-reduce", "fanout2" } do
  local best = { math.huge, math.huge }
  for _ = 1, harness.ROUNDS do
    for n, rank in ipairs { 100000, 1000000 } do
      local seconds = harness.shell(("furca %s %s %d"):format(script, method, rank))
      best[n] = math.min(best[n], tonumber(seconds))
    end
  end
  harness.report(
    method .. ": rank 1,000,000 against 100,000",
    harness.ratio(best[2], best[1]),
    "about 12",
    best[2] <= 12.5 * best[1]
  )
end
