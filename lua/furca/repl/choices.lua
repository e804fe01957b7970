-- The values that a flag or an operand can take, for completion at the prompt and in a shell.
local core = require "furca.core"
local definitions = require "furca.definitions.definitions"
local exercise = require "furca.definitions.exercise"
local flags = require "furca.flags"
local lines = require "furca.base.lines"
local offers = require "furca.pictures.offers"
local text = require "furca.base.text"

local choices = {}

---@param flag furca.Flag
---@return string[]
local function values_of(flag)
  if flag.choices or not flag.choices_of then
    return lines.words(flag.choices or "")
  elseif flag.choices_of == "picture" then
    return offers.kinds()
  elseif flag.choices_of == "exercise" then
    return exercise.names()
  elseif flag.choices_of == "format" then
    return text.map(core.formats(), function(format)
      return format.name
    end)
  end
  return definitions.registry(flag.choices_of).order
end

--- The list has `files` set if the flag takes a file.
---@param flag furca.Flag
---@return table
function choices.of_flag(flag)
  return { files = flags.takes_file(flag), table.unpack(values_of(flag)) }
end

--- Nil unless the operand is a name.
---@param operand furca.Operand
---@return string[]?
function choices.of_operand(operand)
  if operand.name == "BRULE" then
    return definitions.registry("brule").order
  end
  return operand.choices and operand.choices()
end

return choices
