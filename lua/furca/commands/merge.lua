local batch = require "furca.batch.batch"
local core = require "furca.core"
local errors = require "furca.base.errors"
local files = require "furca.files.files"
local output = require "furca.batch.output"
local parts = require "furca.files.parts"
local remarks = require "furca.base.remarks"
local text = require "furca.base.text"

local USUAL_MEGABYTES, BYTES_A_RULE = 64, 40

---@param head furca.Head
---@return string
local function sides_of(head)
  return table.concat(
    text.map(head.interpretations, function(side)
      return side.name .. ": " .. side.algebra
    end),
    ", "
  )
end

--- The start states that the shards name. A shard's guess counts only if all of them guess, and
--- then as it would in the whole grammar.
---@param heads furca.Head[]
---@return string[] starts
---@return string origin
local function starts_of(heads)
  local starts, seen, origin, guess = {}, {}, nil, nil
  for _, head in ipairs(heads) do
    if head.start_origin == "guessed" then
      guess = head.starts[1] == "S" and "S" or guess or head.starts[1]
    else
      for _, state in ipairs(head.starts) do
        starts[#starts + 1], seen[state] = not seen[state] and state or nil, true
        origin = origin or head.start_origin
      end
    end
  end
  return starts[1] and starts or { guess }, origin or guess and "guessed" or "conventional"
end

---@param heads furca.Head[]
---@param options furca.Options
---@return furca.Head
local function joint_head(heads, options)
  local joint = heads[1]
  for _, head in ipairs(heads) do
    if sides_of(head) ~= sides_of(joint) then
      errors.fail(
        "%s has the interpretations %s, but %s has %s",
        joint.file,
        sides_of(joint),
        head.file,
        sides_of(head)
      )
    end
    for i, side in ipairs(joint.interpretations) do
      side.alto_class = side.alto_class == head.interpretations[i].alto_class and side.alto_class
        or nil
    end
    joint.weighted = joint.weighted or head.weighted
  end
  if not options.start then
    joint.starts, joint.start_origin = starts_of(heads)
  end
  return joint
end

---@param stream furca.Stream
---@return boolean
local function infers_words(stream)
  return files.format(stream.format).infers_words
end

--- Looks at the start of each file. One that cannot be read twice stays open, in `kept`, and so does
--- one whose words depend on the other files.
---@param paths string[]
---@param options furca.Options
---@param kept table<integer, furca.Stream>
---@return furca.Head[]
local function heads_of(paths, options, kept)
  return text.map(paths, function(path, n)
    kept[n] = files.stream(path, options)
    local head = kept[n].head
    if n > 1 and select(2, core.exists(path)) and not infers_words(kept[n]) then
      local _ <close> = kept[n]
      kept[n] = nil
    end
    return head
  end)
end

--- The left sides of a file, which can still be read afterwards.
---@param path string
---@param kept? furca.Stream
---@param options furca.Options
---@return string[]
local function left_sides_of(path, kept, options)
  if kept and select(3, kept.handle:head()) then
    return (kept.handle:states())
  elseif not select(2, core.exists(path)) then
    errors.fail(
      "%s is too large for a pipe here, since its left sides decide what the words of another "
        .. "file are; save it first",
      kept.head.file
    )
  end
  local _ <close> = errors.hush()
  return files.load(path, options).handle:states()
end

--- Reads the files in which a symbol is a nonterminal just if it has a rule as parts of one grammar.
--- Such a file has a start symbol whether it means to or not. So that of a later file is a mere guess
--- if it is only the first left side, or if an earlier file relies on its rules.
---@param paths string[]
---@param options furca.Options
---@param kept table<integer, furca.Stream>
local function read_together(paths, options, kept)
  local streams, others = {}, {}
  for n = 1, #paths do
    if kept[n] and infers_words(kept[n]) then
      streams[#streams + 1] = kept[n]
    else
      others[#others + 1] = n
    end
  end
  if not streams[1] then
    return
  end
  local other_states = text.map(others, function(n)
    return left_sides_of(paths[n], kept[n], options)
  end)
  parts.read_together(streams, other_states)
  local relied_on = {}
  for _, stream in ipairs(streams) do
    local head = stream.head
    if stream ~= kept[1] and (head.start_origin == "first rule" or relied_on[head.starts[1]]) then
      head.start_origin = "guessed"
    end
    for _, state in ipairs(select(2, stream.handle:states())) do
      relied_on[state] = true
    end
  end
end

---@type furca.Command
return {
  summary = "join binarized shards, with each virtual rule once",
  group = "more",
  operands = { { name = "FILE", kind = "text", repeated = true } },
  flags = {
    "output",
    "to",
    "start",
    {
      name = "memory",
      value = "MB",
      kinds = "number",
      least = 1,
      help = "for finding repeats, before temporary files take over; 64 by default",
    },
    "from",
    "encoding",
    "skip-bad",
    "jobs",
    "json",
  },
  about = [[
Writes the rules of the files, in their order, and leaves out each virtual rule that it has written
already. Virtual names depend only on content, so merging the binarized parts of a grammar gives the
rules of the binarized whole.

Past --memory, new virtual rules wait in TMPDIR and come last.]],
  keys = "files, rules_in, rules_out, virtual_rules, unwritten, to, skipped",
  examples = { "merge examples/fig2.furca examples/fig4.furca -o both.irtg" },

  run = function(options, paths)
    output.choose(options)
    if not options.output then
      errors.fail("merge needs -o, for the grammar to go to")
    end
    options.is_part = true
    local open <close> = files.streams()
    local heads = heads_of(paths, options, open)
    read_together(paths, options, open)
    local guessed = text.map(heads, function(head)
      return options.start ~= nil or head.start_origin == "guessed"
    end)
    local n = 0
    local function next_input()
      local _ <close> = open[n]
      n = n + 1
      open[n] = paths[n] and (open[n] or files.stream(paths[n], options))
      return open[n], guessed[n]
    end
    local room = math.ceil((options.memory or USUAL_MEGABYTES) * 1e6 / BYTES_A_RULE)
    local report = batch.merge(next_input, joint_head(heads, options), room, options)
    return {
      files = #paths,
      rules_in = report.rules_in,
      rules_out = report.rules_out,
      virtual_rules = report.virtual_rules,
      unwritten = report.unwritten,
      skipped = report.skipped,
      to = report.format,
    }
  end,

  present = function() end,

  summarize = function(_, result)
    return ("%s in %s. %s out, %s virtual, as %s.%s"):format(
      text.count(result.rules_in, "rule"),
      text.count(result.files, "file"),
      text.count(result.rules_out, "rule"),
      text.number(result.virtual_rules),
      result.to,
      remarks.unwritten_text(result.unwritten) .. remarks.skipped_text(result.skipped)
    )
  end,

  json = function(result)
    return result
  end,
}
