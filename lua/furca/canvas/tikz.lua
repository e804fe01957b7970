-- A placed picture as TikZ, to be \input into a LaTeX document that loads the tikz package.
-- It shrinks to the width of the line if it must.
local font = require "furca.canvas.font"

-- stylua: ignore
local ESCAPES = {
  ["\\"] = "\\textbackslash{}", ["{"] = "\\{", ["}"] = "\\}", ["$"] = "\\$", ["&"] = "\\&", ["#"] = "\\#",
  ["%"] = "\\%", ["_"] = "\\_", ["^"] = "\\textasciicircum{}", ["~"] = "\\textasciitilde{}",
  ["<"] = "\\textless{}", [">"] = "\\textgreater{}", ["|"] = "\\textbar{}", ['"'] = "\\texttt{\\char34}",
  ["'"] = "\\textquotesingle{}", ["`"] = "\\textasciigrave{}", ["-"] = "-{}", [","] = ",{}", ["["] = "{[}",
  ["]"] = "{]}", ["\n"] = "\\\\{}",
  ["α"] = "$\\alpha$", ["ξ"] = "$\\xi$", ["τ"] = "$\\tau$", ["ε"] = "$\\varepsilon$", ["′"] = "$'$",
  ["″"] = "$''$", ["‴"] = "$'''$", ["→"] = "$\\rightarrow$", ["⟨"] = "$\\langle$", ["⟩"] = "$\\rangle$",
  ["…"] = "\\dots{}", ["∅"] = "$\\emptyset$", ["×"] = "$\\times$", ["✓"] = "$\\surd$",
  ["↓"] = "$\\downarrow$", ["←"] = "$\\leftarrow$",
}

-- LaTeX's text is 10 pt, where the picture's is 14.
local SCALE = 10 / font.SIZE

---@param number number
---@return string
local function length(number)
  return (("%.1f"):format(number * SCALE):gsub(",", ".")) .. "pt"
end

---@param x string
---@param y string
---@return string
local function point(x, y)
  return ("(%s,%s)"):format(length(tonumber(x)), length(tonumber(y)))
end

--- An option such as draw={rgb,255:...}. A colour's name is taken to be one of xcolor's too.
---@param option string
---@param colour? string
---@return string
local function coloured(option, colour)
  local red, green, blue = tostring(colour):match("^#(%x%x)(%x%x)(%x%x)")
  if red then
    return ("%s={rgb,255:red,%d;green,%d;blue,%d}"):format(
      option,
      tonumber(red, 16),
      tonumber(green, 16),
      tonumber(blue, 16)
    )
  end
  return option .. "=" .. (colour and tostring(colour):match("^%a+$") or "black")
end

