-- Usage: furca bench.lua SOURCE_DIR BUILD_DIR
-- The figures of doc/performance.md. Each is a ratio within this run, or an amount of memory.
-- The commands that a figure compares take turns, and each counts with its best time.
local core = require "furca.core"
local furca = require "furca"
local text = require "furca.text"

local source, build = ...
local ROUNDS = tonumber(os.getenv "BENCH_ROUNDS") or 3
local data = os.getenv "FURCA_DATA" or source .. "/../shared/data"
local scratch = build .. "/bench"

local function quote(word)
  return "'" .. word:gsub("'", "'\\''") .. "'"
end

local function shell(command)
  local pipe =
    assert(io.popen(("cd %s && PATH=%s:$PATH && %s"):format(quote(scratch), quote(build), command)))
  local output = pipe:read "a"
  assert(pipe:close(), "failed: " .. command)
  return output
end

--- The best seconds of each command.
local function race(commands)
  local best = {}
  for _ = 1, ROUNDS do
    for n, command in ipairs(commands) do
      shell "rm -f out*"
      local start = core.now()
      shell(("{ %s; } 2>/dev/null"):format(command))
      best[n] = math.min(best[n] or math.huge, core.now() - start)
    end
  end
  return table.unpack(best)
end

--- Peak resident bytes, and the JSON result.
local function peak(arguments)
  local json = shell("/usr/bin/time -o peak -f %M furca " .. arguments .. " --json 2>/dev/null")
  return 1024 * tonumber(shell "cat peak"), json
end

local function report(what, figure, goal, met)
  local verdict = met == nil and "" or met and "met" or "MISSED"
  print(("%-50s %-28s %-13s %s"):format(what, figure, goal or "", verdict))
end

local function ratio(a, b)
  return ("%.2fx (%.3g s, %.3g s)"):format(a / b, a, b)
end

local function prepare()
  assert(os.execute("mkdir -p " .. quote(scratch)))
  local real = data .. "/corpora/atis-en-tr/train.rules-composed6.gz"
  if core.exists(real) then
    shell("gzip -dc " .. quote(real) .. " >big")
  else
    dofile(source .. "/tests/bench/generate.lua")(scratch .. "/big", 1000000)
  end
  shell "awk 'NR % 10 == 0' big >tenth"
  for _, name in ipairs { "string", "tree" } do
    shell(
      ('sed \'s/name = "%s"/name = "my-%s"/; s/brule("string")/brule("my-string")/\' %s >my-%s.lua'):format(
        name,
        name,
        quote(("%s/lua/furca/brules/%s.lua"):format(source, name)),
        name
      )
    )
  end
  local rules, bytes = shell("wc -lc <big"):match("(%d+)%s+(%d+)")
  print(
    ("%s: %s rules, %d MB; %d cores"):format(
      core.exists(real) and "train.rules-composed6" or "a generated grammar",
      text.number(tonumber(rules)),
      bytes // 1e6,
      tonumber(shell "getconf _NPROCESSORS_ONLN")
    )
  )
end

local function speed()
  local one = "furca binarize big -j 1 -o out.irtg"
  local gzip, single, double, pair, own, tenth = race {
    "gzip -1 <big >out.gz",
    one,
    "furca binarize big -j 2 -o out.irtg",
    "furca binarize big -j 1 -o out2.irtg & " .. one .. "; wait",
    "furca -l my-string.lua -l my-tree.lua binarize big --brule my-string --brule my-tree -j 1 -o out.irtg",
    "furca binarize tenth -j 1 -o out.irtg",
  }
  report("-j 1 against gzip -1", ratio(single, gzip), "at most 3", single <= 3 * gzip)
  report("-j 2 against gzip -1", ratio(double, gzip), "aim: below 1", double < gzip)
  report("speed-up of -j 2", ratio(single, double), "at least 1.6", single >= 1.6 * double)
  report("  what two cores give two separate runs", ("%.2fx"):format(2 * single / pair))
  report(
    "a user's copies of the b-rules against the shipped",
    ratio(own, single),
    "at most 1.1",
    own <= 1.1 * single
  )
  report(
    "the input against each tenth rule of it",
    ratio(single, tenth),
    "at most 11",
    single <= 11 * tenth
  )
  local sums =
    shell "for j in 1 2; do furca binarize big -j $j --to irtg 2>/dev/null | cksum; done | uniq | wc -l"
  report(
    "the bytes of -j 1 and -j 2",
    tonumber(sums) == 1 and "equal" or "differ",
    "equal",
    tonumber(sums) == 1
  )
end

