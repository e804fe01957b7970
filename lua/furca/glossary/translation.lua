-- The words of treebanks, rule extraction and decoding.

---@type furca.GlossarySection
return {
  title = "Translation",
  {
    name = "treebank",
    meaning = "A treebank is a file of sentences, each with its parse tree.",
    example = "extract --trees examples/discontinuous.dbr",
  },
  {
    name = "unknown word",
    also = { "rare word", "UNK" },
    meaning = [[
A word of the input that the grammar lacks. With `extract --unknown`, the rare words of a treebank
also count for classes such as <UNK:capital>, and `parse` reads an unknown word as its class.]],
    example = "extract --trees examples/garden/train.mrg --unknown 1",
  },
  {
    name = "dependency",
    also = { "dependencies", "head" },
    meaning = [[
The head of a phrase is its main word. A dependency is an arc from a head to a word that belongs
to it.]],
    example = "forest (NP (D the) (A old) (N hall)) --method head-out",
  },
  {
    name = "Penn brackets",
    also = { "Penn", "CoNLL-U", "discbracket", "export" },
    meaning = [[
A way to write a tree, as in (NP (D the) (N hall)). Treebanks with crossing branches are written
in the discbracket or the export format, and dependencies in CoNLL-U.]],
    example = "forest (NP (D the) (A old) (N hall))",
  },
  {
    name = "empty element",
    also = { "-NONE-" },
    meaning = [[
A leaf of a treebank's tree that is no word of the sentence, such as the trace *-1 of a moved
phrase. Its tag is -NONE-. furca leaves such leaves out, unless --keep-traces is given.]],
    example = "forest (S (NP (-NONE- *)) (VP (V go) (ADV home))) --method none",
  },
  {
    name = "bitext",
    meaning = "Sentences together with their translations.",
    example = "alignments examples/pairs.align --source examples/pairs.en --target examples/pairs.fr",
  },
  {
    name = "forest",
    also = { "packed forest", "hypergraph" },
    meaning = [[
Many trees over the same words, stored so that a node which several trees have is there only
once.]],
    example = "forest examples/passive.tree --tree 1",
  },
  {
    name = "edge",
    also = { "hyperedge" },
    meaning = [[
In a forest or a chart, one way to build a node or an item from those below it. In a graph, an arrow from one node
to another.]],
    example = "forest examples/passive.tree --tree 1",
  },
  {
    name = "head-out",
    meaning = [[
A way to binarize a tree. Each node starts with its head, and joins first the children to the
right of that, and then those to the left.]],
    example = "forest (NP (D the) (A old) (N hall)) --method head-out",
  },
  {
    name = "CYK-n",
    also = { "cyk-1", "cyk-2", "cyk-inf" },
    meaning = [[
A way to binarize a tree into a forest. It joins any two neighbouring nodes that have one of
their n nearest ancestors in common.]],
    example = "forest examples/passive.tree --tree 1 --method cyk-2",
  },
  {
    name = "minimal rule",
    also = { "composed rule", "extraction", "GHKM" },
    meaning = [[
Extraction cuts aligned trees into tree-to-string rules. A minimal rule cannot be cut further
without parting linked words. A composed rule is made of several minimal ones.]],
    example = "help extract",
  },
  {
    name = "feature",
    also = { "model score" },
    meaning = [[
A feature is a named number on a rule, such as the logarithm of a probability. The model score of
a translation is the sum of its features, each times that feature's weight.]],
    example = "translate examples/fig2.furca b c d -k 2",
  },
  {
    name = "language model",
    also = { "n-gram", "LM", "ARPA" },
    meaning = [[
A language model says how likely a string of words is. An n-gram model judges each word by the n
- 1 words before it. furca reads such models from ARPA files.]],
    example = "help translate",
  },
  {
    name = "decoder",
    also = { "decoding", "hypothesis", "hypotheses" },
    meaning = [[
The decoder searches for the translation with the best model score. A hypothesis is a translation
of a part of the input that it considers on the way.]],
    example = "translate examples/fig2.furca b c d",
  },
  {
    name = "cube pruning",
    also = { "pop limit", "beam" },
    meaning = [[
A search that builds only the most promising hypotheses at each node, and so may miss the best.
The pop limit says how many it takes.]],
    example = "translate examples/fig2.furca b c d --pop-limit 10",
  },
  {
    name = "k-best",
    meaning = "The k derivations or translations with the best weights, the best first.",
    example = "generate examples/conditions.pcfg -k 3",
  },
  {
    name = "BLEU",
    also = { "brevity penalty", "precision", "reference" },
    meaning = [[
A score from 0 to 100 for how close translations are to given ones, the references. The
precisions are the shares of their runs of one to four words that the references have too. The
brevity penalty lowers the score if the translations are too short.]],
    example = "bleu examples/toy/test.de examples/toy/test.de",
  },
  {
    name = "tuning",
    meaning = [[
Searching for the weights of the features with which the decoder gets the highest BLEU on some
sentences.]],
    example = "help tune",
  },
  {
    name = "Hiero",
    also = { "Moses", "Travatar", "Tiburon", "Alto" },
    meaning = [[
Other systems, whose grammar files furca reads and writes. Hiero and Moses files hold synchronous
rules, Travatar files tree-to-string rules, Tiburon files tree grammars and transducers, and Alto
files IRTGs.]],
    example = "help formats",
  },
}
