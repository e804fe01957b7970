-- Things that are known by name, in the order of their first definition.
local errors = require "furca.base.errors"
local text = require "furca.base.text"

---@class furca.Registry
---@field what string
---@field by_name table<string, table>
---@field order string[]
local Registry = {}
Registry.__index = Registry

local definition_count = 0

--- A second definition of a name takes the place of the first. The item's `serial` tells which of two
--- definitions, of any kinds, is the later.
---@param item { name: string, serial?: integer }
function Registry:add(item)
  if not item.name:find("^[^%s#'\"=]+$") then
    errors.fail("the name of %s must be one word, not '%s'", self.what, item.name)
  end
  if not self.by_name[item.name] then
    table.insert(self.order, item.name)
  end
  definition_count = definition_count + 1
  item.serial = definition_count
  self.by_name[item.name] = item
end

--- Puts an item in a name's place, or takes the name out if there is none.
---@param name string
---@param item? table
function Registry:replace(name, item)
  self.by_name[name] = item
  for i = #self.order, 1, -1 do
    if self.order[i] == name and not item then
      table.remove(self.order, i)
    end
  end
end

--- What is defined now, for `restore`.
---@return { by_name: table<string, table>, order: string[] }
function Registry:snapshot()
  return { by_name = text.merge(self.by_name), order = text.merge(self.order) }
end

---@param snapshot { by_name: table<string, table>, order: string[] }
function Registry:restore(snapshot)
  self.by_name, self.order = snapshot.by_name, snapshot.order
end

---@param name string
---@return table? item
---@return string? cause
function Registry:find(name)
  local item = self.by_name[name]
  if item then
    return item
  end
  local cause = errors.unknown(self.what:match("%S+$"), name, self.order)
  if errors.nearest(name, self.order) then
    return nil, cause
  end
  return nil, cause .. " (-l FILE.lua loads one of your own)"
end

---@param name string
---@return table
function Registry:get(name)
  local item, cause = self:find(name)
  return item or errors.fail("%s", cause)
end

---@return table[]
function Registry:list()
  local items = {}
  for i, name in ipairs(self.order) do
    items[i] = self.by_name[name]
  end
  return items
end

return {
  ---@param what string with its article, as in "an algebra"
  ---@return furca.Registry
  new = function(what)
    return setmetatable({ what = what, by_name = {}, order = {} }, Registry)
  end,
}
