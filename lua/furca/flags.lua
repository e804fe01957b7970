-- The flags that commands share. In Lua a flag is an option whose name has _ for -.
local errors = require "furca.base.errors"
local text = require "furca.base.text"

---@class furca.Flag
---@field name string
---@field short? string
---@field value? string what it takes, if it takes anything
---@field kinds? string the kinds of its value in Lua; a flag without a value is a boolean
---@field repeatable? boolean
---@field is_written? boolean its FILE is an output
---@field least? integer of a number; by default 0
---@field choices? string its values, to complete; without them a FILE is completed
---@field choices_of? "format"|"picture"|"algebra"|"brule"|"formalism"|"cost"|"exercise" what it names, in place of `choices`
---@field help string

---@class furca.Options
---@field is_last_work? boolean the program ends with this command, which is no flag
---@field output? string
---@field from? string
---@field to? string
---@field encoding? string
---@field skip_bad? boolean
---@field with? string|string[]
---@field normalize? boolean
---@field write_lexicon? string
---@field keep_traces? boolean
---@field start? string|string[]
---@field rename? string|table
---@field formalism? string|furca.Formalism
---@field algebra? any
---@field brule? any
---@field as_written? boolean
---@field drop? boolean
---@field stage? string|integer|(string|integer)[]
---@field up_to? string|integer
---@field keep? string
---@field drop_empty? boolean
---@field no_share? boolean
---@field strict? boolean
---@field method? string
---@field partial? boolean
---@field compact? boolean
---@field factor? string
---@field minimize? string|furca.Cost
---@field jobs? integer
---@field json? boolean
---@field k? integer
---@field line? integer
---@field kind? string
---@field rule? integer

