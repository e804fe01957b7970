-- `mark`: the files that students save, and the table that a teacher opens.
local furca = require "furca"
local support = require "support"
local text = require "furca.base.text"

local has, lacks, failure, quote = support.has, support.lacks, support.failure, support.quote

-- Its record is in version 1 of the format, and must stay readable.
local CLASS = support.source .. "/examples/class"
local ALL_RIGHT = support.read(CLASS .. "/answers/sheet-001.txt")

local function mark(content, name)
  local _, marks =
    support.notices(furca.mark, CLASS, { support.file(name or "answers.txt", content) })
  return marks.files[1]
end

--- The first letter of each verdict.
local function verdicts(content, name)
  local marked = mark(content, name)
  return marked.error
    or table.concat(text.map(marked.answers, function(answer)
      return answer.verdict:sub(1, 1)
    end))
end

local function converted(content, encoding)
  return support.shell("iconv -f UTF-8 -t " .. encoding, content).out
end

--- The rows of a table, as Python's csv module reads them.
local function rows_of(path)
  local script = "import csv, json, sys; print(json.dumps(list(csv.reader("
    .. "open(sys.argv[1], encoding='utf-8-sig', newline=''), strict=True))))"
  local result = support.shell(("/usr/bin/python3 -c %s %s"):format(quote(script), quote(path)))
  return assert(require("dkjson").decode(result.out), result.err)
end

