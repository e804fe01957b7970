-- The topics of `help` that are not commands.
local core = require "furca.core"
local furca = require "furca"
local glossary = require "furca.repl.glossary"
local offers = require "furca.pictures.offers"
local text = require "furca.base.text"

---@param items table[]
---@return string
local function listed(items)
  return text.indent(table.concat(text.map(items, tostring), "\n"), "  ")
end

---@type { name: string, summary: string, about: string|function, examples: string[] }[]
return {
  {
    name = "glossary",
    summary = "the words that furca uses",
    about = function()
      local paragraphs = { "`help WORD` says what each of these means, and gives an example." }
      for _, section in ipairs(glossary.sections()) do
        local names = text.map(section, function(entry)
          return entry.name
        end)
        paragraphs[#paragraphs + 1] = ("%s: %s."):format(section.title, table.concat(names, ", "))
      end
      return table.concat(paragraphs, "\n\n")
    end,
    examples = { "help conflict", "help variable tree" },
  },
  {
    name = "notation",
    summary = "how to type a rule",
    about = [[
  permutation      (2,4,1,3), 2 4 1 3 or 2413: the target's order
  cfg              VP -> V NP 'to' PP [0.25]
  textbook         S -> aSb | A; A -> ε: a whole CFG, whose words need no quotes
  scfg             A -> B C D, D a B C    X -> X[1] de X[2], X[2] of X[1]
  tree-to-string   NP(DT(the) x1:JJ x2:NN) -> das x1 x2
  lcfrs            A(x1 'a' y1 x2, y2) -> B(x1, x2) C(y1, y2)
  rcg              S(x, y) -> A(x, y) B(x, y): the same, but it may copy
  tag              S(NP! VP@(V(likes) NP!))    VP(ADV(often) VP*)
  stsg             S(NP[1] VP(V[2] NP[3])), S(NP[1] VP(NP[3] V[2]))
  stag             S(NP!1 VP@2(sleeps)), t@2(sleep e!1)

In an scfg rule, a name with a capital on both sides is a nonterminal, and so is one with an index.
The two sides may stand in angle brackets, as in A -> <B C, C B>.
In stsg and stag, an index links a site of one tree with a site of the other.
Quotes make anything a word; inside them a quote is doubled. A weight may follow any rule.

A .furca file is the line `formalism NAME` and then such rules, one a line, with # comments.
FILE:N stands for what is on a file's Nth line.]],
    examples = { "show VP -> V NP 'to' PP [0.25]", "show NP(DT(the) x1:JJ x2:NN) -> das x1 x2" },
  },
  {
    name = "formats",
    summary = "the files that furca reads and writes",
    about = function()
      local rows = text.map(core.formats(), function(format)
        return { format.name, format.summary }
      end)
      return text.columns(rows, { indent = "  " })
        .. [[


An input's format is told from its content and an output's from its extension; --from and --to
override them. Without either, output keeps the input's format where that can hold it, and is irtg
where it cannot. Any file may be gzipped.]]
    end,
    examples = { "convert examples/fig7.furca --to irtg" },
  },
  {
    name = "pictures",
    summary = "what can be drawn, and as what",
    about = function()
      local rows = {}
      for _, of in ipairs { "rule", "grammar", "parse", "forest" } do
        local heading = "a " .. of
        for _, offer in ipairs(offers.all()) do
          if offer.of == of and offer.kind then
            rows[#rows + 1] = { heading, offer.kind, offer.summary }
            heading = ""
          end
        end
      end
      return "--kind picks one of these, and the first of each is the usual one:\n\n"
        .. text.columns(rows, { indent = "  " })
        .. "\n\nThe output's name says the format: .svg, .png, .pdf, .dot, or .tex for TikZ."
    end,
    examples = {
      "draw (2,4,1,3) --kind matrix",
      "draw examples/fig2.furca --kind rtg -o rules.svg",
    },
  },
  {
    name = "algebras",
    summary = "what terms mean",
    about = function()
      return [[
furca.algebra { name, eval, sample } defines one. eval(symbol, args) gives a term's value from those
of its children, and sample(random) a random value, with which `check` and `verify` compare terms.
`template` ends with such an algebra, and doc/definitions.md lists the other fields. One of them gives the
symbols that `check` tries, with their arities:

  operations = { plus = "any", minus = 2 }

A grammar over your algebra is an .irtg file, in which ! marks the start and ?1 is the first child.
In a shell, give each command -l FILE.lua with your definitions; at the prompt, `load` them once.

  interpretation value: sum
  S! -> add(N, N, N)  [value] plus(?1, ?2, ?3)
  N -> two            [value] 2

To try yours on a real grammar, --algebra target=NAME reads that side's terms in it. A string of k
items is then the term conK(...). The algebras now defined are:

]] .. listed(furca.algebras())
    end,
    examples = {
      'furca.algebra("string"):evaluate("con3(a,x1,c)", { "b" })',
      "check examples/bag.lua",
    },
  },
  {
    name = "brules",
    summary = "what tells Algorithm 1 which terms are equivalent",
    about = function()
      return [[
An algebra's first b-rule is its default, and --brule picks another.

furca.brule { name, algebra, expand } defines one. expand(symbol, k) gives those terms over x1 to xk,
as a list or an RTG, or nil to keep the symbol. `template` writes one to start from.
The b-rules now defined are:

]] .. listed(furca.brules())
    end,
    examples = {
      "binarize (1,3,2) --brule target=left-branching",
      'furca.brule("string"):terms("con3", 3)',
    },
  },
  {
    name = "formalisms",
    summary = "algebras and a notation, under a name",
    about = function()
      return [[
furca.formalism { name, interpretations, read, write } defines one, and so a notation for typed rules
and for .furca files. Each interpretation is a { name, algebra }. read(text) gives { lhs, children,
terms }, and write(rule) the text. The formalisms now defined are:

]] .. listed(furca.formalisms())
    end,
    examples = {
      "show (2,1) --formalism scfg",
      'furca.formalism("cfg").write(furca.rule("S -> NP VP"))',
    },
  },
  {
    name = "repl",
    summary = "working at the prompt",
    about = [[
A line that starts with a command's name is that command. Any other is Lua, and an expression prints
its value. An operand may be a rule, a file, a Lua variable, or `it`, the last result.

  Tab      completes commands, flags, files, b-rules, variables and fields
  Ctrl-C   clears the line, or stops what is running
  more     shows the next screen of a long result; `more all` shows the rest
  quit     leaves; so does Ctrl-D

The history is kept in ~/.furca_history, or in $FURCA_HISTORY. NO_COLOR turns colour off, and
--ascii or FURCA_ASCII=1 keeps furca's own signs within ASCII. Long lines are folded to fit the
terminal, but never in a pipe, in a file or in JSON.]],
    examples = { "show examples/fig2.furca", "#furca.brules()" },
  },
  {
    name = "lua",
    summary = "the Lua API in brief",
    about = [[
Every command is a function, whose flags are a table of options. These make objects:

  furca.term  furca.word  furca.variable  furca.concat  furca.variable_tree
  furca.rtg  furca.homomorphism  furca.rule  furca.grammar  furca.read
  furca.stepper  furca.picture  furca.parser  furca.alignment
  furca.decoder  furca.language_model  furca.plot  furca.lines  furca.files
  furca.tuple  furca.components  furca.scanner  furca.quote

These define something from a table, or find it by name:

  furca.algebra  furca.brule  furca.formalism  furca.cost

doc/lua.md describes them all, and doc/automata.md has the methods of RTGs and homomorphisms.
`furca -l FILE.lua` loads your definitions before a command.]],
    examples = {
      'furca.binarize("(2,1,3)", { as_written = true }).variable_tree',
      'furca.read("examples/fig2.furca"):derivations(1)[1].values.target',
    },
  },
}
