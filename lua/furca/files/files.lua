-- Opening grammars. A small file is loaded whole, and looked over; a large one is left as a stream.
local algebra = require "furca.definitions.algebra"
local core = require "furca.core"
local errors = require "furca.base.errors"
local flags = require "furca.flags"
local grammar = require "furca.grammar.grammar"
local interpretation = require "furca.definitions.interpretation"
local lines = require "furca.base.lines"
local parts = require "furca.files.parts"
local progress = require "furca.base.progress"
local remarks = require "furca.base.remarks"
local text = require "furca.base.text"
local textbook = require "furca.files.textbook"

local files = {}

---@class furca.Stream a large file, which can be read once
---@field handle userdata
---@field head furca.Head
---@field format string
---@field count? integer of its rules, if they come from no file
---@field has_counts? boolean its weights are counts that are still to be divided
local Stream = { __name = "furca.stream" }

function Stream:__close()
  local _ <close> = self.handle
end

--- Rules that the core has counted, as a stream.
---@param handle userdata
---@param head furca.Head
---@param count integer
---@return furca.Stream
function files.supply(handle, head, count)
  return setmetatable({ handle = handle, head = head, format = "travatar", count = count }, Stream)
end

--- The format of this name, as an entry of `core.formats()`.
---@param name string
---@return furca.Format
function files.format(name)
  local names = {}
  for i, format in ipairs(core.formats()) do
    if format.name == name:lower() then
      return format
    end
    names[i] = format.name
  end
  return errors.fail("%s", errors.unknown("format", name, names))
end

---@param loaded furca.Grammar
---@param side integer an interpretation of tuples
local function tell_fanout_clash(loaded, side)
  local state, first, second, line = loaded.handle:fanout_clash(side)
  if state then
    local words = "%s:%d: %s has %s here, but had %d before"
    errors.notice(words, loaded.head.file, line, state, text.count(second, "component"), first)
  end
end

--- Is it one rule of rank > 2, or the binarization of one? Nobody expects that to derive anything.
---@param loaded furca.Grammar
---@return boolean
local function is_lone_rule(loaded)
  local count, is_wide = 0, false
  for _, rule in ipairs(loaded.rules) do
    is_wide = is_wide or rule.rank > 2 or rule.virtual
    if not rule.role and not rule.fields.implied then
      count = count + 1
    end
    if count > 1 then
      return false
    end
  end
  return is_wide
end

--- Is it a textbook's grammar that was read in NLTK's format, and so has no words?
---@param loaded furca.Grammar
---@param survey { undefined: string[], has_symbols: boolean }
---@return boolean
function files.lacks_quotes(loaded, survey)
  return loaded.format == "nltk"
    and not survey.has_symbols
    and textbook.would_differ(loaded.handle:states(), survey.undefined)
end

--- Names the nonterminals that have no rule, unless the notice of an empty language names the only one.
---@param loaded furca.Grammar
---@param survey { undefined: string[], has_symbols: boolean, empty: boolean, culprit: string? }
local function tell_undefined(loaded, survey)
  local names = survey.undefined
  if #names == 0 then
    return
  end
  local is_textbook = files.lacks_quotes(loaded, survey)
  local is_told = #names == 1 and survey.empty and survey.culprit == names[1]
  if not is_textbook and (is_told or is_lone_rule(loaded)) then
    return
  end
  errors.notice(
    "%s: %s %s %s no rule%s",
    loaded.head.file,
    #names == 1 and "the nonterminal" or "the nonterminals",
    text.list(names, 10),
    #names == 1 and "has" or "have",
    is_textbook and textbook.FILE_ADVICE or ""
  )
end

