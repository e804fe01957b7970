-- Help and the tutorial. Every example and every solution is run.
local furca = require "furca"
local support = require "support"

local has = support.has

local function run_in(folder, command, input)
  return support.shell(
    ('cd %s && export TMPDIR=%s && PATH=$(dirname "$furca"):$PATH && %s'):format(
      folder,
      folder,
      command
    ),
    input
  )
end

describe("help", function()
  it("fits one screen", function()
    for _, result in ipairs { support.run { "help" }, support.run { input = "help" } } do
      assert.is_true(select(2, result.out:gsub("\n", "")) <= 22)
      for line in result.out:gmatch "[^\n]+" do
        assert.is_true(utf8.len(line) <= 80, line)
      end
    end
  end)

  for _, name in ipairs(require("furca.repl.help").names()) do
    it("on " .. name .. " has examples that work anywhere, at the prompt and in a shell", function()
      local typed = support.run({ input = "help " .. name }).out:match "\nExamples:\n(.+)"
      local result, folder = run_in(support.path "", "furca", typed), support.path ""
      assert.is_true(result.status < 2, result.err)
      for line in support.run({ "help", name }).out:match("\nExamples:\n(.+)"):gmatch "[^\n]+" do
        result = run_in(folder, line)
        assert.is_true(result.status < 2, line .. "\n" .. result.err)
      end
    end)
  end

  it("names each key of --json", function()
    for _, name in ipairs(require("furca.cli.command").names) do
      local page = support.run({ "help", name }).out
      local example = page:find "%-%-json  " and page:match "\nExamples:\n  ([^\n]+)"
      local needs_output = name == "explore" or name == "exercises"
      local result = example
        and run_in(
          support.path "",
          (needs_output and example or example:gsub(" %-o %S+", ""))
            .. (page:find "\n  %-%-to " and name ~= "rcg" and " -o out.irtg" or "")
            .. " --json"
        )
      local keys = example and page:match "The keys of %-%-json:(.-)\n\n"
      for key in pairs(example and assert(require("dkjson").decode(result.out), result.err) or {}) do
        assert.truthy(keys:find("%f[%w_]" .. key .. "%f[^%w_]"), name .. " " .. key)
      end
    end
  end)

  it("can be searched", function()
    assert.matches("^  explain ", support.run({ "apropos", "FAILS" }).out)
    has(support.run({ "apropos", "tikz" }).out, "draw")
    has(support.run({ "apropos", "zebra" }).out, "Nothing mentions zebra")
  end)
end)

describe("a slip gets a suggestion:", function()
  for typed, suggestion in pairs {
    ["binarise A -> B C D"] = "did you mean binarize?",
    ["explian (2,4,1,3)"] = "did you mean explain?",
    ["hepl"] = "did you mean help?",
    ["help formts"] = "did you mean formats?",
    ["furca.binarise('2 1')"] = "did you mean binarize?",
    ["t = furca.term 'a' t:flaten()"] = "did you mean flatten?",
    ["prnt(1)"] = "did you mean print?",
    ["A -> B C D"] = "that is a rule; put a command before it",
  } do
    it(typed, function()
      has(support.run({ input = typed }).err, suggestion)
    end)
  end
end)

describe("the tutorial", function()
  local solutions = {}
  for _, lesson in ipairs(furca.tutorial()) do
    for _, exercise in ipairs(lesson) do
      solutions[#solutions + 1] = exercise.solution
    end
  end

  it("runs to its end on its own solutions", function()
    local result = support.run { "tutorial", input = table.concat(solutions, "\n") }
    assert.same({
      0,
      "11 clauses from 1 pair: 1 with 2 layers.\nLayer 1 links B, C and D.\nLayer 2 links E.\n"
        .. "2 rules in, 7 out in Chomsky normal form, with 4 new nonterminals.\n"
        .. "Kept: the language. Not kept: the derivations, their number and their weights.\n",
      #solutions,
    }, { result.status, result.err, select(2, result.out:gsub("\nRight%.", "")) })
    has(result.out, "Lesson 8 of 8", "That is the end of the tutorial")
  end)

  it("can be skipped through", function()
    has(
      support.run({ "tutorial", input = ("skip\n"):rep(#solutions) }).out,
      "That is the end of the tutorial"
    )
  end)

  it("accepts no wrong answer, and gives hints", function()
    local result =
      support.run { "tutorial", "2", input = "(x1 (x2 x3))\nno idea\nbinarize (1,2,3)\nhint" }
    support.lacks(result.out, "Right.")
    has(result.out, "Not quite", "The word a drops out")
    result = support.run { "tutorial", "brule", input = "skip\nskip\n1 + 1\ncheck three" }
    support.lacks(result.out, "Right.")
    has(result.out, "Not yet. No term of the b-rule has the variable tree of")
  end)
end)
