-- A grammar that lies in several files, such as rules and their lexicon, and whose weights may be
-- counts.
local core = require "furca.core"
local errors = require "furca.base.errors"
local grammar = require "furca.grammar.grammar"
local text = require "furca.base.text"

local parts = {}

---@class furca.Format an entry of `core.formats()`
---@field name string
---@field lexicon? string the format of the file with the rules for its words
---@field is_lexicon boolean
---@field counting "none"|"by owner"|"always" are its weights counts? See src/format/format.h
---@field has_virtual_rules boolean
---@field is_binary_cfg boolean
---@field needs_all_rules boolean
---@field adds_quotes boolean
---@field adds_substates boolean
---@field takes_preterminals boolean
---@field infers_words boolean

-- Weights that differ by less than this share are equal to `verify`.
local LAST_BITS = 1e-13

-- What the files of a grammar are usually called, beside its rules.
local LEXICON_EXTENSIONS = { ".lex", ".lexicon", ".lex.gz", ".lexicon.gz" }

--- For a grammar that `join` has made: the number of rules in each part.
---@type table<furca.Grammar, integer[]>
local sizes = setmetatable({}, { __mode = "k" })

--- An empty table for a grammar that comes from no file.
---@param name? string
---@return furca.Format
function parts.format_named(name)
  if not name then
    return {}
  end
  for _, format in ipairs(core.formats()) do
    if format.name == name then
      return format
    end
  end
  return {}
end

--- The value of `--with`, as a list.
---@param option? string|string[]
---@return string[]
function parts.paths(option)
  if type(option) == "string" then
    return { option }
  end
  return text.map(option or {}, function(path)
    return errors.expect(path, "string", "the name of a file to add")
  end)
end

---@param handle userdata
---@param model furca.Grammar
---@return furca.Grammar
local function wrap_like(handle, model)
  local made = grammar.wrap(handle, model.format, model.skipped)
  sizes[made] = sizes[model]
  return made
end

--- With the weights of each left side divided by their sum.
---@param given furca.Grammar
---@param keeps_counts? boolean the old weights become the field `counts`
---@return furca.Grammar
function parts.normalize(given, keeps_counts)
  return wrap_like(core.normalize(given.handle, keeps_counts), given)
end

