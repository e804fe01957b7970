local furca = require "furca"
local large = require "large"
local support = require "support"

local function binarized(name, lines)
  local out = support.path(name)
  support.run { "binarize", support.file("in", table.concat(lines, "\n")), "-o", out }
  return out
end

local function sorted_rules(content)
  local rules = {}
  for rule in (content .. "\n"):gmatch("(.-)\n\n") do
    rules[#rules + 1] = rule
  end
  table.sort(rules)
  return table.concat(rules, "\n")
end

describe("merge", function()
  local FIRST = "[X] ||| [A,1] [B,2] [C,3] ||| [A,1] [B,2] [C,3] ||| 1"
  local SECOND = "[S] ||| [A,1] [B,2] [X,3] ||| [X,3] [A,1] [B,2] ||| 2"

  it("after GNU parallel gives the bytes of a single run", function()
    local folder = support.path():match("(.*)/")
    local run = support.shell(
      ([[cd %s && export HOME=$PWD && mkdir parts &&
      parallel --pipepart -a %s --block 1M '"$furca" binarize - -j 1 --start ROOT -o parts/{#}.irtg' &&
      "$furca" merge parts/*.irtg -o merged.irtg && "$furca" binarize %s -o whole.irtg &&
      cmp merged.irtg whole.irtg && ls parts | wc -l]]):format(
        folder,
        large.path(),
        large.path()
      )
    )
    assert.equal(0, run.status, run.err)
    assert.is_true(tonumber(run.out) > 3)
  end)

  it("drops repeated virtual rules and a shard's guess of the start, and nothing else", function()
    for _, name in ipairs { "part.irtg", "part.hiero", "part.moses", "part.furca" } do
      local out = support.path(name)
      local parts = { binarized(name, { FIRST, FIRST }), binarized(name, { SECOND }) }
      local report = support.json {
        "merge",
        parts[1],
        parts[2],
        "-o",
        out,
        name:find "furca" and "--start=S" or "-j1",
      }
      assert.same({ 5, 4, 1 }, { report.rules_in, report.rules_out, report.virtual_rules })
      assert.equal(support.read(binarized(name, { FIRST, FIRST, SECOND })), support.read(out))
    end
  end)

  it("guesses no start state where the shards mark none", function()
    local part = support.path "part.irtg"
    support.run { "binarize", support.file("in", SECOND), "--start", "ROOT", "-o", part }
    local run = support.run { "merge", part }
    assert.equal(support.read(part), run.out)
    support.has(run.err, "marks no start state")
  end)

  it("keeps two rules that merely share a virtual name", function()
    local lhs = "[V__0123456789abcdefghij] ||| "
    local file =
      support.file("a", lhs .. "[A,1] [B,2] ||| [1] [2]\n" .. lhs .. "[A,1] [B,2] ||| [2] [1]\n")
    assert.equal(2, support.json({ "merge", file, file, "-o", support.path() }).rules_out)
  end)

  it("gives the same rules when memory runs short", function()
    local whole, out = support.path "whole.irtg", support.path "out.irtg"
    local virtual =
      support.json({ "binarize", large.path(), "--no-share", "-o", whole }).virtual_rules
    assert.is_true(virtual > 25000)
    local report = support.json { "merge", whole, whole, "--memory", "1", "-o", out }
    assert.equal(virtual, report.virtual_rules)
    local ample = support.run({ "merge", whole, whole }).out
    assert.is_true(
      ample ~= support.read(out) and sorted_rules(ample) == sorted_rules(support.read(out))
    )
  end)

  it("reads a pipe, and names the file of a mistake", function()
    local part = binarized("part.hiero", { FIRST })
    assert.equal(
      3,
      select(2, support.run({ "merge", part, "-", input = support.read(part) }).out:gsub("\n", ""))
    )
    support.has(
      support.failure(
        furca.merge,
        { part, support.file("bad", FIRST .. "\n[X]") },
        { output = support.path() }
      ),
      "bad:2:"
    )
    support.has(
      support.run({ "merge", part, "examples/trees.rtg" }).err,
      "trees.rtg has tree: tree"
    )
    support.has(support.run({ "merge", part, "-o", part }).err, "the output is the input")
  end)
end)
