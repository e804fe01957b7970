-- Which picture shows what.
local errors = require "furca.errors"
local figure = require "furca.figure"
local pen = require "furca.pen"
local picture = require "furca.picture"
local text = require "furca.text"
local tree = require "furca.pictures.tree"

local drawing = {}

local SHOWN_TREES = 6

---@param name string
---@return table
local function pictures(name)
  return require("furca.pictures." .. name)
end

--- A picture for each interpretation under its name, in a row or in a column.
---@param rule furca.Rule
---@param across boolean
---@param draw fun(i: integer): furca.Picture
---@return furca.Picture
function drawing.for_each_side(rule, across, draw)
  local parts = text.map(rule.interpretations, function(side, i)
    return pen.titled(side.name, draw(i))
  end)
  local canvas = picture.line_up(parts, across, across and 48 or 28, across)
  function canvas.sketch()
    local blocks = text.map(parts, function(part, i)
      return rule.interpretations[i].name .. "\n" .. tostring(part)
    end)
    return across and require("furca.sketch").beside(blocks) or table.concat(blocks, "\n")
  end
  return canvas
end

--- The variable trees of each interpretation, with the shared ones framed.
---@param run furca.Stepper one that is past line 6
---@return furca.Picture
function drawing.variable_trees(run)
  local shared = run:get("Gv")
  return drawing.for_each_side(run.rule, false, function(i)
    return tree.of_language(run:get("G'", i), SHOWN_TREES, function(variables)
      return shared:contains(variables:term())
    end)
  end)
end

---@param rule furca.Rule
---@return furca.Picture
local function of_rule(rule)
  local title = rule:paper_form()
  local links = pictures("links").of(rule)
  return utf8.len(title) <= 70 and pen.titled(title, links, pen.TITLE) or links
end

---@param explained furca.Explanation
---@return furca.Picture
local function of_explanation(explained)
  local outcome = explained.binarization.outcome
  return outcome == "no tree" and pictures("failure").of(explained)
    or outcome == "binarized" and pictures("boxes").of_binarization(explained.stepper)
    or of_rule(explained.rule)
end

---@param explained furca.Explanation
---@return furca.Stepper
local function past_intersection(explained)
  return explained.allowed and explained.stepper
    or errors.fail("Algorithm 1 does not look into this rule. %s", explained.binarization:excuse())
end

--- The pictures of a rule. `explained` gives what Algorithm 1 makes of it.
---@type { name: string, draw: fun(rule: furca.Rule, explained: fun(): furca.Explanation): furca.Picture }[]
local RULE_KINDS = {
  { name = "rule", draw = of_rule },
  {
    name = "terms",
    draw = function(rule)
      return drawing.for_each_side(rule, true, function(i)
        return tree.of_term(rule.terms[i])
      end)
    end,
  },
  {
    name = "matrix",
    draw = function(rule, explained)
      return pictures("matrix").of(rule, explained():marked())
    end,
  },
  {
    name = "variable-trees",
    draw = function(_, explained)
      return drawing.variable_trees(past_intersection(explained()))
    end,
  },
  {
    name = "lattice",
    draw = function(_, explained)
      return pictures("lattice").of(past_intersection(explained()), explained().conflict)
    end,
  },
  {
    name = "binarization",
    draw = function(_, explained)
      return of_explanation(explained())
    end,
  },
}

