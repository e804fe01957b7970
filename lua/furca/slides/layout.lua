-- Fits what a slide has to say onto a screen of 1280×720 pixels, with no text under 18 of them.
--
-- A draft offers pictures, and the same content as a table. It gets the first pictures that fit, or
-- else the table, on as many slides as that takes. The lengths here are those of src/web/deck.css.
local measure = require "furca.slides.measure"
local prose = require "furca.slides.prose"
local text = require "furca.base.text"

---@class furca.Tile a picture, which may stand beside others
---@field picture furca.Picture
---@field label? furca.Prose

---@class furca.Draft
---@field title furca.Prose
---@field line? integer of the listing
---@field code? furca.Prose what that line says
---@field subject? furca.Prose the rule or input that the slide is about
---@field caption furca.Prose[] sentences
---@field listing? furca.Prose[] the algorithm, on a slide that shows nothing else
---@field pictures? (fun(): furca.Tile[])[] the best first
---@field rows? furca.Prose[][]
---@field head? furca.Prose[] of the table's columns
---@field is_sample? boolean tile n and row n show one thing, and those that do not fit are left out
---@field has_more? boolean the sample is a part of the whole to begin with
---@field is_aside? boolean it belongs to no line of the listing
---@field is_optional? boolean without its pictures it is not worth a slide

---@class furca.Gallery
---@field tiles { measured: furca.MeasuredPicture, label?: furca.Prose }[]
---@field columns integer
---@field scale number pixels for a unit of the pictures

---@class furca.Table
---@field head? furca.Prose[]
---@field rows furca.Prose[][]
---@field widths number[]
---@field wraps boolean some cell is wider than its column
---@field zoom number by which a small table is enlarged

---@class furca.Slide
---@field title furca.Prose
---@field line? integer
---@field code? furca.Prose
---@field subject? furca.Prose
---@field caption furca.Prose
---@field note? furca.Prose what was left out
---@field listing? furca.Prose[]
---@field gallery? furca.Gallery
---@field table? furca.Table with a gallery, it is for screens that are too narrow for that

local layout = {}

local LEAST_FONT = 18

local WIDTH, CODE_WIDTH, SUBJECT_WIDTH = 1200, 1030, 790
local TITLE_FONT, FONT = 32, 24

-- What is left for the stage, the caption and the note, under the title and the line of code.
local HEIGHT, LINE, NOTE_LINE = 536, 32, 26
local TILE_GAP, LABEL_GAP, ROW_GAP, COLUMN_GAP = 24, 8, 7, 28

local MOST_SCALE, MOST_ZOOM = 2.4, 1.4
local MOST_CAPTION_LINES, MOST_CELL_LINES, MOST_PAGES = 4, 5, 3

---@param runs? furca.Prose
---@param size number
---@param room number
---@return furca.Prose?
local function on_one_line(runs, size, room)
  return runs and (measure.wrap(runs, size, room, 1))
end