--- Rule tables have no start symbol to speak of, so they are spared most of this.
---@param loaded furca.Grammar
---@param lacks_words? boolean so its language is empty, of course
local function look_over(loaded, lacks_words)
  local head = loaded.head
  for i, side in ipairs(head.interpretations) do
    if algebra.native_of(side.algebra) == "tuple" then
      tell_fanout_clash(loaded, i)
    end
  end
  if #loaded == 0 or head.start_origin ~= "declared" and head.start_origin ~= "first rule" then
    return
  end
  local survey = loaded.handle:survey()
  tell_undefined(loaded, survey)
  if files.lacks_quotes(loaded, survey) then
    return -- its other faults follow from that, and would bury the advice
  end
  local lost = survey.unreachable
  if #lost > 0 then
    errors.notice(
      "%s: %s %s%s, and %s %s unreachable",
      head.file,
      text.list(head.starts, 3),
      #head.starts == 1 and "is the start symbol" or "are the start symbols",
      head.start_origin == "first rule" and " (the first rule's left side)" or "",
      text.list(lost, 3),
      #lost == 1 and "is" or "are"
    )
  end
  if
    survey.empty
    and not lacks_words
    and (survey.culprit_has_rules or not is_lone_rule(loaded))
  then
    errors.notice(
      "%s: the language is empty, because %s %s",
      head.file,
      survey.culprit or "''",
      survey.culprit_has_rules and "never ends" or "has no rule"
    )
  end
end

--- Gives each interpretation that names a class of Alto the algebra that stands for it.
---@param head furca.Head
---@return boolean changed
local function resolve_classes(head)
  local changed = false
  for _, side in ipairs(head.interpretations) do
    local meaning = algebra.for_alto_class(side.algebra)
    if meaning then
      side.algebra, side.alto_class, changed = meaning.name, side.algebra, true
    end
  end
  return changed
end

--- Changes a head as the options `start` and `algebra` ask.
---@param head furca.Head
---@param options furca.Options
---@return furca.Head
local function adapt_head(head, options)
  local start = options.start
  resolve_classes(head)
  if start then
    head.starts, head.start_origin = type(start) == "table" and start or { start }, "declared"
  end
  if options.algebra then
    head.interpretations, head.formalism =
      interpretation.reassign(head.interpretations, options.algebra), nil
  end
  return head
end

--- The same rules, with the start states and algebras that the options ask for.
---@param loaded furca.Grammar
---@param options furca.Options
---@return furca.Grammar
function files.adapt(loaded, options)
  local head = loaded.handle:head()
  if not resolve_classes(head) and not options.start and not options.algebra then
    return loaded
  end
  adapt_head(head, options)
  return grammar.wrap(core.grammar(head, loaded.handle), loaded.format, loaded.skipped)
end

