-- What the slides say about shift-reduce, the algorithm for fan-out 2, parsing and CYK-n.
-- They are made from each step's `values`, and not from its text for the terminal.
local cnf = require "furca.slides.cnf"
local drafts = require "furca.slides.drafts"
local listing = require "furca.notation.listing"
local prose = require "furca.slides.prose"
local text = require "furca.base.text"
local triangle = require "furca.canvas.triangle"

local traces = {}

local format, plain = prose.format, prose.plain

local SHOWN_ITEMS = 12

--- The draft of a step, and for a last step the verdict.
---@alias furca.Teller fun(step: furca.TraceStep, before: furca.TraceStep[], namer: furca.Namer): furca.Draft, furca.Prose?

---@param entry { low: integer, high: integer }
---@return string
local function range(entry)
  return entry.low == entry.high and tostring(entry.low) or entry.low .. "–" .. entry.high
end

--- In the notation of ITG.
---@param entry { low: integer, children: table[] }
---@return string
local function bracketing(entry)
  local left, right = entry.children[1], entry.children[2]
  if not left then
    return tostring(entry.low)
  end
  local brackets = left.low < right.low and "[%s, %s]" or "⟨%s, %s⟩"
  return brackets:format(bracketing(left), bracketing(right))
end

---@type furca.Teller
local function shift_reduce(step)
  local stack, input = step.values.stack, step.values.input
  local top = stack[#stack]
  local title, sentence, verdict
  if step.action == "start" then
    title = format("The start")
    sentence =
      format("The stack is empty. The input has the source positions in the target’s order.")
  elseif step.action == "shift" then
    title = format("Shift %s", top.low)
    sentence = format("The next number, %s, moves from the input onto the stack.", top.low)
  elseif step.action == "reduce" then
    local left, right = top.children[1], top.children[2]
    title = format("Reduce to %s", range(top))
    sentence = format(
      "The top entries, %s and %s, are consecutive. They become one entry, in %s order.",
      range(left),
      range(right),
      left.low < right.low and "straight" or "inverted"
    )
  elseif step.action == "accept" then
    title, verdict = format("The rule binarizes"), format("binarizes as %s", bracketing(top))
    sentence = format("One entry is left. The binarization tree is %s.", bracketing(top))
  else
    title, verdict = format("Shift-reduce fails"), format("fails, with %s entries left", #stack)
    sentence = format(
      "No neighbours among the %s entries are consecutive, so there is no binarization.",
      #stack
    )
  end
  local rows = {
    {
      format("stack"),
      plain(top and table.concat(text.map(stack, bracketing), " · ") or "empty"),
    },
    { format("input"), plain(input[1] and table.concat(input, " ") or "used up") },
  }
  local caption = { sentence }
  if step.is_flattened and step.action == "start" then
    caption[2] = format("The rule’s tree is flattened to its leaves, under the name T.")
  elseif step.is_flattened and step.action == "accept" then
    title, verdict = format("The flattened rule binarizes"), format("%s, once flattened", verdict)
    caption[2] = format("With its tree, the rule may have no binarization.")
  end
  return { title = title, caption = caption, rows = rows }, verdict
end

---@param set { intervals: { low: integer, high: integer }[] }
---@return string
local function intervals(set)
  return text.list(text.map(set.intervals, range))
end

---@type furca.Teller
local function fanout2(step)
  local agenda, children = step.values.agenda, listing.short(step.rule).children
  local function name_of(tree)
    if tree.variable then
      return children[tree.variable]
    end
    return "(" .. table.concat(text.map(tree.children, name_of), " ") .. ")"
  end
  local title, sentence, verdict
  if step.action == "start" then
    title = format("The position sets")
    sentence = format(
      "Each child has a set of positions. Words do not count as positions, and $ parts the components."
    )
  elseif step.action == "merge" then
    local merged = agenda[#agenda]
    title = format("Merge two adjacent sets")
    sentence = format(
      "The sets of %s are adjacent: their union, %s, has no more intervals than one of them.",
      text.list(text.map(merged.variable_tree.children, name_of)),
      intervals(merged)
    )
  elseif step.action == "accept" then
    title = format("It binarizes within fan-out 2")
    verdict = format("binarizes within fan-out 2")
    sentence = format("No more than two sets are left, so the merges give a binarization.")
  else
    title = format("No merge is left")
    verdict = format("has no binarization within fan-out 2")
    sentence = format(
      "No two of the %s sets are adjacent, so there is no binarization within fan-out 2.",
      #agenda
    )
  end
  local rows = text.map(agenda, function(set)
    return { plain(name_of(set.variable_tree)), plain(intervals(set)) }
  end)
  local head = { format("children"), format("positions") }
  return { title = title, caption = { sentence }, head = head, rows = rows }, verdict
end

---@type furca.Teller
local function parse(step, before, namer)
  local values = step.values
  if step.action == "start" then
    return {
      title = format("The input"),
      caption = {
        format("The chart is empty. A position counts the words before it in its string."),
      },
      rows = { { plain(step.heading, "word") } },
    }
  end
  local draft = { head = { format("item"), format("words") }, rows = {} }
  local function add_row(item, style)
    table.insert(draft.rows, { plain(namer:item_name(item), style), plain(item.text, "word") })
  end
  if step.action == "add" then
    local rule = prose.rule(namer:rename({ values.rule })[1])
    local premises = text.map(values.premises, function(premise)
      add_row(premise)
      return namer:item_name(premise)
    end)
    add_row(values.item, "strong")
    local name = namer:item_name(values.item)
    local source = premises[1] and text.list(premises) or "the input"
    draft.title = format("Add %s", name)
    draft.caption = { format("%s follows from %s, by the rule %s.", name, source, rule) }
    return draft
  end
  for n = #before, math.max(2, #before - SHOWN_ITEMS + 1), -1 do
    add_row(before[n].values.item)
  end
  draft.head[1] = format("the latest items")
  if step.action == "fail" then
    draft.title = format("The input has no parse")
    draft.caption = { format("Nothing more can be added, and no start covers all of the input.") }
    return draft, format("has no parse")
  end
  local derivations = text.count(values.count, "derivation")
  draft.title = format("The input is accepted")
  draft.caption = {
    format("Nothing more can be added, and the start covers all of the input."),
    format("It has %s.", derivations),
  }
  return draft, format("has %s", derivations)
end

--- The part of a forest's chart that lies under one node.
---@param words string[]
---@param nodes { label: string, from: integer, to: integer, new: boolean }[]
---@param top { label: string, from: integer, to: integer }
---@return furca.Picture
local function chart_under(words, nodes, top)
  local inside, marked = {}, nil
  for _, node in ipairs(nodes) do
    if node.from >= top.from and node.to <= top.to then
      local moved = text.merge(node, { from = node.from - top.from, to = node.to - top.from })
      inside[#inside + 1] = moved
      if node.label == top.label and node.to - node.from == top.to - top.from then
        marked = moved
      end
    end
  end
  local chart = triangle.of_forest(table.move(words, top.from + 1, top.to, 1, {}), inside, marked)
  chart:note("the chart has only the words of this span")
  return chart
end

---@type furca.Teller
local function cyk(step)
  local values, forest = step.values, step.forest
  local function row_of(node, style)
    local covered = table.concat(forest.words, " ", node.from + 1, node.to)
    return { plain(node.label, style), plain(covered, "word") }
  end
  local draft = { head = { format("node"), format("words") } }
  if step.action == "join" then
    local left, right, node = values.edge[1], values.edge[2], values.node
    local ancestors = text.map(values.ancestors, function(ancestor)
      return ancestor.label
    end)
    local effect = "The span had no node, so it gets %s."
    if step.line == 5 then
      effect = "The span’s node, %s, gets this edge."
    end
    draft.title = format("Join %s and %s", left.label, right.label)
    draft.caption = {
      format(
        "These neighbours share the %s %s.",
        ancestors[2] and "ancestors" or "ancestor",
        text.list(ancestors)
      ),
      format(effect, node.label),
    }
    draft.rows = { row_of(left), row_of(right), row_of(node, "strong") }
    draft.pictures = { drafts.single(chart_under, forest.words, values.nodes, node) }
    return draft
  end
  draft.rows = text.map(values.nodes, function(node)
    return row_of(node, node.new and "strong" or nil)
  end)
  if step.action == "start" then
    draft.title = format("The tree’s nodes")
    draft.caption = {
      format("The chart has the tree’s nodes."),
      format("Under %s, each may join a neighbour that shares an ancestor.", forest.method),
    }
    return draft
  end
  draft.title, draft.caption = format("The forest"), { format("It has %s", forest:describe()) }
  return draft, format("gives %s", text.count(forest:count(), "tree"))
end

---@type table<string, furca.Teller>
local TELLERS = { ["shift-reduce"] = shift_reduce, fanout2 = fanout2, parse = parse, cyk = cyk }

---@param trace furca.Trace
---@param first furca.TraceStep
---@return furca.Chapter
local function begin_chapter(trace, first)
  local rule = first.rule
  return {
    algorithm = trace.title,
    listing = text.map(trace.listing, function(line)
      return plain(line)
    end),
    subject = rule and prose.rule(rule) or plain(first.heading, "word"),
    rule = rule,
    drafts = { rule and drafts.rule(rule) },
  }
end

--- Short names for the virtual nonterminals of a parse, which stay the same from slide to slide.
---@param trace furca.Trace
---@return furca.Namer
local function namer_for(trace)
  local namer, used = listing.namer(), {}
  for _, step in ipairs(trace) do
    if step.item then
      used[step.item.way.rule] = step.values.rule
    end
  end
  namer:rename(text.map(text.sorted_keys(used), function(place)
    return used[place]
  end))
  return namer
end

--- A chapter for each rule of the trace, or one for its input.
---@param trace furca.Trace
---@return furca.Chapter[]
function traces.chapters(trace)
  if trace.method == "cnf" then
    return { cnf.chapter(trace) }
  end
  local chapters, before, namer = {}, {}, namer_for(trace)
  for _, step in ipairs(trace) do
    if step.action == "start" then
      chapters[#chapters + 1] = begin_chapter(trace, step)
      before = {}
    end
    local chapter = chapters[#chapters]
    local draft, verdict = TELLERS[trace.method](step, before, namer)
    draft.line, draft.code = step.line, plain(trace.listing[step.line]:match("%S.*"))
    draft.pictures = draft.pictures or {}
    table.insert(draft.pictures, 1, drafts.single(step.picture))
    for _, draw in ipairs(step.other_pictures or {}) do
      table.insert(draft.pictures, drafts.single(draw))
    end
    table.insert(chapter.drafts, draft)
    if step.action == "accept" and step.rule then
      local sentence = format("The new rules have the shape of the tree that the steps have built.")
      table.insert(chapter.drafts, drafts.new_rules(step.values.rules, sentence))
    end
    chapter.verdict = verdict
    before[#before + 1] = step
  end
  return chapters
end

return traces
