-- From an input to what the core parses: which interpretations it is for, and its segments.
local algebra = require "furca.definitions.algebra"
local core = require "furca.core"
local decomposition = require "furca.parse.decomposition"
local errors = require "furca.base.errors"
local grammars = require "furca.grammar.grammar"
local interpretation = require "furca.definitions.interpretation"
local lines = require "furca.base.lines"
local rtg = require "furca.terms.rtg"
local sentence = require "furca.base.sentence"
local term = require "furca.terms.term"
local text = require "furca.base.text"
local tree_file = require "furca.files.tree_file"
local tree_reader = require "furca.parse.tree_reader"
local tuple = require "furca.terms.tuple"

--- One string, tuple component, tree or decomposition. The words of a string are its list items.
---@class furca.Segment
---@field side integer
---@field name string of its interpretation
---@field trees? furca.Term
---@field terms? furca.Rtg
---@field begin? integer its first position, on the line that all segments share
---@field length? integer
---@field is_padded? boolean <s> and </s> were put around its words

local sides = {}

-- That of an RTG.
local MOST_RULES = 2000000

local READINGS = { string = "words", tuple = "words", tree = "tree", clause = "clause" }

--- How the core reads the terms of an algebra that it knows.
---@param name string
---@return string?
local function reading_of(name)
  return READINGS[algebra.named(name).builtin and name or algebra.native_of(name)]
end

---@param side furca.Interpretation
---@return boolean
local function has_components(side)
  return algebra.native_of(side.algebra) ~= nil
end

