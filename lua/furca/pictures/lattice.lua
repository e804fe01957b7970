-- The lattice of variable sets, by size and by which interpretations allow each.
-- A binarization is a way up from the single variables to the whole, by forks that all allow.
local forks = require "furca.pictures.forks"
local grid = require "furca.explain.grid"
local lattice_columns = require "furca.pictures.lattice_columns"
local pen = require "furca.canvas.pen"
local picture = require "furca.canvas.picture"
local screen = require "furca.base.screen"
local text = require "furca.base.text"
local tidy = require "furca.canvas.tidy"
local variable_sets = require "furca.explain.variable_sets"
local variable_tree = require "furca.terms.variable_tree"
local verdict = require "furca.pictures.verdict"

local lattice = {}

local GAP, COLUMN_GAP, BOX_HEIGHT = 12, 22, 27
local DASHES = { "solid", "dashed", "dotted" }
local SHARED = pen.colour(3)
local MOST_IN_TREE, MOST_WITHOUT_CONFLICT = 16, 5

-- A lattice of more sets has lines for the shared forks only.
local MOST_WITH_ALL_LINES = 16

--- A lattice while it is drawn.
---@class furca.LatticeDrawing
---@field canvas furca.Picture
---@field found furca.VariableSets
---@field tree? furca.VariableTree the shared tree, if the rule has one
---@field sizes integer[] of the rows, from the top down
---@field y table<integer, number> of the row of each size
---@field boxes table<integer, { id: integer, x: number, y: number, width: number, size: integer }> by set

