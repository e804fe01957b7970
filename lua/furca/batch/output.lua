-- Where a command's grammar goes, and in which format.
local core = require "furca.core"
local errors = require "furca.base.errors"
local files = require "furca.files.files"
local formalism = require "furca.definitions.formalism"
local paths = require "furca.base.paths"

local output = {}

--- In a shell, a grammar that a command makes goes to standard output, unless it is small enough to
--- be `shown`. At the prompt it does so with --to.
---@param options furca.Options
---@param shown? any
function output.choose(options, shown)
  local in_shell, at_prompt = options.shell == true, options.shell == false
  if options.output then
    return
  elseif not (in_shell and not shown or options.to and (in_shell or at_prompt)) then
    if options.write_lexicon then
      errors.fail("--write-lexicon needs -o, for the other rules to go to")
    end
    return
  elseif options.json then
    errors.fail("--json needs -o, for the grammar to go to")
  end
  options.output = "-"
end

--- The format that the options ask for, if they do.
---@param options furca.Options
---@return string?
function output.format(options)
  if options.to then
    return files.format(options.to).name
  elseif options.output and paths.picture_format(options.output) then
    errors.fail(
      "%s is the name of a picture, which `draw` makes; this writes a grammar",
      options.output
    )
  end
  return options.output and core.format_of(options.output)
end

--- The formats of the two files that `--write-lexicon` asks for.
---@param options furca.Options
---@param input_format? string the input's format
---@return string rules
---@return string lexicon
function output.formats_with_lexicon(options, input_format)
  local format = files.format(output.format(options) or input_format or "furca")
  if format.lexicon then
    return format.name, format.lexicon
  end
  local names = {}
  for _, other in ipairs(core.formats()) do
    if other.lexicon then
      names[#names + 1] = other.name
    end
  end
  return errors.fail(
    "the %s format has no lexicon for --write-lexicon; these have one: %s",
    format.name,
    table.concat(names, ", ")
  )
end

--- Writes the rules to `options.output`, and the words to `options.write_lexicon`.
---@param options furca.Options
---@param rules string
---@param words string
function output.write_pair(options, rules, words)
  local path = options.write_lexicon
  local function are_one_file()
    return path == options.output or options.output ~= "-" and core.overwrites(path, options.output)
  end
  if not are_one_file() then
    core.write(path, words)
    if not are_one_file() then
      return core.write(options.output, rules)
    end
    os.remove(path) -- it is new: two names of one file show only once it exists
  end
  errors.fail("the rules and the lexicon need a file each, and both are to go to %s", path)
end

--- The input's format, if that is sure to hold the result, and otherwise irtg.
---@param source furca.Stream
---@param binarizing? boolean
---@return string
function output.format_for_stream(source, binarizing)
  local format = files.format(source.format)
  local holds = (format.has_virtual_rules or not binarizing)
    and core.holds(format.name, source.head)
  return holds and format.name or "irtg"
end

---@param head furca.Head
---@param path string
local function check_nltk_extension(head, path)
  local extension = path:lower():match("%.(p?cfg)[.gz]*$")
  if extension and head.weighted ~= (extension == "pcfg") then
    errors.notice(
      "nltk.data.load goes by the extension, and wants %s for a grammar %s weights",
      head.weighted and ".pcfg" or ".cfg",
      head.weighted and "with" or "without"
    )
  end
end

--- The sink that writes a file, or without a path a text. It readies the head for the format.
---@param head furca.Head
---@param format string
---@param path? string
---@return furca.Sink
function output.sink(head, format, path)
  if format == "furca" then
    local notation = formalism.fitting(head)
    head.formalism = notation and notation.name
  elseif format == "nltk" and path then
    check_nltk_extension(head, path)
  end
  return { format = format, path = path }
end

return output