--- Each old name, and then its new one.
---@param option any
---@return string[]
local function renamings_of(option)
  local names, olds, news = {}, {}, {}
  for _, pair in ipairs(flags.assignments(option)) do
    local old, new = pair[1], errors.expect(pair[2], "string", "a new name")
    if not old or not new:find("^%C+$") or not utf8.len(new) then
      errors.fail("--rename takes OLD=NEW, such as ,=COMMA")
    elseif olds[old] or news[new] then
      errors.fail(
        "--rename has %s twice, but each nonterminal needs one name of its own",
        olds[old] and old or new
      )
    elseif core.is_virtual(new) then
      errors.fail("names like %s are kept for the nonterminals that furca makes", new)
    end
    olds[old], news[new] = true, true
    table.move(pair, 1, 2, #names + 1, names)
  end
  return names
end

---@param name string
---@param content? string
---@param options furca.Options
---@return furca.Stream
---@return boolean small
local function open(name, content, options)
  local leaves_counts = options.leaves_counts or options.with ~= nil
  local reader = core.open {
    name = name,
    text = content or lines.built_in(name),
    format = options.from and files.format(options.from).name,
    encoding = options.encoding,
    skip_bad = options.skip_bad,
    is_part = options.is_part,
    lexicon = options.lexicon,
    leaves_counts = leaves_counts,
    renamings = renamings_of(options.rename),
  }
  local head, format, small = reader:head()
  for _, side in ipairs(adapt_head(head, options).interpretations) do
    if algebra.named(side.algebra).opaque then
      errors.notice(
        "%s: the algebra %s is unknown, so the terms of %s are kept as they are; -l FILE.lua defines it",
        head.file,
        side.algebra,
        side.name
      )
    end
  end
  local stream = { handle = reader, head = head, format = format }
  stream.has_counts = leaves_counts and files.format(format).counting == "always"
  return setmetatable(stream, Stream), small
end

--- Once a file has been read to its end.
---@param stream furca.Stream
---@param renamed_elsewhere? table<string, boolean>
function files.tell_unrenamed(stream, renamed_elsewhere)
  if stream.count then
    return
  end
  for _, name in ipairs(stream.handle:unrenamed()) do
    if not (renamed_elsewhere and renamed_elsewhere[name]) then
      errors.notice("%s has no nonterminal %s to rename", stream.head.file, name)
    end
  end
end

---@param stream furca.Stream
---@param options furca.Options
---@return furca.Grammar
local function load_rules(stream, options)
  local handle, said = stream.handle:load()
  remarks.tell(said, stream.head.file)
  return files.adapt(grammar.wrap(handle, stream.format, said.skipped), options)
end

--- How the files of `--with` are read. A lexicon is in the encoding of its rules.
---@param first furca.Stream|furca.Grammar
---@param options furca.Options
---@return furca.Options
local function options_for_added(first, options)
  local added = {
    skip_bad = options.skip_bad,
    algebra = options.algebra,
    rename = options.rename,
    is_part = true,
    leaves_counts = true,
    lexicon = parts.format_named(first.format).lexicon,
  }
  if added.lexicon then
    added.encoding = options.encoding
  elseif first.head.formalism == "cfg" then
    added.lexicon = "bitpar-lex"
  end
  return added
end

local Streams = {
  __close = function(streams)
    for _, stream in pairs(streams) do
      local _ <close> = stream
    end
  end,
}

--- An empty table for streams, which closes them when it is closed.
---@return table<integer, furca.Stream>
function files.streams()
  return setmetatable({}, Streams)
end

--- Loads the parts of one grammar. Those in which a symbol is a nonterminal just if it has a rule
--- come last, since that rule may be in any part.
---@param sources (furca.Stream|furca.Grammar)[]
---@param load fun(n: integer): furca.Grammar
---@return furca.Grammar[]
local function load_parts(sources, load)
  local list, waiting, states = {}, {}, {}
  for n, source in ipairs(sources) do
    if errors.kind_of(source) == "grammar" then
      list[n] = source
    elseif files.format(source.format).infers_words then
      waiting[#waiting + 1] = source
    else
      list[n] = load(n)
    end
    if list[n] then
      states[#states + 1] = list[n].handle:states()
    end
  end
  parts.read_together(waiting, states)
  for n = 1, #sources do
    list[n] = list[n] or load(n)
  end
  return list
end

--- The rules of `first`, and of the files that the option `with` names.
---@param first furca.Stream|furca.Grammar
---@param options furca.Options
---@return furca.Grammar
---@return table<string, boolean> renamed the old names that the added files had
local function add_files(first, options)
  local reading = options_for_added(first, options)
  local added <close> = files.streams()
  for n, path in ipairs(parts.paths(options.with)) do
    added[n] = open(path, nil, reading)
  end
  local sources = table.move(added, 1, #added, 2, { first })
  local list = load_parts(sources, function(n)
    return load_rules(sources[n], n == 1 and options or reading)
  end)
  local was_loaded, undivided, renamed = list[1] == first, {}, {}
  undivided[list[1]] = not was_loaded and first.has_counts
  for n, stream in ipairs(added) do
    undivided[list[n + 1]] = stream.has_counts
    local unrenamed = {}
    for _, name in ipairs(stream.handle:unrenamed()) do
      unrenamed[name] = true
    end
    for _, pair in ipairs(flags.assignments(options.rename)) do
      renamed[pair[1]] = renamed[pair[1]] or not unrenamed[pair[1]]
    end
  end
  -- gr has no quotes, so any of its words may turn out to have a rule.
  local resolves = was_loaded and first.format == "gr"
  if was_loaded and not resolves and parts.format_named(first.format).infers_words then
    errors.notice(
      "%s was read before, so its words stay words even if an added file has rules for them; "
        .. "give --with together with the whole file",
      first.file
    )
  end
  return parts.join(list, undivided, resolves), renamed
end

--- A grammar in memory, with what the options `with` and `normalize` ask for.
---@param given furca.Grammar
---@param options furca.Options
---@return furca.Grammar
function files.complete(given, options)
  if options.with then
    given = add_files(given, options)
  end
  return options.normalize and parts.normalize(given) or given
end

--- Reads all of a stream into memory, and the files that go with it.
---@param stream furca.Stream
---@param options furca.Options
---@return furca.Grammar
function files.gather(stream, options)
  local reader <close> = stream.handle
  local _ <close> = progress.task("loading", "rule")
  if stream.count then
    local job = { source = reader, stages = {}, sink = { collects = true }, head = stream.head }
    return grammar.wrap(select(2, core.run(job)), stream.format)
  end
  local loaded, renamed
  if options.with then
    loaded, renamed = add_files(stream, options)
  else
    loaded = load_rules(stream, options)
  end
  files.tell_unrenamed(stream, renamed)
  if options.normalize then
    loaded = parts.normalize(loaded)
  else
    parts.tell_of_counts(loaded)
  end
  if options.with or not parts.format_named(loaded.format).lexicon then
    look_over(loaded)
  else
    look_over(loaded, true)
    parts.tell_of_lexicon(loaded)
  end
  return loaded
end

---@param path string
---@param options furca.Options
---@return furca.Stream
function files.stream(path, options)
  return (open(path, nil, options))
end

---@param path string
---@param options furca.Options
---@return furca.Grammar|furca.Stream
function files.open(path, options)
  local stream, small = open(path, nil, options)
  if small or options.with or options.normalize then
    return files.gather(stream, options)
  end
  return stream
end

local READ_FIELDS = {
  from = "string|nil",
  encoding = "string|nil",
  skip_bad = "boolean|nil",
  with = "string|table|nil",
  normalize = "boolean|nil",
  start = "string|table|nil",
  rename = "string|table|nil",
  algebra = "string|table|algebra|nil",
}

--- Loads a whole file.
---@param path string
---@param options? furca.Options
---@return furca.Grammar
function files.read(path, options)
  errors.expect(path, "string", "a file's name")
  errors.expect_fields(options or {}, READ_FIELDS, "the options of read")
  return files.load(path, options or {})
end

--- The same for a command, whose options are checked already.
---@param path string
---@param options furca.Options
---@return furca.Grammar
function files.load(path, options)
  return files.gather(open(path, nil, options), options)
end

--- Typed rules in a textbook's notation. One rule alone is not looked over, since nobody expects it
--- to derive anything.
---@param line string
---@return furca.Grammar
function files.typed_textbook(line)
  local reader <close> = open("<rule>", line, { from = "textbook" }).handle
  local handle, said = reader:load()
  remarks.tell(said)
  local loaded = grammar.wrap(handle, "textbook")
  if #loaded > 1 then
    look_over(loaded)
  end
  return loaded
end

--- The same, as one grammar with the files of the option `with`.
---@param line string
---@param options furca.Options
---@return furca.Grammar
function files.typed_textbook_with(line, options)
  local reading = text.merge(options)
  reading.from = "textbook"
  return files.gather(open("<rule>", line, reading), reading)
end

--- For the public API: from the text of a file in any format, or from a description.
---@param source string|table|furca.Grammar
---@param options? furca.Options for reading a text
---@return furca.Grammar
function files.grammar(source, options)
  local kind = errors.kind_of(errors.expect(source, "string|table|grammar", "a grammar"))
  if kind == "grammar" then
    return source
  elseif kind == "table" then
    return grammar.new(source)
  end
  options = options or {}
  errors.expect_fields(options, READ_FIELDS, "the options of a grammar")
  return files.gather(open("<text>", source, options), options)
end

return files
