-- Treebanks and LCFRS from FURCA_DATA, against rparse's grammar and the counts published with them.
local furca = require "furca"
local support = require "support"

local test = support.data and it or pending

local function data(path)
  return support.data .. "/" .. path
end

local function minimized(grammar)
  local result, report = furca.binarize(grammar, { minimize = "fanout" })
  assert.same({ 0, 0 }, { report.left, report.greedy })
  assert.is_true(furca.verify(grammar, result).equivalent)
  return report
end

describe("real data:", function()
  test("all of Alpino's rules within fan-out 2 binarize within it", function()
    local path = data "grammars/derived/alpino-nopunct.rcg.gz"
    local _, result, report = support.notices(furca.binarize, path, { method = "fanout2" })
    assert.same(
      { 7527, 6569, 6156, 6569 - 6156 },
      { report.rules_in, report.suprabinary, report.binarized, report.too_large }
    )
    assert.is_true(furca.verify(path, result).equivalent)
  end)

  test("--minimize fanout binarizes both Alpino grammars", function()
    assert.equal(
      4,
      minimized(furca.read(data "grammars/derived/alpino-nopunct.rcg.gz")).fanout_before
    )
    assert.equal(
      18,
      minimized(furca.read(data "grammars/derived/alpino-punct.rcg.gz")).fanout_before
    )
  end)

  test("rparse's files come back as the same rules", function()
    for _, name in ipairs { "alpino-nopunct.rcg.gz", "alpino-nopunct.optimal.binrcg.gz" } do
      local path, out = data("grammars/derived/" .. name), support.path()
      furca.convert(path, { output = out })
      assert.is_true(furca.read(path) == furca.read(out))
    end
  end)

  test("the grammar read off Alpino has the ranks of rparse's", function()
    local ours =
      furca.stats((furca.extract { trees = data "grammars/derived/alpino-nopunct.export.gz" })).rank
    ours[0] = nil
    assert.same(furca.stats(data "grammars/derived/alpino-nopunct.rcg.gz").rank, ours)
  end)

  test("the Greek treebanks have their fan-outs, and binarize", function()
    for part, fanouts in pairs { dev = { 318, 686, 128, 5 }, test = { 493, 699, 106, 8 } } do
      local grammar, counts =
        furca.extract { trees = data(("corpora/grc-perseus/%s.conllu.gz"):format(part)) }
      assert.same(fanouts, counts.fanout)
      minimized(grammar)
    end
  end)

  test("the Dutch treebanks have their fan-outs", function()
    for part, fanouts in pairs { dev = { 650, 65, 3 }, test = { 511, 80, 4, 0, 0, 0, 0, 0, 0, 1 } } do
      local path = data(("corpora/nl-alpino/%s.conllu.gz"):format(part))
      assert.same(fanouts, select(2, furca.extract { trees = path }).fanout)
    end
  end)

  test("the small treebanks are read", function()
    for name, trees in pairs {
      ["alpinosample.export"] = 3,
      ["t2.dbr"] = 6,
      ["longsent.dbr"] = 8,
      ["discontinuous.export"] = 1,
    } do
      assert.equal(
        trees,
        select(2, furca.extract { trees = data("grammars/treebank/" .. name) }).trees
      )
    end
  end)

  test("Alto's tree-adjoining grammars evaluate and binarize", function()
    for name, sentence in pairs {
      ["tiny-tag"] = "the businessman sleeps",
      ["nesson-shieber"] = "john apparently likes mary",
    } do
      local grammar = furca.read(data("grammars/alto/" .. name .. ".irtg"))
      local binary, report = furca.binarize(grammar)
      assert.same({ 1, 0 }, { report.binarized, report.left })
      assert.is_true(furca.verify(grammar, binary).equivalent)
      support.has(table.concat(support.language(binary, 4), "\n"), sentence)
    end
  end)

  test("flattened trees binarize as often as brute force says", function()
    for path, flat in pairs {
      ["corpora/atis-en-tr/train.rules-minimal.gz"] = 2685,
      ["corpora/atis-en-tr/train.rules-composed3.gz"] = 70940,
      ["corpora/pud-en-de/all.rules-minimal.gz"] = 2156,
      ["grammars/derived/ghkm-tiny.xrs.gz"] = 2017,
    } do
      assert.equal(flat, furca.stats(data(path)).flat)
      assert.equal(
        flat,
        support.json({ "binarize", data(path), "-o", support.path "flat.hiero" }).binarized
      )
    end
  end)
end)
