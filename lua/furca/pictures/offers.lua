-- The registry of pictures. Each file of this folder says in its `offers`, if it has any, which
-- values it draws.
local errors = require "furca.base.errors"
local modules = require "furca.base.modules"

--- One without a `kind` takes what no other offer for the same things does.
---@class furca.Offer
---@field of string the kind of value that it draws
---@field kind? string what --kind calls it
---@field usual? boolean
---@field summary? string
---@field draw fun(value: any, options: furca.Options): furca.Picture

local offers = {}

---@return furca.Offer[]
function offers.all()
  local all = {}
  for _, name in ipairs(modules.names("pictures")) do
    for _, offer in ipairs(modules.load("pictures", name).offers or {}) do
      all[#all + 1] = offer
    end
  end
  return all
end

--- The names of the pictures of one kind of value, or of any.
---@param of? string
---@return string[]
function offers.kinds(of)
  local names, seen = {}, {}
  for _, offer in ipairs(offers.all()) do
    if offer.kind and (not of or offer.of == of) and not seen[offer.kind] then
      names[#names + 1] = offer.kind
      seen[offer.kind] = true
    end
  end
  return names
end

--- The picture that the option `kind` names, or else the usual one. An object that no offer is for
--- may draw itself, with a method `picture`.
---@param value any
---@param options furca.Options
---@return furca.Picture
function offers.draw(value, options)
  local of, fallback = errors.kind_of(value), nil
  for _, offer in ipairs(offers.all()) do
    if offer.of == of then
      if not offer.kind then
        fallback = fallback or offer
      elseif offer.kind == options.kind or offer.usual and not options.kind then
        return offer.draw(value, options)
      end
    end
  end
  if fallback then
    return fallback.draw(value, options)
  end
  local kinds = offers.kinds(of)
  if kinds[1] then
    errors.fail("of a %s, %s", of, errors.unknown("kind of picture", options.kind, kinds))
  elseif type(value) ~= "table" or of == "table" or not value.picture then
    errors.fail("there is no picture of a %s", of)
  end
  return value:picture(options)
end

return offers
