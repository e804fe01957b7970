-- What is said about each stage of Chomsky normal form, at the prompt and on slides alike.
local changes = require "furca.cnf.changes"
local conversion = require "furca.cnf.conversion"
local core = require "furca.core"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

--- Text in pieces, of which some stand out as new.
---@alias furca.Runs { text: string, is_new?: boolean }[]

---@class furca.CnfTelling
---@field title string
---@field sentences string[]
---@field head? string[] of the table's columns
---@field rows furca.Runs[][]

--- One stage as it has run.
---@class furca.CnfPass
---@field stage furca.CnfStage
---@field before furca.Production[]
---@field after furca.Production[]
---@field old_starts string[]
---@field grammar furca.Grammar after it
---@field findings furca.CnfFinding[]
---@field descents integer[][]
---@field report furca.CnfReport of the whole conversion

local telling = {}

local format = screen.format

---@param plain string
---@return furca.Runs
local function runs_of(plain)
  return { { text = plain } }
end

--- Quotes are for words, so a nonterminal with an odd name stands in angle brackets, as in BNF.
---@param nonterminal string
---@return string
local function name_of(nonterminal)
  if core.can_stand_bare(nonterminal) and nonterminal ~= "ε" then
    return nonterminal
  end
  return "<" .. nonterminal .. ">"
end

---@param weight number
---@return string
function telling.spell_weight(weight)
  if weight ~= weight or math.abs(weight) == math.huge then
    return "no finite sum"
  end
  return core.write_number(tonumber(("%.4g"):format(weight)))
end

---@param names string[]
---@return string
local function list_of(names)
  return text.list(text.map(names, name_of), 8)
end

---@param runs furca.Runs
---@param production furca.Production
---@param is_new? boolean
local function add_right_side(runs, production, is_new)
  local function add(spelt)
    table.insert(runs, { text = " " .. spelt, is_new = is_new })
  end
  for _, symbol in ipairs(production.symbols) do
    add(symbol.is_word and core.quote(symbol.name) or name_of(symbol.name))
  end
  if not production.symbols[1] then
    add(screen.own("ε"))
  end
  if production.weight then
    add("[" .. telling.spell_weight(production.weight) .. "]")
  end
end

--- The arrow and the alternatives of one left side.
---@param group furca.Production[]
---@param is_new table<furca.Production, boolean>
---@return furca.Runs
local function alternatives(group, is_new)
  local runs = {}
  for n, production in ipairs(group) do
    table.insert(runs, { text = n == 1 and screen.own("→") or " |" })
    add_right_side(runs, production, is_new[production])
  end
  return runs
end

