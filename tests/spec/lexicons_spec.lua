-- A grammar in two files: --with reads both, and --write-lexicon writes both.
local furca = require "furca"
local support = require "support"

local has, failure = support.has, support.failure

local function quietly(fn, ...)
  return select(2, support.notices(fn, ...))
end

--- The paths of two files in one folder.
local function pair(rules, words)
  local path = support.file("g.rules", rules)
  return path, support.write(path:gsub("rules$", "lex"), words)
end

local DISCODOP = "ROOT\tA\tB\t01\t0.75\nROOT\tB\tA\t01\t0.25\n"
local WORDS = "a\tA 0.5\nb\tA 0.5\tB 1\n"

describe("--with", function()
  it("adds a lexicon to the rules that `parse` reads", function()
    local rules, words = pair(DISCODOP, WORDS)
    local result = support.run { "parse", rules, "a b", "--with", words }
    assert.same({ 0, "" }, { result.status, result.err })
    has(result.out, "inside weight 0.375")
  end)

  for _, case in ipairs {
    { "rparse", "C:1 S:0.5 VROOT1([0][1]) --> A1([0]) B1([1])\n", "a\tA1 B1\nb\tB1\n", 0.5 },
    { "rparse-bin", "1 0.5:VROOT1 --> A1 B1 [[[false, true]]]\n", "a\tA1\nb\tB1\n", 0.5 },
    { "rparse", "C:1 S:0.5 VROOT1([0][1]) --> A([0]) B([1])\n", WORDS, 0.25 },
    { "bitpar", "1 S A B\n3 S B A\n", "a\tA 1\nb\tA 3\tB 7\n", 1 / 16 },
    { "nltk", "S -> A B [1]\n", "A -> 'a' [0.5] | 'b' [0.5]\nB -> 'b' [1]\n", 0.5 },
    { "nltk", "S -> A B [1]\n", WORDS, 0.5 },
  } do
    it(
      ("tells the second file apart from %s, and keeps the start symbol"):format(case[1]),
      function()
        local rules, words = pair(case[2], case[3])
        local grammar = quietly(furca.read, rules, { with = words })
        assert.same({ case[1], case[4] }, { grammar.format, furca.parse(grammar, "a b").inside })
      end
    )
  end

  for _, format in ipairs { "bitpar", "berkeley", "rparse", "rparse-bin", "discodop" } do
    it(("reads the lexicon of %s whose tags and words are numbers"):format(format), function()
      for tree, words in pairs {
        ["(3 (2 (2 a) (3 good)) (2 film))"] = "a good film",
        ["(4 (2 (2 1) (3 1)) (2 0.5))"] = "1 1 0.5",
      } do
        local rules, lexicon = support.path "rules", support.path "words"
        quietly(
          furca.extract,
          { trees = tree, output = rules, to = format, write_lexicon = lexicon }
        )
        local options = { from = format, with = lexicon, start = tree:match "%d" }
        if format == "berkeley" then
          options.start = options.start .. "_0"
        end
        local grammar = quietly(furca.read, rules, options)
        assert.equal(tree, tostring(furca.parse(grammar, words, { to = "penn" })))
      end
    end)
  end

  it(
    "reads numbers as tags beside other rules, and still tells more rules from a lexicon",
    function()
      local rules, words = pair("1 S 2 3\n", "a 2 1\nb 3 1 2 3\n")
      local grammar = quietly(furca.read, rules, { from = "bitpar", with = words })
      assert.equal(0.25, furca.parse(grammar, "a b").inside)
      rules, words = pair("S -> 2 3 [1]\n", "a\t2 1\nb\t3 1\n")
      assert.equal(
        1,
        furca.parse(quietly(furca.read, rules, { from = "nltk", with = words }), "a b").inside
      )
      rules, words = pair(DISCODOP, "A\t2\t3\t01\t0.5\n")
      assert.same({ "2", "3" }, quietly(furca.read, rules, { with = words }).rules[3].children)
    end
  )

  it("takes the start symbol from a file that stands above the first", function()
    local rules, words = pair(DISCODOP, WORDS)
    assert.equal("ROOT", quietly(furca.read, words, { with = rules }).start)
    rules, words = pair("S -> A A\n", "A -> 'a'\n")
    local grammar = quietly(furca.read, words, { with = rules })
    assert.equal("S", furca.grammar(grammar:text "nltk").start)
  end)

  it("belongs to the other commands too", function()
    local rules, words = pair(DISCODOP, WORDS)
    local options = { with = words }
    assert.equal(5, furca.stats(rules, options).rules)
    assert.equal(5, #furca.binarize(rules, options))
    assert.equal(4, #furca.generate(rules, options))
    assert.equal(5, furca.convert(rules, { with = words, output = support.path "g.irtg" }).rules)
    assert.equal(5, furca.stats(quietly(furca.read, rules), options).rules)
    assert.equal("ROOT", furca.show(rules, { with = words, line = 2 }).lhs)
  end)

  it("renames in both files", function()
    local rules, words = pair(DISCODOP, WORDS .. "c\tC 1\n")
    local options = { with = words, rename = { A = "N", C = "D", Z = "Y" } }
    local notices, grammar = support.notices(furca.read, rules, options)
    assert.same({ 0.375, "D" }, { furca.parse(grammar, "a b").inside, grammar.rules[6].lhs })
    has(notices, "no nonterminal Z")
    support.lacks(notices, "no nonterminal C")
  end)

  it("names the lexicon in an error, and counts its skipped lines", function()
    local rules, words = pair(DISCODOP, WORDS .. "c\tC\n")
    has(failure(furca.read, rules, { with = words }), "g.lex:3:")
    assert.equal(1, quietly(furca.stats, rules, { with = words, skip_bad = true }).skipped)
  end)

  it("is named by a notice when rules come without their words", function()
    local rules, words = pair(DISCODOP, WORDS)
    has(support.notices(furca.read, rules), "--with " .. words .. " adds that")
    local notices = support.notices(furca.read, support.file("g", "1 S A B\n"))
    has(notices, "the bitpar format keeps the words in a lexicon; --with FILE")
    support.lacks(notices, "the language is empty")
  end)

  it("goes to the grammar of `verify` that lacks its words", function()
    local rules, words = pair(DISCODOP, WORDS)
    local whole, other = support.path "g.furca", support.file("other.lex", "a\tA 1\nb\tB 1\n")
    furca.convert(rules, { with = words, output = whole })
    local function is_equivalent(before, after, with)
      return quietly(furca.verify, before, after, { with = with }).equivalent
    end
    assert.is_true(is_equivalent(rules, whole, words))
    assert.is_true(is_equivalent(whole, rules, words))
    assert.is_true(is_equivalent(rules, rules, words))
    assert.is_true(is_equivalent(rules, rules, { words, words }))
    assert.is_false(is_equivalent(rules, rules, { words, other }))
    assert.is_false(is_equivalent(whole, rules, other))
  end)
end)

describe("--write-lexicon", function()
  it("writes both files, in the input's format unless another is asked for", function()
    local rules, words = pair(DISCODOP, WORDS)
    local options = { with = words, output = support.path(), write_lexicon = support.path() }
    assert.equal("", (support.notices(furca.convert, rules, options)))
    assert.same(
      { DISCODOP, WORDS },
      { support.read(options.output), support.read(options.write_lexicon) }
    )
  end)

  it("takes a CFG to the formats of an LCFRS, start symbol and all", function()
    for _, format in ipairs { "rparse", "rparse-bin", "discodop" } do
      local rules, words = support.path(), support.path()
      local grammar = quietly(furca.binarize, "examples/ducks.gr")
      quietly(grammar.save, grammar, rules, { to = format, write_lexicon = words })
      local again = quietly(furca.read, rules, { with = words })
      assert.equal(2, furca.parse(again, "we saw her duck").count)
      assert.equal(format == "rparse-bin" and "S" or "ROOT", again.start)
    end
  end)

  it("is named by a notice when the words are left out", function()
    local grammar = furca.read "examples/ducks.gr"
    has(
      support.notices(grammar.text, grammar, "bitpar"),
      "6 rules; --write-lexicon FILE",
      "--to bitpar-lex"
    )
  end)

  it("leaves both files as they were after a refusal", function()
    local rules, words = pair("old", "old")
    local grammar = furca.grammar "S -> A\nA -> 'a b'"
    local options = { output = rules, to = "berkeley", write_lexicon = words }
    has(quietly(failure, furca.convert, grammar, options), "the word a b")
    assert.same({ "old", "old" }, { support.read(rules), support.read(words) })
  end)

  it("leaves no rule unwritten, and without it the summary counts those", function()
    -- Six of the grammar's eleven rules have one word, and one rule of rank 3 becomes two.
    local function summary(name, format, ...)
      local grammar = support.source .. "/examples/ducks.gr"
      return support.run({ name, grammar, "--to", format, "-o", support.path(), ... }).err
    end
    has(summary("convert", "bitpar"), "5 of 11 rules written")
    has(summary("convert", "bitpar-lex"), "6 of 11 rules written")
    has(summary("binarize", "bitpar"), "12 rules out", "The file lacks 6 rules.")
    has(summary("convert", "bitpar", "--write-lexicon", support.path()), "11 rules written as")
    support.lacks(summary("binarize", "bitpar", "--write-lexicon", support.path()), "lacks")
  end)

  it("refuses an input, the file of the rules, and a format without a lexicon", function()
    local rules, words = pair(DISCODOP, WORDS)
    local function refusal(options)
      options.with = words
      return failure(furca.convert, rules, options)
    end
    local path = support.path "out"
    has(refusal { output = path, write_lexicon = words }, "the output is the input")
    has(refusal { output = path, write_lexicon = path }, "need a file each")
    has(refusal { output = path, write_lexicon = path:gsub("out$", "./out") }, "need a file each")
    has(refusal { output = path, write_lexicon = path .. ".lex", to = "irtg" }, "has no lexicon")
    has(failure(furca.binarize, rules, { write_lexicon = path }), "needs -o")
  end)
end)