drawing.KINDS = text.map(RULE_KINDS, function(kind)
  return kind.name
end)
table.move({ "derivation", "rtg", "chart" }, 1, 3, #drawing.KINDS + 1, drawing.KINDS)

---@param rule furca.Rule
---@param kind string
---@param explain fun(): furca.Explanation
---@return furca.Picture
local function of_rule_as(rule, kind, explain)
  local explained
  for _, entry in ipairs(RULE_KINDS) do
    if entry.name == kind then
      return entry.draw(rule, function()
        explained = explained or explain()
        return explained
      end)
    end
  end
  return errors.fail(
    "a %s is drawn of a %s, not of a rule",
    kind,
    kind == "chart" and "parse" or "grammar"
  )
end

---@param grammar furca.Grammar
---@param options furca.Options
---@return furca.Picture
local function of_grammar(grammar, options)
  if
    options.rule
    or options.line
    or options.kind and options.kind ~= "derivation" and options.kind ~= "rtg"
  then
    local rule = require("furca.input").one_rule({ grammar = grammar }, options)
      or grammar.rules[1]
      or errors.fail("the grammar has no rule")
    return drawing.of(rule, options)
  end
  local wanted = options.k or 1
  local derivation = options.kind ~= "rtg" and grammar:derivations(wanted)[wanted]
  if not derivation and (options.kind == "derivation" or options.k) then
    errors.fail("the grammar has %s", text.count(grammar:count(), "derivation"))
  end
  return derivation and pictures("derivation").of(derivation)
    or pictures("hypergraph").of(grammar:rtg())
end

--- A tree in the brackets of a treebank, (NP the (A old) hall), as a figure.
---@param source string
---@return furca.Figure?
function drawing.bracketed(source)
  local stack, position = { figure.new("") }, 1
  while source:find("%S", position) do
    local open, word, after = source:match("^%s*(%(?)%s*([^%s()]*)()", position)
    if open ~= "" then
      local node = figure.new(word)
      table.insert(stack[#stack].children, node)
      stack[#stack + 1] = node
    elseif word ~= "" then
      table.insert(stack[#stack].children, figure.new(word, pen.WORD))
    elseif #stack == 1 then
      return nil
    else
      stack[#stack], after = nil, after + 1
    end
    position = after
  end
  local root = #stack == 1 and #stack[1].children == 1 and stack[1].children[1]
  return root and root.label == "" and #root.children == 1 and root.children[1] or root or nil
end

---@type table<string, fun(value: any, options: furca.Options): furca.Picture>
local BY_KIND = {
  picture = function(value)
    return value
  end,
  term = tree.of_term,
  variable_tree = tree.of_variable_tree,
  grammar = of_grammar,
  rtg = function(value)
    return pictures("hypergraph").of(value)
  end,
  derivation = function(value)
    return pictures("derivation").of(value)
  end,
  boxes = function(value)
    return pictures("boxes").of(value, "", true)
  end,
  rule = function(rule, options)
    return of_rule_as(rule, options.kind or "rule", function()
      return require("furca.explanation").new(rule, options)
    end)
  end,
  explanation = function(explained, options)
    return of_rule_as(explained.rule, options.kind or "binarization", function()
      return explained
    end)
  end,
  binarization = function(made, options)
    return drawing.of(require("furca.explanation").of(made), options)
  end,
  stepper = function(run)
    return require("furca.narration").of(run):picture()
  end,
  parse = function(parse, options)
    return pictures("parse").of(parse, options)
  end,
  stats = function(stats)
    return pictures("spectrum").of(stats)
  end,
  attempt = function(attempt, options)
    return drawing.of(attempt.binarization or attempt.variable_tree, options)
  end,
}

--- Text is a file or a rule, or else a variable tree, a term, or a tree in brackets.
---@param source string
---@param options furca.Options
---@return furca.Picture
local function of_text(source, options)
  local input = require "furca.input"
  local bracketed = not require("furca.formalism").new("cfg").claims(source)
    and source:find("%(")
    and not source:find("^[%s%d(),]*$")
    and not input.is_file(source)
  local treebank = require "furca.translation.treebank"
  if treebank.is_file(source) then
    return drawing.of(treebank.pick(source, { method = "none" }, options), options)
  elseif not bracketed then
    local given = input.of(source, options)
    return drawing.of(given.rule or input.grammar(given, options), options)
  elseif not source:gsub("x%d+", ""):find("[^%s(),]") then
    return tree.of_variable_tree(require("furca.variable_tree").new(source))
  elseif source:find("^%s*%(") then
    return tree.of_figures {
      drawing.bracketed(source) or errors.fail("the brackets of %s do not make one tree", source),
    }
  end
  local ok, term = pcall(require("furca.term").new, source)
  if ok or source:find(",") then
    return tree.of_term(ok and term or error(term, 0))
  end
  local rule = require("furca.rule").new(source .. " ->", "tree-to-string")
  return tree.of_figures(figure.of_value(rule.terms[1], "tree"))
end

---@param value any
---@param options furca.Options
---@return furca.Picture
function drawing.of(value, options)
  if
    options.kind
    and not (" " .. table.concat(drawing.KINDS, " ") .. " "):find(
      " " .. options.kind .. " ",
      1,
      true
    )
  then
    errors.fail("%s", errors.unknown("kind of picture", options.kind, drawing.KINDS))
  end
  local kind = errors.kind_of(value)
  local draw = kind == "string" and of_text
    or BY_KIND[kind]
    or type(value) == "table" and kind ~= "table" and value.picture
    or errors.fail("there is no picture of a %s", kind)
  return draw(value, options)
end

--- Draws for a file, whatever the screen can show.
---@param value any
---@param path string
---@param options? furca.Options
---@return furca.Picture
function drawing.save(value, path, options)
  local drawn = require("furca.screen").in_full(function()
    return drawing.of(value, options or {})
  end)
  drawn:save(path, options and options.to)
  return drawn
end

return drawing
