-- How a result looks in a notebook: as SVG, as HTML with its picture, or as a page in a frame.
local deck = require "furca.slides.deck"
local drawing = require "furca.pictures.drawing"
local core = require "furca.core"
local errors = require "furca.base.errors"
local explorer = require "furca.web.explorer"
local html = require "furca.web.html"
local pictures = require "furca.canvas.picture"
local screen = require "furca.base.screen"
local svg = require "furca.web.svg"
local text = require "furca.base.text"

--- One content in several media types. It always has text/plain.
---@alias furca.Display table<string, string>

local displays = {}

local MOST_RULES = 200

-- The classes keep MathJax from taking a word's dollar signs for a formula.
local BLOCK = '<div class="furca tex2jax_ignore mathjax_ignore">%s</div>'
local TEXT = '<pre style="margin: 0; white-space: pre; overflow-x: auto">%s</pre>'

-- Until a notebook is trusted, Jupyter strips its HTML of frames and pictures, but keeps their text.
-- Of an inline SVG that would be a jumble of labels, so a picture is an image.
local PICTURE = '<div style="margin: .6em 0"><img style="max-width: 100%%" '
  .. 'alt="A picture. To see it, trust the notebook or run the cell." '
  .. 'src="data:image/svg+xml;charset=utf-8,%s"></div>'
local FRAME = '<iframe title="%s" sandbox="allow-scripts" allowfullscreen '
  .. 'style="box-sizing: border-box; width: 100%%; %s; border: 1px solid #ccc" srcdoc="%s">'
  .. "To see this page, trust the notebook or run the cell.</iframe>"
local DECK_SIZE, PAGE_SIZE = "aspect-ratio: 16 / 9; min-height: 490px", "height: 950px"

local STYLES = {
  strong = "font-weight: bold",
  faint = "opacity: .7",
  good = "font-weight: bold; color: #0072B2",
  bad = "font-weight: bold; color: #D55E00",
  error = "font-weight: bold; color: #D55E00",
}

--- A text as the end of a data URL, within an attribute's double quotes.
---@param content string
---@return string
local function percent_encoded(content)
  return (
    content:gsub('[%c"#%%&<>]', function(character)
      return ("%%%02X"):format(character:byte())
    end)
  )
end

---@param picture furca.Picture
---@return furca.Display
function displays.picture(picture)
  pictures.tell_notes(picture)
  return {
    ["image/svg+xml"] = svg.element(picture),
    ["text/plain"] = core.escaped(tostring(picture)),
  }
end

--- A page runs in a frame of its own, where its script cannot reach the notebook.
---@param page string
---@param plain string what a console shows instead
---@param size? string
---@return furca.Display
function displays.page(page, plain, size)
  local title = page:match("<title>(.-)</title>")
  return {
    ["text/html"] = FRAME:format(title, size or PAGE_SIZE, html.escape(page)),
    ["text/plain"] = core.escaped(plain),
  }
end

--- Text with furca's colour codes, as HTML and as plain text.
---@param painted string
---@return string marked_up
---@return string plain
local function both_forms(painted)
  local marked_up, plain = {}, {}
  for n, piece in ipairs(screen.pieces(painted)) do
    plain[n] = core.escaped(piece.text)
    marked_up[n] = html.escape(plain[n])
    if piece.style then
      marked_up[n] = ('<span style="%s">%s</span>'):format(STYLES[piece.style], marked_up[n])
    end
  end
  return TEXT:format(table.concat(marked_up)), table.concat(plain)
end

--- A result's text stands without its picture, so a picture that cannot be made is only mentioned.
---@param subject any
---@return string
local function picture_element(subject)
  local is_drawn, element = errors.attempt(screen.in_full, function()
    local picture = drawing.of(subject, {})
    pictures.tell_notes(picture)
    return PICTURE:format(percent_encoded(svg.element(picture)))
  end)
  if not is_drawn then
    errors.notice("there is no picture: %s", element)
  end
  return is_drawn and element or ""
end

---@param result any
---@param subject? any what to draw below the result's text
---@return furca.Display
local function illustrated(result, subject)
  local marked_up, plain = both_forms(screen.in_colour(function()
    return tostring(result)
  end))
  return {
    ["text/html"] = BLOCK:format(marked_up .. (subject and picture_element(subject) or "")),
    ["text/plain"] = plain,
  }
end

---@param grammar furca.Grammar
---@return furca.Display
local function first_rules(grammar)
  local lines = {}
  for line in grammar:lines() do
    if #lines == MOST_RULES then
      local note = "These are the first of %s; `show it` lists them all."
      lines[#lines + 1] = note:format(text.count(#grammar, "rule"))
      break
    end
    lines[#lines + 1] = line
  end
  return illustrated(table.concat(lines, "\n"))
end

---@type table<string, fun(value: any): furca.Display>
local BY_KIND = {
  picture = displays.picture,
  explanation = function(explained)
    return illustrated(explained, explained)
  end,
  binarization = function(binarized)
    return illustrated(binarized, binarized)
  end,
  attempt = function(attempt)
    return illustrated(attempt, attempt)
  end,
  failures = function(failures)
    return illustrated(failures, failures.patterns[1] and failures)
  end,
  stats = function(stats)
    return illustrated(stats, stats:has_chart() and stats or nil)
  end,
}

--- Nothing if the value is best shown as at the prompt.
---@param value any
---@return furca.Display?
function displays.of_value(value)
  local make = BY_KIND[errors.kind_of(value)]
  return make and make(value)
end

---@param name string
---@param result any
---@return furca.Display?
function displays.of_command(name, result)
  if name == "binarize" and errors.kind_of(result) == "grammar" then
    return first_rules(result)
  end
  return displays.of_value(result)
end

--- `step` as its deck, and `play` as its page. Nothing for any other mode, or if there is no page.
---@param mode furca.Mode
---@param opening string what the prompt shows
---@return furca.Display?
function displays.of_mode(mode, opening)
  local is_made, display = errors.attempt(function()
    if mode.name == "step" then
      return displays.page(deck.page_of(mode.walk or mode.trace), opening, DECK_SIZE)
    elseif mode.name == "play" and not mode.game.history[1] then -- a page starts without moves
      local page = explorer.of_game(mode.game) or errors.fail("the game is too large for a page")
      return displays.page(page, opening)
    end
  end)
  if not is_made then
    errors.notice("this goes on in text, since %s", display)
  end
  return is_made and display or nil
end

return displays
