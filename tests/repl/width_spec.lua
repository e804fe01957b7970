-- On a terminal, what furca says fits the width and keeps its words. Anywhere else it is not folded.
local command = require "furca.cli.command"
local folding = require "furca.base.folding"
local support = require "support"
local text = require "furca.base.text"

local has, quote = support.has, support.quote

local function plain(screen)
  return (screen:gsub("\27%[[%d;]*m", ""):gsub("\r[^\n]*\27%[K", ""))
end

--- What the REPL prints for some lines, in a new folder, on a terminal or else into a pipe.
local function run(lines, columns)
  local line = ('cd %s && TMPDIR=. FURCA_IMAGES=none "$furca" <%s 2>&1'):format(
    quote(support.path ""),
    quote(support.file("lines", table.concat(lines, "\n")))
  )
  return plain(
    columns and support.on_terminal(line, { columns = columns }).screen or support.shell(line).out
  )
end

local function assert_fits(screen, columns)
  for line in text.lines(screen) do
    assert(text.width(line) <= columns, ("wider than %d:\n%s"):format(columns, line))
  end
end

local function words_in(screen)
  local words = {}
  for word in screen:gsub("furca%-%w+/", ""):gmatch "%a+" do
    words[word] = true
  end
  return words
end

describe("every command's examples and help,", function()
  local lines = {
    "help",
    "help commands",
    "help glossary",
    "help notation",
    "help formats",
    "help pictures",
    "help no-such-word",
    "show examples/meaning.irtg",
    "explain (3,2,5,1,4,8,7,6,10,9,12,11)",
    "explain A(x1 y1 z1 u1, y2 u2 x2 z2) -> B(x1, x2) C(y1, y2) D(z1, z2) E(u1, u2)",
    "show A -> B C D and a good many words that make this a long line, D a B C , b",
    "verify examples/fig2.furca examples/permutations.furca",
    "tutorial",
    ("skip\n"):rep(22) .. "quit",
  }
  for _, name in ipairs(command.names) do
    local entry = command.find(name)
    lines[#lines + 1] = "help " .. name
    for _, example in ipairs(entry.examples) do
      local typed = example:gsub(" %-o %S+%.svg$", "") -- it prints the same, and takes less time
      local is_data = typed:find "%-%-json" or typed:find " %-%-to " or entry.verbatim
      local prints_paths = name == "kernel" -- which are not folded
      if not is_data and not prints_paths and typed ~= lines[#lines] then
        lines[#lines + 1] = typed
        if entry.mode and typed:find("^" .. name) and not typed:find " %-o " then
          lines[#lines + 1] = name == "step" and "help\nnext 4\ncontinue\nquit" or "help\nquit"
        end
      end
    end
  end
  lines[#lines + 1] = "print('the last line')"
  local whole_words

  for _, columns in ipairs { 200, 80, 40 } do
    it(("at %d columns, fit and break no word"):format(columns), function()
      local screen = run(lines, columns)
      has(screen, "the last line")
      assert_fits(screen, columns)
      -- The widest terminal shows some terms that a pipe cuts short.
      whole_words = whole_words or words_in(run(lines) .. screen .. "Commands")
      for word in pairs(words_in(screen)) do
        assert(whole_words[word], word .. " is no word of the unfolded output")
      end
    end)
  end
end)

describe("on a terminal,", function()
  it(
    "explain (2,4,1,3) breaks no word at 80 columns, and a pipe keeps the sentence whole",
    function()
      local sentence =
        "A binarization starts by joining two variables that every interpretation can"
      has(run({ "explain (2,4,1,3)" }, 80), sentence .. "\njoin.\n")
      has(run { "explain (2,4,1,3)" }, sentence .. " join.\n")
    end
  )

  it("line 15 uses all of 180 columns, and cuts nothing off", function()
    local screen = run({ "step (2,1,4,3,6,5,8,7)", "line 15" }, 180)
    local boxes = screen:match "decomposed  ([^\n]*)"
    assert.is_true(#boxes > 110, boxes)
    assert.equal(7, select(2, boxes:gsub("con2", ""))) -- a box for each fork of eight variables
    support.lacks(screen, "…")
    assert_fits(screen, 180)
  end)

  it("bare help fits 24 lines at any width", function()
    for _, columns in ipairs { 40, 60, 79, 80 } do
      assert.is_true(select(2, run({ "help" }, columns):gsub("\n", "")) <= 23, columns)
    end
  end)

  it("a shell's errors, notices and summaries fit too", function()
    local screen = support.on_terminal(
      '"$furca" explain no-such-file.furca; "$furca" binarize examples/permutations.furca -o '
        .. support.path "out.hiero",
      { columns = 40 }
    ).screen
    has(
      screen:gsub("%s+", " "),
      "No such file or directory",
      "22 binarized, 2 left",
      "start symbol"
    )
    assert_fits(screen, 40)
  end)

  it("JSON and the template are as in a pipe", function()
    local lines = { "explain (2,4,1,3) --json", "template" }
    assert.equal(run(lines), run(lines, 40))
  end)
end)

describe("folding", function()
  local function fit(width, ...)
    return folding.fit(table.concat({ ... }, "\n"), width)
  end

  it("goes on under the last cell, or below the first if that leaves no room", function()
    assert.equal(
      "  key  one two three four five\n       six",
      fit(30, "  key  one two three four five six")
    )
    assert.equal(
      "a-very-long-key\n    one two three four",
      fit(30, "a-very-long-key  one two three four")
    )
  end)

  it("cuts a table into panels that repeat its first column", function()
    assert.equal(
      "n  first  second\n1     10      20\n\nn  third\n1     30",
      fit(20, "n  first  second  third", "1     10      20     30")
    )
  end)

  it("folds a term between its names, and leaves a long word whole", function()
    assert.equal("first(second(a,b),\n  third(c,d))", fit(24, "first(second(a,b),third(c,d))"))
    assert.equal("see\n/a/long/path/name\n  now", fit(10, "see /a/long/path/name now"))
  end)

  it("keeps an error's caret under its character", function()
    assert.equal(
      "  one two three\n    four five\n         ^",
      fit(16, "  one two three four five", (" "):rep(21) .. "^")
    )
  end)

  it("counts wide characters twice, and colours not at all", function()
    assert.equal(
      "\27[1m汉字 汉字\27[0m\n  \27[1m汉字\27[0m",
      fit(10, "\27[1m汉字 汉字 汉字\27[0m")
    )
  end)

  it("keeps the characters of any line in their order, and within the width", function()
    local pieces = {
      "word",
      "x1",
      "f(",
      ")",
      ",",
      " ",
      " ",
      "   ",
      "\t",
      "汉",
      "é",
      "e\u{301}",
      "\255",
      "[",
      ".",
    }
    math.randomseed(14)
    for _ = 1, 500 do
      local line, width = "", math.random(40, 90)
      for n = 1, math.random(120) do
        line = line .. pieces[math.random(#pieces)] .. (n % 6 == 0 and " " or "")
      end
      local folded = folding.fit(line, width)
      assert.equal((line:gsub("%s", "")), (folded:gsub("%s", "")))
      assert_fits(folded, width)
    end
  end)
end)