--- As in A → B C | a;  B → b.
---@param productions furca.Production[]
---@param is_new? table<furca.Production, boolean>
---@return furca.Runs
local function in_a_row(productions, is_new)
  local runs = {}
  for n, group in ipairs((changes.grouped(productions))) do
    table.insert(runs, { text = (n > 1 and "; " or "") .. name_of(group[1].lhs) .. " " })
    local more = alternatives(group, is_new or {})
    table.move(more, 1, #more, #runs + 1, runs)
  end
  return runs
end

---@param pass furca.CnfPass
---@return table<furca.Production, boolean>
local function new_in(pass)
  local is_new = {}
  for _, production in ipairs(changes.without(pass.after, pass.before)) do
    is_new[production] = true
  end
  return is_new
end

--- A row for each left side. With a pass, what it has made or weighed anew stands out.
---@param productions furca.Production[]
---@param pass? furca.CnfPass
---@return furca.Runs[][]
function telling.grammar_rows(productions, pass)
  local is_new = pass and new_in(pass) or {}
  return text.map(changes.grouped(productions), function(group)
    return { runs_of(name_of(group[1].lhs)), alternatives(group, is_new) }
  end)
end

---@param pass furca.CnfPass
---@param found furca.CnfChange[]
---@return furca.Runs[][]
local function change_rows(pass, found)
  local is_new = new_in(pass)
  return text.map(found, function(change)
    return {
      in_a_row(change.old),
      change.new[1] and in_a_row(change.new, is_new) or runs_of("nothing"),
    }
  end)
end

---@param pass furca.CnfPass
---@return furca.Runs[][]
local function rows_by_rule(pass)
  return change_rows(pass, changes.by_rule(pass.before, pass.after, pass.descents))
end

---@param pass furca.CnfPass
---@return boolean
local function has_weights(pass)
  return pass.report.keeps ~= "language"
end

---@param pass furca.CnfPass
---@param kind string
---@return string[]
function telling.found_states(pass, kind)
  local states = {}
  for _, finding in ipairs(pass.findings) do
    if finding.kind == kind then
      table.insert(states, finding.state)
    end
  end
  return states
end

--- Adds a sentence if a sum diverges, which it may where no string depends on it.
---@param sentences string[]
---@param pass furca.CnfPass
local function add_excuse(sentences, pass)
  for _, finding in ipairs(pass.findings) do
    if finding.weight ~= finding.weight or math.abs(finding.weight) == math.huge then
      table.insert(sentences, "No string depends on a sum that is not finite, so that counts as 0.")
      return
    end
  end
end

--- What a stage finds out first.
---@type table<furca.CnfStage, fun(pass: furca.CnfPass): furca.CnfTelling>
telling.FINDINGS = {}

function telling.FINDINGS.epsilon(pass)
  local _, by_lhs = changes.grouped(pass.before)
  local is_nullable = {}
  for _, finding in ipairs(pass.findings) do
    is_nullable[finding.state] = true
  end
  local function vanishes(production)
    for _, symbol in ipairs(production.symbols) do
      if symbol.is_word or not is_nullable[symbol.name] then
        return false
      end
    end
    return true
  end
  local rows = text.map(pass.findings, function(finding)
    local ways = {}
    for _, production in ipairs(by_lhs[finding.state]) do
      if vanishes(production) then
        table.insert(ways, production)
      end
    end
    local sum = has_weights(pass) and runs_of(telling.spell_weight(finding.weight)) or nil
    return { runs_of(name_of(finding.state)), in_a_row(ways), sum }
  end)
  local told = {
    title = "The nullable nonterminals",
    sentences = {
      format(
        "A nonterminal is nullable if it derives ε: by a rule for ε, or by one that has only "
      ) .. "nullable children.",
    },
    head = { "nullable", "by the rules" },
    rows = rows,
  }
  if has_weights(pass) then
    told.head[3] = format("weight of ε")
    table.insert(told.sentences, format("Its weight of ε is the sum over all those derivations."))
    add_excuse(told.sentences, pass)
  end
  return told
end

function telling.FINDINGS.units(pass)
  local states, ends = {}, {}
  for _, finding in ipairs(pass.findings) do
    if not ends[finding.state] then
      states[#states + 1] = finding.state
      ends[finding.state] = {}
    end
    local weight = has_weights(pass) and (" [%s]"):format(telling.spell_weight(finding.weight))
      or ""
    table.insert(ends[finding.state], name_of(finding.other) .. weight)
  end
  local told = {
    title = "Where the unit rules lead",
    sentences = {
      format("A unit rule A → B has one nonterminal on its right, and adds no word."),
    },
    head = { "from", "unit rules lead to" },
    rows = text.map(states, function(state)
      return { runs_of(name_of(state)), runs_of(table.concat(ends[state], ", ")) }
    end),
  }
  if has_weights(pass) then
    told.head[2] = "unit rules lead to, with the sum over all paths"
    table.insert(told.sentences, "A cycle makes infinitely many paths, and all count in the sum.")
    add_excuse(told.sentences, pass)
  end
  return told
end

--- What a stage changes, and why.
---@type table<furca.CnfStage, fun(pass: furca.CnfPass): furca.CnfTelling>
local CHANGES = {}

function CHANGES.start(pass)
  local new = name_of(pass.grammar.start)
  local why = format("The start symbol %s stands on a right side.", list_of(pass.old_starts))
  if pass.old_starts[2] then
    why = format("There are several start symbols, %s.", list_of(pass.old_starts))
  end
  return {
    title = "A new start symbol",
    sentences = {
      why,
      format("The new one, %s, stands on no right side, so it can keep a rule for ε later.", new),
    },
    rows = {
      { runs_of("nothing"), in_a_row(changes.without(pass.after, pass.before), new_in(pass)) },
    },
  }
end

function CHANGES.words(pass)
  return {
    title = "Lift the words",
    sentences = {
      "In the normal form a word is alone in its rule.",
      "So each word that has neighbours gets a nonterminal that derives just that word.",
    },
    rows = rows_by_rule(pass),
  }
end

function CHANGES.binarize(pass)
  return {
    title = "Binarize",
    sentences = {
      "CKY joins two spans at a time, so a long rule keeps its first symbol, and a new nonterminal "
        .. "takes the rest.",
      "Rules that end alike share it.",
      format("A rule of two symbols has at most three variants when the rules for ε are removed."),
    },
    rows = rows_by_rule(pass),
  }
end

function CHANGES.epsilon(pass)
  local sentences = {
    format("Each rule gets a variant for each choice of nullable children to leave out, ")
      .. format("and then no rule for ε is needed."),
  }
  if has_weights(pass) then
    table.insert(sentences, format("A variant takes on the weight of ε of what it leaves out."))
  end
  if pass.report.rescaled then
    table.insert(sentences, "In a PCFG, the weights are then rescaled to the strings that remain.")
  end
  for _, production in ipairs(pass.after) do
    if not production.symbols[1] then
      table.insert(
        sentences,
        format("Only %s → ε stays, since ε is in the language.", name_of(production.lhs))
      )
    end
  end
  if pass.report.dropped_empty then
    table.insert(sentences, format("Because of --drop-empty, ε leaves the language."))
  end
  return {
    title = format("Remove the rules for ε"),
    sentences = sentences,
    rows = rows_by_rule(pass),
  }
end

function CHANGES.units(pass)
  local sentences = {
    "In place of its unit rules, a nonterminal gets the other rules of each one that they lead to.",
  }
  if has_weights(pass) then
    table.insert(
      sentences,
      "Each weight is multiplied by the sum over the paths, and equal rules are added up."
    )
  end
  local rows = change_rows(pass, changes.by_left_side(pass.before, pass.after))
  return { title = "Remove the unit rules", sentences = sentences, rows = rows }
end

function CHANGES.trim(pass)
  local causes = {}
  for _, finding in ipairs(pass.findings) do
    causes[finding.state] = finding.kind
  end
  local function cause_of(production)
    for _, symbol in ipairs(production.symbols) do
      if not symbol.is_word and causes[symbol.name] == "unproductive" then
        return name_of(symbol.name) .. " derives no string"
      end
    end
    return name_of(production.lhs) .. " is unreachable"
  end
  local order, by_cause = {}, {}
  for _, production in ipairs(changes.without(pass.before, pass.after)) do
    local cause = cause_of(production)
    if not by_cause[cause] then
      order[#order + 1] = cause
      by_cause[cause] = {}
    end
    table.insert(by_cause[cause], production)
  end
  return {
    title = "Trim",
    sentences = {
      "First go the rules with a child that derives no string, and then those that the start "
        .. "symbol no longer reaches.",
      "No derivation of a string uses either kind.",
    },
    head = { "removed", "because" },
    rows = text.map(order, function(cause)
      return { in_a_row(by_cause[cause]), runs_of(cause) }
    end),
  }
end

-- A title and a sentence for a stage that has nothing to do.
local IDLE = {
  start = { "No new start symbol", "The start symbol stands on no right side, so it can stay." },
  words = { "No word to lift", "Each word is alone in its rule already." },
  binarize = { "No rule to binarize", "No right side has more than two symbols." },
  epsilon = { "No rule for ε to remove", "No child of a rule derives ε." },
  units = { "No unit rule to remove", "No rule has just one nonterminal on its right." },
  trim = { "Nothing to trim", "Each rule is used in some derivation of a string." },
}

---@param pass furca.CnfPass
---@return boolean
function telling.is_idle(pass)
  return #pass.before == #pass.after and not changes.without(pass.after, pass.before)[1]
end

--- A stage that has changed nothing has no rows.
---@param pass furca.CnfPass
---@return furca.CnfTelling
function telling.of_changes(pass)
  if telling.is_idle(pass) then
    local title, sentence = table.unpack(IDLE[pass.stage])
    return { title = screen.own(title), sentences = { (screen.own(sentence)) }, rows = {} }
  end
  local told = CHANGES[pass.stage](pass)
  told.head = told.head or { "before", "after" }
  return told
end

---@param first furca.Grammar
---@param productions furca.Production[]
---@param report furca.CnfReport
---@return furca.CnfTelling
function telling.of_input(first, productions, report)
  local sentences = {
    format(
      "The grammar has %s, and starts at %s.",
      text.count(#first, "rule"),
      list_of(first.starts)
    ),
    format("In Chomsky normal form, each rule has two nonterminals or one word on its right."),
  }
  if #first < report.rules_in then
    table.insert(sentences, "Rules that were given more than once are one here.")
  end
  return { title = "The grammar", sentences = sentences, rows = telling.grammar_rows(productions) }
end

---@param productions furca.Production[]
---@param report furca.CnfReport
---@return furca.CnfTelling
function telling.of_result(productions, report)
  local rules = text.count(#productions, "rule")
  local told = { title = "Chomsky normal form", rows = telling.grammar_rows(productions) }
  local outcome = ("The grammar is in Chomsky normal form, with %s."):format(rules)
  if not productions[1] then
    told.title, outcome = "No rule is left", "No rule is left, since the language is empty."
  elseif not report.normal then
    told.title = "The result"
    outcome = ("The grammar has %s, and is not yet in Chomsky normal form."):format(rules)
  end
  told.sentences = {
    outcome,
    ("It keeps %s%s, but not the derivations."):format(
      conversion.KEPT[report.keeps],
      report.dropped_empty and " (except for the empty string)" or ""
    ),
  }
  return told
end

return telling
