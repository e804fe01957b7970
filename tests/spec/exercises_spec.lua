-- `exercises`: its files, and that the tasks of a class differ and are equally hard.
local brute = require "brute"
local dkjson = require "dkjson"
local furca = require "furca"
local sheets = require "furca.course.sheets"
local support = require "support"
local text = require "furca.base.text"

local has, lacks, failure, quote = support.has, support.lacks, support.failure, support.quote

local function write(options)
  options.output, options.seed = options.output or support.path "class", options.seed or 1
  furca.exercises(options)
  return options.output .. "/"
end

local function tasks_of(kind, rank, count, seed)
  return text.map(sheets.draw({ furca.exercise(kind) }, count, seed or 1, rank), function(sheet)
    return sheet.exercises[1]
  end)
end

--- The target's order of the source's children.
local function order_of(task)
  local number, order = {}, {}
  for _, symbol in ipairs(task.source) do
    if symbol:find "%u" then
      number[symbol] = #text.sorted_keys(number) + 1
    end
  end
  for _, symbol in ipairs(task.target) do
    order[#order + 1] = number[symbol]
  end
  return order
end

local function count_trees(order)
  local rule = furca.rule("(" .. table.concat(order, ",") .. ")")
  return brute.size(brute.intersect { brute.trees(rule.terms[1]), brute.trees(rule.terms[2]) })
end

local function count_neighbours(order)
  local count = 0
  for n = 2, #order do
    count = count + (math.abs(order[n] - order[n - 1]) == 1 and 1 or 0)
  end
  return count
end

local function count_conflicts(order)
  local count = 0
  for a = 1, #order do
    for b = a + 1, #order do
      for c = b + 1, #order do
        for d = c + 1, #order do
          local w, x, y, z = order[a], order[b], order[c], order[d]
          count = count + ((y < w and w < z and z < x or x < z and z < w and w < y) and 1 or 0)
        end
      end
    end
  end
  return count
end

--- The one value that `measure` has for all tasks.
local function common(assigned, measure)
  local values = {}
  for _, one in ipairs(assigned) do
    values[measure(one)] = true
  end
  values = text.sorted_keys(values)
  assert.equal(1, #values, table.concat(values, ", "))
  return values[1]
end

describe("exercises", function()
  it("writes three files for each student, a key, and its record", function()
    local names = furca.files(write { count = 2, rank = 5 })
    assert.equal(
      "exercises.json key.html key.tex sheet-001.html sheet-001.tex sheet-001.txt "
        .. "sheet-002.html sheet-002.tex sheet-002.txt",
      table.concat(names, " ")
    )
  end)

  it("gives the same sheets for a seed, also at the start of a larger class", function()
    local small, large = support.path "small", support.path "new/large"
    support.run { "exercises", "--count", "1", "--seed", "7", "--rank", "5", "-o", small }
    write { count = 2, seed = 7, rank = 5, output = large }
    local other = write { seed = 8, rank = 5 }
    for _, name in ipairs { "/sheet-001.html", "/sheet-001.tex", "/sheet-001.txt" } do
      assert.equal(assert(support.read(small .. name)), support.read(large .. name))
      assert.not_equal(support.read(small .. name), support.read(other .. name))
    end
  end)

  it("gives each student other tasks", function()
    for _, kind in ipairs { "binarizes", "variable-tree", "conflict", "binary-rules", "cnf", "cky" } do
      local seen = {}
      for _, assigned in ipairs(tasks_of(kind, 5, 25)) do
        local task = assigned.task
        seen[dkjson.encode { task.source or task.rules, task.target or task.words }] = true
      end
      assert.equal(25, #text.sorted_keys(seen), kind)
    end
  end)

  it(
    "has on a sheet no answer, no seed, and no picture in more than one colour of links",
    function()
      local folder = write { count = 3, seed = 987654 }
      local record = dkjson.decode(support.read(folder .. "exercises.json"))
      for n, sheet in ipairs(record.sheets) do
        local page = support.read(("%ssheet-%03d.html"):format(folder, n))
        local all = page .. support.read(("%ssheet-%03d.tex"):format(folder, n))
        lacks(all .. support.read(("%ssheet-%03d.txt"):format(folder, n)), "987654")
        lacks(all, sheet.exercises[2].answer)
        local pictures = 0
        for picture in page:gmatch "<svg.-</svg>" do
          local colours = {}
          for colour in picture:gmatch '<path fill="none" stroke="(.-)"' do
            colours[colour] = true
          end
          assert.equal(1, #text.sorted_keys(colours))
          for label in picture:gmatch "<text.->(.-)</text>" do
            assert(
              label == "source" or label == "target" or label:find "^x%d: %u$" or #label == 1,
              label
            )
          end
          pictures = pictures + 1
        end
        assert.equal(4, pictures)
        has(support.read(folder .. "key.html"), sheet.exercises[2].answer)
      end
    end
  )

  it("leaves out a kind that lacks the rank, unless that kind is asked for", function()
    local said, report = support.notices(furca.exercises, { rank = 4, output = support.path "low" })
    has(said, "conflict needs a rank from 5 to 12")
    assert.same({ "binarizes", "variable-tree", "binary-rules", "cnf", "cky" }, report.kinds)
    has(failure(write, { rank = 4, kind = "conflict" }), "from 5 to 12, not 4")
    has(failure(write, { rank = 13 }), "no kind of exercise has the rank 13")
    has(failure(write, { kind = "cyk" }), "did you mean cky?")
    has(failure(write, { count = 0 }), "from 1 on")
    has(failure(write, { count = 1000000 }), "limit")
    has(failure(furca.exercises, {}), "needs -o FOLDER")
    has(failure(write, { output = support.file("taken", "") }), "taken")
  end)

  it("writes over sheets that students may have only with --replace", function()
    local folder = write { count = 2, kind = "binarizes" }
    support.write(folder .. "sheet-001.txt", "filled in")
    support.write(folder .. "notes.txt", "mine")
    local record = support.read(folder .. "exercises.json")
    has(failure(write, { count = 2, seed = 2, kind = "binarizes", output = folder }), "--replace")
    has(failure(write, { count = 1, kind = "binarizes", output = folder }), "--replace")
    assert.equal(record, support.read(folder .. "exercises.json"))
    write { count = 3, kind = "binarizes", output = folder }
    assert.equal("filled in", support.read(folder .. "sheet-001.txt"))
    local other = { seed = 2, kind = "binarizes", output = folder, replace = true }
    has(failure(write, other), "sheet-001.txt may have a student's answers")
    os.remove(folder .. "sheet-001.txt")
    write(other)
    assert.equal(
      "exercises.json key.html key.tex notes.txt sheet-001.html sheet-001.tex sheet-001.txt",
      table.concat(furca.files(folder), " ")
    )
  end)

  it("keeps a sheet that the teacher has edited, and mixes no two titles", function()
    local folder = write { kind = "binarizes" }
    support.write(folder .. "sheet-001.tex", "edited")
    write { count = 2, kind = "binarizes", output = folder }
    assert.equal("edited", support.read(folder .. "sheet-001.tex"))
    local renamed = { count = 2, kind = "binarizes", title = "Week 2", output = folder }
    has(failure(write, renamed), "another title", "--replace")
  end)

  local ODD_TITLE = [[<b>Woche 3</b> & 50% \input{x} $_#^~ für Ω]]

  it("keeps a title as text", function()
    local _, folder = support.notices(write, { kind = "binarizes", title = ODD_TITLE })
    lacks(support.read(folder .. "sheet-001.html"), "<b>")
    has(support.read(folder .. "key.html"), "&lt;b&gt;Woche 3&lt;/b&gt; &amp; 50%")
    lacks(support.read(folder .. "sheet-001.tex"), "\\input")
  end)

  local has_latex = support.shell("command -v pdflatex && kpsewhich tikz.sty").status == 0
  local with_latex = has_latex and it or pending

  with_latex("writes LaTeX that pdflatex compiles, with nothing sticking out", function()
    local _, folder = support.notices(write, { rank = 12, title = ODD_TITLE })
    for _, name in ipairs { "sheet-001.tex", "key.tex" } do
      local run = support.shell(
        ("cd %s && pdflatex -interaction=nonstopmode -halt-on-error %s"):format(quote(folder), name)
      )
      assert.equal(0, run.status, run.out)
      lacks(run.out, "Overfull")
    end
  end)
end)

describe("the tasks of a class are equally hard:", function()
  it("a rule binarizes about half the time, which its neighbours do not tell", function()
    for rank = 4, 12 do
      local assigned, yes = tasks_of("binarizes", rank, 40), 0
      for _, one in ipairs(assigned) do
        assert.equal(count_conflicts(order_of(one.task)) == 0 and "yes" or "no", one.answer)
        yes = yes + (one.answer == "yes" and 1 or 0)
      end
      assert.is_true(yes >= 10 and yes <= 30)
      if rank > 4 then
        common(assigned, function(one)
          return count_neighbours(order_of(one.task))
        end)
      end
    end
  end)

  it("a child at an end of both sides does not tell it either, from rank 6 on", function()
    for rank = 6, 9 do
      local hits = 0
      for _, one in ipairs(tasks_of("binarizes", rank, 200)) do
        local order, is_end = order_of(one.task), { [1] = true, [rank] = true }
        local guess = (is_end[order[1]] or is_end[order[rank]]) and "yes" or "no"
        hits = hits + (guess == one.answer and 1 or 0)
      end
      assert(math.abs(hits - 100) < 22, hits) -- three standard deviations of a coin
    end
  end)

  it("a rule to bracket has two variable trees, and as many neighbours as the others", function()
    for _, kind in ipairs { "variable-tree", "binary-rules" } do
      for rank = 3, 8 do
        local assigned = tasks_of(kind, rank, 8)
        table.move(tasks_of(kind, rank, 2, 99), 1, 2, 9, assigned)
        local trees = common(assigned, function(one)
          return count_trees(order_of(one.task))
        end)
        assert.equal(rank == 3 and 1 or 2, trees)
        common(assigned, function(one)
          return count_neighbours(order_of(one.task))
        end)
      end
    end
  end)

  it("each rule has the same number of conflicts", function()
    for rank, conflicts in pairs { [5] = 1, [6] = 1, [7] = 2, [8] = 2, [12] = 2 } do
      local found = common(tasks_of("conflict", rank, 10), function(one)
        return count_conflicts(order_of(one.task))
      end)
      assert.equal(conflicts, found)
    end
  end)

  it("no four places are a conflict for most of a class", function()
    for rank = 5, 8 do
      local counts = {}
      for _, one in ipairs(tasks_of("conflict", rank, 60)) do
        local places = one.answer:gsub("%u", function(name)
          return (table.concat(one.task.source):find(name))
        end)
        counts[places] = (counts[places] or 0) + 1
        assert.is_true(counts[places] < 30, places)
      end
    end
  end)

  it("each normal form has as many rules, and each chart as many entries", function()
    local sizes = {}
    for _, rank in ipairs { 3, 7 } do
      sizes[rank] = {
        cnf = common(tasks_of("cnf", rank, 10), function(one)
          return select(2, one.answer:gsub("[|>]", ""))
        end),
        cky = common(tasks_of("cky", rank, 10), function(one)
          has(one.answer:match("0%-" .. rank .. ":.*"), "S")
          return select(2, one.answer:gsub("%u", ""))
        end),
      }
    end
    assert.is_true(sizes[3].cnf < sizes[7].cnf and sizes[3].cky < sizes[7].cky)
  end)
end)

describe("a teacher's kind", function()
  local SUM = [[
furca.exercise { name = "sum", title = "Add <up>",
  make = function(random, rank) return { a = random(rank), b = 1 } end,
  question = function(task) return { "What is `a + b`?", { lines = { task.a .. " + " .. task.b } } } end,
  answer = function(task) return tostring(task.a + task.b) end,
  mark = function(task, answer) return answer + 0 == task.a + task.b, "Count again." end,
}]]

  local function run(source, ...)
    local folder = support.path "class"
    local file = support.file("kind.lua", source)
    return support.run { "-l", file, "exercises", "--seed", "1", "-o", folder, ... }, folder, file
  end

  it("is one file, and `mark` needs it too", function()
    local result, folder, file = run(SUM, "--kind", "sum", "--rank", "1", "--count", "2")
    has(result.err, "found only 1 different task of the kind sum")
    has(support.read(folder .. "/sheet-002.html"), "Add &lt;up&gt;", "<code>a + b</code>", "1 + 1")
    local answers =
      { support.file("1.txt", "2"), support.file("2.txt", "3"), support.file("2.txt", "two") }
    local marks = support.json { "-l", file, "mark", folder, table.unpack(answers) }
    assert.same({ 1, 1, 1 }, { marks.right, marks.wrong, marks.unclear })
    has(marks.files[3].answers[1].reason, "Marking failed", "kind.lua:5:")
    has(support.run({ "mark", folder, answers[1] }).err, "no kind of exercise sum", "-l FILE.lua")
  end)

  it("is on the usual sheet once it is loaded", function()
    local _, folder = run(support.read "examples/exercise.lua", "--rank", "5")
    has(support.read(folder .. "/sheet-001.txt"), "Exercise 7: Count the variable trees")
  end)

  it("may be a copy of a shipped one, in its place or beside it", function()
    local source = support.read "lua/furca/exercises/conflict.lua"
    local _, folder = run(source:gsub("Find a conflict", "Konflikt"), "--kind", "conflict")
    has(support.read(folder .. "/sheet-001.txt"), "Exercise 1: Konflikt")
    has(support.run({ "mark", folder, folder .. "/sheet-001.txt" }).err, "your own kind conflict")
    _, folder = run(source:gsub('name = "conflict"', 'name = "mine"'), "--kind", "mine,conflict")
    has(support.read(folder .. "/sheet-001.txt"), "Exercise 1: Find a", "Exercise 2: Find a")
  end)

  for _, case in ipairs {
    { "{ a = random%(rank%), b = 1 }", "{ a = furca.rule '21' }", "kept as JSON" },
    { "{ a = random%(rank%), b = 1 }", "{ 1, nil, 3 }", "kept as JSON" },
    { "{ a = random%(rank%), b = 1 }", "nil", "has made no task in 50,000 draws" },
    { "{ a = random%(rank%), b = 1 }", "nil + 1", "in the make of the exercise sum" },
    { "tostring%(task.a", "tostring(1 + task.a", "does not accept its own answer" },
    { "{ lines =", "{ line =", "a question is a list of" },
    { "title =", "titel =", "did you mean title?" },
  } do
    it("is refused if it " .. case[3]:gsub("^%l+ ", "errs: "), function()
      local result, folder = run(SUM:gsub(case[1], case[2]), "--kind", "sum")
      assert.equal(2, result.status)
      has(result.err, case[3])
      assert.is_nil(require("lfs").attributes(folder))
    end)
  end
end)
