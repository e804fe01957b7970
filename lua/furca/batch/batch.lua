-- Whole grammars: converting, merging, counting and binarizing them. Each job is one pipeline.
local algebra = require "furca.definitions.algebra"
local alto = require "furca.batch.alto"
local compact = require "furca.batch.compact"
local core = require "furca.core"
local errors = require "furca.base.errors"
local files = require "furca.files.files"
local grammar = require "furca.grammar.grammar"
local home = require "furca.grammar.home"
local output = require "furca.batch.output"
local pipeline = require "furca.batch.pipeline"
local recast = require "furca.grammar.recast"
local remarks = require "furca.base.remarks"
local restore = require "furca.grammar.restore"
local setup = require "furca.binarize.setup"
local text = require "furca.base.text"

local batch = {}

---@param source furca.Source
---@return boolean
local function is_stream(source)
  return errors.kind_of(source) == "stream"
end

--- A copy of the source's head, for a result.
---@param source furca.Source
---@return furca.Head
local function head_for(source)
  local head = source.handle.head and source.handle:head() or text.merge(source.head)
  head.starts, head.start_origin = source.head.starts, source.head.start_origin
  head.formalism = source.head.formalism
  head.interpretations = text.map(source.head.interpretations, function(side)
    return text.merge({ alto_class = algebra.named(side.algebra).alto_class }, side)
  end)
  home.share(source.head.interpretations, head.interpretations)
  return head
end

--- A virtual rule derives a sequence of trees, which Alto's plain tree algebras do not have.
---@param source furca.Source
---@return furca.Head
local function head_for_binarized(source)
  local head = head_for(source)
  for _, side in ipairs(head.interpretations) do
    if side.algebra == "tree" and not (side.alto_class or ""):find("Binarizing") then
      side.alto_class = nil
    end
  end
  return head
end

--- Adds the stages that recast the rules in a pipeline that does not binarize.
---@param line furca.Pipeline
---@param how? furca.Recasting
---@return furca.Pipeline line
local function add_recasting(line, how)
  line:recast(how)
  return how == "flat" and line:add("replace") or line
end