---@param item furca.Attributes
---@param options string[]
local function add_stroke(item, options)
  options[#options + 1] = coloured("draw", item.color)
  options[#options + 1] = "line width=" .. length(0.7 * (tonumber(item.penwidth) or 1))
  options[#options + 1] = (item.style or ""):match("dashed") or (item.style or ""):match("dotted")
end

---@param plain string
---@return string
local function escape(plain)
  return (plain:gsub(utf8.charpattern, ESCAPES):gsub("%c", " "))
end

--- Cuts text of furca's own into variables and what is between them. The variables of an LCFRS have
--- other letters besides x, and past the letters two numbers, as in x7_1.
---@param prose string
---@return string[] pieces of which those with an even number are variables
local function split_at_variables(prose)
  local letters = prose:find("%f[%w]x%d") and "[u-z]" or "x"
  local pieces, start = {}, 1
  for from, variable, after in prose:gmatch("()(" .. letters .. "%d+_?%d*)()") do
    local before, rest = prose:sub(1, from - 1), prose:sub(after)
    local starts = before == "" or before:find("[%s({,]$") or before:find("⟨$")
    local ends = rest == ""
      or rest:find("^[%s(){},:;]")
      or rest:find("^⟩")
      or rest:find("^%.%f[%s\0]")
    if starts and ends then
      pieces[#pieces + 1] = prose:sub(start, from - 1)
      pieces[#pieces + 1] = variable
      start = after
    end
  end
  pieces[#pieces + 1] = prose:sub(start)
  return pieces
end

--- The same for any label. The classes are those of canvas/pen.lua, and a label without one is plain.
---@param node furca.Attributes
---@return string[] pieces
local function pieces_of(node)
  local label = tostring(node.label or "")
  local variable, rest = label:match("^(%a%d+_?%d*)%f[^%w_](.*)$")
  if node.class == "variable" and variable then
    return { "", variable, rest }
  elseif node.class == "prose" then
    return split_at_variables(label)
  end
  return { label }
end

--- Where a user's word or name looks like a variable that furca's own text has, that text may mean
--- either. All variables then go without a subscript, as they do in the other formats.
---@param placed furca.Picture
---@return boolean
local function takes_subscripts(placed)
  local literals = {}
  for _, node in ipairs(placed.nodes) do
    if node.class == "word" or node.class == "name" then
      literals[node.label] = true
    end
  end
  for _, node in ipairs(placed.nodes) do
    local pieces = node.class == "prose" and pieces_of(node) or {}
    for n = 2, #pieces, 2 do
      if literals[pieces[n]] then
        return false
      end
    end
  end
  return true
end

---@param node furca.Attributes
---@param has_subscripts boolean
---@return string
local function label_of(node, has_subscripts)
  local pieces = pieces_of(node)
  for n, piece in ipairs(pieces) do
    if has_subscripts and n % 2 == 0 then
      pieces[n] = ("$%s_{%s}$"):format(piece:sub(1, 1), (piece:sub(2):gsub("_", ",")))
    else
      pieces[n] = escape(piece)
    end
  end
  return table.concat(pieces)
end

---@param node furca.Attributes
---@param number integer
---@param has_subscripts boolean
---@return string
local function node_line(node, number, has_subscripts)
  local style, shape, options = node.style or "", node.shape or "ellipse", {}
  if shape ~= "none" and shape ~= "plaintext" and shape ~= "plain" then
    local width, height = 72 * (tonumber(node.width) or 0), 72 * (tonumber(node.height) or 0)
    local round = shape == "circle" or shape == "point" or shape == "ellipse"
    options = { ("minimum width=%s, minimum height=%s"):format(length(width), length(height)) }
    if round or style:find("rounded") then
      options[#options + 1] = "rounded corners="
        .. length(math.min(round and height / 2 or 6, height / 2))
    end
    if style:find("filled") or shape == "point" then
      options[#options + 1] = coloured("fill", node.fillcolor or node.color)
    end
    add_stroke(node, options)
  end
  local size, face = (tonumber(node.fontsize) or font.SIZE), node.fontname or ""
  if node.fontcolor then
    options[#options + 1] = coloured("text", node.fontcolor)
  end
  if size ~= font.SIZE or face ~= font.NAME then
    options[#options + 1] = ("font=\\fontsize{%s}{%s}\\selectfont%s%s"):format(
      length(size),
      length(1.2 * size),
      face:find("Bold") and "\\bfseries" or "",
      face:find("Oblique") and "\\itshape" or ""
    )
  end
  return ("  \\node%s (n%d) at %s {%s};"):format(
    options[1] and "[" .. table.concat(options, ", ") .. "]" or "",
    number,
    point(node.pos:match("([^,]*),([^,!]*)")),
    shape == "point" and "" or label_of(node, has_subscripts)
  )
end

---@param edge furca.Attributes
---@return string
local function edge_line(edge)
  local options, points, tip = {}, {}, nil
  add_stroke(edge, options)
  for mark, x, y in edge.pos:gmatch("([es]?),?(-?[%d.]+),(-?[%d.]+)") do
    tip = mark == "e" and point(x, y) or tip
    if mark == "" then
      points[#points + 1] = point(x, y)
    end
  end
  local path = { points[1] }
  for n = 2, #points - 2, 3 do
    local straight = points[n] == points[n - 1] and points[n + 1] == points[n + 2]
    path[#path + 1] = straight and "--"
      or (".. controls %s and %s .."):format(points[n], points[n + 1])
    path[#path + 1] = points[n + 2]
  end
  if tip then
    options[#options + 1] = "->"
  end
  local line = ("  \\path[%s] %s%s;"):format(
    table.concat(options, ", "),
    table.concat(path, " "),
    tip and " -- " .. tip or ""
  )
  return edge.lp
      and ("%s\n  \\node at %s {%s};"):format(
        line,
        point(edge.lp:match("(.*),(.*)")),
        escape(tostring(edge.label or ""))
      )
    or line
end

return {
  ---@param placed furca.Picture
  ---@return string
  of = function(placed)
    local lines = {
      "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%",
      "\\begin{tikzpicture}[every node/.style={inner sep=0pt, align=center}]",
    }
    local has_subscripts = takes_subscripts(placed)
    for number, node in ipairs(placed.nodes) do
      if node.style ~= "invis" then
        lines[#lines + 1] = node_line(node, number, has_subscripts)
      end
    end
    for _, edge in ipairs(placed.edges) do
      if edge.pos then
        lines[#lines + 1] = edge_line(edge)
      end
    end
    local body = table.concat(lines, "\n") .. "\n\\end{tikzpicture}}\n"
    local beyond_latin = body:find("[\198-\244]")
    return beyond_latin
        and "% Some words need LuaLaTeX or XeLaTeX, and a font that has them.\n" .. body
      or body
  end,
}
