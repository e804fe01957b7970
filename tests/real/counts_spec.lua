-- Real grammars from FURCA_DATA, against counts that a separate brute-force program made.
local furca = require "furca"
local support = require "support"

local test = support.data and it or pending

describe("a real grammar binarizes and verifies:", function()
  for _, row in ipairs {
    { "corpora/atis-en-tr/train.rules-minimal.gz", 7013, 2833, 2219 },
    { "corpora/atis-en-tr/train.rules-composed3.gz", 95084, 75432, 59250 },
    { "corpora/pud-en-de/all.rules-minimal.gz", 9467, 2228, 1810 },
    { "grammars/derived/ghkm-tiny.xrs.gz", 11388, 2058, 1558 },
    { "grammars/derived/ghkm-tiny.joshua.gz", 11388, 2058, 2017 },
    { "grammars/nltk/atis.cfg", 5517, 3473, 3473 },
    { "grammars/nltk/commandtalk.cfg.gz", 28851, 4376, 4376 },
  } do
    test(row[1], function()
      local input, output = support.data .. "/" .. row[1], support.path()
      local report = support.json { "binarize", input, "-o", output }
      assert.same(
        { table.unpack(row, 2) },
        { report.rules_in, report.suprabinary, report.binarized }
      )
      assert.equal(row[4], furca.stats(input).binarizable)
      local after = furca.stats(output)
      assert.same(
        { report.rules_out, report.left, 0 },
        { after.rules, after.suprabinary, after.binarizable }
      )
      assert.is_true(furca.verify(input, output).equivalent)
    end)
  end
end)
