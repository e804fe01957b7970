-- What the screen can show: colour, characters beyond ASCII, and lines up to its width.
-- Output to a file or a pipe never depends on the locale, is never folded, and has no escapes.
local core = require "furca.core"
local folding = require "furca.base.folding"

local screen = {}

---@param descriptor integer
---@return boolean
local function terminal_lacks_unicode(descriptor)
  local locale = ""
  for _, name in ipairs { "LANG", "LC_CTYPE", "LC_ALL" } do
    local value = os.getenv(name)
    locale = value ~= "" and value or locale
  end
  return core.terminal(descriptor) ~= nil and not locale:lower():find("utf%-?8")
end

screen.ascii = (os.getenv("FURCA_ASCII") or "") ~= "" or terminal_lacks_unicode(1)

--- What a notebook's cell can show besides text.
---@class furca.NotebookScreen
---@field flush fun() sends what has been printed
---@field display fun(display: furca.Display)
---@field picture fun(picture: furca.Picture): furca.Display
---@field page fun(page: string, plain: string): furca.Display

---@type furca.NotebookScreen? only in a notebook
screen.notebook = nil

local colour_allowed = (os.getenv("NO_COLOR") or "") == "" and os.getenv("TERM") ~= "dumb"
screen.colour = colour_allowed and core.terminal(1) ~= nil

-- stylua: ignore
local ASCII = {
  ["→"] = "->", ["⟨"] = "<", ["⟩"] = ">", ["′"] = "'", ["″"] = "''", ["‴"] = "'''",
  ["α"] = "alpha", ["τ"] = "tau", ["ξ"] = "xi", ["ε"] = "(empty)", ["∅"] = "{}", ["∞"] = "inf",
  ["⋂"] = "the intersection of", ["∩"] = "&", ["∈"] = "in", ["←"] = "<-", ["≤"] = "<=",
  ["⁻"] = "^-", ["¹"] = "1", ["…"] = "...", ["×"] = "x", ["▶"] = ">", ["·"] = ".", ["●"] = "*",
  ["○"] = "o", ["◉"] = "#", ["╲"] = "\\", ["✓"] = "ok", ["✗"] = "no", ["─"] = "-", ["│"] = "|",
  ["┌"] = "+", ["┐"] = "+", ["└"] = "`", ["├"] = "|", ["┬"] = "+", ["┴"] = "+", ["┼"] = "+",
  ["↔"] = "<->", ["█"] = "#", ["░"] = "-", ["↓"] = "!", ["┘"] = "+", ["┤"] = "+", ["⁶"] = "^6",
  ["ü"] = "ue", ["ó"] = "o", ["í"] = "i", ["ø"] = "o",
}

--- furca's own text as this screen can show it. Users' words never pass through here.
---@param wording string
---@param descriptor? integer where it goes, if not to standard output
---@return string
function screen.own(wording, descriptor)
  local ascii = screen.ascii or descriptor and terminal_lacks_unicode(descriptor)
  return ascii and wording:gsub(utf8.charpattern, ASCII) or wording
end

--- string.format with a format of furca's own.
---@param format string
---@param ... any
---@return string
function screen.format(format, ...)
  return screen.own(format):format(...)
end

-- furca spells its own colour codes with these leading zeros, which terminals ignore. That tells them
-- from a code in a user's word, which is shown as an escape.
local OWN_CODE = "\27[000%sm"
local OWN_CODE_PATTERN = "\27%[000([%d;]+)m"

local STYLES = { strong = "1", faint = "2", good = "1;34", bad = "1;33", error = "1;31" }
local RESET = "0"

local STYLE_OF = {}
for style, parameters in pairs(STYLES) do
  STYLE_OF[parameters] = style
end

--- Blue and yellow stand for good and bad, since they differ for colour-blind readers too.
---@param style "strong"|"faint"|"good"|"bad"|"error"
---@param shown string
---@return string
function screen.paint(style, shown)
  if not screen.colour then
    return shown
  end
  return OWN_CODE:format(STYLES[style]) .. tostring(shown) .. OWN_CODE:format(RESET)
