local drawing = require "furca.pictures.drawing"
local errors = require "furca.base.errors"
local screen = require "furca.base.screen"
local viewer = require "furca.canvas.viewer"

---@type furca.Command
return {
  summary = "show a picture, in the terminal or in a viewer",
  group = "more",
  operands = { { name = "RULE|FILE", kind = "value", optional = true } },
  flags = {
    "kind",
    "line",
    "rule",
    { "k", help = "draw the Nth best derivation" },
    "tree",
    "algorithm",
    "partial",
    "minimize",
    "start",
    "reading",
  },
  about = [[
Draws the same picture as `draw` into a temporary file. Without an operand it draws `it`, the last
result. A terminal that can show images gets the picture in place. Otherwise the desktop's viewer
opens the file. With no display, `view` only says where the file is. In a notebook the
picture appears in the cell.

$FURCA_VIEWER names a viewer to use instead. $FURCA_IMAGES says what the terminal can show: kitty,
iterm2, sixel or none. Under tmux or screen an image needs that setting. A pipe never gets an image.]],
  examples = { "view (2,4,1,3) --kind lattice" },
  keeps_it = true,

  run = function(options, value)
    value = value or rawget(_G, "it") or errors.fail("view needs something to draw")
    local picture = screen.in_full(function()
      return drawing.of(value, options)
    end)
    if screen.notebook then
      return screen.notebook.display(screen.notebook.picture(picture))
    end
    return viewer.open(picture)
  end,

  present = function(_, path, opened, in_place)
    return path and viewer.describe(path, opened, in_place)
  end,
}