--- As many sentences as a caption holds.
---@param sentences furca.Prose[]
---@return furca.Prose caption
---@return integer lines
---@return furca.Prose[] left
local function take_caption(sentences)
  local caption, lines = {}, 0
  for count = 1, #sentences do
    local longer = prose.join(table.move(sentences, 1, count, 1, {}), " ")
    local fitted, needed = measure.wrap(longer, FONT, WIDTH, MOST_CAPTION_LINES)
    if fitted ~= longer and count > 1 then
      return caption, lines, table.move(sentences, count, #sentences, 1, {})
    end
    caption, lines = fitted, needed
  end
  return caption, lines, {}
end

--- Of things in a row.
---@param lengths number[]
---@param gap number
---@return number
local function extent(lengths, gap)
  local sum = -gap
  for _, length in ipairs(lengths) do
    sum = sum + length + gap
  end
  return sum
end

---@param gallery furca.Gallery
---@param height number
---@return boolean
local function gallery_fits(gallery, height)
  local widths, heights = {}, {}
  for n, tile in ipairs(gallery.tiles) do
    local column, row = (n - 1) % gallery.columns + 1, (n - 1) // gallery.columns + 1
    local wide, high = tile.measured.width * gallery.scale, tile.measured.height * gallery.scale
    if tile.label then
      wide, high = math.max(wide, measure.width(tile.label, FONT)), high + LINE + LABEL_GAP
    end
    widths[column] = math.max(widths[column] or 0, wide)
    heights[row] = math.max(heights[row] or 0, high)
  end
  return extent(widths, TILE_GAP) <= WIDTH and extent(heights, TILE_GAP) <= height
end

--- The grid in which the tiles are largest, if all their text is legible in it.
---@param tiles { measured: furca.MeasuredPicture, label?: furca.Prose }[]
---@param height number
---@return furca.Gallery?
local function arrange(tiles, height)
  local least_scale = 0
  for _, tile in ipairs(tiles) do
    -- The hundredth makes up for a browser's rounding.
    least_scale = math.max(least_scale, 1.01 * LEAST_FONT / tile.measured.least_font)
  end
  for enlargement = math.max(0, (MOST_SCALE - least_scale) // 0.05), 0, -1 do
    for rows = 1, #tiles do
      local columns = (#tiles + rows - 1) // rows
      local gallery = { tiles = tiles, columns = columns, scale = least_scale + 0.05 * enlargement }
      if gallery_fits(gallery, height) then
        return gallery
      end
    end
  end
  return nil
end

---@param count integer
---@return string
local function only_the_first(count)
  return count == 1 and "only the first is shown" or ("only the first %d are shown"):format(count)
end

--- What the pictures leave out, as a sentence.
---@param tiles { measured: furca.MeasuredPicture }[]
---@param is_part boolean they are the first of more
---@return furca.Prose?
---@return number height
local function note_on(tiles, is_part)
  local notes, seen = {}, {}
  if is_part then
    notes[1] = only_the_first(#tiles)
  end
  for _, tile in ipairs(tiles) do
    for _, note in ipairs(tile.measured.picture.notes) do
      if not seen[note] then
        notes[#notes + 1] = note
        seen[note] = true
      end
    end
  end
  if not notes[1] then
    return nil, 0
  end
  local sentence = prose.format("Here %s.", table.concat(notes, "; "))
  local note, lines = measure.wrap(sentence, LEAST_FONT, WIDTH, 2)
  return note, lines * NOTE_LINE
end

---@param draft furca.Draft
---@param height number
---@return furca.Gallery?
---@return furca.Prose? note
local function choose_gallery(draft, height)
  for _, draw in ipairs(draft.pictures or {}) do
    local tiles = text.map(draw(), function(tile)
      return { measured = measure.picture(tile.picture), label = tile.label }
    end)
    local all = #tiles
    local fewest = draft.is_sample and math.min(all, 2) or all
    while tiles[1] and #tiles >= fewest do
      local note, note_height = note_on(tiles, draft.has_more or #tiles < all)
      local gallery = arrange(tiles, height - note_height)
      if gallery then
        return gallery, note
      end
      table.remove(tiles)
    end
  end
  return nil
end

--- Narrow columns get what they need, and the others share the rest.
---@param rows furca.Prose[][]
---@return number[] widths
---@return boolean wraps
local function column_widths(rows)
  local widths, order = {}, {}
  for _, row in ipairs(rows) do
    for column, cell in ipairs(row) do
      widths[column] = math.max(widths[column] or 0, measure.width(cell, FONT) + 1)
      order[column] = column
    end
  end
  table.sort(order, function(a, b)
    return widths[a] < widths[b]
  end)
  local room, wraps = WIDTH - COLUMN_GAP * #widths, false
  for n, column in ipairs(order) do
    local share = room / (#order - n + 1)
    if widths[column] > share then
      widths[column], wraps = share, true
    end
    room = room - widths[column]
  end
  return widths, wraps
end

---@param row furca.Prose[]
---@param widths number[]
---@param most_lines integer
---@return furca.Prose[]
---@return number height
local function fit_row(row, widths, most_lines)
  local cells, lines = {}, 1
  for column, cell in ipairs(row) do
    local fitted, needed = measure.wrap(cell, FONT, widths[column], most_lines)
    cells[column], lines = fitted, math.max(lines, needed)
  end
  return cells, lines * LINE + ROW_GAP
end

--- The draft's table, cut into pages of that height.
---@param draft furca.Draft
---@param height number
---@return furca.Table[]
local function paginate(draft, height)
  local all = table.move(draft.rows, 1, #draft.rows, 1, {})
  all[#all + 1] = draft.head
  local widths, wraps = column_widths(all)
  local head, head_height = nil, 0
  if draft.head then
    head, head_height = fit_row(draft.head, widths, 2)
  end
  local room = height - head_height
  local most_lines = math.max(MOST_CELL_LINES, (room // #draft.rows - ROW_GAP) // LINE)
  local pages, filled = {}, math.huge
  for _, row in ipairs(draft.rows) do
    local cells, row_height = fit_row(row, widths, most_lines)
    if filled + row_height > room then
      pages[#pages + 1] = { head = head, rows = {}, widths = widths, wraps = wraps, zoom = 1 }
      filled = 0
    end
    table.insert(pages[#pages].rows, cells)
    filled = filled + row_height
  end
  if #pages == 1 and not wraps then
    local width = extent(widths, COLUMN_GAP) + COLUMN_GAP
    pages[1].zoom = math.max(1, math.min(MOST_ZOOM, WIDTH / width, height / (head_height + filled)))
  end
  return pages
end

--- As many pages, but the lowest that hold the table, so that the last is not left with one row.
---@param draft furca.Draft
---@param pages furca.Table[]
---@param height number
---@return furca.Table[]
local function evened_out(draft, pages, height)
  for lower = height - LINE, (MOST_CELL_LINES + 2) * (LINE + ROW_GAP), -LINE do
    local shorter = paginate(draft, lower)
    if #shorter > #pages then
      break
    end
    pages = shorter
  end
  return pages
end

---@param draft furca.Draft
---@param frame furca.Slide with all but its stage
---@param height number
---@return furca.Slide[]
local function slides_with_table(draft, frame, height)
  local pages = paginate(draft, height)
  if pages[2] or draft.has_more then
    pages = paginate(draft, height - NOTE_LINE)
  end
  if pages[2] and #pages <= MOST_PAGES and not draft.is_sample then
    pages = evened_out(draft, pages, height - NOTE_LINE)
  end
  local count, shown, slides = math.min(#pages, draft.is_sample and 1 or MOST_PAGES), 0, {}
  for n = 1, count do
    slides[n], shown = text.merge(frame, { table = pages[n] }), shown + #pages[n].rows
    if n < count then
      slides[n].note = prose.plain("The table goes on.")
    elseif draft.has_more or count < #pages then
      slides[n].note = prose.format("Here %s.", only_the_first(shown))
    end
  end
  return slides
end

---@param draft furca.Draft
---@return furca.Slide[]
function layout.slides_of(draft)
  local caption, lines, left = take_caption(draft.caption)
  local frame = {
    title = on_one_line(draft.title, TITLE_FONT, WIDTH),
    line = draft.line,
    code = on_one_line(draft.code, FONT, CODE_WIDTH),
    subject = on_one_line(draft.subject, LEAST_FONT, SUBJECT_WIDTH),
    caption = caption,
    listing = draft.listing,
  }
  local height, slides = HEIGHT - lines * LINE, { frame }
  frame.gallery, frame.note = choose_gallery(draft, height)
  if frame.gallery then
    local count = draft.is_sample and #frame.gallery.tiles or #draft.rows
    local rows = table.move(draft.rows, 1, count, 1, {})
    if rows[1] then
      frame.table = paginate({ head = draft.head, rows = rows }, math.maxinteger)[1]
    end
  elseif draft.is_optional then
    return {}
  elseif draft.rows and draft.rows[1] then
    slides = slides_with_table(draft, frame, height)
  end
  if left[1] then
    local sequel = text.merge(draft, { caption = left })
    local more = layout.slides_of(sequel)
    table.move(more, 1, #more, #slides + 1, slides)
  end
  return slides
end

return layout
