-- The normal form of a term of graphs: one junction, with all renames below it and all forgets in it.
--
-- A wire is what one source stands for between the parts that have it and the place where it is
-- forgotten, whatever it is called on the way. Each wire gets a name of its own, and each part has its
-- sources renamed to those. Then the order of the merges no longer matters.
--
-- A part may or may not have some source, if its sorts differ or are unknown. Renaming that source
-- would fail where it is absent, so its wire is fixed to its name. An operation that renames a fixed
-- wire stays where it is, and so does one that ends a fixed wire whose name is needed elsewhere.
-- The subterm up to such an operation becomes one part, which has a junction of its own.
local furca = require "furca"
local junction = require "furca.graph.junction"
local operation = require "furca.graph.operation"
local sgraph = require "furca.graph.sgraph"

local sorted_keys = sgraph.sorted_keys

---@class furca.Wire
---@field name string its latest
---@field is_certain? boolean some part has it for sure
---@field is_fixed? boolean
---@field ended_at? integer the operation that forgot it
---@field users integer the parts with variables that have it; a constant counts for two
---@field final? string its name in the junction

---@class furca.Part a subterm with variables, or a constant
---@field term? furca.Term
---@field graph? furca.SGraph
---@field ports table<string, "certain"|"maybe">
---@field wires table<string, furca.Wire> for each of those

---@class furca.Bundle the parts of a subterm
---@field parts furca.Part[]
---@field live table<string, furca.Wire> by the names that they now have

---@class furca.Wiring
---@field ports table<string, "certain"|"maybe">[] of each variable
---@field is_open boolean the sorts of some variable are unknown
---@field stays table<integer, boolean> the operations that are not moved, by their numbers
---@field count integer of the operations so far
---@field must_restart boolean `stays` has grown
---@field find fun(wire: furca.Wire): furca.Wire
---@field join fun(a: furca.Wire, b: furca.Wire)

local normal_form = {}

-- How many of its sources an operation gives another name.
local MOVED_SOURCES = { rename = 1, swap = 2 }

---@param self furca.Wiring
---@param part furca.Part without its wires
---@return furca.Bundle
local function bundle_of(self, part)
  local live = {}
  part.wires = {}
  for name, presence in pairs(part.ports) do
    local is_certain = presence == "certain"
    live[name] = {
      name = name,
      is_certain = is_certain,
      is_fixed = self.is_open or not is_certain,
      users = part.term and 1 or 2,
    }
    part.wires[name] = live[name]
  end
  return { parts = { part }, live = live }
end

