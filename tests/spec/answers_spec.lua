-- Each kind of exercise takes every right answer, however it is spelt, and no wrong one.
local answer_file = require "furca.course.answer_file"
local brute = require "brute"
local furca = require "furca"
local randoms = require "furca.base.random"
local sheets = require "furca.course.sheets"
local support = require "support"
local text = require "furca.base.text"

local function list(symbols)
  return require("furca.base.lines").words(symbols)
end

local function mark(kind, task, answer)
  return furca.exercise(kind).mark(task, answer_file.plain(answer))
end

--- `wrong` and `unclear` give each answer a part of its reason.
local function judges(kind, task, cases)
  for _, answer in ipairs(cases.right or {}) do
    local verdict, reason = mark(kind, task, answer)
    assert(verdict == true, ("%s\nis right, but: %s"):format(answer, reason))
  end
  for _, group in ipairs { { cases.wrong, false }, { cases.unclear, nil } } do
    for answer, part in pairs(group[1] or {}) do
      local verdict, reason = mark(kind, task, answer)
      assert(verdict == group[2], ("%s\ngets %s: %s"):format(answer, verdict, reason))
      support.has(reason, part)
    end
  end
end

local function drawn(kind, rank, count)
  return text.map(sheets.draw({ furca.exercise(kind) }, count, 5, rank), function(sheet)
    return sheet.exercises[1]
  end)
end

-- (2,4,1,3), and (2,1,3,4) with the trees (((B C) D) E) and ((B C) (D E)).
local FAILS = { source = list "B C D E", target = list "C E B D" }
local SUCCEEDS = { source = list "B C D E", target = list "C B D E" }

describe("does it binarize:", function()
  -- stylua: ignore
  local YES = { "yes", "Yes.", "Y", "TRUE", "it binarizes", "Yes, it does: ((B C) (D E))", "binarisable",
    "yes because there is no conflict", "There is no 2413, so yes", "It can be binarized.", "ｙｅｓ",
    "Does it binarize? Yes.", "no conflict => binarizes", "Answer: yes ✓" }
  -- stylua: ignore
  local NO = { "no", "NO!", "n", "It does not binarize.", "No it doesn’t", "not binarizable",
    "non-binarizable", "It has no binarization", "no (pattern 2413)", "No - B and C cross", "false",
    "It is un-binarizable", "¬binarizable", "It does\nnot binarize", "There is no way to binarize it.",
    "No, there is a conflict." }

  it("takes yes and no in many words", function()
    judges("binarizes", SUCCEEDS, { right = YES })
    judges("binarizes", FAILS, { right = NO })
    for _, answer in ipairs(YES) do
      judges("binarizes", FAILS, { wrong = { [answer] = "B, C, D and E are in conflict" } })
    end
    for _, answer in ipairs(NO) do
      judges("binarizes", SUCCEEDS, { wrong = { [answer] = "(((B C) D) E)" } })
    end
  end)

  it("gives nothing for both, or for neither", function()
    -- stylua: ignore
    for _, answer in ipairs { "yes or no", "yes/no", "yes no", "Yes\nNo", "No, it binarizes", "no idea",
      "I don't know", "maybe yes", "no conflict", "42", "n/a", "N.A.", "no answer", "Yes. Actually no",
      "Does it binarize", "not impossible", "no time left", "I can't say", "There is no tree that\nbinarizes it.",
      "Yes, there is a conflict.", "No, there is no conflict.", "Conflicts: no", "D B: yes\nThe rest is stuck.",
      "binarizable ❌", "D and B are neighbours (yes), the others are stuck." } do
      judges("binarizes", FAILS, { unclear = { [answer] = "not a clear" } })
    end
  end)
end)

