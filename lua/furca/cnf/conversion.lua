-- Chomsky normal form: which grammars have one, which stages run, and what the result keeps.
local algebra = require "furca.definitions.algebra"
local batch = require "furca.batch.batch"
local core = require "furca.core"
local errors = require "furca.base.errors"
local files = require "furca.files.files"
local formalism = require "furca.definitions.formalism"
local grammar = require "furca.grammar.grammar"
local operand = require "furca.operand"
local parts = require "furca.files.parts"
local paths = require "furca.base.paths"
local progress = require "furca.base.progress"
local recast = require "furca.grammar.recast"
local rule = require "furca.grammar.rule"
local text = require "furca.base.text"
local textbook = require "furca.files.textbook"

---@alias furca.CnfStage "start"|"words"|"binarize"|"epsilon"|"units"|"trim"
---@alias furca.CnfKeep "language"|"weights"|"counts"

---@class furca.CnfReport
---@field rules_in integer
---@field rules_out integer
---@field new_nonterminals integer
---@field stages furca.CnfStage[] in the order in which they ran
---@field keeps furca.CnfKeep
---@field normal boolean the result is in Chomsky normal form
---@field start string of the result
---@field empty_rule boolean the start symbol has the rule for ε
---@field dropped_empty boolean --drop-empty took ε from the language
---@field rescaled boolean weights were moved between rules, so that a PCFG stays one
---@field lost table<string, integer> for `label` and each field, how many rules had it
---@field skipped integer
---@field format? string of the output
---@field unwritten? integer rules that the output lacks

---@class furca.CnfFinding
---@field kind "nullable"|"chain"|"unproductive"|"unreachable"
---@field state string
---@field other? string where a chain of unit rules ends
---@field weight number

--- What the core records of one stage.
---@class furca.CnfRecord
---@field stage furca.CnfStage
---@field handle userdata the grammar after the stage
---@field findings furca.CnfFinding[]
---@field descents integer[][] the place of a rule before the stage, and of one that it gave rise to

local conversion = {}

-- A larger grammar is from no textbook, and is spared a second survey.
local MOST_TEXTBOOK_RULES = 10000

---@type furca.CnfStage[]
conversion.STAGES = { "start", "words", "binarize", "epsilon", "units", "trim" }

--- What is kept, as the object of a sentence.
---@type table<furca.CnfKeep, string>
conversion.KEPT = {
  language = "the language",
  weights = "the strings and the summed weight of each",
  counts = "the strings, each with its number of derivations as its summed weight",
}

-- The things that a rule can lose, where their names in the core do not say it.
local LOSSES = {
  label = "labels",
  alignment = "word alignments",
  fragment = "tree fragments",
  tie = "tying classes",
  original = "original texts",
  head = "heads",
}

---@param given any a stage's name or number
---@return integer
function conversion.stage_number(given)
  errors.expect(given, "string|number", "a stage")
  for number, name in ipairs(conversion.STAGES) do
    if given == name or tonumber(given) == number or given == "ε" and name == "epsilon" then
      return number
    end
  end
  return errors.fail("%s", errors.unknown("stage", tostring(given), conversion.STAGES))
end

--- The stages that `--stage` and `--up-to` ask for.
---@param options furca.Options
---@return furca.CnfStage[]
local function stages_of(options)
  if options.stage and options.up_to then
    errors.fail("--stage and --up-to each say which stages run, so give one of them")
  elseif not options.stage then
    return table.move(conversion.STAGES, 1, conversion.stage_number(options.up_to or "trim"), 1, {})
  end
  local given = type(options.stage) == "table" and options.stage or { options.stage }
  if not given[1] then
    errors.fail("the list of stages is empty")
  end
  return text.map(given, function(stage)
    return conversion.STAGES[conversion.stage_number(stage)]
  end)
end

---@param stages furca.CnfStage[]
---@return boolean
local function removes_epsilon(stages)
  for _, stage in ipairs(stages) do
    if stage == "epsilon" then
      return true
    end
  end
  return false
end

--- A grammar without weights keeps only its language, unless more is asked for.
---@param source furca.Grammar
---@param asked? string
---@return furca.CnfKeep
local function keep_of(source, asked)
  if not asked then
    return source.head.weighted and "weights" or "language"
  elseif not conversion.KEPT[asked] then
    errors.fail("--keep takes language, weights or counts, not %s", asked)
  elseif asked == "weights" and not source.head.weighted then
    return "counts"
  end
  return asked
end

--- Has it one interpretation, into strings?
---@param head furca.Head
---@return boolean
function conversion.is_cfg(head)
  return table.concat(algebra.names_in(head), " ") == "string"
end

--- Is it a CFG in Chomsky normal form? Its start symbol may stand on a right side.
---@param given furca.Grammar|furca.StoredGrammar
---@return boolean
function conversion.is_normal(given)
  if not conversion.is_cfg(given.head) then
    return false
  end
  for _, production in ipairs(given.rules) do
    local length = #production.terms[1]:items()
    local is_binary, is_lexical =
      length == 2 and production.rank == 2, length == 1 and production.rank == 0
    if not (is_binary or is_lexical or length == 0 and production.lhs == given.head.starts[1]) then
      return false
    end
  end
  return true
end

---@param source furca.Grammar
---@param fault string what it is or has, in place of a CFG
local function refuse(source, fault)
  errors.fail(
    "Chomsky normal form is for context-free grammars, in which each nonterminal derives one string "
      .. "at a time, but %s %s; `binarize` takes any grammar",
    source.file or "this one",
    fault
  )
end

