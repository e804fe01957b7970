-- Forests, extraction and decoding: speed, memory, and BLEU beside Travatar's.
local core = require "furca.core"
local furca = require "furca"
local harness = require "harness"

local report, folder = harness.report, harness.data .. "/corpora/atis-en-tr/"

local function forest_growth()
  local seconds = {}
  for n, words in ipairs { 3000, 30000 } do
    local tree = furca.forest(
      ("(S (A a) (B b) "):rep(words // 2) .. (")"):rep(words // 2),
      { method = "none" }
    )
    for _ = 1, harness.ROUNDS do
      local start = core.now()
      tree:binarize "cyk-2"
      seconds[n] = math.min(seconds[n] or math.huge, core.now() - start)
    end
  end
  report("cyk-2: 30,000 words against 3,000", harness.ratio(seconds[2], seconds[1]), "about 10")
end

local function file(name)
  return harness.quote(folder .. name)
end

local function extraction(gzip)
  local command = ("extract --trees %s --target %s --align %s --forest cyk-2 -o rules"):format(
    file "train.en.tree.gz",
    file "train.tr.gz",
    file "train.align"
  )
  local bytes, json = harness.peak(command)
  report(
    ("extracting %s rules, against gzip -1 on them"):format(json:match '"rules": (%d+)'),
    harness.ratio(harness.race { "furca " .. command, gzip })
  )
  report("  its peak", ("%.0f MB"):format(bytes / 1e6))
end

local function decoding(gzip)
  local system = ("rules --forest cyk-2 --lm %s"):format(file "train.tr.3gram.arpa.gz")
  local start = core.now()
  harness.shell(
    ("furca tune %s --input %s --reference %s -o weights 2>/dev/null"):format(
      system,
      file "dev.en.tree",
      file "dev.tr"
    )
  )
  report("tuning on dev", ("%.0f s"):format(core.now() - start))
  local command = ("translate %s --weights weights --input %s -o translations"):format(
    system,
    file "test.en.tree"
  )
  local one, both, baseline =
    harness.race { "furca " .. command .. " -j 1", "furca " .. command, gzip }
  local bytes, json = harness.peak(command)
  local each = one / tonumber(json:match '"sentences": (%d+)')
  report("loading and translating test, against gzip -1", harness.ratio(one, baseline))
  report("  a sentence on one core", ("%.1f ms"):format(1000 * each), "aim: 10", each <= 0.01)
  report("  speed-up on all cores", harness.ratio(one, both))
  report("  its peak", ("%.0f MB"):format(bytes / 1e6), "below 1000", bytes < 1e9)
  local ours, theirs =
    furca.bleu(harness.scratch .. "/translations", folder .. "test.tr").bleu,
    furca.bleu(folder .. "test.travatar-output.tr", folder .. "test.tr").bleu
  report(
    "  its BLEU, and untuned Travatar's",
    ("%.2f and %.2f"):format(ours, theirs),
    "higher",
    ours > theirs
  )
end

forest_growth()
if core.exists(folder) then
  extraction "gzip -1 <rules >out.gz"
  decoding "gzip -1 <rules >out.gz"
else
  report("extraction and decoding", "skipped: no FURCA_DATA")
end