describe("a variable tree", function()
  it("is right in any order, brackets and names", function()
    -- stylua: ignore
    judges("variable-tree", SUCCEEDS, {
      right = { "(((B C) D) E)", "(E (D (C B)))", "(B C) (D E)", "((BC)(DE))", "[[b,c],[d,e]]",
        "((x₁ x₂) (x₃ x₄))", "((x1x2)(x3x4))", "((1 2) (3 4))", "⟨⟨2,1⟩,⟨3,4⟩⟩", "((B x2) (3 E))",
        "The tree is ((B C) (D E)), because B and C are neighbours.", "τ = {{x_1,x_2},{x_3,x_4}}",
        "A(U(B C) V(D E))", "(A (U B C) (V D E))", "((x1: B x2: C) (x3: D x4: E))", "$((x_{1} x_{2}) (x_3 x_4))$",
        "((B C)\n (D E))", "(((B) (C)) ((D) (E)))", "1. (B C)\n2. (D E)\n3. ((B C) (D E))",
        "a) ((B C) (D E))", "\\left( (B C) (D E) \\right)" },
      wrong = { ["(B (C (D E)))"] = "target cannot join (C (D E)), since it has B in between",
        ["((B D) (C E))"] = "source cannot join", ["((B C) D E)"] = "exactly two parts",
        ["((B C) D)"] = "E is missing", ["((B C) (D (E E)))"] = "E is in it more than once",
        ["((1 2) (3 5))"] = "no x5" },
      unclear = { ["((B C) (D E)"] = "do not match", ["((B C) (D E)) or (B (C (D E)))"] = "leaves open",
        ["((B C) (D E))\n(B (C (D E)))"] = "more than one tree", ["((B C) (D Z))"] = "Z is not a child",
        [("("):rep(3000)] = "deeper", ["hello"] = "no variable tree",
        ["(((B C) D) (N E))"] = "N is not a child", ["((BC D) E)"] = "run together", ["((0 1) (2 3))"] = "from 0",
        ["((B C) (D E))\nFinal answer: (C D)"] = "more than one tree",
        ["((B C) (D E))\nCorrection: swap C and D"] = "leaves open" },
    })
  end)

  it("has variables of two digits", function()
    local task = { source = list "B C D E F G H J K L M", target = list "M B C D E F G H J K L" }
    judges("variable-tree", task, {
      right = {
        "((((((((((1 2) 3) 4) 5) 6) 7) 8) 9) 10) 11)",
        "(x11 (x10 (((B C) (D E)) ((F G) (H (J K))))))",
      },
    })
  end)

  it("is right exactly if both sides have it, by brute force", function()
    local random = randoms.new(3)
    for _ = 1, 30 do
      local order, source = brute.shuffled(random, 5), list "B C D E F"
      local rule = furca.rule("(" .. table.concat(order, ",") .. ")")
      local sides = { brute.trees(rule.terms[1]), brute.trees(rule.terms[2]) }
      local task = {
        source = source,
        target = text.map(order, function(n)
          return source[n]
        end),
      }
      for tree in pairs(text.merge(sides[1], sides[2])) do
        assert.equal(brute.intersect(sides)[tree] ~= nil, (mark("variable-tree", task, tree)), tree)
      end
    end
  end)
end)

