-- Parsing against what NLTK, cdec, Tiburon, Joshua and Alto have published.
local furca = require "furca"
local support = require "support"

local test = support.data and it or pending

local function path(name)
  return support.data .. "/grammars/" .. name
end

describe("parsing gives", function()
  for name, case in pairs { atis = { "atis.cfg", 98 }, commandtalk = { "commandtalk.cfg.gz", 162 } } do
    test("the published counts of " .. name .. ", as written and binarized", function()
      local grammar = furca.read(path("nltk/" .. case[1]))
      for _, version in ipairs { grammar, (furca.binarize(grammar)) } do
        local parser, sentences = furca.parser(version), 0
        for count, sentence in
          support.read(path("nltk/" .. name .. "_sentences.txt")):gmatch "\n(%d+) : ([^\n]*)"
        do
          assert.equal(tonumber(count), parser:parse(sentence).count, sentence)
          sentences = sentences + 1
        end
        assert.equal(case[2], sentences)
      end
    end)
  end

  test("cdec's forest and best score for australia, and its count for a target", function()
    local options = { glue = true, span_limit = 10, weights = path "cdec/australia/weights" }
    local parser = furca.parser(path "cdec/australia/australia.scfg.gz", options)
    local parse = parser:parse(support.read(path "cdec/australia/input.txt"):match "^(.-)|||")
    assert.equal("3.79555e+28 -12.7893", ("%.6g %.6g"):format(parse.count, parse.best.score))
    assert.equal(9899, parser:parse(support.read(path "cdec/australia-align/input.txt")).count)
  end)

  test("cdec's translations of a string and of a tree", function()
    local found, expected = {}, {}
    local parse =
      furca.parse(path "cdec/controlled_synparse/scfg.biparse.gz", "A B C D", { glue = true })
    for n, derivation in ipairs(parse:derivations(100)) do
      found[n] = derivation.values.target
    end
    for target in
      ("\n" .. support.read(path "cdec/controlled_synparse/gold.stdout")):gmatch "\n0 ||| (.-) |||"
    do
      expected[#expected + 1] = target
    end
    table.sort(found)
    table.sort(expected)
    assert.same(expected, found)
    parse = furca.parse(
      path "cdec/t2s/grammar.t2s",
      support.read(path "cdec/t2s/input.txt"),
      { weights = path "cdec/t2s/weights" }
    )
    assert.same(
      { 4, support.read(path "cdec/t2s/gold.stdout") },
      { parse.count, parse.best.values.target .. "\n" }
    )
  end)

  test("the weights of Tiburon's 20 best parses, with rules up to rank 13", function()
    local parse =
      furca.parse(path "tiburon/parse.xrs.gz", support.read(path "tiburon/parse.string"))
    local derivations, n = parse:derivations(20), 0
    for tree, weight in support.read(path "tiburon/golds/parse.golds"):gmatch "([^\n]+) # (%S+)" do
      n = n + 1
      assert.near(1, derivations[n].weight / tonumber(weight), 1e-5)
      assert.is_true(n > 4 or tree == derivations[n].values.source)
    end
    assert.equal(20, n)
    assert.equal(2, furca.parse(path "tiburon/parse.cfg", "a b").count)
  end)

  test("Joshua's verdicts on four pairs", function()
    local options = { with = path "joshua/parser/grammar.glue", input = path "joshua/parser/input" }
    local parses = furca.parse(path "joshua/parser/grammar", nil, options)
    assert.same(
      { 1, 1, 0, 1 },
      { parses[1].count, parses[2].count, parses[3].count, parses[4].count }
    )
  end)

  test("the string, tree and meaning of Alto's synchronous TAG from each other", function()
    local grammar = furca.read(path "alto/nesson-shieber.irtg")
    for on, input in pairs {
      string = "john apparently likes mary",
      syntax = "s(np(john), vp(adv(apparently), vp(v(likes), np(mary))))",
      semantics = "t(t_t(apparently),t(e_t(likes,e(mary)),e(john)))",
    } do
      assert.equal("a1(a2,a3,b4)", tostring(furca.parse(grammar, input, { on = on }).best.tree))
    end
  end)
end)

describe("the gold alignments of Europarl", function()
  for pair, expected in pairs { ["en-fr"] = { 869, 31, 4, 1 }, ["pt-fr"] = { 862, 32, 10, 3 } } do
    test("have the known units in " .. pair, function()
      local counts =
        furca.alignments(("%s/corpora/gold-europarl/%s.align"):format(support.data, pair))
      assert.same(
        expected,
        { counts.units, counts.discontinuous, counts.cross_serial, counts.multi_gap }
      )
    end)
  end

  test("are each parsed by the grammar induced from them all", function()
    local folder = support.data .. "/corpora/gold-europarl/"
    local options =
      { source = folder .. "all.en", target = folder .. "all.fr", align = folder .. "en-fr.align" }
    local parser = furca.parser((furca.induce(nil, options)))
    for own in require("furca.parse.alignment").each(options.align, options) do
      local parse = parser:parse { { own.source, own.target } }
      assert.same(furca.alignment(parse.best.alignment).links, own.links, own.line)
    end
  end)
end)
