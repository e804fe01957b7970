-- Extraction, decoding and BLEU against Travatar's tables and Joshua's output.
local furca = require "furca"
local support = require "support"
local text = require "furca.base.text"

local test = support.data and it or pending

local function path(name)
  return support.data .. "/" .. name
end

local CORPORA = {
  { "corpora/atis-en-tr/train.", "tr.gz" },
  { "corpora/pud-en-de/all.", "de" },
}

describe("extraction gives the reference tables, counts included:", function()
  for _, corpus in ipairs(CORPORA) do
    for name, size in pairs { minimal = 1, composed3 = 3 } do
      test(corpus[1] .. name, function()
        local stem, output = path(corpus[1]), support.path "rules"
        furca.extract {
          trees = stem .. "en.tree.gz",
          target = stem .. corpus[2],
          align = stem .. "align",
          compose = size,
          output = output,
        }
        local expected = {}
        for _, line in ipairs(furca.lines(stem .. "rules-" .. name .. ".gz")) do
          expected[line] = true
        end
        for line in io.lines(output) do
          local rule = line:gsub(" ||| egfp.- ||| (%d+).*", " ||| %1")
          expected[rule] = not expected[rule] and error("not in the reference: " .. rule) or nil
        end
        assert.is_nil(next(expected))
      end)
    end
  end
end)

describe("CoNLL-U gives the reference trees:", function()
  for _, corpus in ipairs(CORPORA) do
    test(corpus[1], function()
      local forests =
        furca.forest(path(corpus[1] .. "en.conllu.gz"), { method = "none", lowercase = true })
      assert.same(furca.lines(path(corpus[1] .. "en.tree.gz")), text.map(forests, tostring))
    end)
  end
end)

describe("Joshua's", function()
  local lm = support.data and furca.language_model(path "grammars/arpa/joshua-bn-en.lm.gz")

  test("n-ary test, with the pattern 2413, gives its two translations and their scores", function()
    local folder = path "grammars/joshua/n-ary/"
    for _, binarize in ipairs { "synchronous", "monolingual", "none" } do
      local options = {
        with = folder .. "glue-grammar",
        weights = folder .. "weights",
        lm = lm,
        input = folder .. "input.txt",
        binarize = binarize,
      }
      local found = text.map(furca.translate(folder .. "grammar", nil, options), function(own)
        return ("%.3f %s"):format(own[1].score, own[1].text)
      end)
      assert.same(furca.lines(folder .. "output.gold"), found)
    end
  end)

  test("3,125 best translations have their published scores", function()
    local folder, scores = path "grammars/joshua/kbest_extraction/", {}
    local options = {
      with = folder .. "glue-grammar",
      weights = { lm_0 = 1, tm_pt_0 = 1, tm_glue_0 = 1 },
      lm = lm,
      k = 4000,
    }
    local found, gold =
      furca.translate(folder .. "grammar", "a b c d e", options),
      furca.lines(folder .. "output.gold.gz")
    for n, own in ipairs(found) do
      assert.near(tonumber(gold[n]:match "%S+$"), own.score, 1e-3)
      scores[own.text] = own.score
    end
    for n = 1, 3125 do
      assert.near(tonumber(gold[n]:match "%S+$"), scores[gold[n]:match "||| (.-) |||"], 1e-3)
    end
    assert.equal(3125, #found)
  end)
end)

describe("BLEU", function()
  test("is 38.24 for Travatar's output", function()
    local score = furca.bleu(
      path "corpora/atis-en-tr/test.travatar-output.tr",
      path "corpora/atis-en-tr/test.tr"
    )
    assert.equal("38.24", ("%.2f"):format(score.bleu))
  end)
end)
