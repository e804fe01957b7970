-- Zhang, Huang, Gildea and Knight (2006), and lowering the rank where their algorithm fails.
local furca = require "furca"
local support = require "support"

local function typed(permutation)
  return "(" .. table.concat(permutation, ",") .. ")"
end

local function last_step(rule, method)
  local last
  for step in furca.step(rule, { method = method }) do
    last = step
  end
  return last
end

--- A grammar of all permutations of one length.
local function permutations(n)
  local rules, all = {}, {}
  support.each_permutation(n, function(permutation)
    local target = {}
    for at, j in ipairs(permutation) do
      target[at] = ("[%d]"):format(j)
    end
    all[#all + 1] = { table.unpack(permutation) }
    rules[#rules + 1] = ("[S] |||%s ||| %s"):format((" [X]"):rep(n), table.concat(target, " "))
  end)
  return furca.grammar(table.concat(rules, "\n")), all
end

describe("shift-reduce", function()
  it("gives the paper's trees, and the stack of its Fig. 5", function()
    assert.equal(
      "[[2,3],⟨5,4⟩]",
      last_step("(1,2,4,3)", "shift-reduce").tree:gsub("%d", function(d)
        return tonumber(d) + 1
      end) .. ""
    )
    local stacks = {}
    for step in furca.step("(1,5,3,4,2)", { method = "shift-reduce" }) do
      stacks[#stacks + 1] = table.concat(step.stack, " ")
    end
    assert.same(
      { "", "1", "1 5", "1 5 3", "1 5 3 4", "1 5 3-4", "1 3-5", "1 3-5 2", "1 2-5", "1-5", "1-5" },
      stacks
    )
    assert.equal("[1,⟨⟨5,[3,4]⟩,2⟩]", last_step("(1,5,3,4,2)", "shift-reduce").tree)
    assert.same({ "2", "4", "1", "3" }, last_step("(2,4,1,3)", "shift-reduce").stack)
  end)

  it("attaches words and names virtual nonterminals as in section 3.2", function()
    local rule =
      "ADJP(x0:RB JJ(responsible) PP(IN(for) NP-C(NPB(DT(the) x2:NN) x1:PP))) -> x0 fuze x1 de x2"
    support.has(
      last_step(rule, "shift-reduce").text,
      "T  → ⟨T′ T″, T′ T″⟩",
      "T′ → ⟨RB, RB fuze⟩",
      "T″ → ⟨responsible for the NN T‴, T‴ NN⟩",
      "T‴ → ⟨PP, PP de⟩",
      "V⟨V[PP, de], responsible for the NN⟩"
    )
  end)

  it("agrees with Algorithm 1, rule for rule, on every permutation up to length 8", function()
    for n = 1, 8 do
      local grammar = permutations(n)
      local generic, report = furca.binarize(grammar, { method = "generic" })
      assert.equal(({ 0, 0, 6, 22, 90, 394, 1806, 8558 })[n], report.binarized)
      assert.is_true(generic:text "irtg" == furca.binarize(grammar):text "irtg")
      local own, own_report = furca.binarize(grammar, { method = "shift-reduce" })
      assert.same(
        { report.binarized, report.left_lines },
        { own_report.binarized, own_report.left_lines }
      )
      assert.is_true(furca.verify(grammar, own).equivalent)
    end
  end)

  it("puts words where Algorithm 1 does under auto, and keeps them under its own name", function()
    local random, rules = require("furca.base.random").new(6), {}
    local function words()
      return (" w" .. random(3)):rep(random(3) - 1)
    end
    for n = 1, 300 do
      local source, target = {}, {}
      for j = 1, 2 + random(4) do
        source[j] = ("%s X[%d]"):format(words(), j)
        table.insert(target, random(j), ("%s X[%d]"):format(words(), j))
      end
      rules[n] = ("S ->%s%s,%s%s"):format(
        table.concat(source),
        words(),
        table.concat(target),
        words()
      )
    end
    local grammar = support.grammar("scfg", table.unpack(rules))
    assert.equal(
      furca.binarize(grammar, { method = "generic" }):text "hiero",
      furca.binarize(grammar):text "hiero"
    )
    for _, options in ipairs {
      {},
      { method = "shift-reduce" },
      { partial = true },
      { minimize = "fanout" },
    } do
      assert.is_true(furca.verify(grammar, (furca.binarize(grammar, options))).equivalent)
    end
  end)

  it("has no limit on the rank, and gives way to a b-rule of the user's", function()
    local long = {}
    for j = 1, 500 do
      long[j] = 501 - j
    end
    assert.equal(499, #furca.binarize(typed(long)).rules)
    assert.equal(0, furca.stats("(1,3,2)", { brule = "left-branching" }).binarizable)
    support.has(
      support.failure(
        furca.binarize,
        "(1,3,2)",
        { method = "shift-reduce", brule = "left-branching" }
      ),
      "b-rule string"
    )
    support.has(support.failure(furca.binarize, "(1,3,2)", { method = "shift" }), "shift-reduce")
  end)
end)

describe("--partial", function()
  --- Over all ways to cut out a common interval, again and again.
  local function least_rank(permutation, known)
    local key, best = typed(permutation), #permutation
    for i = 1, known[key] and 0 or #permutation do
      local low, high = permutation[i], permutation[i]
      for j = i + 1, math.min(#permutation, i + #permutation - 2) do
        low, high = math.min(low, permutation[j]), math.max(high, permutation[j])
        if high - low == j - i then
          local inner, outer = {}, {}
          for at, number in ipairs(permutation) do
            inner[#inner + 1] = at >= i and at <= j and number - low + 1 or nil
            outer[#outer + 1] = at == i and low
              or (at < i or at > j) and (number > high and number - (high - low) or number)
              or nil
          end
          best = math.min(best, math.max(least_rank(inner, known), least_rank(outer, known)))
        end
      end
    end
    known[key] = known[key] or best
    return known[key]
  end

  it("reaches the least rank of every permutation of 7", function()
    local grammar, all = permutations(7)
    local lowered, report = furca.binarize(grammar, { partial = true, no_share = true })
    local ranks, known = {}, {}
    for _, rule in ipairs(lowered.rules) do
      ranks[rule.line] = math.max(ranks[rule.line] or 0, rule.rank)
    end
    local count = 0
    for line, permutation in ipairs(all) do
      assert.equal(least_rank(permutation, known), ranks[line], typed(permutation))
      count = count + (ranks[line] > 2 and ranks[line] < 7 and 1 or 0)
    end
    assert.same({ 1806, count }, { report.binarized, report.lowered })
    assert.is_true(furca.verify(grammar, lowered).equivalent)
  end)

  it("works for trees too", function()
    local rule = "S(x1:A VP(x2:B NP(x3:C of x4:D))) -> x2 x1 x4 de x3"
    local made = furca.binarize(rule, { partial = true })
    assert.same({ 3, 2 }, { made.rules[1].rank, made.rules[2].rank })
    assert.is_true(furca.verify(rule, furca.grammar { rules = made.rules }).equivalent)
  end)

  it("is one of the ways out that explain names", function()
    support.has(furca.explain "(2,4,1,3)", "cannot go below rank 4", "LCFRS of fan-out 3")
    support.has(furca.explain "S(x1:NP VP(x2:V x3:NP)) -> x2 x1 x3", "--to hiero")
  end)
end)

describe("a tree-to-string grammar as Hiero", function()
  local GRAMMAR = support.grammar(
    "tree-to-string",
    "S(x1:NP VP(x2:V x3:NP)) -> x2 x1 x3 [0.5]",
    "S(x1:NP VP(x2:V x3:NP)) -> x1 x3 x2 [0.25]",
    "NP(','(',') '1+1=%2' x1:'a:b') -> x1 c",
    "V(sees) -> sieht",
    "NP(it) -> es"
  )

  it("has one nonterminal for each tree, and as many derivations", function()
    local out = support.path "flat.hiero"
    local _, report = support.notices(furca.binarize, GRAMMAR, { output = out })
    assert.same({ 5, 2, 0 }, { report.rules_in, report.binarized, report.left })
    assert.equal(1, select(2, support.read(out):gsub("%[S%] |||", "")))
    assert.equal(GRAMMAR:count(), furca.read(out):count())
    assert.is_true(select(2, support.notices(furca.verify, GRAMMAR, out)).equivalent)
  end)

  it("gives the original rules back, binarized or not", function()
    for _, command in ipairs { furca.convert, furca.binarize } do
      local flat, back = support.path "flat.hiero", support.path "back.xrs"
      support.notices(command, GRAMMAR, { output = flat })
      support.notices(furca.convert, flat, { output = back })
      assert.equal(select(2, support.notices(GRAMMAR.text, GRAMMAR, "xrs")), support.read(back))
    end
    support.has(
      support.failure(furca.convert, "examples/fig2.furca", { output = support.path "a.xrs" }),
      "has no tree"
    )
  end)
end)

describe("the spectrum", function()
  it("has each rank's shares, beside that among all permutations", function()
    for n, binarizable in pairs { [4] = 22, [5] = 90, [6] = 394 } do
      local grammar = permutations(n)
      local row = furca.stats(grammar).spectrum[1]
      assert.same({ n, #grammar - binarizable, 2 }, { row.rank, row.unbinarizable, row.monotone })
      assert.is_near(1 - binarizable / #grammar, row.permutations, 1e-12)
    end
  end)

  it("sets the flat count beside the other, and is drawn", function()
    local chart = support.path "chart.svg"
    local stats = support.json { "stats", "S(x1:NP VP(x2:V x3:NP)) -> x2 x1 x3", "-o", chart }
    assert.same({ 0, 1 }, { stats.binarizable, stats.flat })
    support.has(support.read(chart), "<svg", "monotone")
  end)

  it("has no mark on top of another where shares are equal", function()
    local marks = {}
    for node in furca.draw(furca.stats((permutations(3)))):render("dot"):gmatch "%b[]" do
      if node:find 'shape="?circle' or node:find 'shape="?triangle' then
        local place = node:match 'pos="(.-)"'
        assert.is_nil(marks[place])
        marks[place] = true
      end
    end
    assert.truthy(next(marks))
  end)
end)
