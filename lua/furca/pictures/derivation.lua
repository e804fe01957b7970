-- A derivation tree beside its value in each interpretation.
local algebra = require "furca.algebra"
local figure = require "furca.figure"
local pen = require "furca.pen"
local picture = require "furca.picture"
local sketch = require "furca.sketch"
local text = require "furca.text"
local tidy = require "furca.tidy"
local tree = require "furca.pictures.tree"

local MOST_CHARACTERS = 240

---@param derivation furca.Derivation
---@param i integer
---@return furca.Picture
local function value_of(derivation, i)
  local meaning = algebra.named(derivation.interpretations[i].algebra)
  if meaning.name == "tree" or meaning.opaque then
    return tree.of_figures(figure.of_value(derivation.terms[i], meaning.name))
  end
  local shown = meaning:format(derivation.values[i])
  local clipped = pen.clip(shown, MOST_CHARACTERS)
  local canvas = pen.caption(shown == "" and "ε" or text.wrap(clipped, 44), pen.WORD)
  canvas.notes = { clipped ~= shown and "a long value is cut short" or nil }
  function canvas.sketch()
    return shown
  end
  return canvas
end

return {
  ---@param derivation furca.Derivation
  ---@return furca.Picture
  of = function(derivation)
    local root = figure.of_term(derivation.tree)
    for _, node in ipairs(tidy.nodes(root)) do
      node.style = pen.boxed(pen.colour(1))
    end
    local headings = {
      derivation.weight ~= 1 and ("derivation, weight %.6g"):format(derivation.weight)
        or "derivation",
    }
    local parts = { pen.titled(headings[1], tree.of_figures { root }) }
    for i, side in ipairs(derivation.interpretations) do
      headings[i + 1], parts[i + 1] = side.name, pen.titled(side.name, value_of(derivation, i))
    end
    local canvas = picture.line_up(parts, true, 48, true)
    function canvas.sketch()
      return sketch.beside(text.map(parts, function(part, n)
        return headings[n] .. "\n" .. tostring(part)
      end))
    end
    return canvas
  end,
}