---@param line string
---@return string[]
local function fields_of(line)
  local fields, from = {}, 1
  for bars, after in line:gmatch("()%f[^%s%z]|||%f[%s%z]()") do
    fields[#fields + 1] = line:sub(from, bars - 1)
    from = after
  end
  fields[#fields + 1] = line:sub(from)
  return fields
end

--- The interpretations that the option `on` names, by their places.
---@param all furca.Interpretation[]
---@param on? string|table
---@return integer[]?
function sides.named(all, on)
  local places, seen = {}, {}
  for _, names in ipairs(type(on) == "table" and on or { on }) do
    local whole = pcall(interpretation.index, all, names)
    for _, name in ipairs(whole and { names } or lines.words((tostring(names):gsub(",", " ")))) do
      local place = interpretation.index(all, name)
      places[#places + 1], seen[place] =
        not seen[place] and place or errors.fail("--on has %s twice", name), true
    end
  end
  return places[1] and places or nil
end

--- Are the values of an interpretation written as trees? For an algebra in Lua, the value of the
--- best derivation tells.
---@param grammar furca.Grammar
---@param i integer
---@return boolean
local function has_trees(grammar, i)
  local meaning = algebra.named(grammar.interpretations[i].algebra)
  if reading_of(meaning.name) or meaning.as_tuple then
    return meaning.name == "tree"
  end
  local ok, shown = pcall(function()
    return meaning:format(grammar:derivations(1)[1].values[i])
  end)
  return ok and tree_reader.claims(shown)
end

--- For each grammar, what `has_trees` has found.
---@type table<furca.Grammar, boolean[]>
local known_to_have_trees = setmetatable({}, { __mode = "k" })

--- Are the values of an interpretation written as trees?
---@param grammar furca.Grammar
---@param i integer
---@return boolean
function sides.has_trees(grammar, i)
  local known = known_to_have_trees[grammar] or {}
  known_to_have_trees[grammar] = known
  if known[i] == nil then
    known[i] = has_trees(grammar, i)
  end
  return known[i]
end

---@param side furca.Interpretation
---@return boolean
local function can_be_parsed(side)
  local meaning = algebra.named(side.algebra)
  return (reading_of(side.algebra) or meaning.as_tuple or meaning.decompose) ~= nil
end

--- One field goes to the first interpretation that can be parsed, and looks right for it.
---@param grammar furca.Grammar
---@param fields string[]
---@return integer[]
local function guess(grammar, fields)
  local all = grammar.interpretations
  if #fields == 1 and #all > 1 then
    for i in ipairs(all) do
      if can_be_parsed(all[i]) and sides.has_trees(grammar, i) == tree_reader.claims(fields[1]) then
        return { i }
      end
    end
  end
  local places = {}
  for i = 1, math.min(#fields, #all) do
    places[i] = i
  end
  return places
end

--- The input for each interpretation that has one, by its place.
---@param grammar furca.Grammar
---@param on? integer[]
---@param input string|table
---@return table<integer, any>
function sides.assign(grammar, on, input)
  local all, given = grammar.interpretations, {}
  if type(input) == "table" then
    for name, value in pairs(input) do
      given[interpretation.index(all, name)] = value
    end
    return next(given) and given
      or errors.fail("an input is a line, or a table from interpretations to values")
  end
  local fields = fields_of(input)
  on = on or guess(grammar, fields)
  if #on == 1 and has_components(all[on[1]]) and (#all == 1 or #fields ~= #all) then
    return { [on[1]] = input }
  elseif #fields ~= #on and #fields ~= #all then
    errors.fail(
      "this input has %s between |||, but is to be parsed on %s",
      text.count(#fields, "part"),
      text.list(text.map(on, function(i)
        return all[i].name
      end))
    )
  end
  for n, i in ipairs(on) do
    given[i] = fields[#fields == #on and n or i]
  end
  return given
end

--- Would a tree by itself be parsed as a tree, and not as a string of words with brackets?
---@param grammar furca.Grammar
---@param on? integer[]
---@return boolean takes_trees
---@return integer place of the interpretation that would parse it
function sides.takes_trees(grammar, on)
  local place = (on or guess(grammar, { "(S (N rain))" }))[1]
  return has_trees(grammar, place), place
end

--- The first interpretation whose values are trees, if there is one.
---@param grammar furca.Grammar
---@return integer?
function sides.first_of_trees(grammar)
  for i in ipairs(grammar.interpretations) do
    if has_trees(grammar, i) then
      return i
    end
  end
  return nil
end

--- Is it a grammar of single strings or of single tuples, such as a CFG or an LCFRS?
---@param grammar furca.Grammar
---@return boolean
function sides.is_monolingual(grammar)
  local all = grammar.interpretations
  return #all == 1 and reading_of(all[1].algebra) == "words"
end

--- The interpretation that a list of words is for.
---@param grammar furca.Grammar
---@param on? integer[]
---@return integer
function sides.place_of_words(grammar, on)
  return (on or guess(grammar, { "rain" }))[1]
end

--- As `assign`, for a list of words.
---@param grammar furca.Grammar
---@param on? integer[]
---@param words string[]
---@return table<integer, any>
function sides.assign_words(grammar, on, words)
  local place = sides.place_of_words(grammar, on)
  return { [place] = has_components(grammar.interpretations[place]) and { words } or words }
end

--- Each rule's term for a side as one of the tuple algebra. A bare variable has as many components as
--- its state, which other rules tell.
---@param rules furca.Rule[]
---@param i integer
---@param meaning furca.Algebra
---@return furca.Term[]
local function as_tuples(rules, i, meaning)
  local terms, fanouts = {}, {}
  for r, rule in ipairs(rules) do
    if not rule.terms[i].variable then
      terms[r] = meaning:call("as_tuple", rule.terms[i])
    end
    if terms[r] then
      fanouts[rule.lhs] = #tuple.components(terms[r])
    end
  end
  repeat
    local changed = false
    for r, rule in ipairs(rules) do
      local fanout = not terms[r] and fanouts[rule.children[rule.terms[i].variable]]
      if fanout and not fanouts[rule.lhs] then
        fanouts[rule.lhs] = fanout
        changed = true
      end
    end
  until not changed
  for r, rule in ipairs(rules) do
    if not terms[r] then
      local components = {}
      for c = 1, fanouts[rule.lhs] or 1 do
        components[c] = { { rule.terms[i].variable, c } }
      end
      terms[r] = tuple.new(components)
    end
  end
  return terms
end

--- The core's grammar with one more term for each rule, at the place that the reading gets.
---@param grammar furca.Grammar
---@param reading table
---@param meaning furca.Algebra
---@return furca.Grammar
local function with_tuples(grammar, reading, meaning)
  local head, rules = grammar.handle:head(), table.move(grammar.rules, 1, #grammar, 1, {})
  reading.term = #head.interpretations + 1
  head.interpretations[reading.term] = { name = "tuple " .. reading.term, algebra = "tuple" }
  head.formalism = nil
  for r, tuple_term in ipairs(as_tuples(rules, reading.interpretation, meaning)) do
    rules[r].terms[reading.term] = tuple_term
  end
  return grammars.wrap(core.grammar(head, rules))
end

--- For core.parser, with the grammar that it is to read. A string or a tree that rules copy or drop is
--- parsed as any algebra's value is.
---@param grammar furca.Grammar
---@param places integer[]
---@return { interpretation: integer, term: integer, reading: string, associative?: boolean }[]
---@return furca.Grammar
function sides.readings(grammar, places)
  local first, last = {}, {}
  for _, i in ipairs(places) do
    local side, linear = grammar.interpretations[i], grammar.handle:is_linear(i)
    local meaning = algebra.named(side.algebra)
    local asked = { interpretation = i, term = i, reading = reading_of(side.algebra) }
    if meaning.as_tuple and linear then
      grammar = with_tuples(grammar, asked, meaning)
      asked.reading = "words"
      first[#first + 1] = asked
    elseif meaning.builtin and not linear or not asked.reading and meaning.decompose then
      asked.reading = "terms"
      asked.associative = meaning.associative
      last[#last + 1] = asked
    elseif asked.reading then
      first[#first + 1] = asked
    else
      errors.fail(
        "%s cannot be parsed, since its algebra %s has no `decompose`",
        side.name,
        side.algebra
      )
    end
  end
  return table.move(last, 1, #last, #first + 1, first), grammar
end

--- All terms for a sequence of words or trees. A state is a value, so that copies have one state.
---@param sequence furca.Term
---@return furca.Rtg
local function decompose_sequence(sequence)
  local ids, count, rules = {}, 0, {}
  local function id_of(key)
    count = count + (ids[key] and 0 or 1)
    local known = ids[key]
    ids[key] = known or tostring(count)
    return ids[key], not known
  end
  local empty = id_of("")
  rules[1], rules[2] = { empty, "con0" }, { empty, "con2", { empty, empty } }
  local function add(items)
    local spans, spellings = {}, text.map(items, tostring)
    for i = #items, 0, -1 do
      local item = items[i + 1]
      spans[i] = { [i] = empty }
      for j = i + 1, #items do
        local id, new = id_of(spans[i][j - 1] .. " " .. spellings[j])
        spans[i][j] = id
        if new and j == i + 1 then
          local below = item.arity > 0 and { add(item.children[1]:items()) } or {}
          rules[#rules + 1] = { id, term.word(item.symbol), below }
        end
        if new then
          for m = i, j do
            rules[#rules + 1] = { id, "con2", { spans[i][m], spans[m][j] } }
          end
        end
        if #rules > MOST_RULES then
          errors.fail("the terms of this input need more than the limit of %d rules", MOST_RULES)
        end
      end
    end
    return spans[0][#items]
  end
  return rtg.new { start = add(sequence:items()), rules = rules }
end

--- Joshua's and Moses's glue rules expect a sentence between <s> and </s>.
---@param value string|string[]
---@param knows fun(word: string): boolean
---@param is_component? boolean
---@return string[]
local function words_of(value, knows, is_component)
  local words = type(value) == "string" and sentence.words(value, knows)
    or table.move(errors.expect(value, "string|table", "a sentence"), 1, #value, 1, {})
  if not is_component and knows("<s>") and knows("</s>") and words[1] ~= "<s>" then
    table.insert(words, 1, "<s>")
    words[#words + 1] = "</s>"
    words.is_padded = true
  end
  return #words == 1 and words[1] == "ε" and not knows("ε") and {} or words
end

---@param grammar furca.Grammar
---@param i integer
---@param value any
---@param symbols table[]
---@return furca.Rtg
local function decompose(grammar, i, value, symbols)
  local side = grammar.interpretations[i]
  local meaning, known = algebra.named(side.algebra), {}
  for _, entry in ipairs(symbols) do
    known[entry.symbol] = true
  end
  local function knows(name)
    return known[name]
  end
  if side.algebra == "string" then
    return decompose_sequence(term.concat(text.map(words_of(value, knows), function(word)
      return term.word(word)
    end)))
  elseif side.algebra == "tree" then
    local trees = type(value) == "string" and tree_reader.read(value, knows) or value
    return decompose_sequence(meaning:normal_form(trees))
  end
  return decomposition.of(meaning, value, symbols, { grammar = grammar, interpretation = i })
end

---@param grammar furca.Grammar
---@param program { handle: userdata, readings: table[], symbols: table<integer, table[]> }
---@param given table<integer, any>
---@return furca.Segment[]
function sides.segments(grammar, program, given)
  local segments, position = {}, 0
  for s, reading in ipairs(program.readings) do
    local side, value =
      grammar.interpretations[reading.interpretation], given[reading.interpretation]
    local function knows(word)
      return program.handle:knows(s, word)
    end
    local function add(segment, length)
      segment.side, segment.name, segment.begin, segment.length =
        s, side.name, length and position, length
      segments[#segments + 1] = segment
      position = position + (length and length + 1 or 0)
    end
    if reading.reading == "terms" then
      program.symbols[s] = program.symbols[s] or program.handle:symbols(s)
      add { terms = decompose(grammar, reading.interpretation, value, program.symbols[s]) }
    elseif reading.reading == "tree" then
      local source = type(value) == "string" and value or algebra.named("tree"):evaluate(value)
      local trees, nodes, trace = tree_reader.read(source, knows, program.keep_traces)
      if trace and not program.has_lost_traces then
        program.has_lost_traces = true
        errors.notice("%s", tree_file.traces_notice(trace))
      end
      add({ trees = trees }, 2 * nodes)
    else
      local parts = not has_components(side) and { value }
        or type(value) == "string" and fields_of(value)
        or value
      for _, part in ipairs(errors.expect(parts, "table", "a tuple")) do
        local words = words_of(part, knows, side.algebra ~= "string")
        add(words, #words)
      end
    end
  end
  return segments
end

return sides