---@type furca.Flag[]
local FLAGS = {
  {
    name = "output",
    short = "o",
    value = "FILE",
    is_written = true,
    help = "write there; - is standard output",
  },
  {
    name = "from",
    value = "FORMAT",
    choices_of = "format",
    help = "the input's format, in place of telling it from the content",
  },
  {
    name = "to",
    value = "FORMAT",
    choices_of = "format",
    help = "the output's format, in place of telling it from the name",
  },
  { name = "encoding", value = "NAME", help = "the input's encoding, such as EUC-JP" },
  { name = "skip-bad", help = "report lines or trees that cannot be read, and go on" },
  { name = "keep-traces", help = "take a tree's traces, which are tagged -NONE-, for words" },
  {
    name = "start",
    value = "STATE",
    kinds = "string|table",
    repeatable = true,
    help = "the start state, in place of the file's",
  },
  {
    name = "rename",
    value = "OLD=NEW",
    kinds = "string|table",
    repeatable = true,
    help = "give a nonterminal of the file another name",
  },
  {
    name = "algebra",
    value = "[INTERPRETATION=]NAME",
    choices_of = "algebra",
    kinds = "string|table|algebra",
    repeatable = true,
    help = "read the terms of one interpretation, or of all, in an algebra of your own",
  },
  {
    name = "formalism",
    value = "NAME",
    choices_of = "formalism",
    kinds = "string|formalism",
    help = "the formalism of a typed rule, in place of telling it from the text",
  },
  {
    name = "brule",
    value = "[INTERPRETATION=]NAME",
    choices_of = "brule",
    kinds = "string|table|brule",
    repeatable = true,
    help = "the b-rule for one interpretation, or for all that it suits",
  },
  { name = "as-written", help = "do not flatten nested concatenations first" },
  {
    name = "method",
    value = "NAME",
    choices = "auto generic shift-reduce fanout2",
    help = "auto, generic (Algorithm 1), shift-reduce or fanout2",
  },
  { name = "partial", help = "lower the rank of a rule that has no binarization" },
  {
    name = "minimize",
    value = "COST",
    choices_of = "cost",
    kinds = "string|cost",
    help = "take the cheapest binarization: by fanout, complexity, or a cost of your own",
  },
  { name = "drop", help = "leave out the rules that get no binarization" },
  {
    name = "stage",
    value = "STAGE",
    choices = "start words binarize epsilon units trim",
    kinds = "string|number|table",
    repeatable = true,
    help = "run only this stage of Chomsky normal form; several run in the order given",
  },
  {
    name = "up-to",
    value = "STAGE",
    choices = "start words binarize epsilon units trim",
    kinds = "string|number",
    help = "stop after this stage: start, words, binarize, epsilon, units or trim",
  },
  {
    name = "keep",
    value = "WHAT",
    choices = "language weights counts",
    help = "the language alone, the strings' weights, or their counts of derivations as weights",
  },
  { name = "drop-empty", help = "take the empty string out of the language" },
  { name = "no-share", help = "give each rule virtual rules of its own" },
  {
    name = "jobs",
    short = "j",
    value = "N",
    kinds = "number",
    least = 1,
    help = "work on N threads, in place of one for each core",
  },
  {
    name = "bound",
    value = "N",
    kinds = "number",
    help = "the greatest arity to try; 5 by default",
  },
  {
    name = "symbol",
    value = "NAME",
    kinds = "string|table",
    repeatable = true,
    help = "a symbol to try, or NAME/ARITY; conK is concatenation",
  },
  { name = "strict", help = "if a rule is left, write no file and exit with 1" },
  { name = "k", short = "k", value = "N", kinds = "number", least = 1, help = "how many to list" },
  {
    name = "kind",
    value = "KIND",
    choices_of = "picture",
    help = "which picture; `help pictures` lists them",
  },
  { name = "rule", value = "N", kinds = "number", help = "take the grammar's Nth rule" },
  { name = "line", value = "N", kinds = "number", help = "take the rule on the file's Nth line" },
  { name = "input", value = "FILE", help = "read the inputs there, one a line" },
  {
    name = "on",
    value = "INTERPRETATION",
    kinds = "string|table",
    repeatable = true,
    help = "what the input is for; by default the first that it suits",
  },
  {
    name = "weights",
    value = "FILE",
    kinds = "string|table",
    help = "score rules by their features; each line is NAME VALUE",
  },
  {
    name = "tagged",
    help = "take each word as word/TAG, or with its tag in a treebank, and keep that tag",
  },
  { name = "glue", help = "add rules that join pieces in a row, as for Hiero" },
  {
    name = "with",
    value = "FILE",
    kinds = "string|table",
    repeatable = true,
    help = "add the rules of another file, such as a lexicon",
  },
  {
    name = "normalize",
    help = "take the weights for counts, and divide each by the sum for its left side",
  },
  {
    name = "write-lexicon",
    value = "FILE",
    is_written = true,
    help = "write the lexicon there, in a format that keeps the words apart",
  },
  {
    name = "span-limit",
    value = "N",
    kinds = "number",
    least = 1,
    help = "let only the start state cover more than N words",
  },
  {
    name = "chart-limit",
    value = "MB",
    kinds = "number",
    least = 1,
    help = "refuse an input whose chart is larger; 256 by default",
  },
  { name = "source", value = "FILE", help = "the source sentences, one a line" },
  { name = "target", value = "FILE", help = "the target sentences, one a line" },
  {
    name = "align",
    value = "FILE",
    help = "their word alignments, a line of i-j links for each pair",
  },
  {
    name = "forest",
    value = "METHOD",
    choices = "none left right head-out cyk-1 cyk-2 cyk-3 cyk-inf",
    help = "binarize the trees first: none, left, right, head-out, cyk-N or cyk-inf",
  },
  { name = "tree", value = "N", kinds = "number", least = 1, help = "take the file's Nth tree" },
  { name = "lowercase", help = "put all words in lower case" },
  {
    name = "lm",
    value = "ARPA",
    kinds = "string|language_model",
    help = "the n-gram language model",
  },
  {
    name = "binarize",
    value = "HOW",
    choices = "synchronous monolingual none",
    help = "synchronous, the default; monolingual; or none, for k-way cube pruning",
  },
  {
    name = "pop-limit",
    value = "N",
    kinds = "number",
    help = "take N hypotheses at each node; 100 by default, and 0 for all",
  },
  {
    name = "rule-limit",
    value = "N",
    kinds = "number",
    help = "take N rules for each source side; 20 by default, and 0 for all",
  },
  { name = "json", help = "print the result, or the error, as one JSON object" },
}

