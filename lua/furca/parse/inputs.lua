-- Where a command's sentences come from: its operand, --input, or a shell's standard input.
local errors = require "furca.base.errors"
local lines = require "furca.base.lines"
local paths = require "furca.base.paths"
local progress = require "furca.base.progress"
local tokens = require "furca.parse.tokens"
local tree_file = require "furca.files.tree_file"
local tree_reader = require "furca.parse.tree_reader"

local inputs = {}

--- Is the operand one input, and not a list of them?
---@param sentence any
---@return boolean
function inputs.is_single(sentence)
  return sentence ~= nil
    and (errors.kind_of(sentence) ~= "table" or sentence[1] == nil and next(sentence) ~= nil)
end

--- The operand is always a sentence. One with a dot or a slash that names a file is probably a slip.
---@param sentence any
local function tell_if_file(sentence)
  if type(sentence) == "string" and paths.is_likely_file(sentence) then
    errors.notice("took %s for a sentence; --input reads the file of that name", sentence)
  end
end

--- The file of the inputs, unless the operand has them.
---@param sentence any
---@param grammar furca.Input
---@param options table
---@return string?
function inputs.path(sentence, grammar, options)
  if sentence ~= nil then
    if options.input then
      errors.fail("give a sentence or --input, but not both")
    end
    tell_if_file(sentence)
    return nil
  end
  local path = options.input
    or options.shell and "-"
    or errors.fail("the sentence is missing; or name a file of them with --input")
  return path == "-"
      and grammar.path == "-"
      and errors.fail("the grammar and the sentences cannot both come from standard input")
    or path
end

---@param list any[]
---@return fun(): any, string?
local function each_listed(list)
  local n = 0
  local function next_listed()
    n = n + 1
    return list[n], "input " .. n
  end
  if #list == 1 then
    return next_listed
  end
  return progress.over(next_listed, "input", function()
    return #list
  end)
end

---@param next_line fun(): string?, integer?
---@param name string
---@return fun(): string?, string?
local function each_line(next_line, name)
  return function()
    local line, number = next_line()
    return line, line and ("%s:%d"):format(name, number)
  end
end

--- Each tree as text. A parse that failed is the empty input, and a skipped tree is none.
---@param file furca.TreeFile
---@return fun(): string?, string?
local function each_tree(file)
  return function()
    for forest, origin in file.next_tree, file do
      if not origin.fault then
        return forest and tree_reader.spell(forest) or "", origin.place
      end
    end
  end
end

--- The words of each tree, whose branches may cross.
---@param file furca.TreeFile
---@return fun(): string?, string?
local function each_yield(file)
  return function()
    for words, origin in file.next_words, file do
      if not origin.fault then
        return words and table.concat(words, " ") or "", origin.place
      end
    end
  end
end

--- The words of each tree with their tags. A tree that is skipped keeps its place, as no words.
---@param file furca.TreeFile
---@param with_tags? boolean
---@return fun(): furca.Tokens?, string?
local function each_tokens(file, with_tags)
  return function()
    local found, origin
    if with_tags then
      found, origin = file:next_sentence()
    else
      found, origin = file:next_words()
    end
    if found == nil then
      return nil
    elseif found and with_tags then
      return tokens.of_sentence(found:unpack()), origin.place
    end
    return tokens.new(found or {}), origin.place
  end
end

--- Where trees stand one a line, each line is an input, and may be anything that can be typed.
---@param file furca.TreeFile
---@param parser furca.Parser
---@param options table
---@return fun(): string|furca.Tokens|nil, string?
local function each_in_file(file, parser, options)
  local use = file.is_evident and parser:treebank_use(file.first_label)
  local has_sentences = use == "bracket words" and file.notation == "brackets"
  if options.tagged and (file.first_label or ""):find("^/") then -- the word ( with its tag
    has_sentences = true
  end
  if not use or has_sentences then
    return each_line(file:lines(), file.name)
  elseif options.tagged or options.to then
    return each_tokens(file, options.tagged)
  elseif use == "trees" and not file.has_tree_a_line then
    return each_tree(file)
  elseif use ~= "trees" then
    return each_yield(file)
  end
  return each_line(file:lines(), file.name)
end

--- Opens the inputs. Once there is a parser, the result gives each with its place for messages.
---@param sentence any
---@param grammar furca.Input
---@param options table
---@return fun(parser: furca.Parser): fun(): any, string?
function inputs.open(sentence, grammar, options)
  local path = inputs.path(sentence, grammar, options)
  if not path then
    return function()
      return each_listed(inputs.is_single(sentence) and { sentence } or sentence)
    end
  elseif lines.is_typed(path) then
    return function()
      return each_line(lines.each(path), lines.name(path))
    end
  end
  local file = tree_file.open(path, options)
  return function(parser)
    return progress.over(each_in_file(file, parser, options), "input", nil, function()
      return file:share()
    end)
  end
end

--- Calls `fn`. If the input is at fault, that is a notice, and the result is nil and the cause.
---@generic T
---@param place string
---@param fn fun(): T?, string?
---@return T?
---@return string?
function inputs.attempt(place, fn)
  local ok, result, cause = errors.attempt(fn)
  if not ok or not result then
    cause = ok and cause or tostring(result)
    errors.notice("%s: refused: %s", place, cause)
    return nil, cause
  end
  return result
end

return inputs
