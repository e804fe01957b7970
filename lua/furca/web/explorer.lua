-- The page of `explore`: src/web/explore, with all that it shows worked out beforehand.
local errors = require "furca.base.errors"
local explanation = require "furca.explain.explanation"
local game = require "furca.game.game"
local html = require "furca.web.html"
local json = require "furca.base.json"
local permutations = require "furca.web.permutations"
local puzzle = require "furca.web.puzzle"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

local explorer = {}

local MOST_BYTES = 1000000
local GAME_TITLE = "The joining game"

-- Each module comes after those that it imports.
local MODULES =
  { "dom", "tree", "permutation", "rule", "order", "matrix", "answer", "game", "main" }

--- The modules as one script. A page without a server cannot import them, and their names do not clash.
---@return string
local function script()
  return table.concat(text.map(MODULES, function(name)
    local source = "\n" .. html.part("explore/" .. name .. ".js")
    return (source:gsub("\nimport [^;]*;", ""):gsub("\nexport ", "\n"))
  end))
end

--- No text can end the element that holds it.
---@param value any
---@return string
local function encode(value)
  return (json.encode(value):gsub("<", "\\u003c"))
end

---@param title string
---@param data string
---@return string
local function page_of(title, data)
  local slots = {
    title = html.escape(title),
    style = html.part("explore/page.css"),
    data = data,
    script = script(),
  }
  return (html.part("explore/page.html"):gsub("{{(%a+)}}", slots))
end

--- The page on which the target's variables can be put in any order.
---@return string page
---@return integer count of the permutations
function explorer.of_permutations()
  local entries, count = permutations.table()
  local data = encode { permutations = entries, mostRank = permutations.MOST_RANK }
  return page_of("Which orders binarize?", (data:gsub(" ", ""))), count
end

--- A rule's entry, or else why it has none.
---@param rule furca.Rule
---@param options furca.Options
---@return string? encoded
---@return string? cause
local function entry_for(rule, options)
  local explained = explanation.new(rule, options)
  if game.obstacle(explained) then
    return nil, game.obstacle(explained)
  end
  local entry = puzzle.of(explained, options)
  if not entry then
    local words = "Its game has more than the limit of %s positions; `play` takes it."
    return nil, words:format(text.number(puzzle.MOST_POSITIONS))
  end
  return encode(entry)
end

--- The page with a game for each of these rules, as far as it has room.
---@param rules fun(): furca.Rule?
---@param count integer how many there are
---@param options furca.Options
---@return string page
---@return integer count of the rules on it
function explorer.of_rules(rules, count, options)
  local entries, seen = {}, 0
  local room = MOST_BYTES - #page_of(GAME_TITLE, '{"rules": []}')
  options = { brule = options.brule, as_written = options.as_written }
  for rule in rules do
    local entry, cause = screen.in_full(function()
      return entry_for(rule, options)
    end)
    if entry and #entry + 1 >= room then
      entry, cause = nil, "Its game does not fit in the limit of 1 MB for a page."
      if entries[1] then
        errors.notice(
          "the page is full at 1 MB, so it lacks the last %s",
          text.count(count - seen, "rule")
        )
        break
      end
    end
    seen = seen + 1
    if entry then
      entries[#entries + 1] = entry
      room = room - #entry - 1
    elseif count == 1 then
      errors.fail("there is nothing to explore. %s", cause)
    else
      errors.notice(
        "%s is left out. %s",
        rule.line and "the rule on line " .. rule.line or "a rule",
        cause
      )
    end
  end
  if not entries[1] then
    errors.fail("there is nothing to explore, since no rule of rank above 2 makes a game")
  end
  return page_of(GAME_TITLE, '{"rules": [' .. table.concat(entries, ",") .. "]}"), #entries
end

--- The page with the game for one rule, or nothing if the game is too large for a page.
---@param played furca.Game
---@return string?
function explorer.of_game(played)
  local entry = screen.in_full(function()
    return entry_for(played.rule, played.options)
  end)
  local page = entry and page_of(GAME_TITLE, '{"rules": [' .. entry .. "]}")
  return page and #page <= MOST_BYTES and page or nil
end

return explorer
