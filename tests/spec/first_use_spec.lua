-- The slips of a first lecture, a first algebra and a first treebank. Each either works, or gets a
-- message whose advice works.
local furca = require "furca"
local json_reader = require "furca.base.json_reader"
local support = require "support"

local file, has = support.file, support.has

local PAIRS = "S -> A B\nA -> 'a'\nB -> 'b'\n"

describe("parse -o", function()
  it("refuses a name that tells nothing once, and before it parses", function()
    local path = support.path "parsed.txt"
    local words = { "parse", file("g.cfg", PAIRS), "-o", path, input = "a b\na b\na b\n" }
    local refused = support.run(words)
    assert.same({ 2, 1 }, { refused.status, select(2, refused.err:gsub("\n", "")) })
    has(refused.err, "--to penn")
    words[5], words[6] = "--to", "penn"
    assert.equal(0, support.run(words).status)
    assert.equal(("(S (A a) (B b))\n"):rep(3), support.read(path))
  end)

  it("writes trees to a name that treebanks have", function()
    for _, name in ipairs { "p.tree", "p.trees", "p.ptb" } do
      local path = support.path(name)
      furca.parse(furca.grammar(PAIRS), "a b", { output = path })
      assert.equal("(S (A a) (B b))\n", support.read(path))
    end
  end)
end)

describe("a file in place of the sentence", function()
  it("gets one notice from each command that takes sentences", function()
    local sentences = file("test.en", "b c d\n")
    for _, name in ipairs { "parse", "translate", "payoff" } do
      local said = support.run({ name, "examples/fig2.furca", sentences }).err
      assert.equal(1, select(2, said:gsub("for a sentence; %-%-input reads", "")), name)
    end
  end)

  it("is not suspected behind a word or a full stop", function()
    local grammar = furca.grammar "S -> 'doc' | '.' | 'e.g'"
    for _, word in ipairs { "doc", ".", "e.g" } do
      local said, parse = support.notices(furca.parse, grammar, word)
      assert.same({ "", 1 }, { said, parse.count })
    end
  end)
end)

describe("a grammar of dependencies", function()
  it("comes with the advice that leads to a score", function()
    local trees = file(
      "t.conllu",
      "1\tcats\t_\tNOUN\t_\t_\t2\tnsubj\t_\t_\n2\tpurr\t_\tVERB\t_\t_\t0\troot\t_\t_\n\n"
    )
    local function f1_from(training)
      local grammar = furca.extract { trees = training }
      return furca.score(furca.parse(grammar, nil, { input = trees, to = "penn" }), trees).f1
    end
    local said, f1 = support.notices(f1_from, trees)
    has(said, "the phrases that `treebank` makes")
    assert.equal(0, f1)
    assert.same({ "", 100 }, { support.notices(f1_from, furca.treebank(trees)) })
  end)
end)

describe("a lecture's grammar without quotes", function()
  it("gets one notice, and both of its remedies work", function()
    local rules = "S -> NP V\nNP -> she | he\nV -> eats\nAdv -> often\n"
    local said = support.notices(furca.parse, file("g.txt", rules), "she eats")
    has(said, "--from textbook", "`# textbook` its first line")
    support.lacks(said, "\n")
    assert.equal(1, furca.parse(file("g.txt", rules), "she eats", { from = "textbook" }).count)
    assert.equal(1, furca.parse(file("g.txt", "# textbook\n" .. rules), "she eats").count)
  end)

  it("is not converted to an empty normal form", function()
    local grammar, path = file("g.txt", "S -> a S b | c\n"), support.path "normal.txt"
    local refused = support.run { "cnf", grammar, "-o", path }
    assert.same({ 2 }, { refused.status, support.read(path) })
    assert.equal(0, support.json({ "cnf", grammar, "-o", path, "--from", "nltk" }).rules_out)
    assert.equal(0, support.run({ "cnf", grammar, "-o", path, "--from", "textbook" }).status)
    assert.equal(1, furca.parse(path, "a a c b b").count)
  end)
end)

