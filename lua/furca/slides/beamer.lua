-- Slides as a LaTeX document of Beamer frames. The frames use no macros of their own, so they can
-- be copied into another talk.
local latex = require "furca.slides.latex"
local prose = require "furca.slides.prose"
local text = require "furca.base.text"

local beamer = {}

-- A frame is 160 mm wide. A little is kept back, since Beamer's margins are wider than the page's.
local POINTS_PER_PIXEL = 0.34

-- The ratio of \large to \small.
local LARGE_ZOOM = 1.33

local PREAMBLE = "\\documentclass[aspectratio=169,10pt]{beamer}\n"
  .. latex.PACKAGES
  .. [[
\setbeamersize{text margin left=5mm, text margin right=5mm}
\setbeamertemplate{navigation symbols}{}
\setbeamertemplate{footline}[frame number]
]]

---@param pixels number
---@return string
local function length(pixels)
  return (("%.1fpt"):format(pixels * POINTS_PER_PIXEL):gsub(",", "."))
end

--- LaTeX's fonts are not the picture's, so the picture is kept within both its width and its height.
---@param measured furca.MeasuredPicture
---@param scale number
---@return string
local function picture_latex(measured, scale)
  local width, height = length(measured.width * scale * 0.95), length(measured.height * scale * 0.9)
  local tikz = measured.picture:render("tex"):gsub("%s+$", "")
  return ("\\resizebox{!}{\\ifdim\\height>%s %s\\else\\height\\fi}{\\resizebox{%s}{!}{\\normalsize%%\n%s}}"):format(
    height,
    height,
    width,
    tikz
  )
end

---@param gallery furca.Gallery
---@return string
local function gallery_latex(gallery)
  local lines = { ("\\begin{tabular}{@{}*{%d}{c}@{}}"):format(gallery.columns) }
  for n, tile in ipairs(gallery.tiles) do
    -- A tile hangs from its label's line, so one without a label has an empty line of no height.
    local label = tile.label and latex.of(tile.label) .. "\\\\" or "\\\\[-\\normalbaselineskip]"
    lines[#lines + 1] = "\\begin{tabular}[t]{@{}c@{}}" .. label
    lines[#lines + 1] = picture_latex(tile.measured, gallery.scale) .. "\\end{tabular}"
    if n < #gallery.tiles then
      lines[#lines + 1] = n % gallery.columns == 0 and "\\\\\\noalign{\\medskip}" or "&"
    end
  end
  return table.concat(lines, "\n") .. "\n\\end{tabular}"
end

---@param tabular furca.Table
---@return string
local function table_latex(tabular)
  local columns = text.map(tabular.widths, function(width)
    return tabular.wraps and "p{" .. length(width) .. "}" or "l"
  end)
  local function row_latex(row)
    local cells = text.map(row, function(cell)
      return (tabular.wraps and "\\raggedright " or "") .. latex.of(cell)
    end)
    return table.concat(cells, " & ") .. " \\tabularnewline"
  end
  local lines = {
    "\\renewcommand{\\arraystretch}{1.15}\\setlength{\\tabcolsep}{4pt}",
    "\\begin{tabular}{@{}" .. table.concat(columns) .. "@{}}",
  }
  if tabular.head then
    lines[#lines + 1] = row_latex(tabular.head) .. "\\hline"
  end
  for _, row in ipairs(tabular.rows) do
    lines[#lines + 1] = row_latex(row)
  end
  return table.concat(lines, "\n") .. "\n\\end{tabular}"
end

---@param listing furca.Prose[]
---@return string
local function listing_latex(listing)
  local lines = text.map(listing, function(line, number)
    local depth = #prose.text(line):match("^ *") // 2
    return ("%d & \\hspace*{%dem}%s \\\\"):format(number, depth, latex.of(line):match("%S.*"))
  end)
  return "\\begin{tabular}{rl}\n" .. table.concat(lines, "\n") .. "\n\\end{tabular}"
end

---@param slide furca.Slide
---@return string
local function frame(slide)
  local lines = { "\\begin{frame}[b]", "\\frametitle{" .. latex.of(slide.title) .. "}" }
  if slide.line then
    lines[#lines + 1] = ("\\framesubtitle{Line %d: %s}"):format(slide.line, latex.of(slide.code))
  end
  lines[#lines + 1] = "\\small"
  local stage
  if slide.listing then
    stage = listing_latex(slide.listing)
  elseif slide.gallery then
    stage = gallery_latex(slide.gallery)
  elseif slide.table then
    stage = (slide.table.zoom > LARGE_ZOOM and "\\large\n" or "") .. table_latex(slide.table)
  end
  if stage then
    lines[#lines + 1] = "\\vfill{\\centering\n" .. stage .. "\\par}"
  end
  lines[#lines + 1] = "\\vfill"
  if slide.note then
    lines[#lines + 1] = "{\\scriptsize\\centering " .. latex.of(slide.note) .. "\\par}"
  end
  lines[#lines + 1] = latex.of(slide.caption) .. "\\par"
  if slide.subject then
    lines[#lines + 1] = "{\\scriptsize\\color{darkgray}" .. latex.of(slide.subject) .. "\\par}"
  end
  return table.concat(lines, "\n") .. "\n\\end{frame}\n"
end

---@param title string
---@param slides furca.Slide[]
---@return string
function beamer.of(title, slides)
  local body = table.concat(text.map(slides, frame), "\n")
  return ("%% %s\n%s%s\\begin{document}\n\n%s\n\\end{document}\n"):format(
    title,
    PREAMBLE,
    latex.declarations(body),
    body
  )
end

return beamer
