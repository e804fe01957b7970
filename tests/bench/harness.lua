-- What the benchmarks share. Each figure is a ratio within one run, or an amount of memory.
-- The commands that a figure compares take turns, and each counts with its best time.
local core = require "furca.core"

local source, build = arg[1], arg[2]
local harness = {
  ROUNDS = tonumber(os.getenv "BENCH_ROUNDS") or 3,
  source = source,
  data = os.getenv "FURCA_DATA" or source .. "/../shared/data",
  scratch = build .. "/bench",
}

function harness.quote(word)
  return "'" .. word:gsub("'", "'\\''") .. "'"
end

function harness.shell(command)
  local pipe = assert(
    io.popen(
      ("cd %s && PATH=%s:$PATH && %s"):format(
        harness.quote(harness.scratch),
        harness.quote(build),
        command
      )
    )
  )
  local output = pipe:read "a"
  assert(pipe:close(), "failed: " .. command)
  return output
end

--- The best seconds of each command.
function harness.race(commands)
  local best = {}
  for _ = 1, harness.ROUNDS do
    for n, command in ipairs(commands) do
      harness.shell "rm -f out*"
      local start = core.now()
      harness.shell(("{ %s; } 2>/dev/null"):format(command))
      best[n] = math.min(best[n] or math.huge, core.now() - start)
    end
  end
  return table.unpack(best)
end

--- Peak resident bytes, and the JSON result.
function harness.peak(arguments)
  local json =
    harness.shell("/usr/bin/time -o peak -f %M furca " .. arguments .. " --json 2>/dev/null")
  return 1024 * tonumber(harness.shell "cat peak"), json
end

function harness.report(what, figure, goal, met)
  local verdict = met == nil and "" or met and "met" or "MISSED"
  print(("%-50s %-28s %-13s %s"):format(what, figure, goal or "", verdict))
end

function harness.ratio(a, b)
  return ("%.2fx (%.3g s, %.3g s)"):format(a / b, a, b)
end

return harness
