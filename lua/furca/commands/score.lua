local arguments = require "furca.cli.arguments"
local errors = require "furca.base.errors"
local score_report = require "furca.translate.score_report"
local scoring = require "furca.translate.scoring"

--- A typed tree has blanks in it, so an operand that opens a bracket goes on until that is closed.
---@param words furca.Word[]
---@return furca.Word[]
local function split_trees(words)
  local operands, open, depth = {}, {}, 0
  for n, word in ipairs(words) do
    open[#open + 1] = word
    if depth > 0 or word.raw:find("^%(") then
      local bare = word.raw:gsub("\\[()]", "")
      depth = depth + select(2, bare:gsub("%(", "")) - select(2, bare:gsub("%)", ""))
    end
    if depth <= 0 or n == #words then
      operands[#operands + 1] = arguments.join(open)
      open, depth = {}, 0
    end
  end
  if operands[3] then
    errors.fail("%s is one operand too many; the usage is: score PARSED GOLD", operands[3].raw)
  end
  return operands
end

---@type furca.Command
return {
  summary = "score parses against gold trees: precision, recall and F1",
  group = "parsing",
  operands = { { name = "PARSED", kind = "value" }, { name = "GOLD", kind = "value" } },
  flags = {
    { name = "parameters", value = "FILE", help = "count as this parameter file of EVALB says" },
    {
      name = "cutoff",
      value = "N",
      kinds = "number",
      help = "also score the sentences of up to N words; 40 by default",
    },
    { name = "unlabelled", help = "match brackets whatever their labels" },
    { name = "gold-punctuation", help = "tell punctuation by the gold tags, in both trees" },
    { name = "per-sentence", help = "also list the counts of each sentence" },
    "keep-traces",
    "encoding",
    { "skip-bad", help = "report trees that cannot be read, and take each for a failed parse" },
    "json",
  },
  about = [[
Compares the Nth parse with the Nth gold tree, as EVALB does. A bracket is a phrase's label with its
words, which may have gaps. Precision is the share of the parses' brackets that are in the gold trees,
and recall is the share of the gold brackets that were found. All rates are in per cent.

By default these do not count: tags, function tags, the labels TOP, ROOT and VROOT, traces, and the
words tagged , : . `` or ''. ADVP equals PRT.

Failed parses and sentences whose words differ are left out, as in EVALB. A last line then gives the
scores with those counted as wrong. The exit status is 1 if a pair is not of one sentence.

The last five examples go all the way from a treebank to a score.]],
  keys = [[
precision, recall, f1, exact, tagging, crossing, no_crossing, few_crossing, matched, parsed, gold, words,
sentences, scored, failed, mismatched, empty, discontinuous, overall; short (the same up to the cutoff),
cutoff, labelled, other_words, skipped, per_sentence]],
  examples = {
    "score examples/parsed.mrg examples/gold.mrg",
    "score examples/parsed.mrg examples/gold.mrg --cutoff 6 --per-sentence",
    "score (S (N time) (VP (V flies) (ADV fast))) (S (NP (N time)) (VP (V flies) (ADV fast)))",
    "treebank examples/garden/train.mrg --strip-functions --horizontal 1 -o binary.mrg",
    "extract --trees binary.mrg --unknown 1 -o garden.pcfg",
    "parse garden.pcfg --input examples/garden/test.mrg -o parsed.mrg",
    "treebank parsed.mrg --undo -o plain.mrg",
    "score plain.mrg examples/garden/test.mrg",
  },
  keeps_it = true,
  split = split_trees,

  run = function(options, parsed, gold)
    local from_input = 0
    for _, given in ipairs { parsed, gold, options.parameters } do
      if given == "-" then
        from_input = from_input + 1
      end
    end
    if from_input > 1 then
      errors.fail("only one file can be -, since there is one standard input")
    end
    return scoring.of(parsed, gold, options)
  end,

  present = function(_, score)
    return score_report.text(score)
  end,

  failed = function(_, score)
    return score.other_words > 0
  end,

  json = function(score)
    return score
  end,
}