--- An LCFRS of fan-out 1 is a CFG.
---@param source furca.Grammar
---@return furca.Grammar
local function lcfrs_as_cfg(source)
  local is_done, recast_or_cause = errors.attempt(batch.recast, source, "string")
  if not is_done then
    refuse(source, "is an LCFRS with a fan-out above 1")
  end
  local format = source.format
  if format and not core.holds(format, recast_or_cause.head) then
    format = nil
  end
  return grammar.wrap(recast_or_cause.handle, format, source.skipped)
end

--- Is it typed text with alternatives or several rules, which only a textbook's notation has?
---@param value any
---@return boolean
local function is_typed_textbook(value)
  if type(value) ~= "string" or paths.is_file(value) or not textbook.has_own_syntax(value) then
    return false
  end
  local is_cfg_rule = pcall(rule.read, value, "cfg")
  return not is_cfg_rule and not value:find("|||")
end

--- The CFG that an operand stands for.
---@param value any
---@param options furca.Options
---@return furca.Grammar
function conversion.grammar_of(value, options)
  if not options.from and not options.formalism and is_typed_textbook(value) then
    options = text.merge(options, { from = "textbook" })
  end
  local source = operand.grammar(operand.of(value, options), options)
  local is_guessed_nltk = type(value) == "string" and not options.from and source.format == "nltk"
  if
    is_guessed_nltk
    and #source <= MOST_TEXTBOOK_RULES
    and files.lacks_quotes(source, source.handle:survey())
  then
    errors.fail(
      "without words, next to nothing would be left of this grammar; "
        .. "give --from textbook, or --from nltk to convert it as it was read"
    )
  elseif recast.is_lcfrs(source.head) then
    return lcfrs_as_cfg(source)
  elseif conversion.is_cfg(source.head) then
    return source
  end
  local notation = formalism.fitting(source.head)
  if notation then
    return refuse(source, "is of the formalism " .. notation.name)
  end
  return refuse(source, "is over " .. text.list(algebra.names_in(source.head)))
end

--- The format of the source, unless that would take a nonterminal of the result for a word. Until
--- trimming, one that had only a rule for ε has none.
---@param source furca.Grammar
---@param result userdata
---@return string?
local function format_for(source, result)
  if parts.format_named(source.format).infers_words and result:survey().undefined[1] then
    return "furca"
  end
  return source.format
end

---@param source furca.Grammar
---@param options furca.Options
---@param records? "sizes"|"steps" what else is wanted of each stage
---@return furca.Grammar
---@return furca.CnfReport
---@return { most_rules: integer, first: userdata, steps: furca.CnfRecord[] } recorded
function conversion.run(source, options, records)
  local stages, keep = stages_of(options), keep_of(source, options.keep)
  if options.drop_empty and not removes_epsilon(stages) then
    errors.fail("--drop-empty is for the stage epsilon, which does not run here")
  end
  local _ <close> = progress.task("converting", "rule")
  local handle, said = core.cnf(source.handle, {
    stages = stages,
    keep = keep,
    drops_empty = options.drop_empty,
    is_pcfg = keep == "weights" and not core.improper(source.handle),
    records = records or "nothing",
  })
  local result = grammar.wrap(handle, format_for(source, handle))
  local report = {
    rules_in = #source,
    rules_out = #result,
    new_nonterminals = said.new_nonterminals,
    stages = said.stages,
    keeps = keep,
    normal = said.is_normal,
    start = result.start,
    empty_rule = said.has_empty_rule,
    dropped_empty = said.dropped_empty,
    rescaled = said.rescaled,
    lost = said.lost,
    skipped = source.skipped or 0,
  }
  return result, report, said
end

---@param report furca.CnfReport
local function tell_losses(report)
  local losses = text.map(text.sorted_keys(report.lost), function(name)
    return ("the %s of %s"):format(LOSSES[name] or name, text.count(report.lost[name], "rule"))
  end)
  if losses[1] then
    errors.notice("left out %s, since the new rules do not stand for the old", text.list(losses))
  end
end

---@param source furca.Grammar
---@param report furca.CnfReport
local function tell_why_empty(source, report)
  local survey = source.handle:survey()
  if survey.empty and not survey.culprit_has_rules then
    errors.notice(
      "no rule is left, since %s has no rule and so the language is empty; --up-to units stops "
        .. "before trimming",
      survey.culprit or "''"
    )
  elseif report.dropped_empty then
    errors.notice("no rule is left, since the language had only the empty string")
  else
    errors.notice("no rule is left, since the language is empty")
  end
end

--- For the normal form of a PCFG.
---@param source furca.Grammar
---@param result furca.Grammar
---@param report furca.CnfReport
local function tell_if_improper(source, result, report)
  local state, sum = core.improper(result.handle)
  if not state then
    return
  end
  local cause = "the input gives the rest to no string"
  if source.starts[2] then
    cause = "the input has several start symbols"
  elseif sum > 1 then
    cause = "the input's do so only roughly"
  elseif report.dropped_empty then
    cause = "the empty string is gone"
  end
  errors.notice("the weights of %s now sum to %g and not to 1, since %s", state, sum, cause)
end

--- Gives a notice for each thing about a result that the user may not expect.
---@param source furca.Grammar
---@param result furca.Grammar
---@param report furca.CnfReport
function conversion.tell(source, result, report)
  if source.head.start_origin == "guessed" and #source > 1 then
    errors.notice("took %s for the start symbol; --start names another", source.start)
  end
  tell_losses(report)
  if #result == 0 then
    tell_why_empty(source, report)
  end
  local is_whole = report.normal and report.stages[#report.stages] == "trim"
  if is_whole and report.keeps == "weights" and not core.improper(source.handle) then
    tell_if_improper(source, result, report)
  end
end

return conversion
