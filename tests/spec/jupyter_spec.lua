-- The kernel, the Python module and the notebooks, through Jupyter's own jupyter_client and nbconvert.
local dkjson = require "dkjson"
local lfs = require "lfs"
local support = require "support"

local has, lacks, quote = support.has, support.lacks, support.quote

local PYTHON = "/usr/bin/python3"
local NOTEBOOKS = support.source .. "/examples/notebooks/"

local function folder(name)
  local path = support.path(name)
  assert(lfs.mkdir(path))
  return path
end

describe("kernel --install", function()
  it("says what to install where there is no Jupyter", function()
    local python = support.file("python", "#!/bin/sh\nexit 1\n")
    support.shell("chmod +x " .. quote(python))
    local prefix = support.path "prefix"
    local result = support.run { "kernel", "--install", "--python", python, "--prefix", prefix }
    assert.equal(2, result.status)
    has(result.err, "apt install python3-ipykernel", "pip install ipykernel")
    assert.is_nil(lfs.attributes(prefix))
  end)

  it("wants exactly one thing to do", function()
    has(support.run({ "kernel" }).err, "one of --install, --uninstall and --serve")
    has(support.run({ input = "kernel --serve\n" }).err, "for a program to start")
  end)
end)

if support.shell(PYTHON .. " -c 'import ipykernel, jupyter_client, nbconvert'").status ~= 0 then
  pending "the kernel needs ipykernel, jupyter_client and nbconvert"
  return
end

local prefix = support.path "it's a prefix"
local installed = support.json { "kernel", "--install", "--prefix", prefix, "--python", PYTHON }

