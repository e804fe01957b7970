local errors = require "furca.base.errors"
local exercise = require "furca.definitions.exercise"
local folder = require "furca.course.folder"
local sheets = require "furca.course.sheets"
local text = require "furca.base.text"

local USUAL_RANK, MOST_SEED = 6, 999999
local MOST_SHEETS, MOST_EXERCISES = 2000, 50

--- The kinds that --kind names, each as often as it does.
---@param given string|furca.Exercise|(string|furca.Exercise)[]
---@return furca.Exercise[]
local function named_kinds(given)
  local kinds = {}
  for _, item in ipairs(errors.kind_of(given) == "table" and given or { given }) do
    if type(errors.expect(item, "string|exercise", "a kind of exercise")) == "string" then
      for name in item:gmatch("[^,%s]+") do
        kinds[#kinds + 1] = exercise.get(name)
      end
    else
      kinds[#kinds + 1] = exercise.get(item.name)
    end
  end
  if not kinds[1] or #kinds > MOST_EXERCISES then
    errors.fail("a sheet has from 1 to %d exercises", MOST_EXERCISES)
  end
  return kinds
end

--- A kind that was asked for must suit the rank. Without --kind, one that does not is left out.
---@param options table
---@param rank integer
---@return furca.Exercise[]
local function kinds_for(options, rank)
  local suited, unsuited = {}, {}
  for _, kind in ipairs(named_kinds(options.kind or exercise.names())) do
    if rank >= kind.ranks[1] and rank <= kind.ranks[2] then
      suited[#suited + 1] = kind
    else
      local needs = "the kind %s needs a rank from %d to %d"
      unsuited[#unsuited + 1] = needs:format(kind.name, kind.ranks[1], kind.ranks[2])
    end
  end
  if options.kind and unsuited[1] then
    errors.fail("%s, not %d", unsuited[1], rank)
  elseif not suited[1] then
    errors.fail("no kind of exercise has the rank %d; those of furca go from 3 to 12", rank)
  end
  for _, need in ipairs(unsuited) do
    errors.notice("%s, so it is left out", need)
  end
  return suited
end

---@type furca.Command
return {
  summary = "write a sheet of exercises for each student, and a key",
  group = "teaching",
  operands = {},
  flags = {
    { "output", value = "FOLDER", help = "write the files there" },
    {
      name = "count",
      value = "N",
      kinds = "number",
      least = 1,
      help = "the number of sheets; 1 by default",
    },
    { name = "seed", value = "N", kinds = "number", help = "the same seed gives the same sheets" },
    {
      "kind",
      kinds = "string|exercise|table",
      repeatable = true,
      choices_of = "exercise",
      help = "an exercise of this kind; by default one of each",
    },
    {
      name = "rank",
      value = "N",
      kinds = "number",
      help = "how hard they are, from 3 to 12; 6 by default",
    },
    { name = "title", value = "TEXT", help = "the heading of each sheet" },
    { name = "replace", help = "write over other sheets in that folder" },
    "json",
  },
  about = [[
Each student gets other tasks, which are equally hard by the counts in doc/exercises.md. At a low
rank many differ only in their letters, and can be guessed. A sheet comes as HTML, as LaTeX, and as
a text file to fill in. Hand out the files sheet-*. Keep the key and exercises.json, which `mark`
needs.

  binarizes      does this rule binarize?
  variable-tree  give a variable tree
  conflict       find a conflict
  binary-rules   write the binary rules
  cnf            convert a grammar to Chomsky normal form
  cky            fill a CKY chart

The rank is the number of a rule's children. For cnf it is the length of the longest rule, and for cky
the number of words. A Lua file can add a kind, as examples/exercise.lua does.]],
  keys = "folder, files, sheets, kinds, rank, seed",
  examples = {
    "exercises --count 3 --seed 1 -o week1",
    "exercises --count 2 --seed 2 --kind cnf --kind cky --rank 4 -o week2",
  },
  keeps_it = true,
  writes_folder = true,

  run = function(options)
    local count, rank = options.count or 1, options.rank or USUAL_RANK
    if not options.output or options.output == "-" or options.output == "" then
      errors.fail("exercises needs -o FOLDER, for the files to go to")
    elseif count > MOST_SHEETS then
      errors.fail("--count is past the limit of %s sheets", text.number(MOST_SHEETS))
    elseif options.title and not utf8.len(options.title) then
      errors.fail("the title must be UTF-8")
    end
    local kinds, seed = kinds_for(options, rank), options.seed or math.random(MOST_SEED)
    local class = { title = options.title or "Exercises", seed = seed, rank = rank }
    class.sheets = sheets.draw(kinds, count, seed, rank)
    return {
      folder = options.output,
      files = folder.write(options.output, class, options.replace),
      sheets = count,
      kinds = text.map(kinds, function(kind)
        return kind.name
      end),
      rank = rank,
      seed = seed,
    }
  end,

  present = function() end,

  summarize = function(_, report)
    return ("%s with %s of rank %d written to %s, from the seed %d.\n%s"):format(
      text.count(report.sheets, "sheet"),
      text.count(#report.kinds, "exercise"),
      report.rank,
      report.folder,
      report.seed,
      "Hand out the files sheet-*. Keep the key and exercises.json, which have the answers."
    )
  end,

  json = function(report)
    return report
  end,
}
