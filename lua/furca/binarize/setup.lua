-- Chooses each interpretation's b-rule, and puts it in the form that the core takes.
local algebra = require "furca.grammar.algebra"
local brule = require "furca.binarize.brule"
local errors = require "furca.base.errors"
local formalism = require "furca.grammar.formalism"
local text = require "furca.base.text"

local setup = {}

--- The option `brule` as a list of {interpretation or false, b-rule}. It may be a b-rule, a text
--- NAME or INTERPRETATION=NAME, a list of these, or a table from interpretations to b-rules.
---@param option any
---@return { [1]: string|false, [2]: furca.BRule }[]
local function wishes_of(option)
  local wishes = {}
  local given = errors.kind_of(option) == "table" and option or { option }
  for _, key in ipairs(text.sorted_keys(given)) do
    local side, wanted = type(key) == "string" and key, given[key]
    errors.expect(wanted, "string|brule", "a b-rule")
    if not side and type(wanted) == "string" and wanted:find("=") then
      side, wanted = wanted:match("^(.*)=(.*)$")
    end
    wishes[#wishes + 1] = { side, brule.new(wanted) }
  end
  return wishes
end

---@param chosen furca.BRule[]
---@param sides furca.Interpretation[]
---@param name string|false
---@param wanted furca.BRule
local function grant(chosen, sides, name, wanted)
  local granted = false
  for i, side in ipairs(sides) do
    if side.name == name and not wanted:suits(side.algebra) then
      errors.fail("the %s does not suit %s, whose algebra is %s", wanted, name, side.algebra)
    elseif side.name == name or not name and wanted:suits(side.algebra) then
      chosen[i], granted = wanted, true
    end
  end
  if not granted then
    local names = text.map(sides, function(side)
      return side.name
    end)
    errors.fail(
      "%s",
      name and errors.unknown("interpretation", name, names)
        or ("the b-rule %s suits none of the interpretations"):format(wanted.name)
    )
  end
end

--- The user's wish comes first, then the formalism's choice, then the algebra's default.
---@param head furca.Head|furca.Rule
---@param option any
---@return furca.BRule[]
function setup.brules(head, option)
  local own = formalism.declared(head)
  local chosen = text.map(head.interpretations, function(side, i)
    local name = own and own.interpretations[i].brule
    return name and brule.new(name) or brule.default_for(side.algebra)
  end)
  for _, wish in ipairs(wishes_of(option)) do
    grant(chosen, head.interpretations, wish[1], wish[2])
  end
  return chosen
end

--- Which faster method has the verdict of these b-rules, if any has.
---@param head furca.Head|furca.Rule
---@param brules furca.BRule[]
---@return "strings"|"tuple"|nil
local function direct_of(head, brules)
  local first = head.interpretations[1].algebra
  for i, side in ipairs(head.interpretations) do
    local shipped = errors.origin(brules[i].expand):find("^furca/") and brules[i].name == first
    if side.algebra ~= first or not shipped then
      return nil
    end
  end
  return first == "string" and "strings" or first == "tuple" and #brules == 1 and "tuple" or nil
end

local METHODS = { "auto", "generic", "shift-reduce", "fanout2" }
local NEEDS = {
  ["shift-reduce"] = { "strings", "strings on every side, with the b-rule string" },
  fanout2 = { "tuple", "an LCFRS, with the b-rule tuple" },
}

--- The name of the method that the options ask for.
---@param options furca.Options
---@return string
function setup.method(options)
  for _, name in ipairs(METHODS) do
    if name == (options.method or "auto") then
      return name
    end
  end
  return errors.fail("%s", errors.unknown("method", options.method, METHODS))
end

--- With any price on forks, but without a choice of method.
---@param head furca.Head|furca.Rule
---@param options furca.Options
---@return table setup
---@return furca.BRule[] brules
function setup.for_algorithm_1(head, options)
  local brules = setup.brules(head, options.brule)
  if
    options.minimize
    and not options.brule
    and require("furca.binarize.cost").new(options.minimize).search
  then
    brules = text.map(brules, function(chosen)
      return chosen.name == "tuple" and brule.new("any-fanout") or chosen
    end)
  end
  local sides = text.map(brules, function(chosen, i)
    local side, meaning = chosen:side(), algebra.named(head.interpretations[i].algebra)
    side.associative, side.tuple = meaning.associative, meaning.name == "tuple"
    side.normalize = not side.tuple
      and meaning.normalize
      and function(term)
        return meaning:normal_form(term)
      end
    return side
  end)
  sides.as_written = options.as_written
  local priced = options.minimize
  for _, chosen in ipairs(brules) do
    priced = priced or chosen.cost
  end
  if priced then
    sides.price, sides.by_maximum =
      require("furca.binarize.cost").pricer(head, brules, options.minimize)
  end
  return sides, brules
end

---@param head furca.Head|furca.Rule
---@param options furca.Options
---@return table setup
function setup.new(head, options)
  local sides = setup.for_algorithm_1(head, options)
  local direct = not options.as_written and direct_of(head, setup.brules(head, options.brule))
    or nil
  local wanted = options.minimize and require("furca.binarize.cost").new(options.minimize)
  sides.method, sides.partial = setup.method(options), options.partial
  if direct == "tuple" and wanted and wanted.search and sides.method ~= "generic" then
    sides.minimize, sides.price = wanted.name, nil
  end
  sides.direct = not sides.price and direct or nil
  local need = NEEDS[sides.method]
  if need and (wanted or options.as_written) then
    errors.fail("the method %s goes without --as-written and --minimize", sides.method)
  elseif need and sides.direct ~= need[1] then
    local flattens = need[1] == "strings" and require("furca.grammar.recast").ways(head).flat
    errors.fail(
      "the method %s needs %s%s",
      sides.method,
      need[2],
      flattens and "; --to hiero flattens the trees" or ""
    )
  end
  return sides
end

return setup
