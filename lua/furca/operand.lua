-- A command's operand: a rule, a grammar or a file, given as an object or as text.
local core = require "furca.core"
local errors = require "furca.base.errors"
local files = require "furca.files.files"
local flags = require "furca.flags"
local grammar = require "furca.grammar.grammar"
local home = require "furca.grammar.home"
local interpretation = require "furca.definitions.interpretation"
local parts = require "furca.files.parts"
local paths = require "furca.base.paths"
local rule = require "furca.grammar.rule"
local stored = require "furca.batch.stored"
local text = require "furca.base.text"
local textbook = require "furca.files.textbook"

local operand = {}

---@class furca.Input it is one of a rule, a grammar, a path and a textbook
---@field rule? furca.Rule
---@field whole? furca.Grammar what stands for that rule where a grammar is wanted
---@field grammar? furca.Grammar
---@field path? string
---@field textbook? string typed rules, which are to be read together with the files of `with`

--- The rules that start on a line. Rules come in the order of their lines, but for those that a reader
--- or another file adds at the end.
---@param rules furca.Rule[]
---@param line integer
---@return furca.Rule[]
local function rules_on(rules, line)
  local low, high, found = 1, #rules, {}
  while low < high do
    local middle = (low + high) // 2
    local before = (rules[middle].line or math.huge) < line and not rules[middle].fields.implied
    low, high = before and middle + 1 or low, before and high or middle
  end
  while rules[low] and rules[low].line == line do
    found[#found + 1] = rules[low]
    low = low + 1
  end
  return found[1] and found or errors.fail("no rule starts on line %d", line)
end

--- A line with several alternatives is a grammar.
---@param loaded furca.Grammar|furca.StoredGrammar
---@param line integer
---@return furca.Input
local function of_line(loaded, line)
  local rules = rules_on(loaded.rules, line)
  local head = loaded.handle.head and loaded.handle:head() or text.merge(loaded.head)
  head.starts, head.start_origin = { rules[1].lhs }, "guessed"
  local whole = grammar.wrap(core.grammar(head, rules), loaded.format)
  home.share(loaded.interpretations, whole.interpretations)
  return { rule = not rules[2] and rules[1] or nil, grammar = rules[2] and whole, whole = whole }
end

--- Several alternatives are a grammar.
---@param value string
---@param options furca.Options
---@return furca.Input
local function of_textbook(value, options)
  if options.with then
    return { textbook = value }
  end
  local loaded = files.typed_textbook(value)
  if #loaded == 1 then
    return { rule = loaded.rules[1], whole = loaded }
  end
  return { grammar = loaded }
end

--- What --from textbook would read, if anything.
---@param value string
---@return furca.Grammar?
local function try_textbook(value)
  local _ <close> = errors.hush()
  local ok, loaded = pcall(files.typed_textbook, value)
  return ok and loaded or nil
end

--- A rule of some formalism, or else rules as a textbook prints them. Nil if the text is no rule.
---@param value string
---@param options furca.Options
---@return furca.Input?
local function of_typed(value, options)
  local wants_textbook = options.from and options.from:lower() == "textbook"
  if wants_textbook and (textbook.is_rule(value) or try_textbook(value)) then
    return of_textbook(value, options)
  end
  if not options.formalism and textbook.has_own_syntax(value) then
    local ok, found = pcall(rule.read, value)
    local is_unread = not (ok and found)
    if is_unread and value:find("::=", 1, true) then
      return of_textbook(value, options)
    end
    local other_reading = is_unread and not value:find("|||", 1, true) and try_textbook(value)
    if other_reading and textbook.has_plain_words(other_reading) then
      return of_textbook(value, options)
    elseif other_reading then
      local cause = found or ("'%s' is no rule in furca's notation"):format(value)
      error(cause .. "\nFor rules as textbooks print them, give --from textbook.", 0)
    end
  end
  local typed = rule.read(value, options.formalism)
  if typed and typed.formalism == "cfg" and not options.formalism then
    textbook.tell_of_typed(typed)
  end
  return typed and { rule = typed }
end

---@param value string
---@param options furca.Options
---@return furca.Input
local function of_text(value, options)
  local path, line = value:match("^(.+):(%d+)$")
  if paths.is_file(value) then
    return { path = value }
  elseif path and paths.is_file(path) then
    local alone = text.merge(options)
    alone.with = nil -- operand.grammar adds those files to the line
    local loaded <close> = stored.unless_loaded(files.open(path, alone), alone)
    return of_line(loaded, flags.number({ name = "line" }, line))
  end
  local typed = of_typed(value, options)
  if not typed and core.exists(value:match("^(%S+)%s") or "") then
    errors.fail("expected one file, not several: %s", value)
  elseif not typed and value:find("[%s,]") and not value:find("[/.]") then
    errors.fail(
      "'%s' is neither a file nor a rule; a rule looks like A -> B C D, D a B C or like (2,4,1,3)",
      value
    )
  end
  return typed or { path = path or value }
end

---@param value any
---@param options furca.Options
---@return furca.Input
local function of_value(value, options)
  local kind = errors.kind_of(value)
  if kind == "rule" or kind == "grammar" then
    return { [kind] = value }
  elseif kind == "rtg" or kind == "parse" then
    return {
      grammar = kind == "rtg" and grammar.of_rtg(value) or value.grammar,
    }
  elseif type(value) == "table" and errors.kind_of(value.rule) == "rule" then
    local made = kind == "binarization" and grammar.new { rules = value.rules }
    return { rule = value.rule, whole = made or nil }
  end
  return of_text(errors.expect(value, "string|rule|grammar", "a command's operand"), options)
end

--- Text is a file if there is one of that name, and FILE:N the rule on its Nth line. Other text is a rule.
---@param value any
---@param options furca.Options
---@return furca.Input
function operand.of(value, options)
  local given = of_value(value, options)
  if options.rename and not given.path and not (given.whole and type(value) == "string") then
    errors.fail("--rename is for a file, while it is read")
  elseif (options.with or options.normalize or options.write_lexicon) and given.rule then
    given = { grammar = given.whole or grammar.new { rules = { given.rule } } }
  elseif options.algebra and given.rule then
    local sides = interpretation.reassign(given.rule.interpretations, options.algebra)
    home.share(given.rule.interpretations, sides)
    given.rule = rule.adopt(text.merge(given.rule), { interpretations = sides })
  end
  return given
end

--- The input as a whole grammar, whatever its size.
---@param given furca.Input
---@param options furca.Options
---@return furca.Grammar
function operand.grammar(given, options)
  if given.path then
    return files.load(given.path, options)
  elseif given.textbook then
    return files.typed_textbook_with(given.textbook, options)
  end
  local unadapted = given.grammar or given.whole or grammar.new { rules = { given.rule } }
  local adapted = files.complete(files.adapt(unadapted, options), options)
  if given.rule or given.whole then
    home.share((given.rule or given.whole).interpretations, adapted.interpretations)
  end
  return adapted
end

--- The input if it is a rule, or the rule of it that --line or --rule picks, or else nil.
---@param given furca.Input
---@param options furca.Options
---@return furca.Rule?
function operand.one_rule(given, options)
  if not options.line and not options.rule then
    return given.rule
  elseif options.line and options.rule then
    errors.fail("--line and --rule each pick a rule, so give one of them")
  elseif given.rule then
    errors.fail(
      "--%s picks a rule from a grammar, and this is one rule",
      options.line and "line" or "rule"
    )
  end
  local loaded <close> = operand.listed(given, options)
  local rules = loaded.rules
  if options.rule then
    return rules[options.rule]
      or errors.fail("there is no rule %d; the last is %d", options.rule, #rules)
  end
  rules = rules_on(rules, options.line)
  if rules[2] then
    errors.notice(
      "this is the first of %d rules on line %d; --rule picks any",
      #rules,
      options.line
    )
  end
  return rules[1]
end

--- The input as a grammar or, if it is a large file, as a stream. Close it after use.
---@param given furca.Input
---@param options furca.Options
---@return furca.Source
function operand.source(given, options)
  if not given.path then
    return operand.grammar(given, options)
  end
  return files.open(given.path, options)
end

--- The input as a grammar whose rules can be looked up, though a large file stays out of memory.
--- Close it after use.
---@param given furca.Input
---@param options furca.Options
---@return furca.Grammar|furca.StoredGrammar
function operand.listed(given, options)
  return stored.unless_loaded(operand.source(given, options), options)
end

--- Does the input's format keep its words in a lexicon? A pipe cannot be looked at twice.
---@param given furca.Input
---@param options furca.Options
---@return boolean
local function lacks_words(given, options)
  local format = options.from
  if not format and given.path and select(2, core.exists(given.path)) then
    local _ <close> = errors.hush()
    local stream <close> = files.stream(given.path, options)
    format = stream.format
  end
  return format ~= nil and files.format(format).lexicon ~= nil
end

--- Deals the files of `--with` out to two inputs, by changing their options. The files go to the
--- input that lacks its words, and otherwise to the first. If both lack them, they share one file
--- or take one each.
---@param inputs furca.Input[]
---@param options furca.Options[] for each input; both have the same `with`
function operand.deal_files(inputs, options)
  local added = parts.paths(options[1].with)
  if not added[1] or not lacks_words(inputs[2], options[2]) then
    options[2].with = nil
  elseif not lacks_words(inputs[1], options[1]) then
    options[1].with = nil
  elseif #added == 2 then
    options[1].with, options[2].with = added[1], added[2]
  elseif #added > 2 then
    errors.fail("both grammars lack their words, so --with takes one lexicon, or one for each")
  end
end

return operand
