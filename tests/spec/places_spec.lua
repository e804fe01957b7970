-- An error names the user's file and line, wherever the file lies and whatever the message says.
local core = require "furca.core"
local furca = require "furca"
local support = require "support"

--- Saves files in a new folder, runs furca there, and returns its standard error.
---@param files table<string, string> the content of each relative path
---@param arguments string
---@return string
local function complaint(files, arguments)
  local folder = support.path "folder"
  for path, content in pairs(files) do
    support.shell("mkdir -p " .. support.quote((folder .. "/" .. path):match "(.*)/"))
    support.write(folder .. "/" .. path, content)
  end
  return support.shell(('cd %s && "$furca" %s'):format(support.quote(folder), arguments)).err
end

--- A file whose second line defines a b-rule, and whose third line uses it.
---@param body string of the b-rule's `expand`
---@return string
local function with_brule(body)
  return ([[

local b = furca.brule { name = "b", algebra = "string", expand = function() %s end }
furca.binarize("A -> B C D, D C B", { brule = b })]]):format(body)
end

describe("an error on line 2 of a user's file is the same in any folder:", function()
  for _, case in ipairs {
    { "a runtime error", "\nlocal sum = nil + 1" },
    { "a syntax error", "\nlocal = 1" },
    { "error()", "\nerror 'no'" },
    { "error() without a place", "\nerror('no', 0)" },
    { "an error that is raised again", "\nerror(select(2, pcall(furca.term, 'f(')), 0)" },
    { "a misuse that Lua code finds", "\nfurca.brule { nmae = 'b' }" },
    { "a misuse that C code finds", "\nfurca.term 'f(a'" },
    {
      "an error in a shipped algebra",
      "\nfurca.algebra('de.up.ling.irtg.algebra.TagStringAlgebra').eval('*WRAP21*')",
    },
    { "an error in a b-rule", with_brule "error 'no'" },
    { "a b-rule's answer of the wrong type", with_brule "return 1" },
    { "a b-rule's answer with a wrong term", with_brule "return { 'con2(x1, x1)' }" },
  } do
    it(case[1], function()
      local usual = complaint({ ["mine.lua"] = case[2] }, "mine.lua")
      local cause = assert(usual:match "^furca: mine%.lua:2: (.*)", usual)
      assert.is_nil(cause:find "%.lua")
      for _, path in ipairs { "furca/mine.lua", "furca/base/errors.lua", "at 12:30: a.lua" } do
        assert.equal(
          ("furca: %s:2: %s"):format(path, cause),
          complaint({ [path] = case[2] }, support.quote(path))
        )
      end
    end)
  end
end)

describe("an error's place", function()
  it("is added to a message that only looks as if it had one", function()
    local messages = { "meet at 12:30: sharp", "a:1: b", "furca/init.lua:1: b", "input:1: b" }
    for _, message in ipairs(messages) do
      assert.equal(
        ("furca: mine.lua:1: %s\n"):format(message),
        complaint({ ["mine.lua"] = ("error(%q, 0)"):format(message) }, "mine.lua")
      )
    end
  end)

  it("is added when the core's message has a word like a:1", function()
    local told = complaint({ ["mine.lua"] = "furca.read 'a:1'" }, "mine.lua")
    assert.matches("^furca: mine%.lua:1: ", told)
  end)

  it("is only that of the b-rule, if another file uses it", function()
    for _, body in ipairs { "error 'no'", "return 1", "return { 'con2(x1, x1)' }" } do
      local told = complaint({
        ["rules.lua"] = with_brule(body):match "(.*)\n",
        ["main.lua"] = 'furca.load "rules.lua"; furca.binarize("A -> B C D, D C B", {brule = "b"})',
      }, "main.lua")
      assert.matches("^furca: rules%.lua:2: ", told)
    end
  end)

  it("is kept in a grammar file that has the name of the prompt's chunk", function()
    local told = complaint({ input = "S -> 'a' [0]\n" }, "convert input --from nltk --to gr")
    assert.matches("^furca: input:1: ", told)
  end)

  it("is found after a stack overflow", function()
    local endless = "local function f() return 1 + f() end\nf()"
    assert.matches("^furca: mine%.lua:1: ", complaint({ ["mine.lua"] = endless }, "mine.lua"))
  end)

  it("in an embedded module can be looked up, since Lua shortens none of their names", function()
    for _, name in ipairs(core.modules) do
      if name:find "^furca" then
        local chunk = ("=%s.lua (built in)"):format(name)
        assert.equal(chunk:sub(2), debug.getinfo(load("", chunk), "S").short_src)
      end
    end
  end)
end)

describe("an error in a b-rule", function()
  --- Binarizes a rule of rank 3 with a b-rule that only raises an error.
  ---@param expand function
  ---@return table report
  local function binarize_with(expand)
    local brule = furca.brule { name = "raising", algebra = "string", expand = expand }
    local _, report = furca.binarize(support.grammar("cfg", "S -> A B C"), { brule = brule })
    return report
  end

  it("carries the rule over if it is a passed limit, even one that is raised again", function()
    local report = binarize_with(function()
      local _, message = pcall(furca.past_limit, "the arity", 2)
      error("too much: " .. message)
    end)
    assert.equal(1, report.too_large)
  end)

  it("stops the run if it merely speaks of a limit", function()
    local message = support.failure(binarize_with, function()
      pcall(furca.past_limit, "the arity", 2)
      error "this is the limit of my patience"
    end)
    support.has(message, "my patience")
  end)
end)