describe("parse --kind chart without -o", function()
  local function rows_of(sentence)
    local grammar = "S -> AB | BC; A -> BA | a; B -> CC | b; C -> AB | a"
    local rows = {}
    local out = support.run({ "parse", grammar, sentence, "--kind", "chart" }).out
    for length, cells in out:gmatch "\n +(%d) ([^\n]*)" do
      local labels = {}
      for label in cells:gmatch "%u" do
        labels[#labels + 1] = label
      end
      table.sort(labels)
      rows[tonumber(length)] = table.concat(labels)
    end
    return rows
  end

  it("prints the CKY table, as it is filled by hand", function()
    assert.same({ "AAABBCCC", "AABCSSS", "BB", "ACS", "ACS" }, rows_of "b a a b a")
  end)

  it("also for a sentence without a parse", function()
    assert.same({ "AACC", "B" }, rows_of "a a")
  end)
end)

describe("the pieces of a sentence without a parse", function()
  it("have no word twice", function()
    local grammar = support.grammar(
      "lcfrs",
      "S(x y 'c') -> A(x, y)",
      "A(x, y) -> B(x) C(y)",
      "B('a' 'b') ->",
      "C('b') ->"
    )
    -- A(a b, b) follows from the rules, but the sentence has only one b.
    local pieces = furca.parse(grammar, "a b").pieces
    assert.same({ 1, "B", "a b" }, { #pieces, pieces[1].state, pieces[1].text })
  end)
end)

describe("in place of a grammar", function()
  it("a treebank in any notation is sent to the commands that take it", function()
    for _, content in ipairs {
      "(S (N cats) (V purr))\n",
      "( (S\n  (N cats)\n  (V purr)))\n",
      "# text = purr\n1\tpurr\t_\tVERB\t_\t_\t0\troot\t_\t_\n\n",
      "#BOS 1\npurr\tV\t--\tHD\t500\n#500\tS\t--\t--\t0\n#EOS 1\n",
    } do
      local trees = file("train", content)
      has(support.failure(furca.binarize, trees), "`extract --trees FILE`", "`treebank FILE`")
      assert.equal(
        1,
        support.json({ "extract", "--trees", trees, "-o", support.path "g.cfg" }).trees
      )
      assert.equal(1, support.json({ "treebank", trees, "-o", support.path "b.mrg" }).trees)
    end
  end)

  it("a list of permutations is not taken for a treebank", function()
    has(support.failure(furca.stats, file("orders", "(2,4,1,3)\n")), "`formalism scfg`")
    assert.equal(1, furca.stats(file("orders", "formalism scfg\n(2,4,1,3)\n")).rules)
  end)

  it("a file of Lua is sent to -l", function()
    has(support.failure(furca.stats, file("mine.lua", "furca.algebra {}\n")), "-l FILE")
    has(support.failure(furca.load, file("mine", furca.template())), "-l FILE")
  end)
end)

describe("x1 in an .irtg file", function()
  local function read(rule)
    return support.notices(
      furca.read,
      file("g.irtg", "interpretation s: string\n" .. rule .. "\nA -> a [s] a\n")
    )
  end

  it("stays a constant, and a notice names the variables", function()
    local said, grammar = read "S! -> r(A, A) [s] *(x1, x2)"
    has(said, ":2: read x1 as a constant", "?1")
    assert.equal("x1 x2", grammar:derivations(1)[1].values.s)
  end)

  it("gets no notice beside a variable, or in a rule without children", function()
    assert.equal("", (read "S! -> r(A) [s] *(x1, ?1)"))
    assert.equal("", (read "S! -> r(A) [s] ?1\nA -> x [s] x1"))
  end)
end)

describe("a first algebra", function()
  local LISTS = [[furca.algebra { name = "lists", eval = function(symbol, args)
    if #args == 0 then return { symbol:rep(40) } end
    local all = {}
    for _, list in ipairs(args) do table.move(list, 1, #list, #all + 1, all) end
    return all
  end }
  ]]
  local GRAMMAR = [[interpretation l: lists
    interpretation s: string
    S! -> r(A, A, A) [l] join(?1, ?2, ?3) [s] *(?1, *(?2, ?3))
    A -> a [l] z [s] a]]
  local function run(definitions, name, ...)
    return support.run { "-l", file("a.lua", definitions), name, file("g.irtg", GRAMMAR), ... }
  end

  it("without a b-rule is named as the cause", function()
    has(run(LISTS, "binarize").err, "the algebra lists has no b-rule")
    has(run(LISTS, "explain", "--rule", "1").out, "The algebra lists has no b-rule")
    local with_brule = LISTS
      .. [[furca.brule { name = "none", algebra = "lists", expand = function() return {} end }]]
    support.lacks(run(with_brule, "binarize", "--brule", "identity").err, "has no b-rule")
  end)

  it("without `decompose` leaves a sentence to the side of strings", function()
    has(run(LISTS, "parse", "a a a").out, "a a a: 1 derivation")
    has(run(LISTS, "parse", "a a a", "--on", "l").err, "has no `decompose`")
  end)

  it("has a long value printed within its column", function()
    local item = '       "' .. ("z"):rep(40) .. '",\n'
    local value = "\n  l  {\n" .. item:rep(3) .. "     }\n"
    has(run(LISTS, "generate").out, value)
    has(run(LISTS, "parse", "a a a").out, "\n  l      {\n    " .. item)
  end)
end)

describe("help", function()
  it("leads from a teacher's words to the commands", function()
    for word, command in pairs {
      slides = "`step -o`",
      lecture = "`step -o`",
      students = "`explore`",
      CKY = "`step --parse`",
      CNF = "cnf GRAMMAR",
      REPL = "working at the prompt",
    } do
      has(furca.help(word):gsub("%s+", " "), command)
    end
    has(support.run({ "apropos", "CKY" }).out, "  step ", "  parse ")
  end)

  it("shows a grammar that the template's algebra evaluates", function()
    local grammar = file("g.irtg", furca.help("algebras"):match "\n(  interpretation .-\n)\n")
    local sum = file("sum.lua", furca.template():match "%-%-%[%[(.*)%]%]")
    has(support.run({ "-l", sum, "generate", grammar }).out, "add(two,two,two)", "value  6")
  end)
end)

describe("definitions in a shell", function()
  it("template names a next step that works", function()
    local run = support.shell(([[cd %s && "$furca" template mine.lua]]):format(support.path ""))
    has(run.out, "Next: furca check mine.lua")
    has(support.run({ input = "template " .. support.path "b.lua" }).out, "Next: load ")
    has(support.run({ "template", support.path "mine" }).out, "mine.lua, as `load`")
  end)

  it("need -l, as each other attempt says", function()
    local mine = file("mine.lua", furca.template())
    has(support.run({ "load", mine }).err, "furca -l " .. mine)
    has(support.run({ mine, "binarize", "213" }).err, "furca -l " .. mine .. " binarize")
    assert.equal("", support.run({ file("s.lua", "print(...)"), "binarize" }).err)
    has(support.run({ "check", "mine" }).err, "-l FILE.lua")
    has(support.run({ "binarize", "213", "--brule", mine }).err, "-l FILE.lua")
    has(support.run({ "binarize", "213", "--algebra", "lists" }).err, "-l FILE.lua")
    assert.equal(0, support.run({ "-l", mine, "binarize", "213", "--brule", "mine" }).status)
  end)
end)

describe("a command line", function()
  it("that starts with a word of the field is sent to its help", function()
    for _, word in ipairs { "cky", "slides", "evalb" } do
      has(support.run({ word, "g.cfg" }).err, "see `help " .. word .. "`")
      assert.equal(0, support.run({ "help", word }).status)
    end
    has(support.run({ "zebra" }).err, "the choices are")
  end)

  it("that gives extract its treebank as an operand is told the flag", function()
    has(support.run({ "extract", "examples/gold.mrg" }).err, "after a flag: --trees")
  end)

  it("needs no quotes around the sentence of step --parse", function()
    local grammar = file("g.cfg", PAIRS)
    local steps = support.json({ "step", grammar, "--parse", "a", "b" }).steps
    assert.same(support.json({ "step", grammar, "--parse", "a b" }).steps, steps)
    has(
      support.run({ input = ("step %s --parse a b\ncontinue"):format(grammar) }).out,
      "a b: 1 derivation"
    )
  end)
end)

describe("at the prompt", function()
  for typed, advice in pairs {
    ["furca show (2,1)"] = "leave out the word furca",
    ["g = cnf my-grammar.txt"] = "then type: g = it",
    ["save out.cfg"] = "`convert it -o FILE`",
    ["ls"] = 'os.execute "ls"',
    ["?"] = "`help`",
    ["cky g.cfg"] = "see `help cky`",
    ["if x y"] = "'then' expected",
  } do
    it(typed, function()
      has(support.run({ input = typed }).err, advice)
    end)
  end

  it("that advice works, and such names remain variables", function()
    local path = support.path "out.cfg"
    local lines = "cnf S -> a | b\ng = it\nconvert it -o %s\nls = 1\nls\nsave = 2\nprint(#g, save)"
    local run = support.run { input = lines:format(path) }
    assert.equal(0, run.status, run.err)
    has(run.out, "\n1\n2\t2\n")
    assert.equal(1, furca.parse(path, "b").count)
  end)
end)

describe("a permutation in square brackets", function()
  it("is shown the spelling that works", function()
    has(support.failure(furca.explain, "[3,1,4,2]"), "neither a file nor a rule", "(2,4,1,3)")
  end)
end)

describe("an algebra's default b-rule", function()
  local ALGEBRA = [[
furca.algebra { name = "diff", operations = { minus = "any" },
  sample = function(random) return random(1000) end,
  eval = function(_, args)
    local total = args[1] or 0
    for j = 2, #args do total = total - args[j] end
    return total
  end }
]]
  local function brule_of(name, term)
    local words = "furca.brule { name = %q, algebra = 'diff', expand = function(_, k)\n"
      .. "return k == 3 and { %q } or nil end }\n"
    return words:format(name, term)
  end
  local RIGHT = brule_of("right", "minus(x1,minus(x2,x3))")
  local LEFT = brule_of("left", "minus(minus(x1,x2),x3)")
  local function notices_of(lines)
    local grammar = file(
      "diff.irtg",
      "interpretation v: diff\nS! -> r(S,S,S) [v] minus(?1,?2,?3)\nS -> a [v] a\n"
    )
    return support.run({ input = (lines:gsub("RULE", grammar .. ":2")) }).err
  end

  it("is named once if it is older than the algebra", function()
    local said = notices_of(ALGEBRA .. RIGHT .. ALGEBRA .. "draw RULE\nexplain RULE")
    has(said, "default b-rule of diff is right", "earlier definition", "`check right`")
    assert.equal(1, select(2, said:gsub("\n", "")))
  end)

  it("is named if check has found it unsound, since 3 - 2 - 1 is not 3 - (2 - 1)", function()
    has(notices_of(ALGEBRA .. RIGHT .. LEFT .. "check right\nexplain RULE"), "found unsound")
  end)

  it("is not doubted once it is defined anew, or where another is picked", function()
    assert.equal("", notices_of(ALGEBRA .. RIGHT .. ALGEBRA .. LEFT .. "explain RULE"))
    assert.equal(
      "",
      notices_of(ALGEBRA .. RIGHT .. LEFT .. "check right\nexplain RULE --brule left")
    )
  end)
end)

describe("the b-rule any-order", function()
  it("comes with a notice for strings, whose order counts", function()
    local said = support.run({ "binarize", "(2,4,1,3)", "--brule", "any-order" }).err
    has(said, "algebra string does not say that it is commutative")
    assert.equal(1, select(2, said:gsub("\n", "")))
  end)

  it("comes without one for an algebra that says that it is commutative", function()
    local lines = [[
furca.algebra { name = "size", associative = true, commutative = true, eval = function() return 0 end }
explain (2,4,1,3) --algebra target=size --brule target=any-order
]]
    local run = support.run { input = lines }
    assert.same({ 0, "" }, { run.status, run.err })
  end)
end)

describe("a game with too many positions for a page", function()
  it("is refused before any hint is worked out: n children in a row have 2^(n-1)", function()
    local position = require "furca.game.position"
    local Position = getmetatable(position.new(furca.binarize "(1,2,3)"))
    local hint = spy.on(Position, "hint")
    finally(function()
      hint:revert()
    end)
    for _, rank in ipairs { 14, 20 } do
      local rule, options = "S ->" .. (" X"):rep(rank), { output = support.path "game.html" }
      has(support.failure(furca.explore, rule, options), "limit of 5,000 positions")
    end
    assert.equal(0, #hint.calls)
  end)
end)

describe("the CKY chart of a word with five categories", function()
  local GRAMMAR = [[
S -> Verb NP | 'book'
VP -> Verb NP | 'book'
NP -> Det Nominal | 'Houston'
Nominal -> Nominal PP | 'book' | 'flight'
PP -> Prep NP
Verb -> 'book'
Noun -> 'book'
Det -> 'the'
Prep -> 'through'
]]
  local SENTENCE = "book the flight through Houston"

  it("has all five in the word's cell", function()
    local chart =
      tostring(furca.draw(furca.parse(furca.grammar(GRAMMAR), "book"), { kind = "chart" }))
    has(chart, "S", "VP", "Nominal", "Verb", "Noun")
    support.lacks(chart, "…")
  end)

  it("hides none on the slides, which end with a picture", function()
    local path = support.path "cky.html"
    furca.step(furca.grammar(GRAMMAR), { parse = SENTENCE, output = path })
    local deck = support.read(path)
    support.lacks(deck, ">…<")
    has(deck:match("The input is accepted.*"), "<svg")
  end)
end)

describe("a habit that Lua would run or wait on", function()
  for typed, advice in pairs {
    ["cd .."] = "stays in the folder",
    ["cd /tmp"] = "stays in the folder",
    ["ls -l"] = 'os.execute "ls -l"',
    ["g = load my.cfg"] = "then type: g = it",
    ["g = cnf my.cfg"] = "then type: g = it",
  } do
    it(typed .. " gets advice, and the next line runs", function()
      local run = support.run { input = typed .. "\nprint(6 * 7)" }
      has(run.err, advice)
      assert.equal("42\n", run.out)
    end)
  end

  it("is Lua where its names have values", function()
    local run = support.run { input = "cd = 'a'\ncd ..\n'b'\nf = load or\nprint\nf == load" }
    assert.same({ "", "ab\ntrue\n" }, { run.err, run.out })
  end)
end)

describe("--help at the prompt", function()
  it("gives the command's help, as in a shell", function()
    for _, typed in ipairs { "explain --help", "explain (2,1) -h" } do
      local run = support.run { input = typed }
      assert.equal("", run.err)
      has(run.out, "explain RULE|FILE")
    end
  end)
end)

describe("an output without its -o", function()
  it("is shown the flag", function()
    local grammar = file("g.cfg", PAIRS)
    for _, typed in ipairs {
      "explain (2, 4, 1, 3) why.png",
      "show (2,1)\ndraw it > why.png",
      "show (2,1)\ndraw it >why.png",
      "draw " .. grammar .. " why.png",
    } do
      has(support.run({ input = typed }).err, "give -o why.png")
    end
    has(support.run({ "cnf", grammar, "out.cfg" }).err, "give -o out.cfg")
  end)

  it("is not suspected in a rule", function()
    assert.equal(0, support.run({ input = "binarize S -> A B, B A > a.txt" }).status)
  end)
end)

describe("next in the tutorial", function()
  it("is pointed to skip", function()
    for _, typed in ipairs { "next", "continue" } do
      has(support.run({ input = "tutorial\n" .. typed }).out, "`skip` goes on")
    end
  end)
end)

describe("an interpretation without a binary term", function()
  local GRAMMAR = "interpretation v: lists\nS! -> r(S,S,S,S,S) [v] cat(?1,?2,zip(?3,?4,?5))\n"
  local LISTS = [[
furca.algebra { name = "lists", eval = function() return 0 end }
furca.brule { name = "cats", algebra = "lists", expand = function(symbol, k)
  return symbol == "cat" and k == 3 and { "cat(cat(x1,x2),x3)" } or nil
end }
]]

  it("is blamed on the missing -l if its algebra is unknown", function()
    local run = support.run { "explain", file("lists.irtg", GRAMMAR) .. ":2" }
    has(run.err, "-l FILE.lua")
    has(run.out, "The algebra lists is unknown; -l FILE.lua")
  end)

  it("is blamed on the symbol that the b-rule keeps", function()
    local rule = file("lists.irtg", GRAMMAR) .. ":2"
    has(
      support.run({ "-l", file("lists.lua", LISTS), "explain", rule }).out,
      "symbol zip (arity 3)"
    )
  end)
end)

describe("an algebra's name in place of a b-rule's", function()
  it("is shown the algebra's b-rules", function()
    local lines = [[
furca.algebra { name = "lists", eval = function() return 0 end }
check lists
furca.brule { name = "cats", algebra = "lists", expand = function() end }
explain (2,1,3) --brule lists
]]
    has(support.run({ input = lines }).err, "`template` starts one", "it has the b-rule cats")
  end)
end)

describe("the notebook on writing a b-rule", function()
  it("does not take its unsound b-rule when it is run a second time", function()
    local path = support.source .. "/examples/notebooks/4-writing-a-b-rule.ipynb"
    local cells = {}
    for _, cell in ipairs(json_reader.read(support.read(path)).cells) do
      if cell.cell_type == "code" then
        table.insert(cells, table.concat(cell.source) .. "\n")
      end
    end
    local run = support.run { input = table.concat(cells):rep(2) }
    assert.equal("", run.err)
    assert.equal(2, select(2, run.out:gsub("It has no binarization", "")))
  end)
end)
