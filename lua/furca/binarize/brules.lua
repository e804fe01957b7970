-- Which b-rule each interpretation gets.
local algebra = require "furca.definitions.algebra"
local brule = require "furca.definitions.brule"
local errors = require "furca.base.errors"
local flags = require "furca.flags"
local formalism = require "furca.definitions.formalism"
local interpretation = require "furca.definitions.interpretation"
local text = require "furca.base.text"

local brules = {}

---@param wanted furca.BRule
---@param side furca.Interpretation
---@return string
local function how_to_suit(wanted, side)
  local name = wanted.algebras[1]
  if not algebra.is_assignable(name) then
    return ""
  end
  return ("; --algebra %s=%s reads its terms in that one"):format(side.name, name)
end

--- Gives the b-rule to the interpretation of this name, or else to all that it suits.
---@param chosen furca.BRule[]
---@param sides furca.Interpretation[]
---@param name string|false
---@param wanted furca.BRule
local function grant(chosen, sides, name, wanted)
  local granted, named = false, name and interpretation.index(sides, name)
  for i, side in ipairs(sides) do
    if i == named and not wanted:suits(side.algebra) then
      errors.fail(
        "the b-rule %s is for the algebra %s, but that of %s is %s%s",
        wanted.name,
        text.list(wanted.algebras),
        name,
        side.algebra,
        how_to_suit(wanted, side)
      )
    elseif i == named or not name and wanted:suits(side.algebra) then
      chosen[i], granted = wanted, true
    end
  end
  if not granted then
    errors.fail(
      "the b-rule %s is for the algebra %s, which no interpretation has%s",
      wanted.name,
      text.list(wanted.algebras),
      how_to_suit(wanted, sides[#sides])
    )
  end
end

--- Why the user may not want an algebra's default b-rule, if there is a reason.
---@param default furca.BRule
---@param meaning furca.Algebra
---@return string?
local function doubt_about_default(default, meaning)
  local start = ("the default b-rule of %s is %s"):format(meaning.name, default.name)
  if default.unsound_in[meaning] then
    return start .. ", which `check` has found unsound; --brule picks another"
  elseif
    default.algebras
    and meaning.first_serial
    and meaning.first_serial < default.serial
    and default.serial < meaning.serial
  then
    local words = "%s, which was written for an earlier definition of that algebra; "
      .. "`check %s` tests it anew, and --brule picks another"
    return words:format(start, default.name)
  end
  return nil
end

--- Why a b-rule that was asked for may change values, if its fields tell.
---@param wanted furca.BRule
---@param meaning furca.Algebra
---@return string?
local function doubt_about_order(wanted, meaning)
  if not wanted.commutative or meaning.commutative or meaning.opaque then
    return nil
  end
  local words = "the b-rule %s reorders children, but the algebra %s does not say that it is "
    .. "commutative, so values may change; `verify` tests the result"
  return words:format(wanted.name, meaning.name)
end

--- A command makes several setups, so each doubt is told only once.
---@param chosen furca.BRule
---@param meaning furca.Algebra
---@param doubt? string
local function tell_once(chosen, meaning, doubt)
  if doubt and chosen.told[meaning] ~= doubt then
    chosen.told[meaning] = doubt
    errors.notice("%s", doubt)
  end
end

--- The user's wish comes first, then the formalism's choice, then the algebra's default.
---@param head furca.Head|furca.Rule
---@param option any the option `brule`
---@return furca.BRule[]
function brules.choose(head, option)
  local declared = formalism.declared(head)
  local chosen = {}
  for _, wish in ipairs(flags.assignments(option)) do
    local wanted = brule.new(errors.expect(wish[2], "string|brule", "a b-rule"))
    grant(chosen, head.interpretations, wish[1], wanted)
  end
  for i, side in ipairs(head.interpretations) do
    local meaning = algebra.named(side.algebra)
    local name = declared and declared.interpretations[i].brule
    if chosen[i] or name then
      chosen[i] = chosen[i] or brule.new(name)
      tell_once(chosen[i], meaning, doubt_about_order(chosen[i], meaning))
    else
      chosen[i] = brule.default_for(side.algebra)
      tell_once(chosen[i], meaning, doubt_about_default(chosen[i], meaning))
    end
  end
  return chosen
end

return brules
