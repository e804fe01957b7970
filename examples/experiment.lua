-- What each kind of binarization does for translation: the counterparts of Tables 3 and 5 of Zhang,
-- Fang, Xu and Wu (2011), and of Fig. 7 of Zhang, Huang, Gildea and Knight (2006).
--
--   furca examples/experiment.lua examples/toy [PLOT.svg]
--
-- The folder has train, dev and test, each as SPLIT.SOURCE.tree and SPLIT.TARGET, with train.align and
-- a language model train.TARGET.*.arpa. Any of them may be gzipped. Weights are tuned on dev alone.
local furca = require "furca"

local folder, plot_path = ...
local MOST_WORDS, POP_LIMITS = 15, { 1, 2, 4, 8, 16, 32, 64, 128 }

if not folder then
  error("name a corpus folder, such as examples/toy", 0)
end

--- The path of the file whose name matches, and what the pattern captures.
local function find(pattern)
  for _, name in ipairs(furca.files(folder)) do
    local found = name:gsub("%.gz$", ""):match("^" .. pattern .. "$")
    if found then
      return folder .. "/" .. name, found
    end
  end
  error(("%s has no file like %s"):format(folder, pattern:gsub("%%", "")), 0)
end

local arpa, language = find "train%.(%w+)%.?.*%.arpa"
local lm, corpus = furca.language_model(arpa), {}
for _, split in ipairs { "train", "dev", "test" } do
  corpus[split] =
    { trees = find(split .. "%.%w+%.tree"), target = (find(split .. "%." .. language)) }
end

local rules_path = os.tmpname()
local _ <close> = setmetatable({}, {
  __close = function()
    os.remove(rules_path)
  end,
})

--- A decoder with the rules of train, and their number.
local function train(options)
  options.trees, options.target, options.align =
    corpus.train.trees, corpus.train.target, find "train%.align"
  options.output, options.to = rules_path, "travatar"
  local counts = furca.extract(options)
  return furca.decoder(rules_path, { lm = lm, forest = options.forest }), counts.rules
end

--- The BLEU of some inputs, with the edges proposed and the model score.
local function evaluate(decoder, inputs, references, options)
  local texts, edges, score = {}, 0, 0
  for n, translations in ipairs(decoder:translate(inputs, options)) do
    texts[n], edges, score =
      translations[1].text, edges + translations.edges, score + translations[1].score
  end
  return furca.bleu(texts, { references }).bleu, edges, score
end

local function trees_of(split)
  corpus[split].list = corpus[split].list or furca.forest(corpus[split].trees, { method = "none" })
  return corpus[split].list
end

local function row(format, ...)
  print(format:format(...))
  io.stdout:flush()
end

local function compare_forests()
  local searches = {}
  print "| Forest | Rules | Dev | Test |\n|---|--:|--:|--:|"
  for _, method in ipairs { "none", "head-out", "cyk-1", "cyk-2", "cyk-3", "cyk-inf" } do
    local decoder, rules = train { forest = method }
    local weights = furca.tune(decoder, { input = trees_of "dev", reference = corpus.dev.target })
    local compared = method == "head-out" or method == "cyk-2"
    for _, binarize in ipairs(compared and { "none", "synchronous" } or { "synchronous" }) do
      local options = { weights = weights, binarize = binarize }
      local dev = evaluate(decoder, trees_of "dev", corpus.dev.target, options)
      local test, edges, score = evaluate(decoder, trees_of "test", corpus.test.target, options)
      if compared then
        searches[#searches + 1] = { method, binarize, dev, test, edges, score }
      end
      if binarize == "synchronous" then
        row("| %s | %d | %.2f | %.2f |", method, rules, dev, test)
      end
    end
  end
  print "\n| Forest | Binarization | Dev | Test | Edges on test | Model score |\n|---|---|--:|--:|--:|--:|"
  for _, search in ipairs(searches) do
    row("| %s | %s | %.2f | %.2f | %d | %.2f |", table.unpack(search))
  end
end

--- The sentences of up to MOST_WORDS words, as in the 2006 paper, and their translations.
local function short_pairs(split)
  local sentences, references, all = {}, {}, furca.lines(corpus[split].target)
  for n, tree in ipairs(trees_of(split)) do
    if #tree.words <= MOST_WORDS then
      sentences[#sentences + 1], references[#references + 1] = table.concat(tree.words, " "), all[n]
    end
  end
  return sentences, references
end

--- Given strings, the decoder flattens the rules' trees and parses by CKY.
local function compare_binarizers()
  local decoder, curves =
    train { compose = 2 }, { { name = "monolingual" }, { name = "synchronous" } }
  local sentences, references = short_pairs "dev"
  local weights = furca.tune(decoder, { input = sentences, reference = { references } })
  sentences, references = short_pairs "test"
  print "\n| Pop limit | Monolingual: edges | BLEU | Model score | Synchronous: edges | BLEU | Model score |"
  print "|--:|--:|--:|--:|--:|--:|--:|"
  for n, limit in ipairs(POP_LIMITS) do
    local cells = {}
    for c, curve in ipairs(curves) do
      local bleu, edges, score = evaluate(
        decoder,
        sentences,
        references,
        { weights = weights, binarize = curve.name, pop_limit = limit }
      )
      curve[n], cells[c] = { edges, bleu }, ("%d | %.2f | %.2f"):format(edges, bleu, score)
    end
    row("| %d | %s |", limit, table.concat(cells, " | "))
  end
  if plot_path then
    furca.plot(curves, { name = "edges proposed", log = true }, { name = "BLEU" }):save(plot_path)
  end
end

compare_forests()
compare_binarizers()
