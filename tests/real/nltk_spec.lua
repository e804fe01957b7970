-- NLTK, the owner of its format, loads what furca writes and finds the published parse counts.
local furca = require "furca"
local support = require "support"

local PYTHON = os.getenv "PYTHON" or "/usr/bin/python3"
local has_nltk = support.shell(PYTHON .. " -c 'import nltk'").status == 0

describe("NLTK", function()
  for name, file in pairs { atis = "atis.cfg", commandtalk = "commandtalk.cfg.gz" } do
    local test = has_nltk and support.data and it or pending
    test("finds the published number of parses with the binarized " .. name, function()
      local folder, binary = support.data .. "/grammars/nltk/", support.path "binary.cfg"
      furca.binarize(folder .. file, { output = binary })
      local result = support.shell(
        ("%s tests/real/count_parses.py %s %s"):format(
          PYTHON,
          binary,
          support.quote(folder .. name .. "_sentences.txt")
        )
      )
      assert.equal(0, result.status, result.err)
      local sentences = 0
      for published, found in result.out:gmatch "(%d+) (%d+)" do
        assert.equal(published, found)
        sentences = sentences + 1
      end
      assert.equal(12, sentences)
    end)
  end

  local test = has_nltk and it or pending
  test("loads a binarized PCFG, and gives a sentence its old probability", function()
    local binary = support.path "binary.pcfg"
    furca.binarize("examples/conditions.pcfg", { output = binary })
    local result = support.shell(
      PYTHON .. " - " .. binary,
      [[
import sys, nltk
grammar = nltk.PCFG.fromstring(open(sys.argv[1]).read())
print("%.6g" % next(nltk.ViterbiParser(grammar).parse("if x then ( x or x ) else x".split())).prob())
]]
    )
    assert.equal(("%.6g\n"):format(0.2 * 0.1 * 0.4 * 0.7 ^ 4), result.out, result.err)
  end)
end)
