-- `help WORD` explains the words that furca prints.
local furca = require "furca"
local glossary = require "furca.repl.glossary"
local help = require "furca.repl.help"
local support = require "support"

local has, lacks = support.has, support.lacks

describe("the glossary", function()
  it("says what a word means, with an example, however the word is spelt", function()
    for word, meaning in pairs {
      irtg = "interpreted regular tree grammar",
      conflict = "share no tree",
      ["fan-out"] = "number of strings",
      ["Fan out"] = "number of strings",
      tag = "tree-adjoining grammar",
      rtg = "regular tree grammar",
      rcg = "range concatenation grammar",
      ["b-rules"] = "binary terms that mean the same",
      ["variable trees"] = "brackets its variables",
      soundness = "same value as the original",
      joined = "two parts together",
      source = "a name that marks a node",
    } do
      has(furca.help(word):gsub("%s+", " "), meaning, "Examples:")
    end
    has(furca.help "furca.rtg", "the Lua API")
    has(furca.help "any-fanout", "The b-rules now defined")
    has(furca.help "tiburon-xr", "the files that furca reads")
    has(support.failure(furca.help, "conflcit"), "did you mean conflict?")
  end)

  it("keeps within ASCII if it is asked to, and so do the lessons", function()
    local lines = {}
    for n, entry in ipairs(glossary.entries()) do
      lines[n] = "help " .. entry.name
    end
    lines[#lines + 1] = "help glossary\ntutorial" .. ("\nskip"):rep(22)
    local result = support.run { "--ascii", input = table.concat(lines, "\n") }
    assert.same({ "" }, { result.err, (result.out:match "[^\n]*[\128-\255][^\n]*") })
  end)

  it("gives each spelling to one entry only", function()
    for _, entry in ipairs(glossary.entries()) do
      for _, spelling in ipairs(glossary.spellings(entry)) do
        assert.equal(entry.name, glossary.find(spelling).name)
      end
    end
  end)

  it("has the words that the manual defines, and the name of each formalism", function()
    for _, page in ipairs {
      "concepts",
      "checking",
      "exercises",
      "graphs",
      "methods",
      "parsing",
      "workbench",
    } do
      for word in support.read("doc/" .. page .. ".md"):gmatch "%*%*(%l[%l -]*)%*%*" do
        assert(glossary.find(word), word)
      end
    end
    for _, name in ipairs(require("furca.base.modules").names "formalisms") do
      assert(glossary.find(name), name)
    end
  end)

  it("has examples that run", function()
    local lines, seen = {}, {}
    for _, entry in ipairs(glossary.entries()) do
      if not seen[entry.example] then
        seen[entry.example] = true
        lines[#lines + 1] = entry.example .. (entry.example:find "^step " and "\nquit" or "")
      end
    end
    local result = support.shell(
      ('cd %s && TMPDIR=. "$furca"'):format(support.path ""),
      table.concat(lines, "\n") .. "\nprint 'the last line'"
    )
    lacks(result.err, "furca: <stdin>")
    has(result.out, "the last line")
  end)

  it("gives those examples as a shell needs them", function()
    local line = help.topic("adjunction", true):match "Examples:\n  furca (.*)"
    has(support.shell('"$furca" ' .. line).out, "S(NP↓ VP@(sleeps))")
  end)
end)