---@param i integer
---@return { line: string, fill: string } colour which is never that of the shared sets
---@return string dashes
local function look_of_side(i)
  local colour = pen.colour(({ 1, 2, 4, 5, 6 })[(i - 1) % 5 + 1])
  return colour, DASHES[(i - 1) % #DASHES + 1]
end

---@param self furca.LatticeDrawing
---@param column furca.LatticeColumn
---@param set furca.VariableSet
---@return furca.Attributes
local function style_of(self, column, set)
  if not self.tree and #set.variables == #self.found.variables then -- it cannot be reached
    return pen.boxed(pen.CONFLICT, { style = "rounded,dashed", penwidth = 2 })
  elseif column.kind == "tree" or column.kind == "all" and not self.tree then
    return pen.boxed(SHARED, { penwidth = 2 })
  elseif column.kind == "all" then
    return pen.boxed(SHARED, { style = "rounded" })
  elseif column.kind == "beyond" then
    return pen.boxed(pen.CONFLICT)
  elseif column.kind == "some" then
    return pen.boxed(pen.PLAIN)
  end
  local colour, dashes = look_of_side(column.sides[1])
  return pen.boxed(colour, { style = "rounded,filled," .. dashes })
end

--- Does the column of all say "none" for this size? A shared tree may well skip a size, so only a
--- rule without one gets the mark.
---@param column furca.LatticeColumn
---@param size integer
---@param tree? furca.VariableTree
---@return boolean
local function is_gap(column, size, tree)
  return not tree and column.kind == "all" and not column.rows[size]
end

--- A label with its style and its room, and the set that it names, if any.
---@alias furca.LatticeItem { label: string, style: furca.Attributes, width: number, x: number, size: integer, bits?: integer }

---@param label string
---@param style furca.Attributes
---@param size integer
---@param bits? integer
---@return furca.LatticeItem
local function item_of(label, style, size, bits)
  local width = pen.measure(label, style)
  return { label = label, style = style, width = width, size = size, bits = bits }
end

--- A column with each row centred.
---@param self furca.LatticeDrawing
---@param column furca.LatticeColumn
---@return furca.LatticeItem[] with `x` counted from the middle
---@return number width
local function lay_out_rows(self, column)
  local items, widest = {}, 0
  for _, size in ipairs(self.sizes) do
    local row = text.map(column.rows[size] or {}, function(set)
      return item_of(forks.name_of_set(set.variables), style_of(self, column, set), size, set.bits)
    end)
    if column.left_out[size] then
      row[#row + 1] = item_of(text.number(column.left_out[size]) .. " more", {}, size)
    elseif is_gap(column, size, self.tree) then
      local mark = { style = "dashed", fontcolor = pen.CONFLICT.line, penwidth = 2 }
      row[1] = item_of("none", pen.boxed(pen.CONFLICT, mark), size)
    end
    local width = -GAP
    for _, item in ipairs(row) do
      item.x, width = width + GAP + item.width / 2, width + GAP + item.width
    end
    for _, item in ipairs(row) do
      item.x = item.x - width / 2
      items[#items + 1] = item
    end
    widest = math.max(widest, width)
  end
  return items, widest
end

--- The column of the shared tree, laid out as that tree. A line that skips rows keeps a lane free in each.
---@param self furca.LatticeDrawing
---@param column furca.LatticeColumn
---@param first furca.Term the first interpretation's, whose order the children keep
---@return furca.LatticeItem[] with `x` counted from the middle
---@return number width
local function lay_out_tree(self, column, first)
  local items, position = {}, {}
  for at, variable in ipairs(first:variables()) do
    position[variable] = position[variable] or at
  end
  local function build(node, row)
    local size = #node.variables
    if self.sizes[row] > size then
      return { width = 4, children = { build(node, row + 1) } }
    end
    local style, bits = style_of(self, column, node), variable_tree.set_of(node.variables)
    local item = item_of(forks.name_of_set(node.variables), style, size, bits)
    local children = { table.unpack(node.children) }
    table.sort(children, function(a, b)
      return position[a.variables[1]] < position[b.variables[1]]
    end)
    items[#items + 1] = item
    item.children = text.map(children, function(child)
      return build(child, row + 1)
    end)
    return item
  end
  local width = tidy.lay_out(build(self.tree, 1), GAP)
  for _, item in ipairs(items) do
    item.x = item.x - width / 2
  end
  return items, width
end

---@param self furca.LatticeDrawing
---@param heading string
---@param items furca.LatticeItem[]
---@param width number
local function put_column(self, heading, items, width)
  local canvas = self.canvas
  width = math.max(width, (pen.measure(heading, pen.HEADING)))
  local middle = (canvas.width > 0 and canvas.width + COLUMN_GAP or 0) + width / 2
  pen.put(canvas, middle, 9, heading, picture.merge(pen.HEADING, { fontcolor = "#333333" }))
  for _, item in ipairs(items) do
    local x, y = middle + item.x, self.y[item.size]
    local id = pen.put(canvas, x, y, item.label, item.style)
    if item.bits then
      self.boxes[item.bits] = { id = id, x = x, y = y, width = item.width, size = item.size }
    end
  end
  canvas.width = middle + width / 2
end

--- How many points of a curve lie in boxes.
---@param self furca.LatticeDrawing
---@param curve number[] the four points of a Bézier curve
---@return integer
local function collisions(self, curve)
  local count = 0
  for step = 2, 22 do
    local t = step / 24
    local a, b, c, d = (1 - t) ^ 3, 3 * t * (1 - t) ^ 2, 3 * t ^ 2 * (1 - t), t ^ 3
    local x = a * curve[1] + b * curve[3] + c * curve[5] + d * curve[7]
    local y = a * curve[2] + b * curve[4] + c * curve[6] + d * curve[8]
    for _, box in pairs(self.boxes) do
      if math.abs(x - box.x) < box.width / 2 + 4 and math.abs(y - box.y) < BOX_HEIGHT / 2 then
        count = count + 1
      end
    end
  end
  return count
end

--- A line from a set down to a part of it. One that passes a row bows out around the boxes.
---@param self furca.LatticeDrawing
---@param whole integer
---@param part integer
---@param style furca.Attributes
---@param bows number[] how far it may bow to the right, the best first
local function put_line(self, whole, part, style, bows)
  local upper, lower = self.boxes[whole], self.boxes[part]
  local top, bottom = upper.y + BOX_HEIGHT / 2, lower.y - BOX_HEIGHT / 2
  local best, fewest = { upper.x, top, lower.x, bottom }, math.huge
  if upper.size > lower.size + 1 then
    for _, bow in ipairs(bows) do
      local x = (upper.x + lower.x) / 2 + bow
      local curve = { upper.x, top, x, top + 24, x, bottom - 36, lower.x, bottom }
      local count = collisions(self, curve)
      if count < fewest then
        best, fewest = curve, count
      end
    end
  end
  pen.line(self.canvas, upper.id, lower.id, best, style)
end

--- Is there no other part between this part and the whole?
---@param parts table<integer, boolean>
---@param part integer
---@return boolean
local function is_greatest(parts, part)
  for other in pairs(parts) do
    if other ~= part and part & ~other == 0 then
      return false
    end
  end
  return true
end

--- Thin lines from each set down to its greatest parts, in the look of the first interpretation that
--- has them.
---@param self furca.LatticeDrawing
---@param drawn table<string, boolean> the lines that there are already
local function put_side_lines(self, drawn)
  for i, of_side in ipairs(self.found.parts) do
    local colour, dashes = look_of_side(i)
    local bows = text.map({ 85, 45, 125, 0, -45, -85, -125 }, function(bow)
      return i == 1 and -bow or bow
    end)
    for _, whole in ipairs(text.sorted_keys(of_side)) do
      for _, part in ipairs(text.sorted_keys(of_side[whole])) do
        local key, is_shared = whole .. " " .. part, true
        for _, other in ipairs(self.found.parts) do
          is_shared = is_shared and other[whole] ~= nil and other[whole][part] == true
        end
        local has_ends = self.boxes[whole] and self.boxes[part]
        if has_ends and not drawn[key] and is_greatest(of_side[whole], part) then
          local style = { color = colour.line, style = dashes }
          put_line(self, whole, part, is_shared and { color = SHARED.line } or style, bows)
          drawn[key] = true
        end
      end
    end
  end
end

--- The forks that get thick lines: those of the shared tree, or else those that lead up until the
--- way ends. The last step is never one of them then, since no shared tree takes it.
---@param found furca.VariableSets
---@param tree? furca.VariableTree
---@return furca.Join[] smaller sets first
local function thick_joins(found, tree)
  if tree then
    local by_size = tree:forks()
    table.sort(by_size, function(a, b)
      if #a.variables ~= #b.variables then
        return #a.variables < #b.variables
      end
      return a.variables[1] < b.variables[1]
    end)
    return text.map(by_size, function(fork)
      local left, right = fork.children[1].variables, fork.children[2].variables
      return { left = variable_tree.set_of(left), right = variable_tree.set_of(right) }
    end)
  end
  local joins = {}
  for _, join in ipairs(found.joins) do
    if join.left | join.right ~= variable_tree.set_of(found.variables) then
      joins[#joins + 1] = join
    end
  end
  return joins
end

--- A line of the shared tree, which goes down its own lane.
---@param self furca.LatticeDrawing
---@param whole integer
---@param part integer
---@param style furca.Attributes
local function put_branch(self, whole, part, style)
  local upper, lower = self.boxes[whole], self.boxes[part]
  local top, bottom = upper.y + BOX_HEIGHT / 2, lower.y - BOX_HEIGHT / 2
  local knee = bottom
  for _, y in pairs(self.y) do
    if y > upper.y then
      knee = math.min(knee, y - BOX_HEIGHT / 2)
    end
  end
  local x = lower.x
  local points = { upper.x, top, upper.x, top, x, knee, x, knee, x, knee, x, bottom, x, bottom }
  pen.line(self.canvas, upper.id, lower.id, points, style)
end

---@param self furca.LatticeDrawing
local function put_lines(self)
  local joins, drawn = thick_joins(self.found, self.tree), {}
  for _, join in ipairs(joins) do
    for _, part in ipairs { join.left, join.right } do
      drawn[(join.left | join.right) .. " " .. part] = true
    end
  end
  if #self.found.sets <= MOST_WITH_ALL_LINES then
    put_side_lines(self, drawn)
  end
  local thick = { color = SHARED.line, penwidth = 3, class = "fork" }
  for _, join in ipairs(joins) do
    for _, part in ipairs { join.left, join.right } do
      if self.tree then
        put_branch(self, join.left | join.right, part, thick)
      else
        put_line(self, join.left | join.right, part, thick, { 0, 45, -45, 85, -85 })
      end
    end
  end
end

---@param bits integer
---@return string
local function in_braces(bits)
  return "{" .. forks.name_of_set(variable_tree.variables_of(bits)) .. "}"
end

--- The rows from the top down, and then the forks that have thick lines.
---@param self furca.LatticeDrawing
---@param columns furca.LatticeColumn[]
---@return string
local function sketch_of(self, columns)
  local rows, room = {}, screen.width()
  for _, column in ipairs(columns) do
    room = math.min(room, screen.width() - text.width(column.heading) - 2)
  end
  for _, size in ipairs(self.sizes) do
    for _, column in ipairs(columns) do
      local cells = text.map(column.rows[size] or {}, function(set)
        return in_braces(set.bits)
      end)
      if column.left_out[size] then
        cells[#cells + 1] = ("and %s more"):format(text.number(column.left_out[size]))
      elseif is_gap(column, size, self.tree) then
        cells[1] = screen.paint("bad", "none") .. (" of %d variables"):format(size)
      end
      for n, cell in ipairs(cells) do
        if n > 1 and text.width(rows[#rows][2] .. " " .. cell) <= room then
          rows[#rows][2] = rows[#rows][2] .. " " .. cell
        else
          rows[#rows + 1] = { n == 1 and column.heading or "", cell }
        end
      end
    end
  end
  local lines = { text.columns(rows) }
  for n, join in ipairs(thick_joins(self.found, self.tree)) do
    local whole, left, right = in_braces(join.left | join.right), join.left, join.right
    local line = ("%s joins %s and %s"):format(whole, in_braces(left), in_braces(right))
    lines[n + 1] = (n == 1 and "\n" or "") .. text.wrap(line, screen.width())
  end
  return table.concat(lines, "\n")
end

--- How many sets a row of a column has room for.
---@param variables integer
---@return integer
local function room_in_row(variables)
  if variables <= 4 then
    return 6
  end
  return variables == 5 and 4 or 2
end

---@param rule furca.Rule
---@param found furca.VariableSets
---@param tree? furca.VariableTree a shared one, restricted to the variables of `found`
---@return furca.Picture
local function draw(rule, found, tree)
  local count = #found.variables
  local columns = lattice_columns.of(rule, found, room_in_row(count), tree)
  local self =
    { canvas = picture.canvas(), found = found, tree = tree, sizes = {}, y = {}, boxes = {} }
  local spacing = #found.sets <= MOST_WITH_ALL_LINES and 74 or 52
  for size = count, 1, -1 do
    local has_row = not tree
    for _, column in ipairs(columns) do
      has_row = has_row or column.rows[size] ~= nil
    end
    if has_row then
      self.y[size] = 42 + #self.sizes * spacing + (size == 1 and 14 or 0)
      table.insert(self.sizes, size)
    end
  end
  for _, column in ipairs(columns) do
    if column.kind == "tree" then
      put_column(self, column.heading, lay_out_tree(self, column, rule.terms[1]))
    else
      put_column(self, column.heading, lay_out_rows(self, column))
    end
    if next(column.left_out) then
      self.canvas:note("some sets of the lattice are only counted")
    end
  end
  put_lines(self)
  function self.canvas.sketch()
    return sketch_of(self, columns)
  end
  local remarks = {}
  if not tree and #thick_joins(found) < #found.joins then
    remarks[1] =
      "Shared forks do lead all the way up, but no one tree of each interpretation has them all."
  end
  if found.bound then
    remarks[#remarks + 1] = "Here x1 is the first child, x2 the second, and so on."
    remarks[#remarks + 1] =
      "Only the merges of sets that can be reached within the fan-out are tried."
  end
  if count < rule.rank then
    remarks[#remarks + 1] = verdict.restriction(rule, found.variables)
  end
  return verdict.under(self.canvas, remarks)
end

--- For a rule that binarizes, the forks of one shared tree lead from the leaves to the root. For a rule
--- that fails, the trees are restricted to the whole of `conflict`.
---@param trees furca.Trees
---@param conflict? integer[]
---@param tree? furca.VariableTree the shared tree to draw; by default the left-heavy one
---@return furca.Picture
function lattice.of(trees, conflict, tree)
  local rule = trees.rule
  if conflict and conflict[1] then
    return draw(rule, variable_sets.of_trees(trees, conflict))
  end
  tree = tree or trees:first_shared()
  -- Without a tree or a conflict, a restriction could hide the cause, unless a side has no tree at all.
  local most = tree and MOST_IN_TREE or rule.rank
  for i in ipairs(rule.terms) do
    if not tree and not trees:forks(i)[1] then
      most = MOST_WITHOUT_CONFLICT
    end
  end
  local _, variables = grid.focus(rule, most)
  local canvas =
    draw(rule, variable_sets.of_trees(trees, variables), tree and tree:restrict(variables))
  if #variables < rule.rank then
    canvas:note(("the lattice has only %d of the variables"):format(#variables))
  end
  return canvas
end

--- The lattice that shows the explanation's verdict, or nil if its sets are past a limit.
---@param explained furca.Explanation
---@return furca.Picture?
function lattice.of_explanation(explained)
  local made = explained.binarization
  if explained.fanout then
    local found = variable_sets.of_merges(explained.rule, explained.conflict)
    return found and draw(explained.rule, found)
  elseif not explained.trees then
    return nil
  end
  return lattice.of(
    explained.trees,
    explained.conflict,
    made.binarized and made.variable_tree or nil
  )
end

return lattice