describe("mark reads", function()
  it("a form, a numbered list and a short note", function()
    local marks = furca.mark(CLASS, CLASS .. "/answers")
    assert.same(
      { 6, 1, 2 },
      text.map(marks.files, function(file)
        return file.right
      end)
    )
    assert.same(
      { 9, 5, 3, 1, 1 },
      { marks.right, marks.wrong, marks.missing, marks.unclear, marks.sampled }
    )
  end)

  for name, content in pairs {
    ["Notepad's UTF-16"] = converted(ALL_RIGHT:gsub("\n", "\r\n"), "UTF-16"),
    ["a byte-order mark and CRLF"] = "\u{FEFF}" .. ALL_RIGHT:gsub("\n", "\r\n"),
    ["CR alone"] = ALL_RIGHT:gsub("\n", "\r"),
    ["Windows-1252"] = converted(
      ALL_RIGHT:gsub("⟨", "<"):gsub("⟩", ">"):gsub("→", "–>"),
      "CP1252"
    ),
    ["Word's arrows, dashes and blanks"] = ALL_RIGHT:gsub("%->", "\u{F0E0}")
      :gsub("%-", "–")
      :gsub(" ", "\u{A0}"),
    ["tabs and blank lines"] = ALL_RIGHT:gsub(" ", "\t"):gsub("\n", " \n\n"),
    ["a quoted e-mail"] = ("\n" .. ALL_RIGHT):gsub("\n", "\n> "),
    ["Markdown"] = ALL_RIGHT:gsub("Exercise (%d): ([^\n]*)", "```\n## **%1.** %2\n```")
      :gsub("Name:", "**Name:**"),
    ["Q1"] = ALL_RIGHT:gsub("Exercise (%d)[^\n]*\n", "Q%1: "),
    ["(1)"] = ALL_RIGHT:gsub("Exercise (%d)[^\n]*\n", "(%1) "),
    ["bare numbers"] = ALL_RIGHT:gsub("Exercise (%d)[^\n]*\n", "%1\t"),
    ["A1"] = ALL_RIGHT:gsub("Exercise (%d)[^\n]*\n", "A%1: "),
    ["misspelt headings"] = ALL_RIGHT:gsub("Exercise 3", "Exercse 3"),
    ["headings in a sentence"] = ALL_RIGHT:gsub("Exercise (%d)[^\n]*", "My answer to exercise %1:"),
    ["the line ends of Shift and Enter"] = ALL_RIGHT:gsub("\n", "\u{2028}"),
    ["a title that has another number"] = "Exercise sheet 2\n" .. ALL_RIGHT,
    ["Answer:"] = ALL_RIGHT:gsub("(Exercise[^\n]*\n)", "%1# a comment\nAnswer: "),
  } do
    it(name, function()
      local marked = mark(content)
      assert.same({ "Student A", 1, 6 }, { marked.name, marked.sheet, marked.right })
    end)
  end

  it("answers in any order, and numbered rules within one", function()
    local rules = "1. A -> X Y, X Y\n2. X -> K Z, Z K\n3. Y -> F c J, F J\n4. Z -> L d R, L R a b\n"
    assert.equal("rmrrmm", verdicts("Sheet 1\n3. L R Q C\n4.\n" .. rules .. "\n1. no"))
    assert.equal("mmmrwm", verdicts("Sheet 1\n4.\n" .. rules .. "\n5. S -> b"))
    assert.equal("mmrmmm", verdicts "sheet: 001\n3.\n1 3 4 5")
    assert.equal("mrmmmm", verdicts "Sheet #1\n2.\n(4 5) (1 (2 3))")
  end)

  it("several answers on a line, and the rows of a spreadsheet", function()
    assert.equal("rrrmmm", verdicts "Sheet 1\n1) no 2) ((4 5) (1 (2 3))) 3) L R Q C")
    assert.equal("rmrmmm", verdicts 'Sheet,1\n1,no\n3,"L, R, Q, C"')
    assert.equal("mmmmmw", verdicts "Sheet 1\n1\n6 0-1: A")
  end)

  it("nonterminals that look like headings", function()
    local rules = "A -> Q1 Q2, Q1 Q2\nQ1 -> K A3, A3 K\nQ2 -> F c J, F J\nA3 -> L d R, L R a b"
    assert.equal("mmmrmm", verdicts("Sheet 1\nQ4:\n" .. rules))
  end)

  it("an answer below a copy of its question, or above a quoted form", function()
    local folder = support.path "class"
    furca.exercises { seed = 1, rank = 5, kind = "variable-tree,cnf", output = folder }
    local sheet = require("dkjson").decode(support.read(folder .. "/exercises.json")).sheets[1]
    local tree, cnf = table.unpack(sheet.exercises)
    local rule = ("A -> <%s, %s>"):format(
      table.concat(tree.task.source, " "),
      table.concat(tree.task.target, " ")
    )
    local copied = { "1.", rule, tree.answer, "2.", table.concat(cnf.task.rules, "\n"), cnf.answer }
    local form = ("\n" .. support.read(folder .. "/sheet-001.txt")):gsub("\n", "\n> ")
    for _, content in ipairs { table.concat(copied, "\n"), table.concat(copied, "\n") .. form } do
      assert.equal(2, furca.mark(folder, support.file("1.txt", content)).right)
    end
  end)

  it("an answer below a question that was pasted and wrapped", function()
    local question = "This rule has no binarization. Find four children that\nare to blame: the rule would "
      .. "still have none if all its other\nchildren were left out.\n"
    assert.equal("mmrmmm", verdicts("Sheet 1\nExercise 3\n" .. question .. "L R Q C"))
  end)

  it("an answer as unclear if the numbers leave open where it is", function()
    assert.equal("u", verdicts("Sheet 1\n3.\n1. L\n2. R\n3. Q\n4. C"):sub(3, 3))
    local form = "Sheet 1\n1. no\n2. ((4 5) (1 (2 3)))\nExercise 1\n\nExercise 2\n"
    assert.equal("uu", verdicts(form):sub(1, 2))
  end)

  it("a file for two sheets or two students as one that cannot be marked", function()
    has(verdicts(ALL_RIGHT .. "\nSheet: 2\n1. no"), "both the sheet 1 and the sheet 2")
    has(verdicts(ALL_RIGHT .. "\nName: Student B"), "both the name")
  end)

  it("a minus sign as part of the answer", function()
    assert.equal("-3", mark("Sheet 1\nExercise 2: -3").answers[2].answer)
    assert.equal("no", mark("Sheet 1\nExercise 1 - no").answers[1].answer)
  end)

  it("an untouched form as six missing answers", function()
    local folder = support.path "class"
    furca.exercises { seed = 1, rank = 5, output = folder }
    assert.equal(6, furca.mark(folder, folder .. "/sheet-001.txt").missing)
    assert.same({ "No answer was found in the file." }, mark("", "sheet-001.txt").notes)
  end)

  it("two answers to one exercise as unclear", function()
    assert.equal("ummmmm", verdicts "Sheet 1\n1. yes\n1. no")
    assert.equal("rmmmmm", verdicts "Sheet 1\n1. no\n1. no")
    has(mark("Sheet 1\n7. yes").notes[1], "no exercise 7")
  end)

  it("the sheet's number from the text, from the code, or from the file's name", function()
    assert.equal(2, mark("1. no", "group4_Sheet-002 (1).txt").sheet)
    assert.equal(3, mark("1. no", "3.txt").sheet)
    assert.equal(1, mark("Code: 9258CA\n1. no").sheet)
    has(mark("Sheet: 1\n1. no", "sheet-002.txt").notes[1], "name says sheet 2, but its text says 1")
    assert.matches("^its sheet is not known", verdicts "1. no")
    has(verdicts "Sheet 4\n1. no", "there is no sheet 4")
    has(verdicts "Sheet 99999999999999999999\n1. no", "there is no sheet 9999")
    has(verdicts(ALL_RIGHT:gsub("Sheet: 1", "Sheet: 2")), "the code 9258ca, but sheet 2 has")
    has(verdicts "Sheet 1\nno\n((R (D Q)) (J P))", "no answer has a number")
  end)
end)

