-- Parsing: beside NLTK, and how its time grows with the input.
local core = require "furca.core"
local furca = require "furca"
local harness = require "harness"

local quote, report = harness.quote, harness.report

local function beside_nltk()
  local folder = harness.data .. "/grammars/nltk/"
  if not core.exists(folder .. "atis.cfg") then
    return report("NLTK on the ATIS sentences", "skipped: no FURCA_DATA")
  end
  harness.shell(
    ("grep -a '^[0-9]' %s | cut -d: -f2- >sentences"):format(quote(folder .. "atis_sentences.txt"))
  )
  local grammar = quote(folder .. "atis.cfg")
  local theirs, ours = harness.race {
    ("/usr/bin/python3 %s %s sentences"):format(
      quote(harness.source .. "/tests/bench/left_corner.py"),
      grammar
    ),
    ("furca parse %s --count <sentences"):format(grammar),
  }
  report(
    "NLTK on the ATIS sentences, loading included",
    harness.ratio(theirs, ours),
    "at least 50",
    theirs >= 50 * ours
  )
end

--- The power of n by which time and work grow from n words to 2n, with a grammar that fills the chart.
local function growth(name, grammar, n, most)
  local parser, seconds, work = furca.parser(grammar, { chart_limit = 4000 }), {}, {}
  for _ = 1, harness.ROUNDS do
    for size = 1, 2 do
      local words = ("x "):rep(n * size)
      collectgarbage()
      local start = core.now()
      work[size] = parser:parse(most == 3 and words or words .. "||| " .. words).work
      seconds[size] = math.min(seconds[size] or math.huge, core.now() - start)
    end
  end
  local of_time, of_work = math.log(seconds[2] / seconds[1], 2), math.log(work[2] / work[1], 2)
  report(
    ("%s, %d to %d words: work"):format(name, n, 2 * n),
    ("n^%.1f"):format(of_work),
    "n^" .. most,
    of_work < most + 0.05
  )
  report(
    "  time, with the caches' effects",
    ("n^%.1f (%.3g s, %.3g s)"):format(of_time, seconds[2], seconds[1])
  )
end

beside_nltk()
growth("a binary CFG", furca.grammar { rules = { "S -> S S", "S -> 'x'" } }, 150, 3)
local itg = furca.grammar {
  rules = {
    "S -> S[1] S[2], S[1] S[2]",
    "S -> S[1] S[2], S[2] S[1]",
    "S -> x, x",
    "S -> x, ε",
    "S -> ε, x",
  },
}
growth("a binary SCFG", itg, 12, 6)
local clauses = furca.rcg(itg).rules
growth(
  "a (2,2)-BRCG that copies",
  furca.grammar { formalism = "rcg", rules = { "T(x, y) -> S(x, y) S(x, y)", table.unpack(clauses) } },
  12,
  6
)