--- Runs a script of tests/jupyter where only that prefix has the kernel and the module.
local function jupyter(script, ...)
  local words = {
    "HOME=" .. quote(folder "home"),
    "JUPYTER_PATH=" .. quote(prefix .. "/share/jupyter"),
    "PYTHONPATH=" .. quote(installed.module:match "^(.*)/furca$"),
    "timeout 600 " .. PYTHON .. " -B " .. quote(support.source .. "/tests/jupyter/" .. script),
  }
  for _, argument in ipairs { ... } do
    words[#words + 1] = quote(argument)
  end
  local result = support.shell(table.concat(words, " "))
  return assert(dkjson.decode(result.out), result.err)
end

--- All the text of some outputs.
local function text_of(outputs)
  local texts = {}
  for n, output in ipairs(outputs) do
    texts[n] = output.text or output.evalue or output.data["text/plain"]
  end
  return table.concat(texts)
end

describe("the kernel", function()
  local seen = jupyter(
    "session.py",
    dkjson.encode {
      { name = "info" },
      { name = "draw", run = "draw (2,4,1,3)" },
      { name = "explain", run = "explain (2,4,1,3)" },
      {
        name = "define",
        run = 'furca.brule {\n name = "stiff", algebra = "string",\n expand = function() return {} end }',
      },
      { name = "use", run = "binarize (1,2,3) --brule stiff" },
      { name = "error", run = "kept = 41\nexplain (1,1,2)\nkept = 0" },
      { name = "loop", run = 'print "go" while true do end', interrupt_at = "go" },
      { name = "after", run = "kept + 1" },
      { name = "many", run = "for n = 1, 20000 do print(n) end" },
      { name = "complete", complete = "x = '😀'\nbinarize 213 --par and more", at = 26 },
      { name = "inspect", inspect = "binarize 213", at = 3 },
      { name = "unfinished", is_complete = "for n = 1, 2 do" },
      { name = "finished", is_complete = "explain 2413" },
      { name = "exit", run = "os.exit(3)" },
      { name = "anew", run = "kept == nil" },
      { name = "kill", kill = true },
      { name = "unaware", complete = "expl" },
      { name = "killed", run = "1 + 1" },
    }
  )

  it("is registered where Jupyter's manual says, and readable by all", function()
    assert.equal(prefix .. "/share/jupyter/kernels/furca", installed.kernel)
    assert.equal("r-x", lfs.attributes(installed.kernel, "permissions"):sub(7))
    assert.equal("furca", seen.info.language_info.name)
  end)

  it("claims no debugger and no subshells", function()
    assert.same({}, seen.info.supported_features)
  end)

  it("shows a picture as SVG, and an explanation as HTML with its picture", function()
    has(seen.draw.outputs[1].data["image/svg+xml"], "<svg", "</svg>")
    has(seen.explain.outputs[1].data["text/html"], "has no binarization", "<img")
  end)

  it("uses the b-rule of one cell in the next", function()
    assert.equal("ok", seen.use.status)
    has(text_of(seen.use.outputs), "has no binarization")
  end)

  it("stops a cell at its error or at an interrupt, and keeps the state", function()
    assert.equal("error", seen.error.status)
    has(seen.error.outputs[1].traceback[1], "line 2")
    assert.equal("KeyboardInterrupt", seen.loop.outputs[#seen.loop.outputs].ename)
    assert.equal("42\n", text_of(seen.after.outputs))
  end)

  it("sends many lines in few messages, and loses none", function()
    local lines = {}
    for n = 1, 20000 do
      lines[n] = n .. "\n"
    end
    assert.equal(table.concat(lines), text_of(seen.many.outputs))
    assert.is_true(#seen.many.outputs < 5000)
  end)

  it("completes at the cursor, counted in characters, and gives help", function()
    assert.same({ "--partial" }, seen.complete.matches)
    assert.same({ 21, 26 }, { seen.complete.cursor_start, seen.complete.cursor_end })
    has(seen.inspect.data["text/plain"], "replace rules of rank above 2")
    assert.same({ "incomplete", "complete" }, { seen.unfinished.status, seen.finished.status })
  end)

  it("says so if furca ends, and starts it anew", function()
    has(text_of(seen.exit.outputs), "status 3", "without the variables")
    assert.equal("true\n", text_of(seen.anew.outputs))
  end)

  it("says so in the next cell if it is Tab that finds furca gone", function()
    has(text_of(seen.killed.outputs), "signal 9", "without the variables")
  end)
end)

describe("the Python module", function()
  local seen = jupyter "module.py"

  it("gives each process of a pool its own answers", function()
    assert.equal(("2413" .. "3142"):rep(20), table.concat(seen.patterns))
  end)

  it("answers after the current folder has been removed", function()
    assert.equal("2413", seen.without_folder)
  end)
end)

describe("notebooks", function()
  local function python_notebook(...)
    local cells = {}
    for n, source in ipairs { ... } do
      cells[n] = ('{"cell_type": "code", "execution_count": null, "metadata": {}, "outputs": [], "source": %s}'):format(
        dkjson.encode(source)
      )
    end
    local metadata = '{"kernelspec": {"name": "python3", "display_name": "Python"}}'
    return support.file(
      "python.ipynb",
      ('{"cells": [%s], "metadata": %s, "nbformat": 4, "nbformat_minor": 4}'):format(
        table.concat(cells, ","),
        metadata
      )
    )
  end

  local shipped, work = {}, folder "work"
  for name in lfs.dir(NOTEBOOKS) do
    if name:find "%.ipynb$" then
      shipped[#shipped + 1] = NOTEBOOKS .. name
    end
  end
  local python = python_notebook(
    "%load_ext furca\nimport furca, os, pathlib\na = 5",
    '%%furca\nfurca.brule { name = "stiff", algebra = "string", expand = function() return {} end }\ndraw 213',
    'print(furca.call("explain", "(2,4,1,3)")["pattern"], furca.call("binarize", 123, brule="stiff")["left"])',
    'os.mkdir("sub"); os.chdir("sub"); pathlib.Path("-g.cfg").write_text("S -> A B C D\\n")\n'
      .. 'print(furca.call("binarize", "-g.cfg", output="b.cfg", from_="nltk", no_share=True)["rules_out"],'
      .. ' os.path.exists("b.cfg"))',
    'pathlib.Path("bad.cfg").write_text("S -> A\\nS ->> B \'\\n")\n'
      .. 'try: furca.call("stats", "bad.cfg", from_="nltk")\n'
      .. 'except furca.Error as error: print(error.details["file"], error.details["line"])',
    "%furca #({a})",
    "%%furca\nb = 1\nexplian 2413"
  )
  local outputs = jupyter("notebooks.py", work, python, table.unpack(shipped))

  it("are four, stored without outputs, and run without an error or a notice", function()
    assert.equal(4, #shipped)
    for _, path in ipairs(shipped) do
      for _, cell in ipairs(dkjson.decode(support.read(path)).cells) do
        assert.same({}, cell.outputs or {})
        assert.is_nil(cell.execution_count)
      end
      for _, cell in ipairs(outputs[path:match "([^/]*)%.ipynb$"]) do
        assert.truthy(cell[1], path)
        for _, output in ipairs(cell) do
          assert.is_true(output.output_type ~= "error" and output.name ~= "stderr", text_of(cell))
        end
      end
    end
  end)

  it("show what their prose says", function()
    local function all_text(name)
      local texts = {}
      for n, cell in ipairs(outputs[name]) do
        texts[n] = text_of(cell)
      end
      return table.concat(texts, "\n")
    end
    has(
      all_text "1-from-cnf-to-synchronous-rules",
      "2 derivations",
      "does not work",
      "⟨V PP, PP V⟩"
    )
    has(
      all_text "2-the-2013-paper",
      "con4(x3,a,x1,x2)",
      "con2(con2(x3,a),con2(x1,x2))",
      "Equivalent"
    )
    lacks(all_text "2-the-2013-paper", "Not equivalent")
    has(all_text "3-why-2413-fails", "22 of 24", "90 of 120", "394 of 720", "falls from 5 to 4")
    has(all_text "4-writing-a-b-rule", "unsound", "incomplete", "misses no variable tree")
  end)

  it("in Python have %%furca cells, and calls that share their state", function()
    local cells = outputs.python
    has(cells[2][#cells[2]].data["image/svg+xml"], "<svg")
    assert.equal("2413 1\n", text_of(cells[3]))
    assert.equal("3 True\n", text_of(cells[4]))
    assert.equal("bad.cfg 2\n", text_of(cells[5]))
    assert.equal("0\n", text_of(cells[6])) -- the braces and the name are Lua's
    has(cells[7][1].traceback[1], "line 3")
  end)

  if support.has_browser() then
    it("have slides that turn and a game that plays, inside their cells", function()
      local seen = support.browse("notebook.py", work .. "/1-from-cnf-to-synchronous-rules.html")
      has(seen.slide, "2 / ")
      assert.equal(4, seen.parts)
      assert.is_true(seen.pictures >= 5)
      assert.equal(0, seen.broken_pictures)
      assert.same({}, seen.errors)
    end)
  else
    pending "a notebook's pages need Chromium"
  end
end)

describe("kernel --uninstall", function()
  it("takes away all that was installed, and leaves another's package", function()
    local arguments = { "kernel", "--uninstall", "--prefix", prefix, "--python", PYTHON }
    has(support.run(arguments).out, "Removed")
    assert.equal("", support.shell("find " .. quote(prefix) .. " -type f").out)
    assert(lfs.mkdir(installed.module))
    local theirs = support.write(installed.module .. "/__init__.py", "theirs = 1\n")
    has(support.run({ "kernel", "--install", table.unpack(arguments, 3) }).err, "another package")
    support.run(arguments)
    assert.equal("theirs = 1\n", support.read(theirs))
  end)
end)
