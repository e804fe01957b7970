-- Extracting tree-to-string rules.
local furca = require "furca"
local support = require "support"
local text = require "furca.base.text"
local trees = require "trees"

local has = support.has

local PASSIVE = {
  trees = "(VP (VBD was) (VP-C (VBN built) (PP (P by) (NP-C bees))))",
  target = { "bei mifeng jian de" },
  align = { "0-0 2-0 3-1 1-2" },
}

--- The table's rules as source ||| target, each with its count.
local function extract(corpus, options)
  local found = {}
  for rule, count in
    furca
      .extract(text.merge(corpus, options))
      :text("travatar")
      :gmatch "([^\n]-|||.-) ||| .- ||| (%d+)[^\n]*\n"
  do
    found[rule] = tonumber(count)
  end
  return found
end

describe("the minimal rules", function()
  it("have Fig. 1's rule, which takes the unaligned word as well", function()
    assert.same({
      ['VP ( VBD ( "was" ) VP-C ( x0:VBN PP ( P ( "by" ) x1:NP-C ) ) ) ||| "bei" x1 x0 "de"'] = 1,
      ['VBN ( "built" ) ||| "jian"'] = 1,
      ['NP-C ( "bees" ) ||| "mifeng"'] = 1,
    }, extract(PASSIVE, { compose = 1 }))
  end)

  it("have relative frequencies, lexical weights and the most frequent alignment", function()
    local g = furca.extract {
      trees = { "(A a b)", "(A a b)", "(A a b)", "(A a b)", "(A c)" },
      target = { "x y", "x y", "x y", "z", "x y" },
      align = { "0-0 1-1", "0-0 0-1", "0-1 0-0", "1-0", "0-0" },
    }
    local function logs(...)
      return table.unpack(text.map({ ... }, function(value)
        return (("%.5f"):format(math.log(value)):gsub("0*$", ""))
      end))
    end
    -- a has x 3 times, y twice and nothing once. x has a 3 times in 4, and y twice in 4. Of the three
    -- source words without a link, two are b.
    assert.same({
      features = ("egfp=%s egfl=%s fgep=%s fgel=%s lfreq=%s p=1 w=2"):format(
        logs(3 / 4, 3 / 6 * 2 / 6, 3 / 4, (3 / 4 + 2 / 4) / 2 * 2 / 3, 3)
      ),
      counts = "3 4 4",
      alignment = "0-0 0-1",
    }, g.rules[1].fields)
  end)
end)