---@param self furca.Wiring
---@param left furca.Bundle it becomes the result
---@param right furca.Bundle
---@return furca.Bundle
local function merge(self, left, right)
  table.move(right.parts, 1, #right.parts, #left.parts + 1, left.parts)
  for name, wire in pairs(right.live) do
    local merged = left.live[name] or wire
    if merged ~= wire then
      merged.is_certain = merged.is_certain or wire.is_certain
      merged.is_fixed = merged.is_fixed or wire.is_fixed
      merged.users = merged.users + wire.users
      self.join(merged, wire)
    end
    left.live[name] = merged
  end
  return left
end

--- Is the wire forgotten, and had by one part alone? That part can then forget it at once.
---@param wire furca.Wire
---@return boolean
local function is_private(wire)
  return wire.ended_at ~= nil and wire.users == 1
end

--- The wires that need a name: the fixed ones first, and then those that are not forgotten.
---@param self furca.Wiring
---@param bundle furca.Bundle
---@return furca.Wire[]
local function shared_wires(self, bundle)
  local groups, seen = { {}, {}, {} }, {}
  for _, part in ipairs(bundle.parts) do
    for _, name in ipairs(sorted_keys(part.wires)) do
      local wire = self.find(part.wires[name])
      if not seen[wire] and not is_private(wire) then
        seen[wire] = true
        table.insert(groups[wire.is_fixed and 1 or wire.ended_at and 3 or 2], wire)
      end
    end
  end
  table.move(groups[2], 1, #groups[2], #groups[1] + 1, groups[1])
  return table.move(groups[3], 1, #groups[3], #groups[1] + 1, groups[1])
end

--- Of two fixed wires with one name, the one that ends first must end where it does.
---@param self furca.Wiring
---@param a furca.Wire
---@param b furca.Wire
local function keep_apart(self, a, b)
  self.stays[math.min(a.ended_at or math.huge, b.ended_at or math.huge)] = true
  self.must_restart = true
end

--- Each wire keeps its latest name, or else gets a number after it.
---@param self furca.Wiring
---@param wires furca.Wire[]
local function name_wires(self, wires)
  local owners = {}
  for _, wire in ipairs(wires) do
    if not owners[wire.name] then
      owners[wire.name], wire.final = wire, wire.name
    elseif wire.is_fixed then
      keep_apart(self, wire, owners[wire.name])
    end
  end
  for _, wire in ipairs(wires) do
    local number = 1
    while not wire.final do
      number = number + 1
      if not owners[wire.name .. number] then
        owners[wire.name .. number], wire.final = wire, wire.name .. number
      end
    end
  end
end

--- Renames sources all at once: first to names that are free, and the rest by swaps.
---@param term furca.Term
---@param targets table<string, string> for each source that is to change
---@return furca.Term
local function rename_all(term, targets)
  while next(targets) do
    local pending = sorted_keys(targets)
    local from = pending[1]
    for _, name in ipairs(pending) do
      from = targets[targets[from]] and name or from
    end
    local to = targets[from]
    local displaced = targets[to]
    local symbol = displaced and ("s_%s_%s"):format(from, to) or operation.rename_symbol(from, to)
    term = furca.word(symbol, { term })
    targets[to] = nil
    if displaced == from then
      targets[from] = nil
    else
      targets[from] = displaced
    end
  end
  return term
end

--- A part with the sources that the junction knows it by.
---@param self furca.Wiring
---@param part furca.Part
---@return furca.Term
---@return table<string, "certain"|"maybe"> ports
local function plug(self, part)
  local private, targets, ports, term = {}, {}, {}, part.term
  for _, name in ipairs(sorted_keys(part.wires)) do
    local wire = self.find(part.wires[name])
    if is_private(wire) then
      table.insert(private, name)
    else
      ports[wire.final] = part.ports[name]
      if wire.final ~= name then
        targets[name] = wire.final
      end
    end
  end
  if private[1] then
    term = furca.word(operation.forget_symbol(private), { term })
  end
  return rename_all(term, targets), ports
end

--- The bundle as a term.
---@param self furca.Wiring
---@param bundle furca.Bundle
---@return furca.Term
local function finish(self, bundle)
  local wires, arguments, restored = shared_wires(self, bundle), {}, {}
  local whole = {
    ports = {},
    is_compound = {},
    is_open = self.is_open,
    forgotten = {},
    constant = sgraph.empty(),
  }
  name_wires(self, wires)
  for _, part in ipairs(bundle.parts) do
    if part.term then
      local term, ports = plug(self, part)
      table.insert(arguments, term)
      table.insert(whole.ports, ports)
      whole.is_compound[#arguments] = #term:variables() > 1
    else
      local sources = {}
      for name, wire in pairs(part.wires) do
        sources[self.find(wire).final] = part.graph.sources[name]
      end
      whole.constant = sgraph.merge(whole.constant, sgraph.with_sources(part.graph, sources))
    end
  end
  for _, wire in ipairs(wires) do
    if wire.ended_at then
      whole.forgotten[wire.final] = true
    elseif wire.final ~= wire.name then
      restored[wire.final] = wire.name
    end
  end
  local term = bundle.parts[2] and furca.word(junction.symbol(whole), arguments) or arguments[1]
  return rename_all(term, restored)
end

---@param bundle furca.Bundle
---@return table<string, "certain"|"maybe">
local function ports_of(bundle)
  local ports = {}
  for name, wire in pairs(bundle.live) do
    ports[name] = wire.is_certain and "certain" or "maybe"
  end
  return ports
end

--- The bundle as one part, under a rename or a swap that is not moved.
---@param self furca.Wiring
---@param bundle furca.Bundle
---@param op furca.GraphOperation
---@return furca.Bundle
local function enclose(self, bundle, op)
  local from, to = op.names[1], op.names[2]
  local ports = ports_of(bundle)
  local symbol = operation.rename_symbol(from, to)
  ports[from] = "certain" -- or else the term has no value
  if op.change == "swap" then
    ports[to], symbol = "certain", ("s_%s_%s"):format(from, to)
  end
  local term = furca.word(symbol, { finish(self, bundle) })
  return bundle_of(self, { term = term, ports = operation.change(op, ports) })
end

---@param self furca.Wiring
---@param bundle furca.Bundle
---@param op furca.GraphOperation
---@return furca.Bundle
local function change(self, bundle, op)
  self.count = self.count + 1
  local live = operation.change(op, bundle.live)
  for n = 1, MOVED_SOURCES[op.change] or 0 do
    if not live or bundle.live[op.names[n]].is_fixed then
      return enclose(self, bundle, op)
    end
  end
  for _, wire in pairs(bundle.live) do
    wire.ended_at = self.count
  end
  for name, wire in pairs(live) do
    wire.name, wire.ended_at = name, nil
  end
  bundle.live = live
  if self.stays[self.count] then
    return bundle_of(self, { term = finish(self, bundle), ports = ports_of(bundle) })
  end
  return bundle
end

---@param term furca.Term without variables
---@return furca.SGraph
local function value_of(term)
  if term.arity == 0 then
    return operation.constant(term.symbol)
  end
  local args = term.children
  for j, child in ipairs(args) do
    args[j] = value_of(child)
  end
  return operation.apply(operation.read(term.symbol, term.arity), term.symbol, args)
end

---@param self furca.Wiring
---@param graph furca.SGraph
---@return furca.Bundle
local function bundle_of_constant(self, graph)
  local ports = {}
  for name in pairs(graph.sources) do
    ports[name] = "certain"
  end
  return bundle_of(self, { graph = graph, ports = ports })
end

---@param self furca.Wiring
---@param term furca.Term with variables
---@return furca.Bundle
local function gather(self, term)
  if term.variable then
    return bundle_of(self, { term = term, ports = self.ports[term.variable] })
  end
  local op, bundles = operation.read(term.symbol, term.arity), {}
  for j, child in ipairs(term.children) do
    if child.ground and j == 2 and op.change then
      bundles[j] = bundle_of_constant(
        self,
        operation.apply({ change = op.change, names = op.names }, term.symbol, { value_of(child) })
      )
    elseif child.ground then
      bundles[j] = bundle_of_constant(self, value_of(child))
    elseif j == term.arity and op.change then
      bundles[j] = change(self, gather(self, child), op)
    else
      bundles[j] = gather(self, child)
    end
  end
  return op.merges and merge(self, bundles[1], bundles[2]) or bundles[1]
end

--- Adds the names of the sources that a term mentions.
---@param term furca.Term
---@param names table<string, boolean>
---@return table<string, boolean> names
function normal_form.mentioned(term, names)
  for node in term:walk() do
    local op = operation.read(node.symbol, node.arity)
    local is_constant, graph = false, nil
    if node.ground and node.arity == 0 then
      is_constant, graph = pcall(operation.constant, node.symbol)
    end
    for _, name in ipairs(op and op.names or is_constant and sorted_keys(graph.sources) or {}) do
      names[name] = true
    end
  end
  return names
end

--- Which sources a variable has in all its sorts, and which in some.
---@param sorts string[]
---@return table<string, "certain"|"maybe">
local function ports_in(sorts)
  local counts, ports = {}, {}
  for _, sort in ipairs(sorts) do
    for name in pairs(sgraph.sources_of(sort)) do
      counts[name] = (counts[name] or 0) + 1
      ports[name] = counts[name] == #sorts and "certain" or "maybe"
    end
  end
  return ports
end

---@param term furca.Term
---@param possible_sorts table<integer, string[]>
---@return furca.Term
local function rewire(term, possible_sorts)
  local names, ports, is_open = normal_form.mentioned(term, {}), {}, false
  for _, variable in ipairs(term:variables()) do
    ports[variable] = possible_sorts[variable] and ports_in(possible_sorts[variable])
    is_open = is_open or not ports[variable]
    for name in pairs(ports[variable] or {}) do
      names[name] = true
    end
  end
  for _, variable in ipairs(term:variables()) do
    ports[variable] = ports[variable] or ports_in { sgraph.sort_of(names), "<>" }
  end
  local self = { ports = ports, is_open = is_open, stays = {} }
  local normal
  repeat
    self.count, self.must_restart = 0, false
    self.find, self.join = sgraph.disjoint_sets()
    normal = finish(self, gather(self, term))
  until not self.must_restart
  return normal
end

--- Has each symbol an operation, and each subterm without variables a value?
---@param term furca.Term
---@return boolean
local function is_sensible(term)
  if term.ground then
    return (pcall(value_of, term))
  end
  local op = term.variable or operation.read(term.symbol, term.arity)
  if not op then
    return false
  end
  for j, child in ipairs(term.children) do
    if
      not is_sensible(child)
      or j == 2 and child.ground and not operation.change(op, value_of(child).sources)
    then
      return false
    end
  end
  return true
end

--- A term that cannot be evaluated, or is in normal form already, stays as it is.
---@param term furca.Term
---@param possible_sorts table<integer, string[]> of the variables, where they are known
---@return furca.Term
function normal_form.of(term, possible_sorts)
  if term.ground or not is_sensible(term) then
    return term
  end
  return rewire(term, possible_sorts)
end

return normal_form