describe("a conflict", function()
  it("is any four children with the pattern", function()
    -- (3,5,1,2,4): B and C are one block.
    -- stylua: ignore
    judges("conflict", { source = list "B C D E F", target = list "D F B C E" }, {
      right = { "B D E F", "C D E F", "F, E, D and B.", "{x1, x3, x4, x5}", "1 3 4 5", "2345", "BDEF", "bdef",
        "x2 x3 x4 x5, the pattern 2413", "B D E F (2,4,1,3)", "1,3,4,5 with pattern 2 4 1 3",
        "A conflict is B, D, E, F, since C does not matter", "B D E F\nC can be left out", "Leave out C. B D E F",
        "B D E F (without C)", "B D E F are not binarizable", "B, D,\nE, F", "1. B\n2. D\n3. E\n4. F" },
      wrong = { ["B C D E"] = "binarizes if only B, C, D and E are left", ["B C D E F"] = "names 5",
        ["B D E"] = "names 3", ["B B D E"] = "names 3", ["B D E F as well as C"] = "names 5" },
      unclear = { ["2413"] = "pattern", ["B D E F or B C D E"] = "leaves open", ["B D E Z"] = "Z is not",
        ["all but C"] = "leaves open", ["x1 x3 x4 x9"] = "no x9", ["dunno"] = "names no child",
        ["Leave out C."] = "leaves open", ["x2-x5"] = "a range", ["x2, ..., x5"] = "a range",
        ["x2, 3, 4 and 5"] = "leaves open", ["B D E F binarize"] = "leaves open",
        ["Leave out B D E F. The rest are in conflict."] = "leaves open", ["B D E F. C too."] = "several places",
        ["B C D E F\nB D E F"] = "several places", ["B D E F\nLeave out D"] = "several places" },
    })
  end)

  it("is one set of children at rank 6, among all that a student could name", function()
    for _, assigned in ipairs(drawn("conflict", 6, 5)) do
      local right = 0
      for set = 1, 63 do
        local names = {}
        for n, name in ipairs(assigned.task.source) do
          if set >> (n - 1) & 1 == 1 then
            names[#names + 1] = name
          end
        end
        right = right + (mark("conflict", assigned.task, table.concat(names, " ")) and 1 or 0)
      end
      assert.equal(1, right)
    end
  end)
end)

describe("binary rules", function()
  -- The rule of Büchse, Koller and Vogler (2013), Fig. 2.
  local TASK = { source = list "B C D", target = list "D a B C" }

  it("are right wherever the word is, and whatever the new nonterminal is called", function()
    -- stylua: ignore
    judges("binary-rules", TASK, {
      right = { "A → ⟨A′ D, D a A′⟩\nA′ → ⟨B C, B C⟩", "X -> B C, a B C\nA -> X D, D X",
        "A -> <XD,DaX>; X -> <BC,BC>", "A->[BC] D, D a [BC]\n[BC]->B C, B C",
        "A -> (V_1 D, D 'a' V₁), V1 -> (B C, B C).", "A ::= X[1] D[2] / D[2] a X[1]\nX ::= B1 C2 / B1 C2",
        "A -> X Y, Y X\nX -> B C, B C\nY -> D, D a", "A -> X Y, Y X\nX -> B C, B C\nY -> D W, D W\nW -> ε, a",
        "A -> X x3, x3 a X\nX -> x1 x2, x1 x2", "1. A --> X D, D a X\n2. X –> B C, B C",
        "A \\to \\langle X D, D a X \\rangle\nX \\to B C ||| B C", "A = X D, D a X\nX = B C, B C",
        "X -> B C, B C\nFinally:\nA -> X D, D a X", "Rule 1: A -> X D, D a X\nand X -> B C, B C",
        "a) A -> X D, D a X\nb) X -> B C, B C", "A -> <X D, D a X> (the top rule)\nX -> <B C, B C> joins them",
        "The rules are:\n- A -> X D, D a X  // top\n- X -> B C, B C\n- U -> C D, D C" },
      wrong = { ["A -> B C D, D a B C"] = "3 nonterminals",
        ["A -> X D, D X\nX -> B C, B C"] = "give A -> <B C D, D B C>, and not <B C D, D a B C>",
        ["A -> B X, X a B\nX -> C D, D C"] = "<B C D, D C a B>",
        ["A -> X D, D a X"] = "X has no rule", ["S -> X D, D a X\nX -> B C, B C"] = "no rule for A",
        ["A -> B D, D a B\nB -> B C, B C"] = "B is a symbol of the given rule",
        ["A -> X D, D a X\nX -> B C, B C\nX -> B C, C B"] = "X derives <B C, C B> as well as",
        ["A -> X D, D a X\nX -> B C, B C\nA -> A, A a"] = "A derives",
        ["A -> X D, D a X\nX -> B C, B"] = "not have the same nonterminals",
        ["A -> X[1] D[2], D[1] a X[2]\nX -> B C, B C"] = "index 1",
        ["A -> A D, D a A"] = "comes to an end" },
      unclear = { ["A -> X D\nX -> B C"] = "a source and a target", ["see above"] = "no rule",
        ["X -> B C, B C\nResult:\nA -> X D, D a X"] = "which of its rules are working",
        ["A -> X D, D a X\nX = B C, B C"] = "cannot be read as a rule",
        ["A -> X D, D a X\nX is B C, B C"] = '"X is B C, B C" was not read as a rule' },
    })
  end)

  it("may double their words a hundred times over", function()
    local rules = { "A -> X D, D X", "X -> B Y, B Y", "Y -> C N0, C N0", "N100 -> ε, a" }
    for n = 0, 99 do
      rules[#rules + 1] = ("N%d -> N%d N%d, N%d N%d"):format(n, n + 1, n + 1, n + 1, n + 1)
    end
    judges("binary-rules", TASK, { wrong = { [table.concat(rules, "\n")] = "a a ..." } })
  end)
end)

describe("a grammar in Chomsky normal form", function()
  -- Its language is aⁿ c bⁿ, and c⁺ before a b.
  local TASK = { rules = { "S -> a S b | c | C a b", "C -> c C | c" } }
  local REST = "\nX -> S B\nY -> A B\nC -> K C | c\nA -> a\nB -> b\nK -> c"
  local RIGHT = "S -> A X | c | C Y" .. REST

  it("is right with or without a new start symbol, and however it is bracketed", function()
    -- stylua: ignore
    judges("cnf", TASK, {
      right = { RIGHT, RIGHT .. "\nS0 -> A X | c | C Y", "Z -> A X | c | C Y\n" .. RIGHT,
        "A -> a\n" .. RIGHT, RIGHT .. "\nStart symbol: Q\nQ -> AX|c|CY", RIGHT .. "\nU -> U U",
        "S → XB | c | YB; X → AS; Y → CA; C → CC | c; A → a; B → b",
        "S -> T_aS_1\n  | 'c'\n  | CS_2\nS_1 -> ST_b\nS_2 -> T_aT_b\nC -> CC |\n c\nT_a -> a\nT_b -> b",
        "Step 1:\nS -> A S B | c | C A B\nFinal grammar:\n" .. RIGHT,
        "G = (V, T, P, S)\nP = {\n" .. RIGHT .. "\n}", (RIGHT:gsub("\nB %->", "\na) B ->")),
        "P = { S -> AX, S -> c, S -> CY, X -> SB, Y -> AB, C -> CC, C -> c, A -> a, B -> b }" },
      wrong = { ["S -> A S B | c" .. REST] = "S -> A S B has 3 symbols", ["S -> a X | c" .. REST] = "not stand alone",
        ["S -> A X | K" .. REST] = "S -> K is a unit rule", [RIGHT .. "\nC -> ε"] = "C -> ε derives the empty",
        ["S -> A X | c" .. REST] = 'does not derive "c a b"', [RIGHT .. "\nS -> A B"] = 'derives "a b"',
        [RIGHT:gsub("\nB %-> b", "")] = "B has no rule", ["S -> S S"] = 'does not derive "c"',
        [RIGHT .. "\nS0 -> A X | C Y"] = 'S0 does not derive "c"', ["S -> S S | a | b | c"] = 'derives "a"',
        ["S0 -> A X | C Y | S0 S0\n" .. RIGHT] = 'S0 does not derive "c"',
        [RIGHT .. "\nb) B -> a"] = 'derives "a c a"' },
      unclear = { [RIGHT .. "\nB: a"] = "cannot be read as a rule",
        [RIGHT:gsub("\nB %-> b", "\nand B gives b")] = "was not read as a rule",
        [RIGHT .. "\n   ε"] = "cannot be read as a rule", [RIGHT .. "\n   A A"] = "cannot be read as a rule",
        ["S -> A S B | c\nA -> a\n\n" .. RIGHT] = "which of its rules are working",
        ["Z -> A B\n" .. RIGHT] = "wrong if Z is its start symbol" },
    })
  end)

  it("is said to be right on samples only", function()
    local _, reason, evidence = mark("cnf", TASK, RIGHT)
    assert.equal("samples", evidence)
    support.has(reason, "all strings of up to")
  end)

  it("is not right for agreeing on the short strings", function()
    local function doubling(times)
      local rules = { RIGHT, "S -> N0 N0", ("N%d -> a"):format(times) }
      for n = 1, times do
        rules[#rules + 1] = ("N%d -> N%d N%d"):format(n - 1, n, n)
      end
      return table.concat(rules, "\n")
    end
    local bounded = { (RIGHT:gsub("C %-> K C | c", "C -> K C1 | c")), "C19 -> c" }
    for n = 1, 18 do
      bounded[#bounded + 1] = ("C%d -> K C%d | c"):format(n, n + 1)
    end
    judges("cnf", TASK, {
      wrong = {
        [doubling(5)] = 'derives "a a a',
        [table.concat(bounded, "\n")] = 'does not derive "',
      },
      unclear = { [doubling(70)] = "too long to try" },
    })
  end)

  --- The strings of up to `most` words, by putting the rules into each other until nothing is added.
  local function strings_of(lines, start, most)
    local derives, has_grown = {}, true
    while has_grown do
      has_grown = false
      for lhs, alternatives in lines:gmatch "(%S+) %-> ([^\n]*)" do
        derives[lhs] = derives[lhs] or {}
        for alternative in alternatives:gmatch "[^|]+" do
          local starts = { [""] = true }
          for symbol in alternative:gsub("ε", ""):gmatch "%S+" do
            local longer = {}
            for before in pairs(starts) do
              for after in
                pairs(symbol:find "^%l$" and { [symbol] = true } or derives[symbol] or {})
              do
                longer[before .. after] = #before + #after <= most or nil
              end
            end
            starts = longer
          end
          for string in pairs(starts) do
            has_grown, derives[lhs][string] = has_grown or not derives[lhs][string], true
          end
        end
      end
    end
    return table.concat(text.sorted_keys(derives[start]), " ")
  end

  it("is wrong after a slip exactly if brute force finds another language", function()
    local random, wrong = randoms.new(9), 0
    for _, assigned in ipairs(drawn("cnf", 4, 3)) do
      local wanted = strings_of(table.concat(assigned.task.rules, "\n"), "S", 9)
      assert.equal(wanted, strings_of(assigned.answer, "S0", 9))
      local names = {}
      for name in assigned.answer:gmatch "\n(%S+)" do
        names[#names + 1] = name
      end
      for at, after in assigned.answer:gmatch " ()%u[%w_]*()" do
        local slip = assigned.answer:sub(1, at - 1)
          .. names[random(#names)]
          .. assigned.answer:sub(after)
        local verdict, reason = mark("cnf", assigned.task, slip)
        local witness = (reason:match '"(.-)"' or ""):gsub(" ", "")
        local most = math.max(9, #witness)
        wanted = strings_of(table.concat(assigned.task.rules, "\n"), "S", most)
        assert.equal(strings_of(slip, "S0", most) == wanted, verdict, slip)
        wrong = wrong + (verdict and 0 or 1)
      end
    end
    assert.is_true(wrong > 30)
  end)
end)

describe("a CKY chart", function()
  local TASK = {
    rules = { list "S A B", list "S S B", list "A a", list "B b", list "C b", list "C B C" },
    words = list "a b b",
  }
  local BOTTOM = "0-1: A\n1-2: B C\n2-3: B C\n"

  it("is right in any order and notation", function()
    -- stylua: ignore
    judges("cky", TASK, {
      right = { BOTTOM .. "0-2: S\n1-3: C\n0-3: S",
        "[0,3] = {S}\n[1,3] = {C}\n[0,2] = {S}\n[2,3] = {C, B}\n[1,2] = {C, B}\n[0,1] = {A}",
        "C[0,1]=A C[1,2]=BC C[2,3]=BC C[0,2]=S C[1,3]=C C[0,3]=S",
        "A[0,1], B[1,2], C[1,2], B[2,3], C[2,3], S[0,2], C[1,3], S[0,3]",
        "A: 0-1\nB: 1-2, 2-3\nC: 1-2, 2-3, 1-3\nS: 0-2, 0-3",
        "(1,1): A\n(2,2): B,C\n(3,3): B,C\n(1,2): S\n(2,3): C\n(1,3): S",
        "Length 1:\n0 1 A\n1 2 B C\n2 3 B C\nLength 2:\n0..2 S\n1 to 3: C\n0–3: S\nSo it is accepted.",
        "0-1: a\n1-2: b c\n2-3: b c\n0-2: s\n1-3: c\n0-3: s", "0-1: A\n1-2, 2-3: B C\n0-2, 0-3: S\n1-3: C",
        "0-1: A (a)\n1-2: B C (b)\n2-3: B C (b)\n0-2: S (A B)\n1-3: C (B C)\n0-3: S (S B)",
        "1. cell 0-1 -> A\n2. cell 1-2 -> B, C\n3. 2-3: B C\n4. 0-2: S (S -> A B)\n5. 1-3: C\n6. 0-3: S",
        "X11 = {A}\nX22 = {B, C}\nX33 = {B, C}\nX12 = {S}\nX23 = {C}\nX13 = {S}",
        "0-1:\nA\n1-2:\nB C\n2-3:\nB C\n0-2:\nS\n1-3:\nC\n0-3:\nS",
        "0;1;A\n1;2;B C\n2;3;B C\n0;2;S\n1;3;C\n0;3;S" },
      wrong = { [BOTTOM .. "0-2: ∅\n1-3: C\n0-3: S"] = "0-2 lacks S, by S -> A B with A in 0-1 and B in 1-2",
        [BOTTOM .. "0-2: S\n1-3: C B\n0-3: S A"] =
          'B is not in 1-3, since it does not derive "b b". Wrong cells: 2 of 6',
        ["0-3: S"] = "0-1 lacks A, by A -> a." },
      unclear = { [BOTTOM .. "0-7: S"] = "no cell 0-7", ["A | S | S\n | B C | C"] = "is not a cell",
        [BOTTOM .. "0-2: S or C"] = "more than a cell", ["accepted"] = "no cell",
        [BOTTOM .. "0-2: S -> A B"] = "more than a cell", [BOTTOM .. "0-2: S\n0-2: empty"] = "given twice",
        ["0-1: A a\n1-2: B C b"] = "more than a cell", [BOTTOM .. "All other cells: S"] = "is not a cell",
        ["0-2: A\nFinal:\n" .. BOTTOM] = "is not a cell" },
    })
  end)

  it("has no entry taken from working, and none passed over as working", function()
    -- stylua: ignore
    for _, cell in ipairs { "S [A B]", "S <- A B", "S: A B", "S - A B", "- (C A, C B)", "S (A)", "S (and A)" } do
      local answer = BOTTOM .. "1-3: C\n0-3: S\n0-2: " .. cell
      judges("cky", TASK, { unclear = { [answer] = "more than a cell" } })
    end
    judges("cky", TASK, { wrong = { [BOTTOM .. "1-3: C\n0-3: S\n0-2: S X"] = "X is not" } })
  end)

  it("has in the key each nonterminal from which the parser derives a cell's words", function()
    for _, assigned in ipairs(drawn("cky", 5, 4)) do
      local rules, found = {}, {}
      for n, rule in ipairs(assigned.task.rules) do
        rules[n] = rule[1]
          .. " -> "
          .. (rule[3] and rule[2] .. " " .. rule[3] or "'" .. rule[2] .. "'")
      end
      for _, start in ipairs { "S", "A", "B", "C" } do
        local _, parser = support.notices(function()
          return furca.parser(furca.grammar { formalism = "cfg", rules = rules, start = start })
        end)
        for from = 0, 4 do
          for to = from + 1, 5 do
            if parser:parse(table.concat(assigned.task.words, " ", from + 1, to)).parsed then
              found[#found + 1] = ("%d-%d: %s"):format(from, to, start)
            end
          end
        end
      end
      assert.equal(#found, select(2, assigned.answer:gsub("%u", "")))
      judges("cky", assigned.task, { right = { table.concat(found, "\n"), assigned.answer } })
    end
  end)
end)
