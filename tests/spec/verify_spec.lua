-- `verify` must say no to each way in which a binarization can be wrong.
local furca = require "furca"
local support = require "support"

local BEFORE = support.file(
  "before.furca",
  "formalism scfg\nS -> A B C, C a A B [0.5]\nA -> a, a\nB -> b, b\nC -> c, c\n"
)
local WORDS = "A -> a, a\nB -> b, b\nC -> c, c\n"

local function verdict(rules)
  return furca.verify(BEFORE, furca.grammar("formalism scfg\n" .. rules))
end

describe("verify", function()
  it("accepts any correct binarization, in any order and under any names", function()
    assert.is_true(verdict("S -> X C, C a X [0.5]\nX -> A B, A B\n" .. WORDS).equivalent)
    assert.is_true(
      verdict("%start S\n" .. WORDS .. "Y -> A B, a A B [0.25]\nS -> Y C, C Y [2]\n").equivalent
    )
  end)

  it("names the first rule that differs, and how", function()
    for rules, cause in pairs {
      ["S -> X C, C a X [0.5]\nX -> A B, B A\n" .. WORDS] = "the values of target differ",
      ["S -> X C, C X [0.5]\nX -> A B, A B\n" .. WORDS] = "the values of target differ",
      ["S -> X C, C a X [0.5]\nX -> A B, A B [0.5]\n" .. WORDS] = "the weights differ: 0.5, and then 0.25",
      ["S -> X C, C a X [0.5]\nX -> A[1] A[2], A[1] A[2]\n" .. WORDS] = "the nonterminals differ",
      ["S -> X C, C a X [0.5]\n#@features f=1\nX -> A B, A B\n" .. WORDS] = "the features differ",
      ["S -> X C, C a X [0.5]\n" .. WORDS] = "the nonterminals differ",
      ["%start S\n" .. WORDS] = "this rule of rank > 2 is missing (--drop allows for that), and no other differs",
      ["%start S\nA -> b, b\n" .. WORDS] = "this rule has no counterpart",
    } do
      local found = verdict(rules)
      assert.same({ false, cause, 2 }, { found.equivalent, found.cause, found.before.line })
    end
  end)

  it("takes the scores of 1 that Moses needs for none", function()
    local before, after = furca.grammar('S(x0:A "a") -> x0 ||| 0.5 2\n'), support.path "g.moses"
    furca.convert(before, { output = after })
    assert.is_true(furca.verify(before, after).equivalent)
  end)

  it("objects to what would add derivations or change the start", function()
    local good = "S -> X C, C a X [0.5]\nX -> A B, A B\n" .. WORDS
    support.has(verdict(good .. "X -> A B, A B").cause, "second rule")
    support.has(verdict(good .. "A -> a, a").cause, "this rule is new")
    support.has(verdict("%start A\n" .. good).cause, "the start states differ")
    support.has(verdict("S -> X C, C a X [0.5]\nX -> X B, X B\n" .. WORDS).cause, "never ends")
    support.has(furca.verify(BEFORE, "examples/fig7.furca").cause, "the algebras differ")
  end)

  it("says so where a format leaves the start states open and they seem to differ", function()
    local before = furca.grammar "formalism scfg\nA -> a, b\nS -> x, y"
    support.has(
      support.notices(furca.verify, before, furca.grammar(before:text "hiero")),
      "A, and then S"
    )
  end)

  it("tells equally named children apart", function()
    local function pair(a, b)
      return furca.verify(furca.rule(a), furca.rule(b)).equivalent
    end
    assert.is_false(pair("X -> X[1] X[2], X[1] X[2]", "X -> X[1] X[2], X[2] X[1]"))
    assert.is_true(pair("X -> X[1] X[2], X[2] X[1]", "X -> X[2] X[1], X[1] X[2]"))
  end)

  it("catches an unsound b-rule", function()
    furca.brule {
      name = "swapping",
      algebra = "string",
      expand = function()
        return { "con2(con2(x2,x1),x3)" }
      end,
    }
    assert.is_false(
      furca.verify("S -> A B C", furca.binarize("S -> A B C", { brule = "swapping" })).equivalent
    )
  end)

  it("exits with 1, and shows both rules with their lines", function()
    local after = support.file(
      "after.furca",
      "formalism scfg\n%start S\n" .. WORDS .. "S -> X C, X a C [0.5]\nX -> A B, A B\n"
    )
    local result = support.run { "verify", BEFORE, after }
    assert.equal(1, result.status)
    support.has(
      result.out,
      "before.furca:2  S → ⟨A B C, C a A B⟩ [0.5]",
      "after.furca:6",
      "S → ⟨A B C, A B a C⟩ [0.5]"
    )
    assert.equal(2, support.json({ "verify", BEFORE, after }).before_line)
  end)
end)
