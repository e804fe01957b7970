-- The rules of a file in the furca format, which are in a formalism's notation. The core calls these
-- functions through src/bind/notation.c.
local errors = require "furca.base.errors"
local formalism = require "furca.definitions.formalism"
local rule = require "furca.grammar.rule"

local furca_format = {}

-- A longer line would crowd the cause out of a message.
local QUOTED_BYTES = 200

---@param name string of a formalism
---@return furca.Formalism? formalism
---@return string? cause
function furca_format.select(name)
  return formalism.registry:find(name)
end

---@param name string of a formalism
---@param line string
---@return table? rule
---@return string? cause
---@return integer? position
function furca_format.read(name, line)
  return formalism.registry:get(name):parse(line)
end

--- Reading a line back takes four times as long as writing it. So a formalism that claims
--- `reads_back` is tested only on so many of its first lines.
local TESTED_LINES = 200

---@type table<furca.Formalism, integer>
local lines_read_back = setmetatable({}, { __mode = "k" })

--- A notation might drop something without a word.
---@param notation furca.Formalism
---@param line string
---@param spec table the rule that the line is for
---@param head furca.Head
---@return boolean
---@return string? cause if the line cannot be read at all
local function reads_back(notation, line, spec, head)
  local passed = lines_read_back[notation] or 0
  if notation.reads_back and passed >= TESTED_LINES then
    return true
  end
  local back, cause = notation:parse(line)
  if not back or rule.adopt(back, head):with { fields = spec.fields } ~= spec then
    lines_read_back[notation] = math.mininteger -- the claim is false, so all lines are tested
    return false, cause
  end
  lines_read_back[notation] = passed + 1
  return true
end

---@param name string of a formalism
---@param spec table a rule from the core
---@return string? line
---@return string? cause
function furca_format.write(name, spec)
  local notation = formalism.registry:get(name)
  local head = { formalism = name, interpretations = notation.interpretations }
  local line, cause = notation:spell(rule.adopt(spec, head))
  if not line then
    return nil, cause
  end
  local is_same, mistake = reads_back(notation, line, spec, head)
  if is_same then
    return line, cause
  elseif mistake and #line > QUOTED_BYTES then
    return nil, ("the formalism %s cannot read this rule back: %s"):format(name, mistake)
  end
  local words =
    "the formalism %s writes this rule as `%s`, which does not read back as the same rule"
  return nil, words:format(name, line)
end

---@type table<furca.Formalism, boolean>
local is_refuted = setmetatable({}, { __mode = "k" })

--- The formalism, if it has a claim in its field `native` that has not proved false.
---@param name string of a formalism
---@return furca.Formalism?
function furca_format.claimant(name)
  local notation = formalism.registry:get(name)
  local has_lost_rule = (lines_read_back[notation] or 0) < 0
  if notation.native and not is_refuted[notation] and not has_lost_rule then
    return notation
  end
  return nil
end

--- Says that the claim in the field `native` is false.
---@param name string of a formalism
---@param line string as the core reads or writes it
---@param is_of_writing boolean
---@param was_relied_on boolean for earlier lines of the file
function furca_format.refute(name, line, is_of_writing, was_relied_on)
  local notation = formalism.registry:get(name)
  local verb = is_of_writing and "writes" or "reads"
  local quoted = #line > QUOTED_BYTES and "a long rule" or "`" .. line .. "`"
  local outcome = "furca ignores the claim"
  if was_relied_on then
    outcome = "furca has relied on the claim for earlier lines, which may be wrong. "
      .. "Take the field out, and run this again"
  end
  is_refuted[notation] = true
  local words = 'the formalism %s claims native = "%s", but %s %s in another way; %s'
  errors.notice(words, name, notation.native, verb, quoted, outcome)
end

return furca_format
