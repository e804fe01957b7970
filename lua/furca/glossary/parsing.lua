-- The words of parsing and of word alignments.

---@type furca.GlossarySection
return {
  title = "Parsing",
  {
    name = "parsing",
    also = { "parse", "parser" },
    meaning = [[
Finding the derivations of a given sentence. A parse is such a derivation, shown as a tree of
nonterminals over the words.]],
    example = "parse examples/fig2.furca b c d",
  },
  {
    name = "span",
    meaning = "A stretch of a sentence, from one position between its words to another.",
    example = "forest examples/passive.tree --tree 1",
  },
  {
    name = "item",
    meaning = [[
A fact that the parser has found: that a nonterminal derives a certain span, or several spans.]],
    example = "payoff examples/sums.cfg --input examples/sums.txt",
  },
  {
    name = "general parser",
    meaning = [[
The way of parsing that takes any grammar and any input. It derives items from the words upward,
and joins two at a time. Prediction and the dense chart are faster ways for context-free rules.]],
    example = "parse examples/fig2.furca b c d",
  },
  {
    name = "prediction",
    meaning = [[
Keeping an item only if the words before it leave room for it, as Earley's parser does. furca
predicts in a long input, so that a list of any length takes linear time.]],
    example = "parse examples/sums.cfg n n n",
  },
  {
    name = "dense chart",
    meaning = [[
A chart with one number for each nonterminal and span, such as the best weight, and without the
ways in which items were built. furca fills one where most nonterminals match most spans.]],
    example = "parse examples/ducks.gr we saw her duck --best",
  },
  {
    name = "chart",
    meaning = [[
The table of all items of a sentence, with the ways in which each was built. It holds all
derivations at once.]],
    example = "parse examples/ducks.gr we saw her duck --kind chart",
  },
  {
    name = "CKY",
    also = { "CYK" },
    meaning = [[
The parsing algorithm of Cocke, Kasami and Younger. It fills a chart from the short spans to the
long ones, by joining two items at a time. That is why it needs binary rules, which `cnf` makes.
`parse --kind chart` draws the chart, and `step --parse` fills it item by item, also as slides.]],
    example = "step 'S -> SS | AB; A -> a; B -> b' --parse 'a b a b'",
  },
  {
    name = "inside weight",
    also = { "inside" },
    meaning = [[
The sum of the weights of all derivations of a sentence. In a PCFG it is the sentence's
probability.]],
    example = "parse examples/conditions.pcfg if x then x else x",
  },
  {
    name = "posterior",
    also = { "posteriors", "labelled span", "expected count" },
    meaning = [[
A labelled span is a nonterminal over some words of a sentence. Its posterior is the summed weight
of the derivations that have it, divided by that of all. If one derivation can have the span twice,
the number is an expected count.]],
    example = "parse examples/ducks.gr we saw her duck --posteriors",
  },
  {
    name = "flat tree",
    meaning = [[
The tree that `parse --to penn` writes for a sentence without a parse: the start symbol over all the
words. It keeps the later trees on the lines of their sentences.]],
    example = "parse examples/ducks.gr we duck her --to penn",
  },
  {
    name = "exponent",
    also = { "parsing exponent", "complexity" },
    meaning = [[
The power of n in the time for parsing n words. For one rule it is the sum of the fan-outs of its
left side and its children: 3 for a binary context-free rule, and 6 for a binary synchronous one.]],
    example = "binarize (2,4,1,3) --minimize complexity",
  },
  {
    name = "work",
    also = { "growth" },
    meaning = [[
The work of a parser is how often it joins two items. Its growth is the power of the sentence's
length with which the work was measured to rise.]],
    example = "payoff examples/sums.cfg --input examples/sums.txt",
  },
  {
    name = "glue",
    meaning = [[
Glue rules put translated pieces in a row, so that a sentence gets a derivation even if no rule
of the grammar spans all of it.]],
    example = "parse examples/fig2.furca b c d --glue",
  },
  {
    name = "Markovization",
    also = { "Markovize", "horizontal order", "vertical order", "parent annotation" },
    meaning = [[
Choosing how much context a treebank grammar's labels hold. The horizontal order is the number of
children that a node made by binarizing names. The vertical order is 1 plus the number of
ancestors that a phrase names.]],
    example = "treebank examples/gold.mrg --horizontal 1 --vertical 2",
  },
  {
    name = "function tag",
    meaning = "The part of a treebank's label that gives the phrase's role, such as -SBJ in NP-SBJ.",
    example = "treebank examples/gold.mrg --factor none --strip-functions",
  },
  {
    name = "unary chain",
    meaning = [[
Some phrases, each of which is the only child of the one above. Collapsing makes them one node,
such as S+VP.]],
    example = "treebank examples/gold.mrg --factor none --collapse-unary",
  },
  {
    name = "head rule",
    meaning = "A rule that picks the head among a phrase's children, by their labels and places.",
    example = "treebank examples/gold.mrg --factor head --head-rules examples/english.headrules",
  },
  {
    name = "gold tree",
    also = { "gold" },
    meaning = "The tree that a treebank has for a sentence. A parse is scored against it.",
    example = "score examples/parsed.mrg examples/gold.mrg",
  },
  {
    name = "F1",
    also = { "labelled precision", "recall", "EVALB", "PARSEVAL" },
    meaning = [[
A bracket is a phrase's label with its words. Precision is the share of the parses' brackets that
the gold trees have, and recall is the share of the gold brackets that the parses have. F1 is their
harmonic mean. EVALB is the usual program for counting them.]],
    example = "score examples/parsed.mrg examples/gold.mrg",
  },
  {
    name = "exact match",
    meaning = "The share of the sentences whose parse has just the brackets of the gold tree.",
    example = "score examples/parsed.mrg examples/gold.mrg --per-sentence",
  },
  {
    name = "crossing bracket",
    meaning = [[
A bracket of a parse that shares a word with a gold bracket, where each has a word that the other
lacks. No tree can have both.]],
    example = "score examples/parsed.mrg examples/gold.mrg --per-sentence",
  },
  {
    name = "alignment",
    also = { "link" },
    meaning = [[
The links between the words of a sentence and those of its translation. 0-2 links the first word
of the source with the third of the target. In a rule, a link connects the places of one child on
the two sides.]],
    example = "alignments examples/pairs.align --line 1",
  },
  {
    name = "unit",
    also = { "translation unit" },
    meaning = "A set of words of a sentence pair that links connect with each other.",
    example = "alignments examples/pairs.align --line 1",
  },
  {
    name = "cross-serial",
    meaning = [[
A discontinuous unit is cross-serial if its gap holds a part of another discontinuous unit.]],
    example = "alignments examples/pairs.align --list cross-serial",
  },
  {
    name = "inside-out",
    meaning = [[
A sentence pair is inside-out if four of its units stand in the order 2413 or 3142. No ITG can
make that alignment.]],
    example = "alignments examples/pairs.align",
  },
  {
    name = "layer",
    meaning = [[
Some of an alignment's links, which an ITG can make. `induce` splits an alignment into layers,
and a clause that copies lays them over each other.]],
    example = "induce (2,4,1,3)",
  },
}
