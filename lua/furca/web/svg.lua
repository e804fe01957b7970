-- A picture as an element of a page.
local svg = {}

--- Graphviz's SVG without what only a file of its own needs: its size, comments, titles and ids.
---@param source string it starts with the tag `svg`
---@param style string for that tag
---@return string
function svg.inline(source, style)
  local viewbox = source:match('viewBox="[^"]*"')
  local inside = source
    :match("^<svg.->(.*)")
    :gsub("<!%-%-.-%-%->\n?", "")
    :gsub("<title>.-</title>\n?", "")
    :gsub('<g id="[^"]*"', "<g")
  return ('<svg %s role="img" style="%s">'):format(viewbox, style) .. inside
end

--- Graphviz's SVG without the lines above its tag `svg`.
---@param picture furca.Picture
---@return string
function svg.element(picture)
  return picture:render("svg"):match("<svg.*</svg>")
end

--- It is a little larger than the picture's natural size.
---@param picture furca.Picture
---@return string
function svg.of(picture)
  local source = svg.element(picture)
  local width = tonumber(source:match('width="(%d+)pt"')) * 5 // 4
  return svg.inline(source, ("width: %dpx"):format(width))
end

return svg
