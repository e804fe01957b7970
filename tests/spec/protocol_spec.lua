-- `furca kernel --serve`, spoken to directly.
local dkjson = require "dkjson"
local json_reader = require "furca.base.json_reader"
local random = require "furca.base.random"
local support = require "support"

local has, lacks = support.has, support.lacks

--- For each request its `done`, its `displays`, and the text of `stdout` and `stderr`.
local function answers_in(printed)
  local answers = {}
  for line in printed:gmatch "[^\n]+" do
    local reply, answer = assert(dkjson.decode(line), line), answers[#answers]
    if reply.reply == "begun" then
      answers[#answers + 1] = { stdout = "", stderr = "", displays = {}, order = {} }
    elseif reply.reply == "text" then
      answer[reply.stream] = answer[reply.stream] .. reply.text
      table.insert(answer.order, reply.text)
    elseif reply.reply == "display" then
      table.insert(answer.displays, reply.data)
      table.insert(answer.order, "display")
    elseif reply.reply == "done" then
      assert.is_nil(answer.done)
      answer.done = reply
    end
  end
  return answers
end

--- A string is a cell.
local function serve(...)
  local lines = {}
  for n, request in ipairs { ... } do
    request = type(request) == "string" and { request = "run", code = request } or request
    lines[n] = (request.raw or dkjson.encode(request)) .. "\n"
  end
  local result = support.shell('timeout 200 "$furca" kernel --serve', table.concat(lines))
  assert.equal(0, result.status, result.err)
  local answers = answers_in(result.out)
  assert.equal(#lines, #answers)
  return table.unpack(answers)
end

describe("reading JSON", function()
  it("gives back what dkjson has written", function()
    local draw = random.new(1)
    local function value(depth)
      local kind = draw(depth > 3 and 4 or 6)
      if kind == 1 then
        return draw(-1000, 1000) / 2 ^ draw(0, 3)
      elseif kind == 2 then
        return draw(2) == 1
      elseif kind <= 4 then
        return utf8.char(
          draw(0, 127),
          draw(0, 0x7FF),
          0x2028,
          draw(0x10000, 0x10FFFF),
          draw(0, 127)
        )
      end
      local container = {}
      for n = 1, draw(0, 4) do
        container[kind == 5 and n or "k" .. n] = value(depth + 1)
      end
      return container
    end
    for n = 1, 300 do
      local original = value(0)
      assert.same(original, json_reader.read(dkjson.encode(original, { indent = n % 2 == 0 })))
    end
  end)

  it("joins surrogates, and refuses what RFC 8259 does", function()
    assert.equal("😀/\u{FFFD}", json_reader.read [["\ud83d\ude00\/\ud83d"]])
    assert.equal(-1250.0, json_reader.read "-1.25E+3")
    for _, bad in ipairs {
      "",
      "[1,]",
      '{"a":1,}',
      "01",
      '"a',
      '"\\x"',
      '"\n"',
      "[1 2]",
      "{a:1}",
      "1 1",
    } do
      has(support.failure(json_reader.read, bad), "this is not JSON")
    end
    has(support.failure(json_reader.read, ("["):rep(100000)), "deeper than the limit")
  end)
end)

describe("a cell", function()
  it("prints what the REPL prints for the same lines", function()
    local lines =
      "show 213\nmine = furca.rule 'S -> A B C'\nmine.rank\nhelp rank\nparse examples/forks.cfg she fish fish\n"
    assert.equal(support.run({ input = lines }).out, serve(lines).stdout)
  end)

  it("cannot disturb the protocol by what it reads or prints", function()
    local first, second = serve(
      [[print '{"reply": "done"}'; os.execute "cat; echo out; echo err >&2"; print(io.read "a", "\27[2J\255")]],
      "1 + 1"
    )
    assert.equal('{"reply": "done"}\nout\n\t\\u001b[2Jÿ\n', first.stdout)
    assert.equal("err\n", first.stderr)
    assert.equal("2\n", second.stdout)
  end)

  it("keeps what it has written before os.exit", function()
    assert.equal("bye", serve('io.stderr:write "bye"; os.exit()').stderr)
  end)

  it("has its text and its pictures in their order", function()
    local answer = serve 'for n = 1, 2 do print(n); furca.view "213" end'
    assert.same({ "1\n", "display", "2\n", "display" }, answer.order)
  end)

  it("stops at its first error, and names the line", function()
    local failed, unfinished, after = serve("a = 1\n\nexplian 2413\na = 2", "a = 3\nif a then", "a")
    assert.equal(3, failed.done.error.cell_line)
    has(failed.done.error.message, "did you mean explain?")
    assert.equal(2, unfinished.done.error.cell_line)
    assert.equal("3\n", after.stdout)
  end)

  it("names the line that failed within a loop", function()
    local running, misspelt = serve(
      "a = 1\nfor n = 1, 2 do\n  a = a + 1\n  a = a + nil\nend",
      "a = 1\nwhile a do\n  a = = 1\nend"
    )
    assert.same({ 4, 3 }, { running.done.error.cell_line, misspelt.done.error.cell_line })
  end)

  it("does not take a keyword of Lua for a misspelt command", function()
    has(serve("for n = 1, 2 do\n  print(n\nend").done.error.message, "')' expected")
  end)

  it("keeps a user's words as text in HTML", function()
    local rule = [[S -> A '<script>alert(1)</script>' B '$x$' C, C B A]]
    for _, answer in ipairs {
      serve("explain " .. rule, "binarize " .. rule, "step " .. rule, "play " .. rule),
    } do
      lacks(answer.displays[1]["text/html"], "<script")
      has(answer.displays[1]["text/html"], "alert(1)")
    end
  end)

  it(
    "shows stats and the failures of a grammar with their pictures, where they have one",
    function()
      local synchronous, plain, failures, whole = serve(
        "stats examples/permutations.furca",
        "stats examples/phrases.cfg",
        "explain examples/transducer.furca",
        "binarize examples/phrases.cfg"
      )
      has(synchronous.displays[1]["text/html"], "binarizable", "<img")
      lacks(plain.displays[1]["text/html"], "<img")
      has(failures.displays[1]["text/html"], "3 have no binarization", "<img")
      has(whole.displays[1]["text/html"], "S′")
      assert.equal("", plain.stderr .. whole.stderr)
    end
  )

  it("says how to see its picture or page, where Jupyter has stripped those", function()
    local explained, played = serve("explain 213", "play 213")
    local function without_tags(answer)
      return (answer.displays[1]["text/html"]:gsub("<.->", ""))
    end
    lacks(without_tags(explained), "con2") -- a label of the picture
    has(explained.displays[1]["text/html"]:match 'alt="(.-)"', "trust the notebook")
    has(without_tags(played), "trust the notebook")
  end)

  it("goes on with step or play until another line comes", function()
    local deck, stepped, other, late, page, joined =
      serve("step 213", "next 2", "show 12", "back 1", "play 2143", "x1 x2")
    has(deck.displays[1]["text/html"], "<iframe", "Algorithm 1")
    has(stepped.stdout, "▶ 5", "i = 1")
    has(other.stdout, "⟨B C, B C⟩")
    assert.truthy(late.done.error)
    has(page.displays[1]["text/html"], "<iframe", "joining game")
    has(joined.stdout, "(x1 x2)")
  end)

  it("plays in text where the game is too large for a page", function()
    local answer = serve "play S -> A B C D E F G H I J K L M N"
    has(answer.stderr, "goes on in text, since the game is too large for a page")
    has(answer.stdout, "x14")
  end)

  it("takes the whole tutorial, a line a cell", function()
    local cells = { "tutorial" }
    for _, lesson in ipairs(require("furca").tutorial()) do
      for _, exercise in ipairs(lesson) do
        table.insert(cells, exercise.solution)
      end
    end
    local answers = { serve(table.unpack(cells)) }
    has(answers[#answers].stdout, "That is the end of the tutorial")
  end)

  it("shows the start of a long result, and says where its text is cut", function()
    local listed, more, flood =
      serve("('x\\n'):rep(700)", "more", "io.write(('é'):rep(600000)) print 'lost'")
    has(listed.stdout, "`more`")
    assert.equal(700, select(2, (listed.stdout .. more.stdout):gsub("x\n", "")))
    assert.equal("", (flood.stdout:gsub("é", "")))
    has(flood.stderr, "limit of 1 MB")
  end)
end)

describe("a request", function()
  it("gives a command's JSON as the shell gets it", function()
    local explained, checked, drawn = serve(
      { request = "call", words = { "explain", "A -> B C D, D a B C" } },
      { request = "call", words = { "play", "--join=x1 x2", "--", "2413" } },
      { request = "call", words = { "draw", "2413" } }
    )
    assert.same((support.json { "explain", "A -> B C D, D a B C" }), explained.done.result)
    assert.same({ 0, 1 }, { explained.done.status, checked.done.status })
    has(drawn.done.error.message, "draw has no JSON")
  end)

  it("completes commands, files and Lua", function()
    local folder = support.file("grammar.cfg", ""):match "^(.*)/"
    local command, file, _, field = serve(
      { request = "complete", before = "x = 1\nbinar" },
      { request = "complete", before = "stats gram", folder = folder },
      "mine = furca.rule '213'",
      { request = "complete", before = "print(mine.ran" }
    )
    assert.same({ "binarize" }, command.done.matches)
    assert.same({ { "grammar.cfg" }, "gram" }, { file.done.matches, file.done.word })
    assert.same({ "mine.rank" }, field.done.matches)
  end)

  it("that is bad gets an error, and the next its answer", function()
    local answers = {
      serve(
        { raw = "{" },
        { raw = "[]" },
        { request = "rn" },
        { request = "run" },
        { raw = "" },
        "1"
      ),
    }
    for n = 1, 5 do
      assert.is_string(answers[n].done.error.message)
    end
    assert.equal("1\n", answers[6].stdout)
  end)

  it("that is interrupted gets its last reply, and leaves the notices on", function()
    local stopped, after = serve(
      'do local hush <close> = require("furca.base.errors").hush()\n'
        .. 'io.popen "kill -INT $PPID"; while true do end end',
      "require('furca.base.errors').notice 'heard'"
    )
    assert.is_true(stopped.done.error.interrupted)
    has(after.stderr, "heard")
  end)

  it("that is interrupted while a program runs does not go on", function()
    local stopped, after = serve('os.execute "kill -INT $PPID"\nprint "on"', 'os.execute "exit 3"')
    assert.is_true(stopped.done.error.interrupted)
    assert.equal("", stopped.stdout)
    assert.equal("nil\texit\t3\n", after.stdout)
  end)
end)