end

--- A text without furca's own colour codes, in the pieces that those have cut it into.
---@param block string
---@return { text: string, style?: string }[]
function screen.pieces(block)
  local pieces, from, style = {}, 1, nil
  for at, parameters, after in block:gmatch("()" .. OWN_CODE_PATTERN .. "()") do
    if parameters == RESET or STYLE_OF[parameters] then
      pieces[#pieces + 1] = { text = block:sub(from, at - 1), style = style }
      from, style = after, STYLE_OF[parameters]
    end
  end
  pieces[#pieces + 1] = { text = block:sub(from), style = style }
  return pieces
end

--- Text in which only furca's own colour codes can drive a terminal. They are spelt as usual.
---@param block string
---@return string
function screen.harmless(block)
  if not screen.colour or not block:find("\27", 1, true) then
    return core.escaped(block)
  end
  local spelt = {}
  for n, piece in ipairs(screen.pieces(block)) do
    local code = n > 1 and "\27[" .. (STYLES[piece.style] or RESET) .. "m" or ""
    spelt[n] = code .. core.escaped(piece.text)
  end
  return table.concat(spelt)
end

--- Notes the screen's settings. Calling the result puts them back, and so does closing it.
---@return table
function screen.save()
  local ascii, colour, fixed = screen.ascii, screen.colour, screen.fixed_width
  local function restore()
    screen.ascii, screen.colour, screen.fixed_width = ascii, colour, fixed
  end
  return setmetatable({}, { __call = restore, __close = restore })
end

--- Calls `fn` as for a page or a picture, which has every sign, no colour codes and a fixed width.
---@generic T
---@param fn fun(): T
---@return T
function screen.in_full(fn)
  local _ <close> = screen.save()
  screen.ascii, screen.colour, screen.fixed_width = false, false, 80
  return fn()
end

--- The same with colour codes, for `screen.pieces`.
---@generic T
---@param fn fun(): T
---@return T
function screen.in_colour(fn)
  return screen.in_full(function()
    screen.colour = true
    return fn()
  end)
end

--- The columns that terms, tables and diagrams may fill.
---@return integer
function screen.columns()
  return screen.fixed_width or core.terminal(1) or 80
end

--- The columns that prose may fill. Longer lines are hard to read.
---@return integer
function screen.width()
  return math.min(screen.columns(), 100)
end

--- Is the text that is being made for a terminal, which `fit` will fold it for?
---@return boolean
function screen.folds()
  return not screen.fixed_width and core.terminal(1) ~= nil
end

--- Text as it is written to a descriptor, once. All that furca says to the user passes through here.
---@param block string
---@param descriptor integer
---@return string
function screen.fit(block, descriptor)
  local columns = core.terminal(descriptor)
  if columns then
    return folding.fit(screen.harmless(block), columns)
  end
  return block
end

--- Writes lines to standard output.
---@param block string
function screen.print(block)
  io.stdout:write(screen.fit(block, 1), "\n")
end

--- Writes text to standard output that folding would break, such as JSON or a program.
---@param verbatim string
function screen.write(verbatim)
  io.stdout:write(core.terminal(1) and core.escaped(verbatim) or verbatim)
end

--- Lua's `print` for a terminal: furca's objects are shown with escapes. A script's own strings stay
--- as they are, since they may be meant to drive the terminal.
---@param print fun(...: any)
---@return fun(...: any)
function screen.careful_print(print)
  return function(...)
    local values = table.pack(...)
    for n = 1, values.n do
      local meta = getmetatable(values[n])
      local name = type(meta) == "table" and rawget(meta, "__name") or meta
      if type(name) == "string" and name:find("^furca%.") then
        values[n] = screen.harmless(tostring(values[n]))
      end
    end
    print(table.unpack(values, 1, values.n))
  end
end

--- Writes lines to standard error, after all that was printed before.
---@param block string
function screen.report(block)
  io.stdout:flush()
  io.stderr:write(screen.fit(block, 2), "\n")
  if screen.notebook then
    screen.notebook.flush()
  end
end

return screen
