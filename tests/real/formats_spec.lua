-- Each grammar of FURCA_DATA in a format of these formalisms, as its SOURCES.md lists them.
local furca = require "furca"
local support = require "support"

local test = support.data and it or pending
local folder = (support.data or "") .. "/grammars/"

local FORMATS = {
  ["nltk-cfg"] = "nltk",
  ["nltk-pcfg"] = "nltk",
  cdec = "hiero",
  joshua = "hiero",
  ["cdec-cfg"] = "cdec-cfg",
  ["cdec-t2s"] = "cdec-t2s",
  moses = "moses",
  ["rparse-rcg"] = "rparse",
  ["rparse-bin"] = "rparse-bin",
  ["tiburon-rtg"] = "tiburon-rtg",
  ["tiburon-cfg"] = "tiburon-cfg",
  ["tiburon-xrs"] = "tiburon-xrs",
  ["ghkm-xrs"] = "xrs",
  ["ghkm-joshua"] = "hiero",
}

local function listed()
  local rows = {}
  for line in io.lines(folder .. "SOURCES.md") do
    local path, kind, rules, ranks = line:match("^| (%S+) |.*| (%S+) | (%d+) | ([%d: ]+) |$")
    if FORMATS[kind] then
      rows[#rows + 1] = { path = path, format = FORMATS[kind], rules = rules, ranks = ranks }
    end
  end
  for name in require("lfs").dir(folder .. "alto") do
    rows[#rows + 1] = name:find("%.irtg$") and { path = "alto/" .. name, format = "irtg" } or nil
  end
  return rows
end

local function spectrum(stats)
  local parts = {}
  for rank = 0, 99 do
    parts[#parts + 1] = stats.rank[rank] and rank .. ":" .. stats.rank[rank]
  end
  return table.concat(parts, " ")
end

describe("a published grammar", function()
  test("is listed", function()
    assert.is_true(#listed() >= 55)
  end)

  for _, row in ipairs(support.data and listed() or {}) do
    test("loads, round-trips, and verifies when binarized: " .. row.path, function()
      support.notices(function()
        local options = { encoding = row.path:find("eucjp") and "EUC-JP" or nil }
        local grammar = furca.read(folder .. row.path, options)
        local stats = furca.stats(grammar)
        assert.same(
          { row.format, tonumber(row.rules) or stats.rules, row.ranks or spectrum(stats) },
          { grammar.format, stats.rules, spectrum(stats) }
        )
        local once, twice, binary = support.path(), support.path(), support.path()
        furca.convert(grammar, { output = once, to = row.format })
        assert.equal(row.format, furca.convert(once, { output = twice }).from)
        assert.equal(support.read(once), support.read(twice))
        assert.is_true(furca.verify(grammar, once).equivalent)
        furca.binarize(grammar, { output = binary })
        assert.is_true(furca.verify(grammar, binary).equivalent)
      end)
    end)
  end

  test("comes back byte for byte from a Travatar table", function()
    local table_path, out =
      support.data .. "/corpora/pud-en-de/all.rules-minimal.gz", support.path()
    support.run { "convert", table_path, "-o", out }
    assert.equal(support.shell("gzip -dc " .. support.quote(table_path)).out, support.read(out))
  end)

  test("in Moses's format has the costs that Joshua's own converter gives it", function()
    local out = support.path("out.joshua")
    support.run { "convert", folder .. "moses/moses2joshua.input", "-o", out }
    local ours, theirs = furca.read(out), furca.read(folder .. "moses/moses2joshua.expected")
    for n, rule in ipairs(theirs.rules) do
      local rounded = ours.rules[n].fields.features:gsub("%S+", function(cost)
        return ("%.5f"):format(cost)
      end)
      assert.same({ rule:format(), rule.fields.features }, { ours.rules[n]:format(), rounded })
    end
  end)

  test("has the derivations that Tiburon counts and ranks", function()
    assert.equal(25, furca.read(folder .. "tiburon/unweighted_finite.rtg"):count())
    assert.equal(4, furca.read(folder .. "tiburon/parse.cfg"):count())
    local best = furca.read(folder .. "tiburon/weighted_infinite_even.rtg"):derivations(100)
    local n = 0
    for weight in support.read(folder .. "tiburon/golds/wrtg.top100"):gmatch("# (%S+)") do
      n = n + 1
      assert.is_near(tonumber(weight), best[n].weight, 1e-6)
    end
    assert.equal(100, n)
  end)
end)
