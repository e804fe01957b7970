-- How much room text and pictures take on a slide, in the pixels of a 1280×720 screen.
--
-- The reader's font is not known. So text is reckoned in the widths of DejaVu Sans, rounded up,
-- since that is the widest of the fonts that a browser may take for Helvetica.
local core = require "furca.core"
local svgs = require "furca.web.svg"

---@class furca.MeasuredPicture
---@field picture furca.Picture
---@field svg string
---@field width number in the picture's own units
---@field height number
---@field least_font number the size of its smallest text, in the same units

local measure = {}

local SCRIPT_SCALE, BOLD_SCALE = 0.82, 1.16

-- Of a picture without text.
local USUAL_FONT = 14

local ASCII_WIDTHS = {
  { "[ ,.:;'|/\\ijlIJ]", 0.34 },
  { "[-()%[%]!frt]", 0.42 },
  { "[mwMW@%%]", 1 },
  { '[%l%d{}_*?$"`]', 0.64 },
  { ".", 0.82 },
}

---@param character string
---@return number ems
local function width_of(character)
  if #character > 1 then
    return core.width(character) > 1 and 1.3 or 0.9
  end
  for _, class in ipairs(ASCII_WIDTHS) do
    if character:find(class[1]) then
      return class[2]
    end
  end
  return 1
end

--- Calls `visit` for each character, until it returns true.
---@param runs furca.Prose
---@param size number of the font
---@param visit fun(character: string, width: number, run: integer, byte: integer): boolean?
local function each_character(runs, size, visit)
  for n, run in ipairs(runs) do
    local scale = size
    if run.style == "sub" or run.style == "sup" then
      scale = math.max(size * SCRIPT_SCALE, 18)
    elseif run.style == "strong" then
      scale = size * BOLD_SCALE
    end
    for byte, character in run.text:gmatch("()(" .. utf8.charpattern .. ")") do
      if visit(character, scale * width_of(character), n, byte) then
        return
      end
    end
  end
end

--- On one line.
---@param runs furca.Prose
---@param size number of the font
---@return number
function measure.width(runs, size)
  local total = 0
  each_character(runs, size, function(_, width)
    total = total + width
  end)
  return total
end

--- Breaks text into lines at its blanks, and within a word that is longer than a line.
--- What is past `most_lines` is cut off, and an ellipsis marks the place.
---@param runs furca.Prose
---@param size number of the font
---@param room number the width of a line
---@param most_lines integer
---@return furca.Prose
---@return integer lines
function measure.wrap(runs, size, room, most_lines)
  local lines, filled, word, cut = 1, 0, 0, { run = 1, byte = 1 }
  each_character(runs, size, function(character, width, run, byte)
    if lines < most_lines or filled + size <= room then
      cut.run, cut.byte = run, byte -- the last place so far that leaves room for the ellipsis
    end
    if character == " " then
      filled, word = filled + width, 0
      return false
    elseif filled + width > room then
      if word + width > room or word == filled then
        word = 0
      end
      lines, filled = lines + 1, word
    end
    filled, word = filled + width, word + width
    return lines > most_lines
  end)
  if lines <= most_lines then
    return runs, lines
  end
  local kept, last = table.move(runs, 1, cut.run - 1, 1, {}), runs[cut.run]
  kept[#kept + 1] = { text = last.text:sub(1, cut.byte - 1), style = last.style }
  kept[#kept + 1] = { text = "…" }
  return kept, most_lines
end

--- The sizes are read from the SVG, so they hold for all text that Graphviz draws.
---@param picture furca.Picture
---@return furca.MeasuredPicture
function measure.picture(picture)
  local svg = svgs.element(picture)
  local width, height = svg:match('viewBox="%S+ %S+ (%S+) (%S+)"')
  local scale, least_font = tonumber(svg:match('transform="scale%(([%d.]+)') or 1), nil
  for size in svg:gmatch('<t[^<>]* font%-size="([%d.]+)"') do
    least_font = math.min(least_font or math.huge, tonumber(size) * scale)
  end
  return {
    picture = picture,
    svg = svg,
    width = tonumber(width),
    height = tonumber(height),
    least_font = least_font or USUAL_FONT,
  }
end

return measure
