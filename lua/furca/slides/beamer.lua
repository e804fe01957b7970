-- Slides as a LaTeX document of Beamer frames. The frames use no macros of their own, so they can
-- be copied into another talk.
local errors = require "furca.base.errors"
local prose = require "furca.slides.prose"
local text = require "furca.base.text"

local beamer = {}

-- A frame is 160 mm wide. A little is kept back, since Beamer's margins are wider than the page's.
local POINTS_PER_PIXEL = 0.34

-- The ratio of \large to \small.
local LARGE_ZOOM = 1.33

local LONG_WORD = 30

-- stylua: ignore
local ESCAPES = {
  ["\\"] = "\\textbackslash{}", ["{"] = "\\{", ["}"] = "\\}", ["$"] = "\\$", ["&"] = "\\&", ["#"] = "\\#",
  ["%"] = "\\%", ["_"] = "\\_", ["^"] = "\\textasciicircum{}", ["~"] = "\\textasciitilde{}",
  ["<"] = "\\textless{}", [">"] = "\\textgreater{}", ["|"] = "\\textbar{}", ['"'] = "\\textquotedbl{}",
  ["'"] = "\\textquotesingle{}", ["`"] = "\\textasciigrave{}", ["-"] = "-{}", [","] = ",{}",
  ["["] = "{[}", ["]"] = "{]}", ["*"] = "{*}",
}

-- The signs that LaTeX has in mathematics only.
-- stylua: ignore
local SIGNS = {
  ["′"] = "{}'", ["″"] = "{}''", ["‴"] = "{}'''", ["→"] = "\\rightarrow", ["←"] = "\\leftarrow",
  ["↓"] = "\\downarrow", ["⟨"] = "\\langle", ["⟩"] = "\\rangle", ["∅"] = "\\emptyset", ["∈"] = "\\in",
  ["∩"] = "\\cap", ["⋂"] = "\\bigcap", ["≤"] = "\\leq", ["−"] = "-", ["∞"] = "\\infty", ["✓"] = "\\surd",
  ["α"] = "\\alpha", ["β"] = "\\beta", ["γ"] = "\\gamma", ["δ"] = "\\delta", ["ε"] = "\\varepsilon",
  ["λ"] = "\\lambda", ["σ"] = "\\sigma", ["τ"] = "\\tau", ["ξ"] = "\\xi",
}
for digit = 0, 9 do
  SIGNS[utf8.char(0x2080 + digit)] = ("{}_%d"):format(digit)
end

local COMMANDS =
  { sub = "\\textsubscript", sup = "\\textsuperscript", word = "\\textit", strong = "\\textbf" }

local PREAMBLE = [[
\documentclass[aspectratio=169,10pt]{beamer}
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\fi
\usepackage{tikz}
\setbeamersize{text margin left=5mm, text margin right=5mm}
\setbeamertemplate{navigation symbols}{}
\setbeamertemplate{footline}[frame number]
]]

-- For a character, its number, and what to set in its place unless LaTeX knows it.
local DECLARATION =
  "  \\ifcsname u8:\\detokenize{%s}\\endcsname\\else\\DeclareUnicodeCharacter{%04X}{%s}\\fi\n"

---@param pixels number
---@return string
local function length(pixels)
  return (("%.1fpt"):format(pixels * POINTS_PER_PIXEL):gsub(",", "."))
end

---@param character string
---@return string?
local function escape(character)
  return SIGNS[character] and "\\ensuremath{" .. SIGNS[character] .. "}" or ESCAPES[character]
end

--- TeX would not break a very long word by itself.
---@param word string
---@return string
local function escape_word(word)
  local joint = #word > LONG_WORD and "\\allowbreak{}" or ""
  return (
    word:gsub(utf8.charpattern, function(character)
      return (escape(character) or character) .. joint
    end)
  )
end

---@param runs furca.Prose
---@return string
local function latex(runs)
  return table.concat(text.map(runs, function(run)
    local escaped, command = run.text:gsub("%S+", escape_word), COMMANDS[run.style]
    return command and command .. "{" .. escaped .. "}" or escaped
  end))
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
    local label = tile.label and latex(tile.label) .. "\\\\" or "\\\\[-\\normalbaselineskip]"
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
      return (tabular.wraps and "\\raggedright " or "") .. latex(cell)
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
    return ("%d & \\hspace*{%dem}%s \\\\"):format(number, depth, latex(line):match("%S.*"))
  end)
  return "\\begin{tabular}{rl}\n" .. table.concat(lines, "\n") .. "\n\\end{tabular}"
end

---@param slide furca.Slide
---@return string
local function frame(slide)
  local lines = { "\\begin{frame}[b]", "\\frametitle{" .. latex(slide.title) .. "}" }
  if slide.line then
    lines[#lines + 1] = ("\\framesubtitle{Line %d: %s}"):format(slide.line, latex(slide.code))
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
    lines[#lines + 1] = "{\\scriptsize\\centering " .. latex(slide.note) .. "\\par}"
  end
  lines[#lines + 1] = latex(slide.caption) .. "\\par"
  if slide.subject then
    lines[#lines + 1] = "{\\scriptsize\\color{darkgray}" .. latex(slide.subject) .. "\\par}"
  end
  return table.concat(lines, "\n") .. "\n\\end{frame}\n"
end

--- pdfLaTeX stops at a character that it does not know. These lines make it show a sign in its
--- place, or else the character's number.
---@param body string
---@return string
local function declarations(body)
  local seen, lines, foreign = {}, {}, {}
  for character in body:gmatch("[\194-\244][\128-\191]+") do
    if utf8.len(character) == 1 then
      seen[character] = true
    end
  end
  for _, character in ipairs(text.sorted_keys(seen)) do
    local code = utf8.codepoint(character)
    local is_punctuation = code >= 0x2010 and code <= 0x2026
    if code >= 0x180 and not SIGNS[character] and not is_punctuation then
      foreign[#foreign + 1] = character
    end
    lines[#lines + 1] = DECLARATION:format(
      character,
      code,
      escape(character) or ("\\resizebox{1em}{1.2ex}{\\fbox{%04X}}"):format(code)
    )
  end
  if foreign[1] then
    errors.notice(
      "pdfLaTeX may show %s only by number; LuaLaTeX or XeLaTeX can set them, with a font that has them",
      text.list(foreign, 5)
    )
  end
  return lines[1] and "\\ifPDFTeX\n" .. table.concat(lines) .. "\\fi\n" or ""
end

---@param title string
---@param slides furca.Slide[]
---@return string
function beamer.of(title, slides)
  local body = table.concat(text.map(slides, frame), "\n")
  return ("%% %s\n%s%s\\begin{document}\n\n%s\n\\end{document}\n"):format(
    title,
    PREAMBLE,
    declarations(body),
    body
  )
end

return beamer
