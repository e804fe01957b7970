-- A sheet or a key as one web page, and as a LaTeX document.
local html = require "furca.web.html"
local latex = require "furca.slides.latex"
local prose = require "furca.slides.prose"
local svg = require "furca.web.svg"
local text = require "furca.base.text"

local typesetting = {}

local PAGE = [[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s</title>
<style>
%s</style>
</head>
<body>
<h1>%s</h1>
%s
</body>
</html>
]]

local PREAMBLE = "\\documentclass[11pt]{article}\n"
  .. latex.PACKAGES
  .. [[
\usepackage[margin=25mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{.5\baselineskip}
\setlength{\emergencystretch}{3em}
\raggedbottom
]]

---@type table<string, fun(content: any): string>
local HTML = {
  heading = function(heading)
    return "<h2>" .. html.escape(heading) .. "</h2>"
  end,
  subheading = function(heading)
    return "<h3>" .. html.escape(heading) .. "</h3>"
  end,
  paragraph = function(paragraph)
    return "<p>" .. html.escape(paragraph) .. "</p>"
  end,
  instruction = function(paragraph)
    return "<p>" .. html.escape(paragraph):gsub("`(.-)`", "<code>%1</code>") .. "</p>"
  end,
  lines = function(lines)
    return '<p class="lines">' .. html.escape(table.concat(lines, "\n")) .. "</p>"
  end,
  rows = function(rows)
    local marked_up = text.map(rows, function(row)
      local cells = text.map(row, function(cell)
        return cell and "<td>" .. html.escape(cell) .. "</td>" or '<td class="unused"></td>'
      end)
      return "<tr>" .. table.concat(cells) .. "</tr>"
    end)
    return "<figure><table>\n" .. table.concat(marked_up, "\n") .. "\n</table></figure>"
  end,
  picture = function(picture)
    return "<figure>" .. svg.of(picture) .. "</figure>"
  end,
}

---@param plain string
---@return string
local function escape(plain)
  local quoted = plain:gsub('%f[^%s\0]"(.-)"', "“%1”")
  return latex.of(prose.plain(quoted))
end

--- A table is shrunk to the line if it is wider.
---@param rows (string|false)[][]
---@return string
local function latex_table(rows)
  local width = 1
  for _, row in ipairs(rows) do
    width = math.max(width, #row)
  end
  local lines = text.map(rows, function(row)
    local cells = {}
    for column = 1, width do
      local content = row[column] and escape(row[column]) or "\\textcolor{gray}{\\texttimes}"
      cells[column] = row[column] == "" and "\\hspace*{3em}" or content
    end
    return table.concat(cells, " & ") .. " \\\\ \\hline"
  end)
  return ("{\\centering\\renewcommand{\\arraystretch}{1.6}%%\n%s{\\begin{tabular}{|*{%d}{c|}}\\hline\n%s\n%s"):format(
    "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}",
    width,
    table.concat(lines, "\n"),
    "\\end{tabular}}\\par}"
  )
end

---@type table<string, fun(content: any): string>
local LATEX = {
  heading = function(heading)
    return "\\subsection*{" .. escape(heading) .. "}"
  end,
  subheading = function(heading)
    return "\\subsubsection*{" .. escape(heading) .. "}"
  end,
  paragraph = escape,
  instruction = function(paragraph)
    local pieces, rest = {}, 1
    for at, typed, after in paragraph:gmatch("()`(.-)`()") do
      pieces[#pieces + 1] = escape(paragraph:sub(rest, at - 1))
      pieces[#pieces + 1] = "\\mbox{\\texttt{" .. latex.of(prose.plain(typed)) .. "}}"
      rest = after
    end
    return table.concat(pieces) .. escape(paragraph:sub(rest))
  end,
  lines = function(lines)
    local escaped = text.map(lines, function(line)
      return "\\mbox{}" .. escape(line)
    end)
    return "\\nopagebreak{\\leftskip=2em\\rightskip=0pt plus 1fil\n"
      .. table.concat(escaped, "\\\\\n")
      .. "\\par}"
  end,
  rows = latex_table,
  picture = function(picture)
    return "\\nopagebreak{\\centering\n" .. picture:render("tex") .. "\\par}"
  end,
}

---@param document furca.Document
---@param writers table<string, fun(content: any): string>
---@return string[]
local function write_parts(document, writers)
  return text.map(document.parts, function(part)
    local kind, content = next(part)
    return writers[kind](content)
  end)
end

---@param document furca.Document
---@return string
function typesetting.html(document)
  local title = html.escape(document.title)
  return PAGE:format(
    title,
    html.part("sheet.css"),
    title,
    table.concat(write_parts(document, HTML), "\n")
  )
end

---@param document furca.Document
---@return string
function typesetting.latex(document)
  local body = ("\\section*{%s}\n\n%s"):format(
    escape(document.title),
    table.concat(write_parts(document, LATEX), "\n\n")
  )
  return ("%s%s\\begin{document}\n\n%s\n\n\\end{document}\n"):format(
    PREAMBLE,
    latex.declarations(body),
    body
  )
end

return typesetting
