-- Text as LaTeX, for slides and for sheets of exercises.
local errors = require "furca.base.errors"
local text = require "furca.base.text"

local latex = {}

--- What the text and the pictures need in the preamble.
latex.PACKAGES = [[
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\fi
\usepackage{tikz}
]]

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

-- For a character, its number, and what to set in its place unless LaTeX knows it.
local DECLARATION =
  "  \\ifcsname u8:\\detokenize{%s}\\endcsname\\else\\DeclareUnicodeCharacter{%04X}{%s}\\fi\n"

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
function latex.of(runs)
  return table.concat(text.map(runs, function(run)
    local escaped, command = run.text:gsub("%S+", escape_word), COMMANDS[run.style]
    return command and command .. "{" .. escaped .. "}" or escaped
  end))
end

--- pdfLaTeX stops at a character that it does not know. These lines make it show a sign in its
--- place, or else the character's number.
---@param body string
---@return string
function latex.declarations(body)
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

return latex
