-- Junctions: merges of any number of graphs, as one operation. A b-rule may take a junction apart in
-- any order, since no source in it is renamed and none is forgotten before the end. Its symbol is like
--
--   {merge subj, obj, obj vcomp; forget obj subj vcomp; with (w<root> / want :ARG0 <subj> ...)}
--
-- It lists the sources of each argument, with ? after one that the argument may lack. A list that ends
-- in * may have others too, and one in brackets is of an argument with several variables. Then come
-- the sources to forget, and a constant to merge as well.
local amr = require "furca.graph.amr"
local operation = require "furca.graph.operation"
local sgraph = require "furca.graph.sgraph"

---@class furca.Junction
---@field ports table<string, "certain"|"maybe">[] the sources of each argument
---@field is_compound table<integer, boolean> the arguments that will be new nonterminals themselves
---@field is_open boolean the arguments may have other sources, so no new name is safe
---@field forgotten table<string, boolean>
---@field constant furca.SGraph

local junction = {}

---@param self furca.Junction
---@return string
function junction.symbol(self)
  local lists = {}
  for j, ports in ipairs(self.ports) do
    local names = sgraph.sorted_keys(ports)
    for n, name in ipairs(names) do
      names[n] = ports[name] == "maybe" and name .. "?" or name
    end
    if self.is_open then
      names[#names + 1] = "*"
    end
    lists[j] = (self.is_compound[j] and "[%s]" or "%s"):format(table.concat(names, " "))
  end
  local parts = { "merge " .. table.concat(lists, ", ") }
  if next(self.forgotten) then
    table.insert(parts, "forget " .. table.concat(sgraph.sorted_keys(self.forgotten), " "))
  end
  if self.constant.size > 0 then
    table.insert(parts, "with " .. amr.write(self.constant))
  end
  return "{" .. table.concat(parts, "; ") .. "}"
end

---@param symbol string
---@return furca.Junction?
local function parse(symbol)
  local lists, rest = symbol:match("^{merge ([^;]*)(.*)}$")
  if not lists then
    return nil
  end
  local self = { ports = {}, is_compound = {}, is_open = lists:find("%*") ~= nil, forgotten = {} }
  for list in (lists .. ","):gmatch("(.-),") do
    local ports = {}
    for name, mark in list:gmatch("(" .. amr.NAME .. ")(%??)") do
      ports[name] = mark == "" and "certain" or "maybe"
    end
    table.insert(self.ports, ports)
    self.is_compound[#self.ports] = list:find("%[") ~= nil
  end
  for name in (rest:match("^; forget ([^;]*)") or ""):gmatch(amr.NAME) do
    self.forgotten[name] = true
  end
  local constant = rest:match("; with (.*)$")
  self.constant = constant and operation.constant(constant) or sgraph.empty()
  return self
end

---@type table<string, furca.Junction>
local known = setmetatable({}, { __mode = "v" })

--- The junction of a symbol, or nil if it is another operation.
---@param symbol string
---@param arity integer
---@return furca.Junction?
function junction.read(symbol, arity)
  local self = known[symbol] or parse(symbol)
  known[symbol] = self
  return self and #self.ports == arity and self or nil
end

--- The sources that are left of these.
---@generic T
---@param self furca.Junction
---@param sources table<string, T>
---@return table<string, T>
function junction.kept(self, sources)
  return (
    operation.change({ change = "forget", names = sgraph.sorted_keys(self.forgotten) }, sources)
  )
end

---@param self furca.Junction
---@param args furca.SGraph[]
---@return furca.SGraph
function junction.apply(self, args)
  local merged = self.constant
  for j, graph in ipairs(args) do
    for _, name in ipairs(self.is_open and {} or sgraph.sorted_keys(graph.sources)) do
      if not self.ports[j][name] then
        error(
          ("argument %d of a junction has the source %s, which it does not list"):format(j, name),
          0
        )
      end
    end
    merged = sgraph.merge(merged, graph)
  end
  return sgraph.with_sources(merged, junction.kept(self, merged.sources))
end

return junction
