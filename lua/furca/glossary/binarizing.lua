-- The words of Algorithm 1, of the other methods, and of why a rule fails.

---@type furca.GlossarySection
return {
  title = "Binarizing",
  {
    name = "binary",
    meaning = [[
A rule is binary if it has at most two children. A term is binary if none of its nodes has more
than two arguments with variables in them.]],
    example = "binarize A -> B C D",
  },
  {
    name = "suprabinary",
    meaning = "A rule is suprabinary if its rank is above 2. Only such rules need binarizing.",
    example = "stats examples/permutations.furca",
  },
  {
    name = "binarization",
    also = { "binarize", "binarizable", "unbinarizable" },
    meaning = [[
Binary rules that together do just what one longer rule did, in every interpretation. A rule is
binarizable if there are such rules. Finding them is binarizing.]],
    example = "binarize A -> B C D, D a B C",
  },
  {
    name = "variable tree",
    also = { "bracketing" },
    meaning = [[
How a term brackets its variables, without its symbols and words. con2(con2(x3,a),con2(x1,x2))
has the variable tree ((x1 x2) x3). The order inside a bracket does not matter.]],
    example = "explain A -> B C D, D a B C",
  },
  {
    name = "fork",
    meaning = [[
One pair of brackets in a variable tree, with the two parts that it joins. ((x1 x2) x3) has two
forks. Each fork becomes one binary rule.]],
    example = "try (2,1,3) ((x1 x2) x3)",
  },
  {
    name = "shared",
    also = { "share", "allow" },
    meaning = [[
An interpretation allows a variable tree if its b-rule offers a binary term with that tree. A
tree is shared if every interpretation allows it. A rule binarizes just if it has a shared tree.

A virtual rule is shared if several rules use it, so that it is written only once.]],
    example = "explain (2,1,4,3)",
  },
  {
    name = "part",
    meaning = [[
A variable, or several that have been joined already. In `play`, each variable starts as a part
of its own, and the rule is binarized when one part is left.]],
    example = "play (2,1,4,3) --join 1,2",
  },
  {
    name = "join",
    also = { "move" },
    meaning = [[
To put two parts together into one, which makes a fork. Every interpretation must allow the join.
A string allows it if no other variable stands between the two parts.]],
    example = "play (2,1,3) --join 1,2",
  },
  {
    name = "dead end",
    meaning = [[
In `play`, no two parts can be joined, though other joins would have led to a binarization. That
can happen with a b-rule of your own, but never with a permutation of strings.]],
    example = "play (2,1,3)",
  },
  {
    name = "stuck",
    meaning = [[
More than one part is left, and every join is forbidden by some interpretation. (2,4,1,3) is
stuck from the start. Shift-reduce is stuck if its input is used up and its stack has several
entries.]],
    example = "play (2,4,1,3)",
  },
  {
    name = "neighbour",
    also = { "neighbor", "adjacent" },
    meaning = [[
Two parts are neighbours in a string if no other variable stands between them. Words in between
do not matter.]],
    example = "try A -> B C D, D a B C ((x1 x3) x2)",
  },
  {
    name = "block",
    meaning = [[
Children that stand together in the source and also in the target. On the matrix they fill a
square. A permutation binarizes if its blocks can be nested two at a time.]],
    example = "draw (2,1,4,3) --kind matrix",
  },
  {
    name = "restrict",
    also = { "restricted", "restriction" },
    meaning = [[
To take all leaves but some variables out of a variable tree. ((x1 x2) (x3 x4)), restricted to x1,
x3 and x4, is (x1 (x3 x4)).]],
    example = "draw (3,2,5,1,4) --kind variable-trees",
  },
  {
    name = "conflict",
    also = { "smallest conflict" },
    meaning = [[
Some variables of a rule on which the interpretations cannot agree: with all other variables
taken out of their variable trees, they share no tree. That shows why the rule has no
binarization. furca reports a conflict from which no variable can be dropped.]],
    example = "explain (3,2,5,1,4)",
  },
  {
    name = "pattern",
    meaning = [[
A conflict in short. 2413 is the target's order of the conflict's variables. 1 (2 3) | 2 1 3
gives each interpretation's order, with brackets around the variables under one node.]],
    example = "explain examples/transducer.furca",
  },
  {
    name = "lattice",
    meaning = [[
A picture of sets of a rule's variables, from the single ones up to the set of all. It marks
which interpretations allow each set.]],
    example = "view (2,4,1,3) --kind lattice",
  },
  {
    name = "b-rule",
    also = { "binarization rule", "binary term" },
    meaning = [[
A binarization rule. For each symbol of an algebra, it gives the binary terms that mean the same.
For con3(x1,x2,x3) these are con2(con2(x1,x2),x3) and con2(x1,con2(x2,x3)).]],
    example = 'furca.brule("string"):terms("con3", 3)',
  },
  {
    name = "left-branching",
    meaning = [[
A b-rule that joins only from the left, as in (((x1 x2) x3) x4). It is incomplete on purpose, to
show what that does.]],
    example = "binarize (1,3,2) --brule left-branching",
  },
  {
    name = "Algorithm 1",
    also = { "generic" },
    meaning = [[
The algorithm of Büchse, Koller and Vogler (2013). It finds the variable trees that all
interpretations of a rule allow, selects one, and cuts the rule's terms along it. It works for
any algebra that has a b-rule.]],
    example = "step A -> B C D, D a B C",
  },
  {
    name = "deck",
    also = { "slide", "lecture", "teaching", "Beamer", "student" },
    meaning = [[
Slides for a lecture. `step -o` writes them, as a web page or for Beamer: of Algorithm 1, with --cnf
of Chomsky normal form, and with --parse of CKY. `draw` makes single pictures, and `explore` makes a
page for students.]],
    example = "step (2,1,4,3) (2,4,1,3) -o slides.html",
  },
  {
    name = "Gi",
    also = { "G1", "G2" },
    meaning = [[
In Algorithm 1, the RTG of the binary terms that the b-rule offers for the term of interpretation
i.]],
    example = 'furca.stepper("(2,1,3)"):run(6):get("G", 1)',
  },
  {
    name = "G′i",
    also = { "G'i", "G′1", "G'1", "G′2", "G'2" },
    meaning = [[
In Algorithm 1, the RTG of the variable trees that interpretation i allows. They are those of the
terms of Gi.]],
    example = "explain (2,1,3)",
  },
  {
    name = "vari",
    also = { "var", "var1", "var2" },
    meaning = [[
In Algorithm 1, the table of the variables that stand under each state of Gi. The forks of G′i
are read off that table.]],
    example = "step (2,1,3)",
  },
  {
    name = "Gv",
    meaning = [[
In Algorithm 1, the RTG of the variable trees that all interpretations allow. If it derives none,
the rule has no binarization.]],
    example = 'furca.stepper("(2,1,3)"):run(6):get("Gv")',
  },
  {
    name = "G″i",
    also = { "G''i", "G″1", "G''1", "G″2", "G''2", "ti", "t1", "t2" },
    meaning = [[
In Algorithm 1, the RTG of those terms of Gi that have the variable tree τ. The algorithm selects
one of them, ti.]],
    example = "step (2,1,3)",
  },
  {
    name = "τ",
    also = { "tau" },
    meaning = [[
In Algorithm 1, the shared variable tree that is selected. The new rules have its shape.]],
    example = "binarize (2,1,3)",
  },
  {
    name = "ξ",
    also = { "xi" },
    meaning = [[
In Algorithm 1, the tree τ with a new label at each fork. Each node of ξ with a new label gives
one new rule.]],
    example = "view (2,1,3) --kind binarization",
  },
  {
    name = "box",
    also = { "boxes", "decomposed", "reordered" },
    meaning = [[
A piece of a term that goes into one new rule. Algorithm 1 decomposes each term into boxes,
merges them until each has two children, and reorders those as in τ.]],
    example = "view A -> B C D, D a B C --kind binarization",
  },
  {
    name = "virtual",
    also = { "virtual nonterminal", "virtual rule", "A′", "A'" },
    meaning = [[
A virtual nonterminal is a new one that binarizing makes, such as A′. It stands for some of the
old rule's children. Its rule is a virtual rule, which does not change any weight.]],
    example = "binarize A -> B C D",
  },
  {
    name = "compact",
    also = { "compact binarization", "smallest grammar" },
    meaning = [[
A compact binarization chooses the variable trees of all rules together, so that they share many
virtual rules. furca searches for the fewest, and need not find them.]],
    example = "binarize S -> A B A B --compact",
  },
  {
    name = "top rule",
    meaning = [[
The new rule that has the old rule's left side. It also keeps the old rule's weight and features.]],
    example = "binarize VP -> V NP PP [0.25]",
  },
  {
    name = "left-heavy",
    meaning = [[
The variable tree that furca takes if several are shared. From the root down, each fork's side
with the lowest variable is as large as it can be, as in (((x1 x2) x3) x4).]],
    example = "binarize (1,2,3,4)",
  },
  {
    name = "right-heavy",
    meaning = [[
The opposite of the left-heavy tree. From the root down, each fork's side with the lowest variable
is as small as it can be, as in (x1 (x2 (x3 x4))).]],
    example = "binarize (1,2,3,4) --factor right",
  },
  {
    name = "carried over",
    also = { "left" },
    meaning = [[
A rule that gets no binarization is left: it is carried over into the output as it is, and still
works there. --drop leaves it out.]],
    example = "binarize examples/permutations.furca -o binary.furca",
  },
  {
    name = "way out",
    also = { "ways out" },
    meaning = [[
What can still be done for a rule without a binarization: to lower its rank, to flatten its tree,
to raise the fan-out, or to keep only its alignment. `explain` lists those that apply.]],
    example = "explain (2,4,1,3)",
  },
  {
    name = "partial",
    meaning = [[
A partial binarization joins what can be joined. It lowers the rank of a rule that cannot be
brought down to 2.]],
    example = "binarize (2,3,5,1,4) --partial",
  },
  {
    name = "flatten",
    also = { "flat" },
    meaning = [[
To take the inner brackets out of a term. Nested concatenations become one before Algorithm 1
runs, unless --as-written is given. A tree is flattened to the string of its leaves when it is
written as a Hiero rule.]],
    example = "explain S(x1:NP VP(x2:V x3:NP)) -> x2 x1 x3 --flat",
  },
  {
    name = "shift-reduce",
    also = { "shift", "reduce", "stack" },
    meaning = [[
The algorithm of Zhang, Huang, Gildea and Knight (2006) for synchronous rules. It reads the
target from the left, and shifts each child onto a stack, which is a pile of the parts so far. It
reduces the top two parts to one whenever they are neighbours in the source.]],
    example = "step (2,1,4,3) --method shift-reduce",
  },
  {
    name = "cost",
    also = { "cheapest" },
    meaning = [[
A price for each fork, by which --minimize picks the cheapest binarization. The cost fanout keeps
the fan-out low, and complexity the parsing exponent.]],
    example = "binarize (2,4,1,3) --minimize fanout",
  },
  {
    name = "greedy",
    meaning = [[
A greedy search takes the best next step, and never goes back. --minimize settles for one if the
exact search grows too large, so its result may then not be the cheapest.]],
    example = "binarize (2,4,1,3) --minimize fanout --json",
  },
  {
    name = "spectrum",
    meaning = [[
A table with a row for each rank: how many of a grammar's rules have that rank, and what share of
them has no binarization.]],
    example = "stats examples/permutations.furca",
  },
}
