-- Runs rules through the core's pipeline: from a source, through stages, into a sink.
-- src/batch/stages.h says what each stage does.
local brule = require "furca.definitions.brule"
local core = require "furca.core"
local errors = require "furca.base.errors"
local files = require "furca.files.files"
local progress = require "furca.base.progress"
local recast = require "furca.grammar.recast"
local remarks = require "furca.base.remarks"
local text = require "furca.base.text"

---@alias furca.Source furca.Grammar|furca.StoredGrammar|furca.Stream

---@class furca.Report
---@field rules_in integer
---@field rules_out integer
---@field unwritten integer of those, since they belong in the other of a rule file and its lexicon
---@field suprabinary integer
---@field binarized integer
---@field left integer
---@field left_lines integer[]
---@field nonlinear integer
---@field too_large integer
---@field virtual_rules integer
---@field skipped integer
---@field lowered integer
---@field greedy integer
---@field spectrum table<integer, table<string, integer>>
---@field rank table<integer, integer>
---@field format? string of the output
---@field flattened boolean its trees were taken as their leaves
---@field has_trees boolean they could have been

---@class furca.Stage
---@field name string
---@field setup? furca.Setup of the stage `binarize`, like the next two
---@field makes_rules? boolean
---@field share? boolean
---@field drops? boolean
---@field plan? userdata that `gather offers` fills, and `binarize` follows

--- It has a `format`, or `collects` a grammar, or `stores` the rules, or fills a `model`.
---@class furca.Sink
---@field format? string
---@field path? string without one, the text is returned
---@field accepts? fun(report: furca.Report): boolean whether the file is to be put in place
---@field told? table<string, boolean> the kinds of notice to leave out; it gains those that are given
---@field collects? boolean
---@field stores? boolean
---@field model? userdata

---@class furca.Pipeline
---@field source furca.Source
---@field head furca.Head of the rules that leave the last stage so far
---@field stages furca.Stage[]
---@field private setup? furca.Setup
---@field private counts_outcomes? boolean
---@field private flattened boolean
---@field private readers? function
---@field private room? integer
---@field private store? userdata
---@field private skipped? integer while the store was filled
local Pipeline = {}
Pipeline.__index = Pipeline

local pipeline = {}

--- The kinds of notices for rules that belong in the other of a rule file and its lexicon.
pipeline.UNWRITTEN = { lost_lexical_rules = true, lost_phrasal_rules = true }

---@param source furca.Source
---@param head furca.Head of its rules; the pipeline changes it
---@return furca.Pipeline
function pipeline.from(source, head)
  local self = setmetatable({ source = source, head = head, stages = {} }, Pipeline)
  self.flattened = false
  return self:add("count rules")
end

--- Takes the rules from several files, of which the source is the first.
---@param readers fun(remarks: table): userdata?, boolean? the next, and whether to drop its starts
---@param room integer for how many virtual rules there is memory
---@return furca.Pipeline self
function Pipeline:read_each(readers, room)
  self.readers, self.room = readers, room
  self.source_head = { interpretations = self.head.interpretations }
  return self
end

--- Reads a stream into a temporary file now, so that the pipeline and its copies can each run.
---@param options furca.Options
---@return userdata? store nil for a source that is no stream; close it after the last run
function Pipeline:store_source(options)
  if errors.kind_of(self.source) == "stream" then
    local reading = pipeline.from(self.source, text.merge(self.source.head))
    local report, store = reading:run({ stores = true }, options)
    self.store, self.skipped = store, report.skipped
  end
  return self.store
end

---@param name string
---@param stage? table its other fields
---@return furca.Pipeline self
function Pipeline:add(name, stage)
  stage = stage or {}
  stage.name = name
  self.setup = stage.setup or self.setup
  self.counts_outcomes = self.counts_outcomes or name == "count outcomes"
  table.insert(self.stages, stage)
  return self
end

--- A pipeline with the same source and stages, to which others can be added.
---@return furca.Pipeline
function Pipeline:copy()
  local copy = setmetatable(text.merge(self), Pipeline)
  copy.stages = table.move(self.stages, 1, #self.stages, 1, {})
  return copy
end

--- Adds the stage that recasts the rules, if they are to be. After flattening, a stage `replace`
--- must come before the sink.
---@param how? furca.Recasting
---@return furca.Pipeline self
function Pipeline:recast(how)
  if how == "flat" then
    self:add("flatten trees").flattened = true
  elseif how == "tuple" then
    self:add("join sides")
  elseif how == "string" then
    self:add("take string")
  end
  if how then
    recast.head(self.head, how)
  end
  return self
end

---@param report furca.Report
---@param kind string
local function drop_notices(report, kind)
  for n = #report.notices, 1, -1 do
    if report.notices[n].kind == kind then
      table.remove(report.notices, n)
    end
  end
end

---@param self furca.Pipeline
---@param report furca.Report
---@param sink furca.Sink
local function tell_remarks(self, report, sink)
  if self.setup and report.left > 0 and self.counts_outcomes then
    local told = {}
    for i, chosen in ipairs(self.setup.brules) do
      chosen:tell_if_idle()
      local lack = brule.describe_lack(self.head.interpretations[i].algebra, chosen)
      if lack and not told[lack] then
        told[lack] = true
        errors.notice("the %s", lack)
      end
    end
  end
  if sink.model then -- a decoder has no use for them
    drop_notices(report, "links_dropped")
  end
  if sink.told then
    for kind in pairs(sink.told) do
      drop_notices(report, kind)
    end
    for _, notice in ipairs(report.notices) do
      sink.told[notice.kind] = true
    end
  end
  report.unwritten = 0
  for _, notice in ipairs(report.notices) do
    if pipeline.UNWRITTEN[notice.kind] then
      report.unwritten = report.unwritten + notice.count
    end
  end
  remarks.tell(report, self.head.file)
  if errors.kind_of(self.source) == "stream" and not self.readers and not self.store then
    files.tell_unrenamed(self.source)
  end
  report.notices, report.bad_lines = nil, nil
end

--- Runs it, and passes on its notices.
---@param sink? furca.Sink
---@param options furca.Options
---@return furca.Report
---@return userdata|string collected the core's grammar or store, or the text
function Pipeline:run(sink, options)
  local source = self.source
  local count = source.count
  if self.store then
    count = self.store:size()
  elseif errors.kind_of(source) ~= "stream" then
    count = #source
  end
  local bar <close> = progress.new(count, sink and sink.path, "rule")
  local function show_progress(rules, share, said)
    if said then
      bar:clear()
      remarks.tell({ bad_lines = said.bad_lines }, self.head.file)
    end
    bar:show(rules, share)
  end
  io.stdout:flush()
  local report, collected = core.run {
    source = self.readers or self.store or source.handle,
    source_head = self.source_head,
    stages = self.stages,
    sink = sink,
    head = self.head,
    threads = options.jobs,
    room = self.room,
    progress = show_progress,
  }
  bar:clear()
  report.left = report.suprabinary - report.binarized
  tell_remarks(self, report, sink or {})
  report.rank = {}
  for rank, row in pairs(report.spectrum) do
    report.rank[rank] = row.rules
  end
  report.skipped = report.skipped + (self.skipped or source.skipped or 0)
  report.format, report.flattened = sink and sink.format, self.flattened
  report.has_trees = recast.ways(self.head).flat
  return report, collected
end

return pipeline
