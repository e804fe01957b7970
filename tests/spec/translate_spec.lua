-- Language models, decoding against exhaustive search, BLEU and tuning.
local furca = require "furca"
local support = require "support"
local text = require "furca.base.text"
local trees = require "trees"

local has = support.has
local random = require("furca.base.random").new(2007)

local TOY = { lm = "examples/toy/train.de.2gram.arpa" }
local FACTORINGS = { "synchronous", "monolingual", "none" }

local function random_words(least, most)
  local words = {}
  for n = 1, random(least, most) do
    words[n] = "t" .. random(4)
  end
  return words
end

--- A model whose n-grams may lack their prefixes and suffixes, and its score by the definition.
local function random_lm(order)
  local grams, parts = {}, { "\\data\\" }
  for n = 1, order do
    local rows = {}
    for count = 1, n == 1 and 6 or 14 do
      local words = random_words(n, n)
      words[1], words[n] =
        random(5) == 1 and "<s>" or words[1], random(5) == 1 and "</s>" or words[n]
      local key = n == 1 and ({ "<s>", "</s>", "<unk>", "t1", "t2", "t3" })[count]
        or table.concat(words, " "):gsub("t4", "<unk>")
      if not grams[key] then
        grams[key] = { -random(32) / 8, n < order and -random(0, 3) / 4 or 0 }
        rows[#rows + 1] = ("%s\t%s\t%s"):format(grams[key][1], key, grams[key][2])
      end
    end
    table.insert(parts, n + 1, ("ngram %d=%d"):format(n, #rows))
    parts[#parts + 1] = ("\n\\%d-grams:\n%s"):format(n, table.concat(rows, "\n"))
  end
  local function probability(words, first, last)
    local gram = grams[table.concat(words, " ", first, last)]
    return gram and gram[1]
      or (grams[table.concat(words, " ", first, last - 1)] or { 0, 0 })[2]
        + probability(words, first + 1, last)
  end
  return furca.language_model(support.file("lm", table.concat(parts, "\n") .. "\n\\end\\\n")),
    function(sentence)
      local words, score = { "<s>" }, 0
      for word in (sentence .. " </s>"):gmatch "%S+" do
        words[#words + 1] = grams[word] and word or "<unk>"
        score = score + probability(words, math.max(1, #words - order + 1), #words)
      end
      return score
    end
end

describe("a language model", function()
  it("of any order backs off as the definition says", function()
    for trial = 1, 40 do
      local lm, score = random_lm(trial % 7 + 1)
      for _ = 1, 10 do
        local sentence = table.concat(random_words(0, 9), " ")
        assert.equal(score(sentence), lm:score(sentence))
      end
    end
  end)

  local SMALL = "\\data\\\nngram 1=2\n\n\\1-grams:\n-1\ta\n-2\t</s>\n\n\\end\\\n"

  it("without <unk> scores an unknown word -100, and may be gzipped", function()
    local path = support.file("lm", SMALL)
    support.shell("gzip " .. path)
    assert.equal(-103, furca.language_model(path .. ".gz"):score "a b")
  end)

  it("with a fault names its line", function()
    for change, expected in pairs {
      [{ "1=2", "1=3" }] = "lm:8:1: the head announces 3 1-grams, but there are 2",
      [{ "%-1\t", "-1,5\t" }] = "lm:5:1: -1,5 has a decimal comma",
      [{ "</s>", "a" }] = "lm:6:1: the model has this 1-gram already",
      [{ "\ta", "\ta 0 0" }] = "lm:5:8: expected the end of the line",
      [{ "ngram 1", "ngram 2" }] = "lm:2:1: expected ngram 1=COUNT",
      [{ "\\end\\", "" }] = "ends before its line \\end\\",
      [{ "\\data\\", "" }] = "is no ARPA model",
    } do
      has(
        support.failure(
          furca.language_model,
          support.file("lm", (SMALL:gsub(change[1], change[2])))
        ),
        expected
      )
    end
  end)
end)

--- Each of the three searches finds the best score of each of the best translations.
local function check_search(decoder, input, scores, lm_score)
  local expected = {}
  for sentence, score in pairs(scores) do
    scores[sentence] = score + 0.5 * lm_score(sentence)
    expected[#expected + 1] = -scores[sentence]
  end
  table.sort(expected)
  for _, binarize in ipairs(FACTORINGS) do
    local found =
      decoder:translate(input, { binarize = binarize, pop_limit = 0, rule_limit = 0, k = 5 })
    assert.equal(math.min(5, #expected), #found)
    for n, own in ipairs(found) do
      assert.near(-expected[n], own.score, 1e-6, binarize)
      assert.near(scores[own.text], own.score, 1e-6)
      assert.near(own.features.f + 0.5 * own.features.lm, own.score, 1e-6)
    end
    local pruned = decoder:translate(input, { binarize = binarize, pop_limit = 2 })[1]
    assert.is_true(pruned.score <= scores[pruned.text] + 1e-6)
  end
end

local function random_target(rank)
  local items = random_words(0, 2)
  for j = 1, rank do
    items[#items + 1] = "x" .. j - 1
  end
  return trees.shuffle(random, items)
end

--- The best score of each translation, by parsing and listing all derivations.
local function list_translations(parser, input, scores)
  local parse = parser:parse(input)
  for _, derivation in ipairs(parse.count <= 400 and parse:derivations(400) or {}) do
    scores[derivation.values.target] =
      math.max(scores[derivation.values.target] or -math.huge, derivation.score)
  end
  return parse.count > 0 and parse.count <= 400
end

describe("without pruning, the decoder equals exhaustive search", function()
  local options = { weights = { f = 1, lm = 0.5 } }

  it("on trees and forests", function()
    local compared, long = 0, 0
    for trial = 1, 60 do
      local forest = furca.forest(
        trees.text(trees.random(random, random(2, 6), 26)),
        { method = trial % 3 == 0 and "cyk-2" or "none" }
      )
      local rules, rank = {}, 0
      local function source_of(node, depth)
        if node.edges[1] and depth > 0 and random(3) > 1 then
          rank = rank + 1
          return ("x%d:%s"):format(rank - 1, node.label)
        end
        local parts = text.map(
          node.edges[1] and node.edges[random(#node.edges)] or {},
          function(child)
            return source_of(child, depth + 1)
          end
        )
        return parts[1] and ("%s ( %s )"):format(node.label, table.concat(parts, " "))
          or ('"%s"'):format(node.label)
      end
      for _, node in ipairs(forest.nodes) do
        for _ = 1, random(5) // 4 + 1 do
          rank = 0
          local source = source_of(node, 0)
          rules[#rules + 1] = ("%s ||| %s ||| f=%s\n"):format(
            source,
            table.concat(random_target(rank), " "):gsub("t%d", '"%0"'),
            -random(16) / 8
          )
          long = long + (rank > 3 and 1 or 0)
        end
      end
      local grammar, scores, small =
        furca.grammar(table.concat(rules), { from = "travatar", start = forest.root.label }),
        {},
        true
      local parser = furca.parser(grammar, { weights = { f = 1 }, on = "source" })
      for _, tree in ipairs(trees.all(forest.root)) do
        small = (
          list_translations(parser, trees.text(tree), scores)
          or not parser:parse(trees.text(tree)).parsed
        ) and small
      end
      if small then
        local lm, lm_score = random_lm(trial % 4 + 1)
        check_search(
          furca.decoder(grammar, text.merge(options, { lm = lm })),
          forest,
          scores,
          lm_score
        )
        compared = compared + 1
      end
    end
    assert.is_true(compared > 40 and long > 10)
  end)

  it("on strings", function()
    local compared = 0
    for trial = 1, 60 do
      local rules = {
        "[S] ||| a ||| t1 ||| f=-1\n",
        "[S] ||| a ||| t2 t3 ||| f=0\n",
        "[S] ||| b ||| ||| f=-0.5\n",
      }
      for _, rank in ipairs { 1, random(2, 3), random(3, 5) } do
        local source = (rank == 1 and "b " or "")
          .. table.concat(random_target(rank), " "):gsub("t%d", "a")
        local target = table.concat(random_target(rank), " ")
        rules[#rules + 1] = ("[S] ||| %s ||| %s ||| f=%s\n")
          :format(source, target, -random(16) / 8)
          :gsub("x(%d)", function(j)
            return ("[S,%d]"):format(j + 1)
          end)
      end
      local grammar, scores = furca.grammar(table.concat(rules), { from = "hiero" }), {}
      local input = table.concat(random_words(4, 6), " "):gsub("t[123]", "a"):gsub("t4", "b")
      if list_translations(furca.parser(grammar, { weights = { f = 1 } }), input, scores) then
        local lm, lm_score = random_lm(trial % 4 + 1)
        check_search(
          furca.decoder(grammar, text.merge(options, { lm = lm })),
          input,
          scores,
          lm_score
        )
        compared = compared + 1
      end
    end
    assert.is_true(compared > 20)
  end)

  it("on each permutation of five, whether or not it binarizes", function()
    local lm, lm_score = random_lm(3)
    support.each_permutation(5, function(order)
      local target = "x" .. table.concat(order, " x"):gsub("5", "0")
      local grammar = furca.grammar(
        ('S ( x0:A x1:A x2:A x3:A x4:B ) ||| %s ||| f=0\nA ( "a" ) ||| "t1" ||| f=0\n\z
          A ( "a" ) ||| "t2" ||| f=-1\nB ( "b" ) ||| "t3" ||| f=0\n'):format(target),
        { start = "S" }
      )
      local tree, scores = "(S (A a) (A a) (A a) (A a) (B b))", {}
      list_translations(furca.parser(grammar, { weights = { f = 1 } }), tree, scores)
      check_search(furca.decoder(grammar, text.merge(options, { lm = lm })), tree, scores, lm_score)
    end)
  end)
end)

describe("the decoder", function()
  local function edges(binarize, ...)
    local rules = { 'A ( "a" ) ||| "t1" ||| f=0', ... }
    return furca.translate(
      furca.grammar(table.concat(rules, "\n")),
      "(S (A a) (A a) (A a))",
      { binarize = binarize }
    ).edges
  end

  it("shares a virtual node among the rules that have its factor", function()
    local first, same, other =
      "S ( x0:A x1:A x2:A ) ||| x0 x1 x2 ||| f=0",
      "S ( x0:A x1:A x2:A ) ||| x2 x0 x1 ||| f=0",
      "S ( x0:A x1:A x2:A ) ||| x2 x1 x0 ||| f=0"
    assert.equal(edges("none", first) + 1, edges("synchronous", first))
    assert.equal(edges("none", first, same) + 1, edges("synchronous", first, same))
    assert.equal(edges("none", first, other) + 2, edges("synchronous", first, other))
  end)

  it("passes unknown words through, and glues where no rule matches", function()
    local decoder = furca.decoder("examples/toy/rules.travatar", TOY)
    local best = decoder:translate("(NEW (NOUN_P (DET the) (NOUN zebra)) (VERB sees))")[1]
    assert.same(
      { "die zebra", 1, 1 },
      { best.text:match "die %a+", best.features.unk, best.features.Glue }
    )
    assert.equal("die ente", tostring(decoder:translate "(NEW (NOUN duck) (DET the))"))
    assert.same({ "die zebra", "" }, text.map(decoder:translate { "the zebra", "" }, tostring))
  end)

  it("takes an unknown word for an X, and cuts unary cycles", function()
    local grammar =
      furca.grammar "[S] ||| [X,1] de [X,2] ||| [X,2] of [X,1] ||| 0\n[X] ||| a ||| A ||| 0\n\z
        [X] ||| [S,1] ||| [S,1] ||| 0\n[S] ||| [X,1] ||| [X,1] ||| 0"
    assert.same({ "b of A", "A" }, text.map(furca.translate(grammar, { "a de b", "a" }), tostring))
  end)

  it("passes all words through past its limit, and translates the next", function()
    local path =
      support.file("g.hiero", "[X] ||| [X,1] [X,2] ||| [X,2] [X,1] ||| 0\n[X] ||| a ||| b ||| 0\n")
    local result =
      support.run { "translate", path, "--chart-limit", "2", input = ("a "):rep(200) .. "\na a\n" }
    assert.same({ 2, ("a "):rep(199) .. "a\nb b\n" }, { result.status, result.out })
    has(
      result.err,
      "<stdin>:1: its words are passed through",
      "limit of 2 MB",
      "1 left untranslated"
    )
  end)

  it("keeps its lines in step where a parse has failed, through a file of forests too", function()
    local duck = "(NOUN_P (DET the) (NOUN duck))\n"
    local path, forests =
      support.file("t", duck .. duck .. "\n(())\n" .. duck .. "\n"), support.path "f"
    furca.forest(path, { output = forests })
    local hiero = support.path "g.hiero"
    furca.convert("examples/toy/rules.travatar", { output = hiero })
    for _, case in ipairs {
      { "examples/toy/rules.travatar", path },
      { "examples/toy/rules.travatar", forests },
      { hiero, path },
    } do
      local result = support.run { "translate", case[1], "--input", case[2], "--lm", TOY.lm }
      assert.same({ 0, "die ente\ndie ente\n\n\ndie ente\n" }, { result.status, result.out })
      has(result.err, "this tree has no words")
    end
    assert.equal(
      "q r\n",
      support
        .run({ "translate", hiero, input = "sentence\nq r\n\nsentence\nc\nC[0,0] => c ||| 0\n" }).out
        :sub(1, 4)
    )
  end)

  it("takes a feature that is too small for a number as 0", function()
    local rules = furca.grammar "[S] ||| a ||| b ||| f=1e-400\n[S] ||| a ||| c ||| f=-1\n"
    local best = furca.translate(rules, "a", { weights = { f = 1 } })[1]
    assert.same({ "b", 0 }, { best.text, best.features.f })
  end)

  it("tells trees from sentences by the first input that is not empty", function()
    local results = furca.translate("examples/toy/rules.travatar", { "", "(NOUN duck)" })
    assert.same({ "", "ente" }, { results[1][1].text, results[2][1].text })
  end)

  it("passes a sentence through whose derivation would be too deep", function()
    local rules = furca.grammar "[X] ||| a ||| b ||| f=1\n"
    local told, result = support.notices(furca.translate, rules, ("a "):rep(12000))
    has(told, "nested deeper than the limit")
    assert.equal(2 * 12000 - 1, #result[1].text)
  end)

  it("refuses what it cannot use, with the rule's line", function()
    has(
      support.failure(furca.translate, "examples/conditions.pcfg", "x"),
      "`parse` translates with any grammar"
    )
    local binary = support.path "binary.irtg"
    furca.binarize("examples/toy/rules.travatar", { output = binary })
    assert.matches(
      "binary.irtg:%d+.*must be one tree",
      support.failure(furca.translate, binary, "(A (B b))")
    )
    has(
      support.failure(furca.translate, "examples/fig2.furca", "b", { binarize = "synchronus" }),
      "did you mean synchronous?"
    )
  end)

  it("lists the best translations with their features, and reports its work", function()
    local result = support.run { "translate", "examples/fig2.furca", "-k", "2", input = "b c d\n" }
    assert.equal("0 ||| d a b c ||| WordPenalty=-1.737178 ||| 0\n", result.out)
    local json = support.json { "translate", "examples/fig2.furca", "b c d" }
    assert.same(
      { 1, 0, "d a b c" },
      { json.sentences, json.score, json.results[1].translations[1].text }
    )
    assert.equal(json.edges, json.results[1].edges)
  end)
end)

describe("BLEU", function()
  it("clips counts, takes the closest reference length, and has no smoothing", function()
    local score = furca.bleu(
      { "a a b c d", "x y" },
      { { "a b c d e f", "x y z" }, { "a b c d", "x" } }
    )
    assert.same({ 7, 5, 1 }, { score.length, score.reference_length, score.brevity_penalty })
    assert.near(100 * (6 / 7 * 4 / 5 * 2 / 3 * 1 / 2) ^ 0.25, score.bleu, 1e-9)
    assert.near(
      100 * math.exp(1 - 6 / 4),
      furca.bleu({ "Ä B c d" }, { { "ä b c d e f" } }, { lowercase = true }).bleu,
      1e-9
    )
    assert.equal(0, furca.bleu({ "a b c x" }, { "a b c d" }).bleu)
  end)

  it("names a line without a counterpart", function()
    has(
      support.run({ "bleu", support.file("out", "a\nb\n"), support.file("ref", "a\n") }).err,
      "out:2: this line has no counterpart"
    )
  end)
end)

describe("tuning", function()
  it("finds the narrow range of weights in which every translation is right", function()
    -- The right word wins just if 1 < f / g < 1.1, and a third candidate lurks where g is negative.
    local grammar =
      furca.grammar "[S] ||| a ||| w w w w ||| f=1\n[S] ||| a ||| x x x x ||| g=1\n[S] ||| a ||| x x x y ||| g=-9\n\z
        [S] ||| b ||| y y y y ||| g=1.1\n[S] ||| b ||| z z z z ||| f=1"
    local options = {
      input = { "a", "b" },
      reference = { { "w w w w", "y y y y" } },
      weights = { f = -1, g = 1 },
    }
    local weights, summary = furca.tune(grammar, options)
    assert.is_true(summary.rounds[1].bleu < 60 and summary.bleu == 100)
    assert.is_true(1 < weights.f / weights.g and weights.f / weights.g < 1.1)
    assert.same(weights, (furca.tune(grammar, options)))
  end)

  it("writes weights that give the BLEU it reports", function()
    local weights, output = support.path "weights", support.path "output"
    local options = text.merge(TOY, { input = "examples/toy/dev.en.tree" })
    local _, summary = furca.tune(
      "examples/toy/rules.travatar",
      text.merge(options, { reference = "examples/toy/dev.de", output = weights })
    )
    furca.translate(
      "examples/toy/rules.travatar",
      nil,
      text.merge(options, { weights = weights, output = output })
    )
    assert.equal(summary.bleu, furca.bleu(output, "examples/toy/dev.de").bleu)
  end)
end)

describe("the experiment", function()
  it(
    "runs on the toy corpus, where freer forests give more rules and each system translates",
    function()
      local plot = support.path "plot.svg"
      local result = support.run { "examples/experiment.lua", "examples/toy", plot }
      assert.same({ 0, "" }, { result.status, result.err })
      local before = 0
      for _, method in ipairs { "none", "head%-out", "cyk%-1", "cyk%-2" } do
        local rules, bleu = result.out:match("\n| " .. method .. " | (%d+) | %S+ | (%S+) |\n")
        assert.is_true(tonumber(rules) > before and tonumber(bleu) > 75, result.out)
        before = tonumber(rules)
      end
      has(result.out, "| cyk-2 | synchronous |", "\n| 128 | ")
      has(support.read(plot), "monolingual", "edges proposed")
    end
  )
end)
