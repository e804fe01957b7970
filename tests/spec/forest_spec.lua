-- Binarized forests (Zhang, Fang, Xu and Wu 2011, §3), and the files of trees.
local furca = require "furca"
local support = require "support"
local text = require "furca.base.text"
local trees = require "trees"

local has = support.has

local PASSIVE = "(VP (VBD was) (VP-C (VBN built) (PP (P by) (NP-C bees))))"
local FLAT = "(NP (D the) (A old) (NN hall) (PP here))"

local function forest(tree, method)
  return (furca.forest(tree, { method = method }))
end

local function new_labels(own)
  local labels = {}
  for _, node in ipairs(own.nodes) do
    labels[#labels + 1] = node.new and node.label or nil
  end
  return table.concat(labels, " ")
end

describe("Fig. 3's tree", function()
  it(
    "gets no new node from CYK-1, VBD+VBN and VBN+P from CYK-2, and one more from CYK-3",
    function()
      assert.equal("", new_labels(forest(PASSIVE, "cyk-1")))
      assert.equal("VBD+VBN VBN+P", new_labels(forest(PASSIVE, "cyk-2")))
      assert.equal("VBD+VBN VBN+P VBD+VBN+P", new_labels(forest(PASSIVE, "cyk-3")))
      assert.same({ 3, 5 }, { forest(PASSIVE, "cyk-2"):count(), forest(PASSIVE, "cyk-3"):count() })
    end
  )

  it("is drawn as a chart, and as each of its trees", function()
    has(forest(PASSIVE, "cyk-2"), "VBD+VBN  VBN+P  PP", "which hold 3 trees")
    for _, options in ipairs { {}, { k = 3 }, { kind = "rtg" } } do
      has(furca.draw(forest(PASSIVE, "cyk-2"), options):render "svg", "NP&#45;C")
    end
  end)

  it("is stepped through edge by edge", function()
    local joined = {}
    for step in furca.step(PASSIVE, { forest = "cyk-2" }) do
      joined[#joined + 1] = step.edge and step.edge[1].label .. " " .. step.edge[2].label
    end
    assert.same(
      { "VBD VBN", "VBN P", "P NP-C", "VBN PP", "VBN+P NP-C", "VBD VP-C", "VBD+VBN PP" },
      joined
    )
    has(
      support.run({ "step", PASSIVE, "--forest", "cyk-2", input = "next" }).out,
      "VBN   {VP-C, VP}",
      "both  {VP}"
    )
  end)
end)

describe("CYK-n", function()
  --- The paper's pseudocode, with its loops and sets.
  local function as_printed(root, n)
    local cells, length, edges = {}, 0, {}
    local function copy(node, above)
      local from, ancestors = length, {}
      length = length + (node[1] and 0 or 1)
      for _, child in ipairs(node) do
        copy(child, { node, table.unpack(above) })
      end
      for g = 1, math.min(n, #above) do
        ancestors[above[g]] = true
      end
      cells[from .. " " .. length] = { label = { node.label }, ancestors = ancestors }
    end
    copy(root, {})
    for k = 2, length do
      for i = 0, length - k do
        for j = i + 1, i + k - 1 do
          local left, right, key = cells[i .. " " .. j], cells[j .. " " .. i + k], i .. " " .. i + k
          local shared = {}
          for node in pairs(left and right and left.ancestors or {}) do
            shared[node] = right.ancestors[node]
          end
          if next(shared) then
            local cell, label = cells[key] or { ancestors = {} }, { table.unpack(left.label) }
            table.move(right.label, 1, #right.label, #label + 1, label)
            cells[key], cell.ancestors = cell, text.merge(cell.ancestors, shared)
            cell.label = cell.label and #cell.label <= #label and cell.label or label
            edges[#edges + 1] = ("%d %s %d %s %d"):format(
              i,
              table.concat(left.label, "+"),
              j,
              table.concat(right.label, "+"),
              i + k
            )
          end
        end
      end
    end
    return edges
  end

  it("has the edges and labels of the paper's Algorithm 1, on random trees", function()
    local random = require("furca.base.random").new(2011)
    for trial = 1, 200 do
      local tree, n, edges = trees.random(random, random(1, 11), 9), trial % 5 + 1, {}
      for _, node in ipairs(forest(trees.text(tree), n == 5 and "cyk-inf" or "cyk-" .. n).nodes) do
        for _, edge in ipairs(node.edges) do
          edges[#edges + 1] = edge[2]
            and ("%d %s %d %s %d"):format(
              node.from,
              edge[1].label,
              edge[1].to,
              edge[2].label,
              node.to
            )
        end
      end
      assert.same(as_printed(tree, n == 5 and 99 or n), edges, trees.text(tree))
    end
  end)

  it(
    "gives each bracketing of a node's children for n = 1, and each binary tree for ∞",
    function()
      local tree = "(S " .. FLAT .. " (V is) (A open))"
      assert.same({ 5 * 2, 42 }, { forest(tree, "cyk-1"):count(), forest(tree, "cyk-inf"):count() })
    end
  )

  it("makes a forest of linear size", function()
    local function edges(words)
      local tree = ("(S (A a) (B b) "):rep(words // 2) .. (")"):rep(words // 2)
      return support.json({ "forest", support.file("tree", tree), "--method", "cyk-3" }).edges
    end
    assert.equal(2 * (edges(2000) - edges(1000)), edges(4000) - edges(2000))
  end)
end)

describe("one bracketing", function()
  it("goes from the left, from the right, or out from the head", function()
    assert.equal(
      "(NP (D+A+NN (D+A (D the) (A old)) (NN hall)) (PP here))",
      tostring(forest(FLAT, "left"))
    )
    assert.equal(
      "(NP (D the) (A+NN+PP (A old) (NN+PP (NN hall) (PP here))))",
      tostring(forest(FLAT, "right"))
    )
    assert.equal(
      "(VP (A not) (VB+N+P (VB+N (VB put) (N it)) (P on)))",
      tostring(forest("(VP (A not) (VB put) (N it) (P on))", "head-out"))
    )
  end)
end)

describe("a file", function()
  local function conllu(...)
    local rows = {}
    for n, word in ipairs { ... } do
      local form, tag, head = word:match "^(.*) (%S+) (%d+)$"
      rows[n] = ("%d\t%s\t_\t%s\t_\t_\t%d\tdep\t_\t_\n"):format(n, form, tag, head)
    end
    return support.file("t.conllu", table.concat(rows))
  end

  it("of CoNLL-U gives a phrase for each head, after lifting the arcs that cross", function()
    local path =
      conllu("Ämter N 2", "kommen V 0", "morgen A 2", "aus P 5", "New York N 1", "( X 2")
    assert.equal(
      "(ROOT (V_P (N ämter) (V kommen) (A morgen) (N_P (P aus) (N new_york)) (X -LRB-)))",
      furca.forest(path, { method = "none", lowercase = true })[1]:text()
    )
    has(
      furca.forest(conllu("a N 0", "b N 1", "c N 1"), { method = "head-out" })[1],
      "(N+N (N a) (N b))"
    )
  end)

  it("of forests is read back, with chains of one label and words that look like nodes", function()
    local given, path =
      { PASSIVE, "(NP (NP (NP A[0,0]) (A =>) (B |||)))", "(A a)" }, support.path "forests"
    local written = furca.forest(given, { output = path })
    assert.same(text.map(written, tostring), text.map(furca.forest(path), tostring))
    has(
      support.read(path),
      "sentence 1\nwas built by bees\nVBD[0,0] => was ||| 0\n",
      "\n\nsentence 2\n"
    )
    has(
      support.failure(furca.forest, path, { method = "left" }),
      "forests:1: only a tree can be binarized"
    )
  end)

  it("of forests with a node that no edge leads to holds no tree", function()
    local edges = "X[0,0] => a ||| 0\nY[0,0] => X[0,0] ||| 0\nS[0,1] => X[0,0] b ||| 0\n"
    local path = support.file("dead.forests", "sentence 1\na b\n" .. edges)
    assert.is_false(furca.forest(path)[1].is_tree)
    support.has(support.failure(furca.forest, path, { method = "cyk-1" }), "dead.forests:1")
  end)

  it("with a fault names its line", function()
    for content, expected in pairs {
      ["(A a)\n(S (V 0=a 2=c) (N 1=b))"] = "t:2:1: branches cross at the node",
      ["(A a)\n\n(A (B b)"] = "t:3:1: this tree is never closed",
      ["sentence\na b\nA[0,0] => b ||| 0\n"] = "t:3:11: expected the word a",
      ["sentence\na b\nA[0,2] => a b ||| 0\n"] = "t:3:1: expected a node within the sentence",
      ["sentence\na b\nA[0,0] => a b ||| 0\n"] = "t:3:13: expected ||| and a score",
      ["sentence\na b\nA[0,0] => a ||| 0\n"] = "t:1:1: no node of this forest covers its sentence",
      [""] = "there is no tree",
    } do
      has(support.failure(furca.forest, support.file("t", content)), expected)
    end
    has(support.failure(forest, FLAT, "cyk-0"), "there is no forest method cyk-0")
  end)
end)