describe("on random trees and forests", function()
  local random = require("furca.base.random").new(2004)

  local function random_pair()
    local length, words, links = random(1, 5), {}, {}
    for t = 1, random(1, 5) do
      words[t] = "t" .. t
      for _ = 1, t == 1 and 1 or random(0, 4) // 2 do
        links[#links + 1] = { random(length) - 1, t - 1 }
      end
    end
    local spelt = text.map(links, function(link)
      return table.concat(link, "-")
    end)
    return {
      trees = trees.text(trees.random(random, length, 20)),
      target = { table.concat(words, " ") },
      align = { table.concat(spelt, " ") },
    },
      links,
      #words
  end

  --- A node's first and last target word, if no other node's words are linked between them.
  local function target_span(node, links)
    local low, high = math.huge, -1
    for _, link in ipairs(links) do
      if node.from <= link[1] and link[1] < node.to then
        low, high = math.min(low, link[2]), math.max(high, link[2])
      end
    end
    for _, link in ipairs(links) do
      if low <= link[2] and link[2] <= high and (link[1] < node.from or link[1] >= node.to) then
        return nil
      end
    end
    return high >= 0 and node[1] and { low, high } or nil
  end

  --- Each fragment at a node of a tree, from the definitions.
  local function fragments(node, links, is_root)
    local span = target_span(node, links)
    local partial = {
      {
        source = node[1] and node.label .. " (" or ('"%s"'):format(node.label),
        spans = {},
        minimal = span and 1 or 0,
        height = 1,
        frontier = node[1] and 0 or 1,
        words = node[1] and 0 or 1,
        shape = node.to,
      },
    }
    for j, child in ipairs(node) do
      local longer = {}
      for _, part in ipairs(fragments(child, links)) do
        for _, start in ipairs(partial) do
          longer[#longer + 1] = {
            source = start.source .. " " .. part.source .. (j == #node and " )" or ""),
            spans = table.move(
              part.spans,
              1,
              #part.spans,
              #start.spans + 1,
              { table.unpack(start.spans) }
            ),
            minimal = start.minimal + part.minimal,
            height = math.max(start.height, part.height + 1),
            frontier = start.frontier + part.frontier,
            words = start.words + part.words,
            shape = start.shape .. " " .. part.shape,
          }
        end
      end
      partial = longer
    end
    partial[#partial + 1] = span
        and not is_root
        and {
          source = "\0:" .. node.label,
          spans = { span },
          minimal = 0,
          height = 1,
          frontier = 1,
          words = 0,
          shape = node.to,
        }
      or nil
    return partial
  end

  local function spell(fragment, span)
    local number, items, t = -1, {}, span[1]
    while t <= span[2] do
      local item, last = ('"t%d"'):format(t + 1), t
      for v, own in ipairs(fragment.spans) do
        item, last = own[1] == t and "x" .. v - 1 or item, own[1] == t and own[2] or last
      end
      items[#items + 1], t = item, last + 1
    end
    return fragment.source:gsub("%z", function()
      number = number + 1
      return "x" .. number
    end) .. " ||| " .. table.concat(items, " ")
  end

  --- For each admissible node, its fragments with their rules.
  local function all_rules(forest, links, length)
    local by_node = {}
    local function visit(node, is_root, chain)
      local span, key =
        is_root and { 0, length - 1 } or target_span(node, links),
        node.from .. " " .. node.to .. " " .. chain
      for _, fragment in ipairs(target_span(node, links) and fragments(node, links, true) or {}) do
        by_node[key], fragment.rule = by_node[key] or {}, spell(fragment, span)
        by_node[key][fragment.source .. fragment.shape] = fragment
      end
      for _, child in ipairs(node) do
        visit(child, false, node[2] and 0 or chain + 1)
      end
    end
    for _, tree in ipairs(trees.all(forest.root)) do
      visit(tree, true, 0)
    end
    return by_node
  end

  it("--compose N gives each rule of up to N minimal ones, with its count", function()
    for trial = 1, 90 do
      local corpus, links, length = random_pair()
      local options, expected =
        { forest = ({ "none", "cyk-1", "cyk-2" })[trial % 3 + 1], compose = random(3) }, {}
      for _, found in
        pairs(all_rules(furca.forest(corpus.trees, { method = options.forest }), links, length))
      do
        for _, fragment in pairs(found) do
          expected[fragment.rule] = fragment.minimal <= options.compose
              and (expected[fragment.rule] or 0) + 1
            or expected[fragment.rule]
        end
      end
      assert.same(expected, extract(corpus, options), corpus.trees .. " " .. corpus.align[1])
    end
  end)

  it("cube pruning takes so many for each node, and the smallest among them", function()
    for _ = 1, 40 do
      local corpus, links, length = random_pair()
      local found, total = extract(corpus, { per_node = 3 }), 0
      for _, own in pairs(all_rules(furca.forest(corpus.trees, { method = "none" }), links, length)) do
        total = total + math.min(3, #text.sorted_keys(own))
        for _, fragment in pairs(own) do
          assert.is_true(fragment.minimal > 1 or found[fragment.rule] ~= nil)
        end
      end
      assert.equal(total, select(2, furca.extract(text.merge(corpus, { per_node = 3 }))).instances)
    end
  end)
end)

describe("the figure of merit", function()
  local corpus = {
    trees = "(S (A a b c) (B (C d)))",
    target = { "a b c d" },
    align = { "0-0 1-1 2-2 3-3" },
    per_node = 3,
  }

  local function sources(merit)
    local found = {}
    for _, rule in ipairs(text.sorted_keys(extract(corpus, { merit = merit }))) do
      found[#found + 1] = rule:match "^(S .-) |||"
    end
    return found
  end

  it("is the height, then the frontier, and can be replaced", function()
    local flat, low, high = "S ( x0:A x1:B )", "S ( x0:A B ( x1:C ) )", 'S ( x0:A B ( C ( "d" ) ) )'
    assert.same({ 'S ( A ( "a" "b" "c" ) x0:B )', low, flat }, sources())
    assert.same({ high, low, flat }, sources "frontier, height")
    assert.same(
      { high, low, flat },
      sources(function(_, _, words)
        return words
      end)
    )
  end)

  it("says where it fails", function()
    has(
      support.failure(sources, function()
        error "oops"
      end),
      "extract_spec.lua:",
      "oops"
    )
    has(support.failure(sources, "'low'"), "must be from 1 to 4 numbers")
    has(support.failure(sources, "1 +"), "--merit:1:")
  end)
end)

describe("furca extract", function()
  local function run(tree_lines, target, align, ...)
    return support.run {
      "extract",
      "--trees",
      support.file("trees", tree_lines),
      "--target",
      support.file("target", target),
      "--align",
      support.file("align", align),
      ...,
    }
  end

  it("names the file and line of what has no counterpart, and of a link out of range", function()
    has(
      run("(A a)\n\n(A b)\n", "a\n", "0-0\n0-0\n").err,
      "trees:3: this tree has no counterpart",
      "target ends after 1 line"
    )
    has(
      run("(A a)\n", "a\nb\n", "0-0\n").err,
      "target:2: this line has no counterpart",
      "trees ends after 1 tree"
    )
    has(
      run("(A a)\n(A b)\n", "a\nb\n", "0-0\n0-0 1-0\n").err,
      "align:2:5: the link 1-0 is out of range: the source has 1 word"
    )
    assert.equal(0, run("(A a)\n(A b)", "a\r\nb\r\n\r\n", "0-0\n\n\n").status)
  end)

  it("skips a sentence with too many rules, and goes on", function()
    local links = {}
    for n = 0, 59 do
      links[n + 1] = n .. "-" .. n
    end
    local result = run(
      "(S " .. ("(A a)"):rep(60) .. ")\n(A a)\n",
      ("a "):rep(60) .. "\na\n",
      table.concat(links, " ") .. "\n0-0\n",
      "--compose",
      "9"
    )
    has(
      result.err,
      "trees:1: skipped: the forest is larger than the limit of 256 MB",
      "1 rule from 2 trees (1 skipped)"
    )
  end)

  it("writes any format that fits, and the example's table", function()
    local toy = {
      trees = "examples/toy/train.en.tree",
      target = "examples/toy/train.de",
      align = "examples/toy/train.align",
      compose = 1,
    }
    local grammar = furca.extract(toy)
    assert.equal(support.read "examples/toy/rules.travatar", grammar:text "travatar")
    for _, name in ipairs {
      "t.xrs",
      "t.hiero",
      "t.irtg",
      "t.furca",
      "t.t2s",
      "t.moses",
      "t.travatar.gz",
    } do
      local path = support.path(name)
      furca.extract(text.merge(toy, { output = path }))
      assert.is_true(furca.verify(grammar, furca.read(path, { start = "ROOT" })).equivalent, name)
    end
  end)
end)