local function memory()
  for _, arguments in ipairs {
    "binarize big --no-share -o out.irtg",
    "binarize big --no-share -j 16 -o out.irtg",
    "stats big",
    "convert big -o out.irtg",
    "explain big",
  } do
    local bytes = peak(arguments)
    report(
      "peak of " .. arguments:gsub(" big", ""):gsub(" %-o.*", ""),
      ("%.0f MB"):format(bytes / 1e6),
      "below 100",
      bytes < 100e6
    )
  end
  local alone = peak "binarize big --no-share -j 1 -o out.irtg"
  local shared, json = peak "binarize big -j 1 -o out.irtg"
  local each = (shared - alone) / tonumber(json:match('"virtual_rules":%s*(%d+)'))
  report(
    "what sharing adds for each virtual rule",
    ("%.0f bytes"):format(each),
    "at most 48",
    each <= 48
  )
end

local function start_up()
  local function repeated(command)
    return ("for i in $(seq 100); do %s >/dev/null; done"):format(command)
  end
  local ours, lua = race {
    repeated "furca binarize '(2,1,3)'",
    repeated((os.getenv "LUA" or "lua5.4") .. " -e ''"),
  }
  report("one rule against lua -e ''", ratio(ours / 100, lua / 100), "at most 10", ours <= 10 * lua)
end

local function beside_nltk()
  local atis = data .. "/grammars/nltk/atis.cfg"
  if not core.exists(atis) then
    return report("NLTK on atis.cfg", "skipped: no FURCA_DATA")
  end
  local theirs, ours = race({
    ("/usr/bin/python3 %s %s >>nltk"):format(quote(source .. "/tests/bench/cnf.py"), quote(atis)),
    ("for i in $(seq 10); do furca binarize %s -o out.cfg; done"):format(quote(atis)),
  })
  local their_call, their_rules = shell("sort -n nltk"):match("(%S+) (%d+)")
  furca.on_notice(function() end)
  local grammar, our_call, binary = furca.read(atis), math.huge, nil
  for _ = 1, ROUNDS do
    local start = core.now()
    binary = furca.binarize(grammar)
    our_call = math.min(our_call, core.now() - start)
  end
  report(
    "NLTK on atis.cfg: call against call",
    ratio(their_call, our_call),
    "at least 100",
    their_call / our_call >= 100
  )
  report("  process against process", ratio(theirs, ours / 10), "at least 100", theirs / ours >= 10)
  local counts = text.number(#binary) .. " and " .. text.number(tonumber(their_rules))
  report("  rules of furca and of NLTK", counts, "fewer", #binary < tonumber(their_rules))
end

--- One rule that nests its children alternately to the left and to the right.
local function write_long_rule(name, rank)
  local file <close> = assert(io.open(scratch .. "/" .. name, "w"))
  local numbers, children = {}, {}
  for j = 1, rank do
    numbers[j % 2 == 0 and rank // 2 + j // 2 or rank // 2 - j // 2] = j
  end
  local function joined(format, list, offset)
    return table.concat(text.map(list, function(j)
      return format:format(j + (offset or 0), j + rank - 1)
    end))
  end
  for j = 1, rank do
    children[j] = j
  end
  if name:find("^pair") then
    file:write("[S] |||", (" [X]"):rep(rank), " |||", joined(" [%d]", numbers), "\n")
  else -- an rparse clause of this rank would pass the limit on a line
    local pattern = ("<%s,%s>"):format(joined("%d ", children), joined(" %d", numbers))
    local variables = text.map(children, furca.variable)
    local rule = {
      lhs = "S",
      children = text.map(children, function()
        return "X"
      end),
      terms = { furca.word(pattern, variables) },
    }
    return furca.grammar { formalism = "lcfrs", rules = { rule } }
  end
  return furca.read(assert(file:flush()) and scratch .. "/" .. name)
end

local function linear_time()
  for method, name in pairs { ["shift-reduce"] = "pair", fanout2 = "tuple" } do
    local best = {}
    for n, rank in ipairs { 100000, 1000000 } do
      local grammar = write_long_rule(name, rank)
      for _ = 1, ROUNDS do
        collectgarbage()
        local start = core.now()
        assert(
          furca.binarize(grammar, { method = method, output = "/dev/null", to = "irtg" }).binarized
            == 1
        )
        best[n] = math.min(best[n] or math.huge, core.now() - start)
      end
    end
    report(
      method .. ": rank 1,000,000 against 100,000",
      ratio(best[2], best[1]),
      "about 12",
      best[2] <= 12.5 * best[1]
    )
  end
end

prepare()
linear_time()
speed()
memory()
start_up()
beside_nltk()
assert(os.execute("rm -r " .. quote(scratch)))