--- Lists of flags that go together.
local GROUPS = {
  reading = { "from", "encoding", "skip-bad", "with", "normalize" },
  algorithm = { "formalism", "algebra", "brule", "as-written" },
  ["normal-form"] = { "stage", "up-to", "keep", "drop-empty" },
  parsing = { "on", "start", "weights", "glue", "span-limit", "chart-limit", "keep-traces" },
  decoding = { "lm", "glue", "start" },
  searching = {
    "weights",
    "forest",
    "binarize",
    "pop-limit",
    "rule-limit",
    "span-limit",
    "chart-limit",
    "lowercase",
    "keep-traces",
    "jobs",
  },
}

local flags = {}

local MOST_NUMBER = 1000000000

local by_name = {}
for _, flag in ipairs(FLAGS) do
  by_name[flag.name] = flag
end

--- The flags that these names and groups stand for. A command's own flag is given in full, and one
--- that it words differently as { NAME, FIELD = ... }.
---@param names (string|furca.Flag)[]
---@return furca.Flag[]
function flags.resolve(names)
  local list = {}
  for _, entry in ipairs(names) do
    for _, name in ipairs(GROUPS[entry] or { entry }) do
      local flag = by_name[name] or name[1] and text.merge(by_name[name[1]], name) or name
      flag.key = flag.name:gsub("-", "_")
      flag.kinds = flag.kinds or flag.value and "string" or "boolean"
      list[#list + 1] = flag
    end
  end
  return list
end

--- A flag's number, which must be whole and within its range.
---@param flag furca.Flag
---@param value number|string
---@return integer
function flags.number(flag, value)
  local number =
    math.tointeger(type(value) == "string" and tonumber(value:match("^%d+$") or "") or value)
  if not number or number < (flag.least or 0) or number > MOST_NUMBER then
    errors.fail(
      "%s takes a whole number%s, not %s",
      flags.spelling(flag),
      number and number > MOST_NUMBER and " up to " .. MOST_NUMBER
        or flag.least and (" from %d on"):format(flag.least)
        or "",
      value
    )
  end
  return number
end

--- The value of a flag that takes [KEY=]VALUE, as a list of { key or false, value }. In Lua it may
--- also be an object, or a table from keys to values.
---@param option any
---@return { [1]: string|false, [2]: any }[]
function flags.assignments(option)
  local given = errors.kind_of(option) == "table" and option or { option }
  return text.map(text.sorted_keys(given), function(key)
    local value = given[key]
    if type(key) ~= "string" and type(value) == "string" and value:find(".=") then
      return { value:match("^(.+)=(.*)$") }
    end
    return { type(key) == "string" and key, value }
  end)
end

--- A copy of options from Lua, once they are checked against the flags.
---@param given any
---@param list furca.Flag[]
---@param what string
---@return furca.Options
function flags.check(given, list, what)
  local kinds, options = {}, {}
  for _, flag in ipairs(list) do
    if flag.name ~= "json" then
      kinds[flag.key] = flag.kinds .. "|nil"
    end
  end
  errors.expect_fields(given, kinds, "the options of " .. what)
  for _, flag in ipairs(list) do
    local value = given[flag.key]
    options[flag.key] = value
    if value and flag.kinds == "number" then
      options[flag.key] = flags.number(flag, value)
    end
  end
  return options
end

---@param flag furca.Flag
---@return boolean
function flags.takes_file(flag)
  return flag.name == "output" or flag.value == "FILE" or flag.value == "ARPA"
end

--- "--output", "-k".
---@param flag furca.Flag
---@return string
function flags.long_spelling(flag)
  return flag.name == flag.short and "-" .. flag.name or "--" .. flag.name
end

--- "-o", "--as-written": the shortest way to type it.
---@param flag furca.Flag
---@return string
function flags.spelling(flag)
  return flag.short and "-" .. flag.short or "--" .. flag.name
end

return flags
