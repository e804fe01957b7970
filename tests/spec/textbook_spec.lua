-- The format `textbook`, and the notices that lead to it. Expected rules are written by hand in the
-- notation `cfg`, where words have quotes.
local furca = require "furca"
local support = require "support"

local has, lacks, file = support.has, support.lacks, support.file
local TEXTBOOK = { from = "textbook" }

local function lines_of(grammar)
  local lines = {}
  for n, rule in ipairs(grammar.rules) do
    lines[n] = rule:format()
  end
  return lines
end

--- Asserts that the text is these rules, and returns the notices.
local function reads(text, ...)
  local said, grammar = support.notices(furca.grammar, text, TEXTBOOK)
  assert.same(lines_of(support.grammar("cfg", ...)), lines_of(grammar))
  return said
end

--- Many samples are too short to derive anything.
local function reads_quietly(text, ...)
  assert.equal(
    "",
    (reads(text, ...):gsub("<text>: the language is empty, because %S+ never ends", ""))
  )
end

local function refusal(text)
  return support.failure(furca.grammar, text, TEXTBOOK)
end

describe("a textbook's grammar", function()
  it("has a nonterminal just where it has a rule", function()
    reads_quietly("Det -> the | a", "Det -> 'the'", "Det -> 'a'")
    reads_quietly("s -> n runs\nn -> dogs", "s -> n 'runs'", "n -> 'dogs'")
    reads_quietly("S -> 'S' S | \"a b\" | 'it''s'", "S -> 'S' S", "S -> 'a b'", "S -> 'it''s'")
    has(reads("S -> NP VP\nVP -> V", "S -> 'NP' VP", "VP -> 'V'"), "no rule for NP, V")
    has(reads("S -> aSB", "S -> 'a' S 'B'"), "no rule for B")
  end)

  it("may join its letters, and then does so everywhere", function()
    reads_quietly("S -> aSb | ab | SS", "S -> 'a' S 'b'", "S -> 'a' 'b'", "S -> S S")
    reads_quietly("A → 0A1 | B\nB → #", "A -> '0' A '1'", "A -> B", "B -> '#'")
    reads_quietly("S -> Sab | c", "S -> S 'a' 'b'", "S -> 'c'")
    reads_quietly("E -> EE+ | id", "E -> E E '+'", "E -> 'id'")
    has(reads("S -> aS | stop", "S -> 'a' S", "S -> 's' 't' 'o' 'p'"), "each letter of stop")
  end)

  it("keeps words whole where blanks part its symbols", function()
    reads_quietly(
      "S -> NP V\nNP -> Sam | I | T-shirt | U.S. | NP 's\nV -> don't",
      "S -> NP V",
      "NP -> 'Sam'",
      "NP -> 'I'",
      "NP -> 'T-shirt'",
      "NP -> 'U.S.'",
      [[NP -> NP "'s"]],
      [[V -> "don't"]]
    )
    has(reads("S -> N N\nN -> Sam", "S -> N N", "N -> 'Sam'"), "read Sam as one word")
  end)

  it("lets operators and brackets touch a nonterminal", function()
    reads_quietly(
      "Sum -> Sum+Sum | (Sum) | Sum <= one | ()",
      "Sum -> Sum '+' Sum",
      "Sum -> '(' Sum ')'",
      "Sum -> Sum '<=' 'one'",
      "Sum -> '(' ')'"
    )
    reads_quietly("S -> <S> | [S]", "S -> '<' S '>'", "S -> '[' S ']'")
  end)

  it("has primes and subscripts", function()
    for _, name in ipairs { "E'", "E′", "E’", "E''", "E₁", "E_1", "E_{ab}", "E12" } do
      local grammar = furca.grammar(("E -> a@E\n@ -> b@c | ε"):gsub("@", name), TEXTBOOK)
      assert.same({ name, "E" }, grammar.rules[1].children)
      assert.same({ name }, grammar.rules[2].children)
    end
    has(reads("S -> aS'S", [[S -> 'a' "S'" S]]), "no rule for S'")
  end)

  it("may be BNF", function()
    reads_quietly(
      '<sum> ::= <sum>"+"<one digit>\n  | sum\n    <sum>\n<one digit> ::= "" | "|"',
      "sum -> sum '+' 'one digit'[2]",
      "sum -> 'sum' sum",
      "'one digit' ->",
      "'one digit' -> '|'"
    )
    reads_quietly("⟨A-B⟩ → ⟨A-B⟩⟨A-B⟩ | a boy", "A-B -> A-B A-B", "A-B -> 'a' 'boy'")
    reads_quietly("<a> ::= a\na ::= <a>", "<a> -> a", "a -> <a>")
    has(reads("<a> ::= <b> -> <a>", "a -> '<b>' '->' a"), "no rule for <b>")
  end)

  it("has many spellings of the arrow, the bar, the blank and ε", function()
    for _, arrow in ipairs {
      "->",
      "-->",
      "→",
      "⟶",
      "::=",
      "=>",
      "⇒",
      "–>",
      "\\to ",
      "\u{F0AE}",
    } do
      reads_quietly("S" .. arrow .. "aS", "S -> 'a' S")
    end
    for _, empty in ipairs { "ε", "ϵ", "λ", "Λ", "𝜀", "epsilon", "\\epsilon", "''", "" } do
      reads_quietly("S\u{A0}→\u{2009}a ∣ " .. empty, "S -> 'a'", "S ->")
    end
    reads_quietly("E -> λ x . E | 'ε'", "E -> 'λ' 'x' '.' E", "E -> 'ε'")
    reads_quietly("S -> λ\nλ -> a", "S -> λ", "λ -> 'a'")
  end)

  it("is laid out in many ways", function()
    for _, text in ipairs {
      "S -> aA\n  | b\nA -> c",
      "S -> aA |\n     b\nA -> c",
      "S -> aA\n  -> b\nA -> c",
      "S ->\n | aA\n | b\n\nA -> c\n",
      "S -> aA | b; A -> c",
      "S->aA,S->b,A->c",
      "1. S -> aA\n(2) S -> b\n• A -> c",
      "// a\n# b\n% c\nS -> aA | b  # d\nA -> c // the end",
      "S → aA | b,\nA → c.",
      "S -> aA | b ;\nA -> c ;",
    } do
      reads(text, "S -> 'a' A", "S -> 'b'", "A -> 'c'")
    end
    reads_quietly("S -> A # A ;\nA -> a", "S -> A '#' A ';'", "A -> 'a'")
    assert.equal("S", furca.grammar("S\nA -> a\nS -> AA", TEXTBOOK).start)
    assert.equal("s", furca.grammar("%start <s>\n<a> ::= a\n<s> ::= <a>", TEXTBOOK).start)
  end)

  it("has weights", function()
    reads_quietly(
      "S -> aS [.25] | b (0.5) | [1/4]",
      "S -> 'a' S [0.25]",
      "S -> 'b' [0.5]",
      "S -> [0.25]"
    )
    reads_quietly("S -> S a 0.5\nS -> b 1", "S -> S 'a' [0.5]", "S -> 'b' [1]")
    reads_quietly("S -> S 0 | a[1]", "S -> S '0'", "S -> 'a' '[' '1' ']'")
    has(refusal "S -> a [0,5]", "1:9:", "comma")
    has(refusal "S -> a [1/0]", "1:10: this fraction divides by 0")
  end)

  it("has weights in round brackets, before punctuation, and in a column with gaps", function()
    reads_quietly("S -> A (1); A -> a (0.7)", "S -> A [1]", "A -> 'a' [0.7]")
    local rules = { "S -> 'a' S [0.25]", "S -> 'b' [0.75]" }
    for text, notice in pairs {
      ["S -> aS (1/4) | b (3/4)"] = "",
      ["S -> aS 1/4 | b\u{A0}3/4"] = "",
      ["S -> aS [0.25] | b [0.75]."] = "took the . at the end",
      ["S -> aS 0.25 | b 0.75;"] = "took the ; at the end",
      ["S -> aS(0.25) | b(0.75)"] = "took (0.25) for a weight",
      ["S -> aS [0.25] | b 0.75"] = "took 0.75 for a weight",
    } do
      local said = reads(text, table.unpack(rules))
      has(said, notice)
      assert.equal(notice == "", said == "")
    end
    has(reads("S -> aS (3) | b (7)", "S -> 'a' S [3]", "S -> 'b' [7]"), "took (3) for a weight")
    local said = reads("S -> A\nA -> a 0.7 | b 1", "S -> A", "A -> 'a' [0.7]", "A -> 'b' [1]")
    has(said, ":1: the alternative A has no weight")
    has(refusal "S -> aS (0,3) | b (0,7)", "1:10:", "decimal comma")
    has(refusal "S -> aS 0,3 | b 0,7", "1:9:", "decimal comma")
  end)

  it("has a notice for each other number that may be a weight", function()
    has(
      reads("S -> aS (1)\nS -> b (2)", "S -> 'a' S", "S -> 'b'"),
      "(1) for the number of its rule"
    )
    has(reads("F -> f (1) | x", "F -> 'f' '(' '1' ')'", "F -> 'x'"), "read (1) as words")
    for _, number in ipairs { "[0.3]", "{.3}", "30%", "p=0.3", "1/3" } do
      local said = support.notices(furca.grammar, "S -> " .. number .. " a", TEXTBOOK)
      has(said, "read " .. number .. " as words")
    end
    reads_quietly("F -> (1) | '0.5'", "F -> '(' '1' ')'", "F -> '0.5'")
  end)

  it("may have || for a word", function()
    for _, text in ipairs { "E -> E || E | id", "E -> E||E|id" } do
      has(reads(text, "E -> E '||' E", "E -> 'id'"), "read || as a word")
    end
    reads_quietly("S -> a | | b", "S -> 'a'", "S ->", "S -> 'b'")
    for _, text in ipairs { "R -> R|R | a", "E -> |T|; T -> a" } do
      has(support.notices(furca.grammar, text, TEXTBOOK), "the word | needs quotes")
    end
  end)

  it("may have optional parts", function()
    local said = reads("NP -> (Det) dog; Det -> a", "NP -> Det 'dog'", "NP -> 'dog'", "Det -> 'a'")
    has(said, "took (Det) for an optional part")
    reads("VP -> go (on) (on)", "VP -> 'go' 'on' 'on'", "VP -> 'go' 'on'", "VP -> 'go'")
    reads("NP -> (a (big)) dog", "NP -> 'a' 'big' 'dog'", "NP -> 'a' 'dog'", "NP -> 'dog'")
    has(reads("NP -> (a) dog [0.5]", "NP -> '(' 'a' ')' 'dog' [0.5]"), "brackets of (a) as words")
    has(refusal("NP -> dog" .. (" (a)"):rep(9)), "limit of 8 optional parts")
  end)

  it("keeps the brackets of code, and names what else may be a linguist's shorthand", function()
    reads_quietly("E -> E * (E) | id", "E -> E '*' '(' E ')'", "E -> 'id'")
    reads_quietly("S -> (S) S | ε", "S -> '(' S ')' S", "S ->")
    local said = reads("S -> if (E) go; E -> id", "S -> 'if' '(' E ')' 'go'", "E -> 'id'")
    has(said, "read the brackets of (E) as words")
    for side, notice in pairs {
      ["Adj* dog"] = "read * as a word",
      ["[Adj] dog"] = "read [ as a word",
      ["( Adj ) dog"] = "read the brackets of ( Adj ) as words",
      ["(Adj | a) dog"] = "read the bracket of (Adj as a word",
    } do
      has(support.notices(furca.grammar, "NP -> " .. side .. "; Adj -> big", TEXTBOOK), notice)
    end
  end)

  it("fills a range in the steps of its neighbours, and with their weight", function()
    local function words_of(side)
      local said, grammar = support.notices(furca.grammar, "D -> " .. side, TEXTBOOK)
      return table.concat(lines_of(grammar)):gsub("D → ", ""):gsub("'", ""), said
    end
    for side, expected in pairs {
      ["0 | 2 | 4 | ... | 8"] = { "02468", "from 6 on" },
      ["1 | ... | 7 | 9"] = { "13579", "from 3 on" },
      ["a | ... | c | x | ... | z"] = { "abcxyz", "" },
      ["1 | 2 | 4 | ... | 8"] = { "1248", "left out" },
      ["0 | 2 | ... | 9"] = { "029", "left out" },
      ["0 [2] | ... | 2 [2]"] = { "0 [2]1 [2]2 [2]", "" },
      ["0 [2] | ... | 2 [3]"] = { "0 [2]2 [3]", "left out" },
      ["0 | 1 ... 9"] = { "01 ... 9", "read the dots" },
    } do
      local words, said = words_of(side)
      assert.equal(expected[1], words)
      has(said, expected[2])
    end
    local grammar = furca.grammar("S -> A | ... | C; A -> a; B -> b; C -> c", TEXTBOOK)
    assert.same({ "B" }, grammar.rules[2].children)
  end)

  it("has dots", function()
    reads_quietly("D -> 0 | ... | 3", "D -> '0'", "D -> '1'", "D -> '2'", "D -> '3'")
    has(reads("N -> cat | …", "N -> 'cat'"), "left out the alternative …")
  end)

  it("is refused where it is no context-free grammar", function()
    has(refusal "S -> a B\na B -> a b", "2:1: expected one nonterminal before the arrow")
    has(refusal "S -> aSBC\nCB -> BC\nB -> b\nC -> c", "2:1: this left side is several symbols")
    has(refusal "S -> A B A -> a", "1:12: this rule has a second arrow")
    has(refusal '<a> ::= "x" { <a> }', "1:13: this is EBNF")
    has(refusal '<a> ::= "x" <a>*', "1:16: this is EBNF")
    has(refusal 'S -> "a b', "1:6: this quote is never closed")
    has(refusal "Homework 3\nS -> a", "1:1: expected a rule")
    has(reads("<a> ::= x { <a> }", "a -> 'x' '{' a '}'"), "EBNF")
  end)

  it("can lose its bad lines, with the lines that continue them", function()
    local options = { from = "textbook", skip_bad = true }
    local grammar = furca.grammar("S -> a\nA B -> c\n | d\nS -> b [0,5] | e", options)
    assert.same({ "S → 'a'", "S → 'e'" }, lines_of(grammar))
    assert.equal(3, grammar.skipped)
  end)

  it("derives what the book says", function()
    local grammar = furca.read("examples/balanced.textbook")
    local binary = furca.grammar(furca.binarize("examples/balanced.textbook"):text("textbook"))
    for bits = 1, 63 do
      local letters, balance = {}, 0
      while bits >> #letters > 1 do
        local bit = bits >> #letters & 1
        letters[#letters + 1], balance = bit == 0 and "a" or "b", balance + 2 * bit - 1
      end
      for _, tried in ipairs { grammar, binary } do
        assert.equal(balance == 0, furca.parse(tried, table.concat(letters, " ")).count ~= 0)
      end
    end
    has(furca.parse(grammar, "abba"), "put blanks between the symbols: a b b a")
  end)
end)

describe("the format textbook is told", function()
  local function format_of(content, name)
    return furca.read(file(name or "g.cfg", content)).format
  end

  it("where NLTK's reader would refuse the file", function()
    for _, content in ipairs {
      '<e> ::= <e> "+" <e> | "n"',
      "S --> a S",
      "E -> E + n | n",
      "F -> (n!) | n",
      "S -> a S\n  | b",
      "S -> aS'\nS' -> b",
      "# textbook\nDet -> the | a",
      "# textbook\n<f(x)> -> '|||'",
      ("A -> a\n"):rep(10000) .. "A -> (A)",
    } do
      assert.equal("textbook", format_of(content))
    end
  end)

  it("by its extensions, where both read the file", function()
    assert.equal("nltk", format_of("Det -> the | a"))
    assert.equal("textbook", format_of("Det -> the | a", "g.textbook"))
    assert.equal("textbook", format_of("Det -> the | a", "g.bnf"))
  end)

  it("never for a slip in another notation", function()
    has(support.failure(format_of, "S -> 'a' + B"), ":1:10:", "--from textbook")
    has(support.failure(format_of, "A -> B C, C B"), "formalism scfg")
    has(support.failure(format_of, "q -> f(q)\nq -> a"), ":1:7:")
  end)
end)

describe("writing a textbook's grammar", function()
  it("gathers alternatives, and quotes only what needs it", function()
    local grammar = support.grammar("cfg", "S -> 'a' S '+' [0.5]", "S ->", "'a b' -> 'Sam' 'S' '|'")
    assert.equal(
      "# textbook\nS -> a S + [0.5] | ε\n<a b> -> 'Sam' 'S' '|'\n",
      grammar:text("textbook")
    )
  end)

  it("keeps every word and name", function()
    -- stylua: ignore
    local odd = { "a", "S", "aSb", "ε", "λ", "eps", "|", "->", "::=", "#", "%", "...", "'", '"', "a'b\"", "<a>",
      "a>b", "[1]", "0.5", "1", ",", ";", ".", "(", "a b", "a\u{A0}b", "id", "E'",
      "S_{a", "•", "1.", "‘a’", "\\mid", "猫" }
    for _, name in ipairs(odd) do
      local rules = {}
      for n, word in ipairs(odd) do
        local term = furca.concat { furca.word(word), furca.variable(1), furca.word(word) }
        rules[n] = { lhs = n % 2 == 0 and name or "S", children = { name }, terms = { term } }
      end
      rules[#rules + 1] = { lhs = name, children = {}, terms = { furca.concat {} } }
      local grammar = furca.grammar { formalism = "cfg", rules = rules, start = name }
      local again = furca.grammar(grammar:text("textbook"))
      assert.same(lines_of(grammar), lines_of(again))
      assert.equal(name, again.start)
    end
  end)

  it("refuses a nonterminal that would become a word", function()
    local grammar = support.grammar("cfg", "S -> A")
    has(support.failure(grammar.text, grammar, "textbook"), "nonterminal A: it has no rule")
  end)
end)

describe("in NLTK's format", function()
  it("ε, ϵ and λ without a rule are the empty string", function()
    for _, empty in ipairs { "ε", "ϵ", "λ" } do
      local said, grammar =
        support.notices(furca.read, file("g.cfg", "S -> A A\nA -> 'a' | " .. empty))
      has(said, ":2: read " .. empty .. " as the empty string")
      assert.equal(2, furca.parse(grammar, "a").count)
    end
    assert.same({ "λ" }, furca.grammar("S -> λ\nλ -> 'a'").rules[1].children)
  end)

  it("that holds in a large file too, and a later rule counts", function()
    local padding = ("#" .. (" padding"):rep(1000) .. "\n"):rep(600)
    local grammar = furca.read(file("g", "S -> ε | λ\n" .. padding .. "λ -> 'a'\n"))
    assert.same({ "S → ε", "S → λ", "λ → 'a'" }, lines_of(grammar))
    local said = support.notices(furca.read, file("g", "S -> 'a'\n" .. padding .. "S -> ε\n"))
    has(said, "took ε for a nonterminal")
  end)

  it("each nonterminal without a rule is named", function()
    local said = support.notices(furca.grammar, "S -> 'a' | Np | Vp S\n")
    has(said, "the nonterminals Np and Vp have no rule")
    lacks(said, "textbook")
  end)

  it("a textbook's grammar keeps its meaning, with a notice", function()
    for _, text in ipairs { "Det -> the | a", "S -> a S b S c S", "S -> aSbS", "S -> SS | S" } do
      local said, grammar = support.notices(furca.grammar, text)
      has(said, "no rule", "words need quotes", "--from textbook")
      assert.equal("nltk", grammar.format)
    end
    has(support.notices(furca.grammar, "S\nS -> a S b | ε"), "as Tiburon does; --from textbook")
  end)
end)

describe("a typed rule", function()
  it("keeps its meaning, and a notice names the other", function()
    for text, ranks in pairs { ["S -> a S b S c S"] = { 6, 3 }, ["S -> aSbS"] = { 1, 2 } } do
      local said, rule = support.notices(furca.show, text)
      has(said, "words need quotes", "--from textbook")
      assert.same(ranks, { rule.rank, furca.show(text, TEXTBOOK).rank })
    end
  end)

  it("gets no notice if it is what it seems", function()
    for _, text in ipairs { "S -> NP VP", "A -> A1 A2 Adj", "S -> 'a' x", "s -> np vp" } do
      assert.equal("", (support.notices(furca.show, text)))
    end
  end)

  it("is a textbook's if nothing else reads it", function()
    for _, text in ipairs { "Det -> the | a", "S --> a", "S -> aA; A -> b", "S → aS, S → b" } do
      assert.equal(text == "S --> a" and 1 or 2, furca.stats(text).rules)
    end
    -- Hopcroft and Ullman's example of CKY.
    local grammar = "S -> AB | BC; A -> BA | a; B -> CC | b; C -> AB | a"
    assert.equal(2, furca.parse(grammar, "b a a b a").count)
    assert.equal(5, furca.parse("E -> E + E | n", "n + n + n + n").count)
  end)

  it("is refused with the advice that works, if its words may be meant otherwise", function()
    for _, text in ipairs { "VP -> V NP PP | V", "A --> b c, c b" } do
      has(support.failure(furca.show, text), "--from textbook")
      assert.equal(text:find("|") and 2 or 1, furca.stats(text, TEXTBOOK).rules)
    end
    local cause = support.failure(furca.show, "S -> NP V ||| V NP")
    has(cause, "a comma parts the two sides")
    lacks(cause, "textbook")
    assert.equal(2, furca.show('<e> ::= <e> "+" <e>').rank)
  end)

  it("may have any arrow that a file may have", function()
    for _, arrow in ipairs { "\\to", "\\rightarrow", "–>" } do
      assert.equal("S → 'a' S", tostring(furca.show("S " .. arrow .. " aS", TEXTBOOK)))
    end
    has(support.run({ "show", "missing.txt", "--from", "textbook" }).err, "cannot read missing.txt")
  end)

  it("is read so in a shell and at the prompt", function()
    local shell = support.run { "binarize", "S -> aSbScS", "--from", "textbook" }
    has(shell.out, "S′ → S 'b' S")
    local prompt = support.run {
      input = 'binarize S -> aSbScS --from textbook\nparse "S -> aSb | ε" a b --from textbook\n',
    }
    has(prompt.out, "S′ → S 'b' S", "a b: 1 derivation")
    assert.equal("", shell.err .. prompt.err)
  end)
end)