---@param first furca.Grammar
---@param other furca.Grammar
local function check_interpretations(first, other)
  for i = 1, math.max(#first.interpretations, #other.interpretations) do
    if (first.interpretations[i] or {}).algebra ~= (other.interpretations[i] or {}).algebra then
      errors.fail("%s has other interpretations than the grammar that it is to join", other.file)
    end
  end
end

--- Lets the open files in which a symbol is a nonterminal just if it has a rule know of each other.
---@param streams furca.Stream[] of such formats, and not yet read
---@param other_states string[][] the left sides of each other part of the grammar
function parts.read_together(streams, other_states)
  local states = {}
  for _, list in ipairs(other_states) do
    table.move(list, 1, #list, #states + 1, states)
  end
  local readers = text.map(streams, function(stream)
    return stream.handle
  end)
  core.read_together(readers, states)
end

--- An added file has the start symbols if it stands above the rest, as a glue grammar does.
---@param joined userdata all rules, with the start symbols so far
---@param added furca.Grammar
---@return boolean
local function has_the_starts(joined, added)
  local origin = added.head.start_origin
  if joined:head().start_origin == "declared" or not added.start then
    return false
  elseif parts.format_named(added.format).is_lexicon then
    return not joined:head().starts[1] -- all rules are for words
  elseif origin == "declared" or origin == "conventional" then
    return true
  end
  for _, state in ipairs(joined:survey().unreachable) do
    if state == added.start then
      return true
    end
  end
  return false
end

---@param joined userdata
---@param added furca.Grammar
---@return userdata
local function with_starts_of(joined, added)
  local head = joined:head()
  head.starts, head.start_origin = added.starts, added.head.start_origin
  if head.start_origin == "first rule" then -- which is no longer the first
    head.start_origin = "declared"
  end
  return core.grammar(head, joined)
end

--- One grammar with the rules of all. Counts are divided here, since a left side may have rules in
--- several parts.
---@param list furca.Grammar[]
---@param undivided table<furca.Grammar, boolean> the parts whose weights are still counts
---@param resolves? boolean a word of the first part becomes a nonterminal if it has a rule
---@return furca.Grammar
function parts.join(list, undivided, resolves)
  local first, all_are_counts, skipped = list[1], true, 0
  for _, part in ipairs(list) do
    check_interpretations(first, part)
    if undivided[part] and first.format == "gr" then
      errors.notice(
        "%s was read as %s, whose weights are no counts; --from bitpar reads it as BitPar does",
        first.file,
        first.format
      )
    end
    all_are_counts = all_are_counts and undivided[part]
    skipped = skipped + (part.skipped or 0)
  end
  local divided = text.map(list, function(part)
    if undivided[part] and not all_are_counts then
      return parts.normalize(part, true)
    end
    return part
  end)
  local joined = core.join(divided, resolves)
  if all_are_counts then
    joined = core.normalize(joined, true)
  end
  for n = 2, #list do
    if has_the_starts(joined, list[n]) then
      joined = with_starts_of(joined, list[n])
    end
  end
  local whole = grammar.wrap(joined, first.format, skipped)
  sizes[whole] = text.map(list, function(part)
    return #part
  end)
  return whole
end

--- The number of rules from each of a grammar's files, in their order.
---@param given furca.Grammar
---@return integer[]
function parts.sizes(given)
  return sizes[given] or { #given }
end

--- The file beside `path` that is probably its lexicon, or else a placeholder.
---@param path string
---@return string
local function lexicon_beside(path)
  local stem = path:gsub("%.gz$", ""):gsub("%.[^./]*$", "")
  for _, extension in ipairs(LEXICON_EXTENSIONS) do
    if core.exists(stem .. extension) then
      return stem .. extension
    end
  end
  return "FILE"
end

--- For rules that were read without their lexicon.
---@param loaded furca.Grammar
function parts.tell_of_lexicon(loaded)
  errors.notice(
    "%s: the %s format keeps the words in a lexicon; --with %s adds that",
    loaded.file,
    loaded.format,
    lexicon_beside(loaded.file)
  )
end

--- For a file whose owner would give its rules other weights.
---@param loaded furca.Grammar
function parts.tell_of_counts(loaded)
  if parts.format_named(loaded.format).counting ~= "by owner" then
    return
  end
  local state, sum = core.improper(loaded.handle)
  if state then
    errors.notice(
      "%s: the weights of %s sum to %g, and are kept as they are; --normalize takes them for "
        .. "counts, as disco-dop does",
      loaded.file,
      state,
      sum
    )
  end
end

--- `before`, with the changes that the format of `after` makes to any grammar, and a notice for each.
---@param before furca.Grammar|furca.StoredGrammar
---@param after furca.Grammar|furca.StoredGrammar
---@param load fun(): furca.Grammar reads a stored `before` again, into memory
---@return furca.Grammar|furca.StoredGrammar
function parts.as_written_like(before, after, load)
  local format = parts.format_named(after.format)
  local has_new_names = format.adds_substates
    and not parts.format_named(before.format).adds_substates
  if (has_new_names or format.counting == "always") and errors.kind_of(before) ~= "grammar" then
    before = load()
  end
  if format.counting == "always" and core.improper(before.handle, LAST_BITS) then
    errors.notice(
      "the %s format has counts, so each weight was compared after dividing it by the sum for "
        .. "its left side",
      format.name
    )
    return parts.normalize(before)
  elseif has_new_names then
    errors.notice(
      "the %s format calls a nonterminal A without a substate A_0, so those were taken as equal",
      format.name
    )
    return wrap_like(core.add_substates(before.handle), before)
  end
  return before
end

return parts