describe("mark", function()
  it("goes on past each file that it cannot read, and gives that file a row", function()
    local folder, table_path = support.path "", support.path "marks.csv"
    support.shell(
      ("cd %s && mkdir -p one/two loop && ln -s . loop/again && mkfifo pipe && ln -s gone broken"):format(
        quote(folder)
      )
    )
    for name, content in pairs {
      ["a.pdf"] = "%PDF-1.4\n",
      ["b.txt"] = "{\\rtf1\\ansi 1. no}",
      ["c.txt"] = "Sheet 1\n\0\1\2",
      ["d.txt"] = ("1. no\n"):rep(100000),
      ["e.txt"] = "",
      [".DS_Store"] = "\0",
      ["one/two/z.txt"] = ALL_RIGHT,
    } do
      support.write(folder .. name, content)
    end
    local result = support.run { "mark", CLASS, folder, "absent.txt", "-o", table_path }
    assert.equal(2, result.status)
    has(
      result.err,
      "PDF",
      "RTF",
      "zero byte",
      "limit",
      "absent.txt",
      "passed over",
      "1 file marked, and 7 not"
    )
    local rows = rows_of(table_path)
    assert.equal(9, #rows)
    for _, row in ipairs(rows) do
      assert.equal(#rows[1], #row)
      assert.equal(row[1]:find "z%.txt$" and "6" or row == rows[1] and "right" or "", row[4])
    end
  end)

  it("runs no answer", function()
    local trace = support.path "ran"
    local code = ("os.execute('touch %s') $(touch %s) ]] io.open('%s', 'w') --[["):format(
      trace,
      trace,
      trace
    )
    local content = "Sheet 1\nName: " .. code
    for n = 1, 6 do
      content = ("%s\n%d. %s\nA -> %s, %s"):format(content, n, code, code, code)
    end
    assert.equal(0, mark(content, "answers.lua").right)
    assert.is_nil(support.read(trace))
  end)

  it("writes cells that a spreadsheet takes for text", function()
    -- stylua: ignore
    local names = { ["=1+1"] = "'=1+1", ["+49"] = "'+49", ["-x"] = "'-x", ["@SUM(A1)"] = "'@SUM(A1)",
      ["007"] = "'007", ["1-2"] = "'1-2", ["3 May"] = "'3 May", ["1e5"] = "'1e5", TRUE = "'TRUE",
      ["'t x"] = "''t x", ["a;=1"] = "a;'=1", ['a "b", c'] = 'a "b", c', ["Ø’ 中"] = "Ø’ 中", ["Group 4"] = "Group 4" }
    local paths, path = {}, support.path "marks.csv"
    for n, name in ipairs(text.sorted_keys(names)) do
      paths[n] =
        support.file("a.txt", ("Name: %s\nSheet 1\n1. =2*3\n\27[2J\n3. 1 3 4 5"):format(name))
    end
    furca.mark(CLASS, paths, { output = path })
    local rows = rows_of(path)
    for n, name in ipairs(text.sorted_keys(names)) do
      assert.same({ names[name], "1", "1" }, { table.unpack(rows[n + 1], 2, 4) })
      has(rows[n + 1][7], "14 files answer sheet 1")
      assert.matches("^'=2%*3", rows[n + 1][10])
      assert.equal("'1 3 4 5", rows[n + 1][16])
    end
    assert.equal("\u{FEFF}", support.read(path):sub(1, 3))
    lacks(support.read(path), "\27")
  end)

  it("prints the table without -o, and says which sheets nobody answered", function()
    local result = support.run { "mark", CLASS, CLASS .. "/answers/third.txt" }
    assert.equal(0, result.status)
    assert.equal(2, #rows_of(support.file("marks.csv", result.out)))
    has(result.err, "No file was marked for sheets 1 and 2.")
  end)

  it("writes over its own table among the answers, and over no answer", function()
    local answer = support.file("a.txt", ALL_RIGHT)
    local folder = answer:match "(.*)/"
    for _ = 1, 2 do
      assert.equal(1, #furca.mark(CLASS, folder, { output = folder .. "/marks.csv" }).files)
    end
    has(failure(furca.mark, CLASS, folder, { output = answer }), "the output is the input")
    has(failure(furca.mark, CLASS, folder, { output = CLASS .. "/exercises.json" }), "is no table")
    assert.equal(ALL_RIGHT, support.read(answer))
  end)

  it("says what is wrong with a folder's record", function()
    local record = support.read(CLASS .. "/exercises.json")
    for content, cause in pairs {
      [record:sub(1, 500)] = "expected",
      ["[]"] = "not the record",
      [record:gsub('"version": 1', '"version": 2')] = "version 2",
      [record:gsub('"task"', '"tusk"')] = "a task of sheet 1",
    } do
      local path = support.file("exercises.json", content)
      has(failure(furca.mark, path:match "(.*)/", "a.txt"), path, cause)
    end
    has(failure(furca.mark, support.path "", "a.txt"), "has no exercises.json")
    has(failure(furca.mark, CLASS, support.path ""), "no file of answers")
  end)
end)
