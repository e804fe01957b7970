-- A deck of slides for some runs of an algorithm: the listing, a chapter for each run and, if there
-- are several, their verdicts side by side.
local algorithm1 = require "furca.slides.algorithm1"
local beamer = require "furca.slides.beamer"
local core = require "furca.core"
local errors = require "furca.base.errors"
local layout = require "furca.slides.layout"
local links = require "furca.pictures.links"
local page = require "furca.slides.page"
local prose = require "furca.slides.prose"
local screen = require "furca.base.screen"
local text = require "furca.base.text"
local traces = require "furca.slides.traces"

local deck = {}

local MOST_RULES, MOST_PICTURED_RULES = 12, 4

---@alias furca.DeckWriter fun(title: string, slides: furca.Slide[]): string

---@type table<string, furca.DeckWriter>
local WRITERS = { html = page.of, htm = page.of, tex = beamer.of }

--- Fails if the name is no deck's.
---@param path string
---@return furca.DeckWriter
function deck.writer_for(path)
  if path == "-" then
    return page.of
  end
  return WRITERS[path:lower():match("%.(%w+)$")]
    or errors.fail(
      "a deck's name must end in .html, or in .tex for Beamer, unlike %s; `draw` writes single pictures",
      path
    )
end

---@param walk furca.Walk
---@return furca.Chapter[]
local function chapters_of_walk(walk)
  if walk.count > MOST_RULES then
    errors.notice(
      "the deck has only the first %d of %s rules; --line picks one",
      MOST_RULES,
      text.number(walk.count)
    )
  end
  local chapters, current = {}, walk.index
  for index = 1, math.min(walk.count, MOST_RULES) do
    chapters[index] = algorithm1.chapter(walk:go_to(index).stepper:copy())
  end
  walk:go_to(current)
  return chapters
end

---@param chapter furca.Chapter
---@return furca.Draft
local function listing_of(chapter)
  return { title = prose.plain(chapter.algorithm), caption = {}, listing = chapter.listing }
end

--- An entry for a draft's `pictures`: the rules of a few chapters, each under a label.
---@param chapters furca.Chapter[]
---@param label string a format for the chapter's number and its rule
---@return fun(): furca.Tile[]
local function rules_side_by_side(chapters, label)
  return function()
    local tiles = {}
    for n, chapter in ipairs(chapters) do
      if not chapter.rule or #chapters > MOST_PICTURED_RULES then
        return {}
      end
      tiles[n] =
        { picture = links.of(chapter.rule), label = prose.format(label, n, chapter.subject) }
    end
    return tiles
  end
end

---@param chapters furca.Chapter[]
---@return furca.Draft opening
---@return furca.Draft closing
local function contrast(chapters)
  local subjects, verdicts = {}, {}
  for n, chapter in ipairs(chapters) do
    subjects[n] = { prose.format("(%s)", n), chapter.subject }
    verdicts[n] = { prose.format("(%s)", n), chapter.subject, chapter.verdict }
  end
  local opening = {
    title = prose.format("%s cases", #chapters),
    caption = { prose.format("The slides take each in turn, and then compare the results.") },
    pictures = { rules_side_by_side(chapters, "(%s) %s"), rules_side_by_side(chapters, "(%s)") },
    rows = subjects,
  }
  return opening,
    { title = prose.format("The results side by side"), caption = {}, rows = verdicts }
end

---@param chapters furca.Chapter[]
---@return furca.Slide[]
local function slides_of(chapters)
  local slides, opening, closing = {}, contrast(chapters)
  local function add(draft)
    local made = layout.slides_of(draft)
    table.move(made, 1, #made, #slides + 1, slides)
  end
  for n, chapter in ipairs(chapters) do
    if n == 1 or chapter.algorithm ~= chapters[n - 1].algorithm then
      add(listing_of(chapter))
    end
    local subject = chapter.subject
    if chapters[2] then
      subject = prose.format("(%s) %s", n, subject)
    end
    if chapters[2] and n == 1 then
      add(opening)
    end
    for _, draft in ipairs(chapter.drafts) do
      draft.subject = subject
      add(draft)
    end
  end
  if chapters[2] then
    add(closing)
  end
  return slides
end

---@param runs (furca.Walk|furca.Trace)[]
---@return furca.Chapter[]
local function chapters_of(runs)
  local chapters = {}
  for _, run in ipairs(runs) do
    local more = errors.kind_of(run) == "walk" and chapters_of_walk(run) or traces.chapters(run)
    table.move(more, 1, #more, #chapters + 1, chapters)
  end
  return chapters
end

---@param runs (furca.Walk|furca.Trace)[]
---@param write furca.DeckWriter
---@return string bytes
---@return integer slides
local function render(runs, write)
  return screen.in_full(function()
    local chapters = chapters_of(runs)
    local about = chapters[2] and #chapters .. " cases" or prose.text(chapters[1].subject)
    local slides = slides_of(chapters)
    return write(chapters[1].algorithm .. ": " .. about, slides), #slides
  end)
end

--- The web page for one run.
---@param run furca.Walk|furca.Trace
---@return string
function deck.page_of(run)
  return (render({ run }, page.of))
end

---@param runs (furca.Walk|furca.Trace)[]
---@param path string
---@return integer slides
function deck.save(runs, path)
  local bytes, count = render(runs, deck.writer_for(path))
  io.stdout:flush()
  core.write(path, bytes)
  return count
end

return deck