--- In some formats each word needs a rule of its own. They all hold a grammar in memory.
---@param source furca.Source
---@param format? string
---@return furca.Source
---@return integer added rules
local function with_preterminals(source, format)
  if not format or not files.format(format).takes_preterminals then
    return source, 0
  end
  local algebras = table.concat(algebra.names_in(source.head), " ")
  if algebras ~= "string" and algebras ~= "tuple" then
    return source, 0
  end
  local made = grammar.wrap(core.add_preterminals(source.handle), source.format, source.skipped)
  if #made > #source then
    errors.notice(
      "added %s, since the %s format gives each word a rule of its own",
      text.count(#made - #source, "virtual rule"),
      format
    )
  end
  return made, #made - #source
end

---@param source furca.Source
---@param format string
---@param path? string
---@param options furca.Options
---@param told? table<string, boolean> see furca.Sink
---@return furca.Report
---@return string text unless there is a path
local function convert(source, format, path, options, told)
  if format == "irtg" and not is_stream(source) then
    source = alto.fit(source)
  end
  local how = recast.for_format(head_for(source), format)
  local looks_ahead = files.format(format).needs_all_rules or files.format(format).lexicon
  if how and looks_ahead and not is_stream(source) then
    source, how = batch.recast(source, how), nil
  end
  source = with_preterminals(source, format)
  local line = add_recasting(pipeline.from(source, head_for(source)), how)
  local sink = output.sink(line.head, format, path)
  sink.told = told
  return line:run(sink, options)
end

---@param source furca.Grammar
---@param format string
---@return string
function batch.to_text(source, format)
  return (select(2, convert(source, files.format(format).name, nil, {})))
end

--- The source, read into memory if the output's format must see all rules before the first, and
--- with its trees restored if that wants trees.
---@param source furca.Source
---@param options furca.Options
---@return furca.Source
---@return integer preterminals how many rules were added for words
local function ready_for_output(source, options)
  local format = output.format(options)
  local restoring = format and recast.must_restore(source.head, format)
  if
    is_stream(source)
    and (
      restoring
      or options.write_lexicon
      or files.format(format or source.format).needs_all_rules
    )
  then
    source = files.gather(source, options)
  end
  return with_preterminals(restoring and restore.trees(source) or source, format)
end

--- The source, read into memory if a b-rule may ask for the sorts of nonterminals.
---@param source furca.Source
---@param options furca.Options
---@return furca.Source
local function ready_for_binarizing(source, options)
  if is_stream(source) and home.has_sorts(source.head) then
    return files.gather(source, options)
  end
  return source
end

--- Both texts are made first, so that a refusal leaves neither file written.
---@param source furca.Grammar
---@param options furca.Options
---@return furca.Report
local function write_with_lexicon(source, options)
  local format, lexicon = output.formats_with_lexicon(options, source.format)
  local told = text.merge(pipeline.UNWRITTEN)
  local report, rules = convert(source, format, nil, options, told)
  local _, words = convert(source, lexicon, nil, options, told)
  output.write_pair(options, rules, words)
  return report
end

--- Writes a source to `options.output`: in the format asked for, or else in its own if that can
--- hold it, or else as irtg.
---@param source furca.Source
---@param options furca.Options
---@return furca.Report
function batch.write(source, options)
  source = ready_for_output(source, options)
  if options.write_lexicon then
    return write_with_lexicon(source, options)
  end
  local format = output.format(options) or is_stream(source) and output.format_for_stream(source)
  if is_stream(source) or format and options.output ~= "-" then
    return (convert(source, format, options.output, options))
  end
  -- In memory first, so that a refusal leaves nothing half written.
  local ok, report, content = false, nil, nil
  if not format then
    ok, report, content = pcall(convert, source, source.format or "furca", nil, options)
  end
  if not ok then
    report, content = convert(source, format or "irtg", nil, options)
  end
  core.write(options.output, content)
  return report
end

--- Writes several files as one, with each virtual rule once.
---@param next_input fun(): furca.Stream?, boolean? the next, and whether to drop its start marks
---@param head furca.Head
---@param room integer for how many virtual rules there is memory
---@param options furca.Options
---@return furca.Report
function batch.merge(next_input, head, room, options)
  local first, drops_starts = next_input()
  local stream
  local function next_reader(said)
    remarks.tell(said, stream and stream.head.file)
    if stream then
      stream, drops_starts = next_input()
    else
      stream = first
    end
    head.file = stream and stream.head.file
    return stream and stream.handle, drops_starts
  end
  local format = output.format(options) or output.format_for_stream(first, true)
  local line = pipeline.from(first, head):read_each(next_reader, room)
  add_recasting(line, recast.for_format(head, format)):add("identify repeats")
  return (line:run(output.sink(head, format, options.output), options))
end

--- The same rules in a formalism with more freedom.
---@param source furca.Grammar
---@param how furca.Recasting
---@return furca.Grammar
function batch.recast(source, how)
  local line = add_recasting(pipeline.from(source, head_for(source)), how)
  return grammar.wrap(select(2, line:run({ collects = true }, {})))
end

--- The core's model for decoding, still to be finished.
---@param source furca.Source
---@param flat boolean trees become strings
---@param binarized boolean as far as they can be
---@param options furca.Options
---@return userdata
function batch.pack(source, flat, binarized, options)
  local line = pipeline.from(source, head_for(source))
  if flat and recast.ways(line.head).flat then
    line:recast("flat")
  end
  if binarized then
    local sides = setup.new(line.head, { partial = true })
    line:add("binarize", { setup = sides, makes_rules = true, share = true }):add("count outcomes")
  end
  local model = core.model(line.head)
  line:add("replace"):run({ model = model }, options)
  return model
end

--- Counts the rules, and those that can be binarized.
---@param source furca.Source
---@param options furca.Options
---@param stages? string[] more stages that fill the report
---@return furca.Report
---@return furca.Head head of the rules that were looked at
function batch.survey(source, options, stages)
  source = ready_for_binarizing(source, options)
  local line = pipeline.from(source, head_for(source))
  if options.flat and recast.ways(line.head).flat then
    line:recast("flat")
  end
  line:add("binarize", { setup = setup.new(line.head, options) }):add("count outcomes")
  for _, name in ipairs(stages or {}) do
    line:add(name)
  end
  return line:run(nil, options), line.head
end

--- The format in which a binarization can be written as it is made. Otherwise it is made in memory
--- first: to see what can hold it, to fit it for Alto, or so that a refusal leaves nothing half
--- written.
---@param source furca.Source
---@param options furca.Options
---@return string?
local function direct_format(source, options)
  local format = output.format(options)
  local has_lexicon = options.write_lexicon or format and files.format(format).lexicon
  if has_lexicon and not is_stream(source) then
    return nil
  end
  if is_stream(source) then
    return format or options.minimize and "irtg" or output.format_for_stream(source, true)
  elseif not format or format == "irtg" or options.output == "-" then
    return nil
  end
  return not files.format(format).needs_all_rules and format or nil
end

--- Only an LCFRS has a fan-out to be minimized.
---@param head furca.Head
---@param options furca.Options
---@return furca.Recasting?
local function recasting_for_binarizing(head, options)
  if setup.minimizes_tuples(options) and recast.can_join_sides(head) then
    return "tuple"
  end
  setup.tell_if_cost_is_idle(head, options)
  return recast.for_format(head, output.format(options))
end

---@param line furca.Pipeline
---@param options furca.Options
---@param format? string in which the rules are written as they are made
---@return userdata? plan under --compact; close it after the run
local function add_binarizing(line, options, format)
  local sides = setup.new(line.head, options)
  if format == "irtg" then
    alto.keep_binary_nodes(sides, line.head)
  end
  local plan = options.compact and compact.plan(line, sides, options) or nil
  local measures = options.minimize and recast.is_lcfrs(line.head)
  if measures then
    line:add("measure before")
  end
  local share = not options.no_share
  line:add("binarize", { setup = sides, makes_rules = true, share = share, plan = plan })
  line:add("count outcomes", { drops = options.drop }):add("replace", { drops = options.drop })
  if measures then
    line:add("measure after")
  end
  return plan
end

--- Writes the result to `options.output`, or returns it if there is none.
---@param source furca.Source
---@param options furca.Options
---@return furca.Report
---@return furca.Grammar?
function batch.binarize(source, options)
  local preterminals
  source, preterminals = ready_for_output(ready_for_binarizing(source, options), options)
  local function accepts(report)
    return not options.strict or report.binarized == report.suprabinary
  end
  local line = pipeline.from(source, head_for_binarized(source))
  local how = recasting_for_binarizing(line.head, options)
  local format = options.output and direct_format(source, options)
  local _ <close> = options.compact and line:store_source(options)
  local _ <close> = add_binarizing(line:recast(how), options, format)

  if format then
    local sink = output.sink(line.head, format, options.output)
    sink.accepts = accepts
    local report = line:run(sink, options)
    if report.virtual_rules > 0 and format == "irtg" then
      alto.tell_changed_features(source)
    end
    return report
  end
  local report, handle = line:run({ collects = true }, options)
  report.rules_in = report.rules_in - preterminals
  report.virtual_rules = report.virtual_rules + preterminals
  if report.virtual_rules == 0 and not how then
    handle = core.grammar(head_for(source), handle)
  end
  local result = grammar.wrap(handle, not how and source.format or nil)
  if report.virtual_rules > 0 then
    alto.tell_changed_features(source, result)
  end
  if options.output and accepts(report) then
    local written = batch.write(result, options)
    report.format, report.unwritten = written.format, written.unwritten
    -- Fitting it for Alto may have split virtual rules, and some formats add one for each word.
    if written.format == "irtg" or files.format(written.format).takes_preterminals then
      report.virtual_rules = report.virtual_rules + written.rules_out - report.rules_out
      report.rules_out = written.rules_out
    end
  end
  return report, result
end

return batch
