-- The drafts and tables that the slides of several algorithms have in common.
local links = require "furca.pictures.links"
local listing = require "furca.notation.listing"
local prose = require "furca.slides.prose"
local text = require "furca.base.text"

---@class furca.Chapter the slides of one run of an algorithm
---@field algorithm string its name
---@field listing furca.Prose[]
---@field subject furca.Prose
---@field rule? furca.Rule
---@field verdict furca.Prose in a few words
---@field drafts furca.Draft[]

local drafts = {}

--- An entry for a draft's `pictures`, with one picture.
---@param draw fun(...): furca.Picture
---@param ... any its arguments
---@return fun(): furca.Tile[]
function drafts.single(draw, ...)
  local arguments = table.pack(...)
  return function()
    return { { picture = draw(table.unpack(arguments, 1, arguments.n)) } }
  end
end

--- A table of one column.
---@param cells furca.Prose[]
---@return furca.Prose[][]
function drafts.column(cells)
  return text.map(cells, function(cell)
    return { cell }
  end)
end

--- For each interpretation, the variables in the order of its term.
---@param rule furca.Rule
---@param marked table<integer, boolean> those to be shown in bold
---@return furca.Prose[][]
function drafts.orders(rule, marked)
  return text.map(rule.interpretations, function(side, i)
    local variables = text.map(rule.terms[i]:variables(), function(variable)
      return prose.variable(variable, marked[variable] and "strong" or nil)
    end)
    return { prose.plain(side.name), prose.join(variables, " ") }
  end)
end

--- A row for each rule. One without a notation has a further row for each term.
---@param rules furca.Rule[]
---@param label? fun(number: integer): string for a column before the rules
---@return furca.Prose[][]
local function rows_of_rules(rules, label)
  local rows = {}
  local function add_row(cell, number)
    if label then
      rows[#rows + 1] = { number and prose.plain(label(number), "strong") or {}, cell }
    else
      rows[#rows + 1] = { cell }
    end
  end
  for number, rule in ipairs(listing.shortened(rules)) do
    local first, has_terms = rule:format():match("([^\n]*)(\n?)")
    add_row(prose.notation(first, prose.names_in(rule)), number)
    if has_terms ~= "" then
      for i, side in ipairs(rule.interpretations) do
        add_row(prose.format("– %s: %s", side.name, prose.term(rule.terms[i])))
      end
    end
  end
  return rows
end

--- The picture has only the rule's sides, since the verdict is for the later slides to reach.
---@param rule furca.Rule
---@return furca.Draft
function drafts.rule(rule)
  local function with_notation()
    return { { picture = links.of(rule), label = prose.rule(rule) } }
  end
  return {
    title = prose.plain("The rule"),
    caption = { prose.format("The rule’s rank, the number of its children, is %s.", rule.rank) },
    pictures = { with_notation, drafts.single(links.of, rule) },
    rows = rows_of_rules { rule },
  }
end

---@param rules furca.Rule[]
---@param sentence furca.Prose
---@param label? fun(number: integer): string of each rule
---@return furca.Draft
function drafts.new_rules(rules, sentence, label)
  return {
    title = prose.plain("The new rules"),
    caption = { sentence },
    rows = rows_of_rules(rules, label),
  }
end

return drafts
