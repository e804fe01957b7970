-- The operations of Alto's graph algebra, which their symbols spell out:
--
--   merge(G, H)       fuses the nodes with the same source
--   merge_a_b(G, H)   is merge(G, r_a_b(H))
--   r_a_b(G)          renames the source a to b, which G must have; r_b is r_root_b
--   s_a_b(G)          swaps two sources, which G must have; s_b is s_root_b
--   f_a_b(G)          forgets any number of sources
local amr = require "furca.graph.amr"
local sgraph = require "furca.graph.sgraph"

---@class furca.GraphOperation
---@field merges? boolean
---@field change? "rename"|"swap"|"forget" of the sources of its last argument
---@field names string[] the sources that it changes

local operation = {}

local CHANGES = { r = "rename", s = "swap", f = "forget" }

---@param symbol string
---@param arity integer
---@return furca.GraphOperation?
function operation.read(symbol, arity)
  local letter, rest = symbol:match("^(%l+)(.*)$")
  local names = {}
  rest = (rest or ""):gsub("_([^_]+)", function(name)
    names[#names + 1] = name
    return name:find("^" .. amr.NAME .. "$") and "" or nil
  end)
  if rest ~= "" then
    return nil
  elseif letter == "merge" and arity == 2 and (#names == 0 or #names == 2) then
    return { merges = true, change = names[1] and "rename", names = names }
  elseif not CHANGES[letter] or arity ~= 1 or #names == 0 or letter ~= "f" and #names > 2 then
    return nil
  elseif letter ~= "f" and #names == 1 then
    table.insert(names, 1, "root")
  end
  return { change = CHANGES[letter], names = names }
end

---@param from string
---@param to string
---@return string
function operation.rename_symbol(from, to)
  return from == "root" and "r_" .. to or ("r_%s_%s"):format(from, to)
end

---@param names string[]
---@return string
function operation.forget_symbol(names)
  return "f_" .. table.concat(names, "_")
end

--- The sources after the operation's change, each with what the source before it had.
---@generic T
---@param op furca.GraphOperation
---@param sources table<string, T>
---@return table<string, T>? changed
---@return string? missing a source that it needs
function operation.change(op, sources)
  local changed, from, to = {}, op.names[1], op.names[2]
  for name, value in pairs(sources) do
    changed[name] = value
  end
  if op.change == "forget" then
    for _, name in ipairs(op.names) do
      changed[name] = nil
    end
  elseif op.change and not sources[from] then
    return nil, from
  elseif op.change == "swap" and not sources[to] then
    return nil, to
  elseif op.change == "swap" then
    changed[from] = sources[to]
    changed[to] = sources[from]
  elseif op.change then
    changed[from] = nil
    changed[to] = sources[from]
  end
  return changed
end

---@param op furca.GraphOperation
---@param symbol string
---@param args furca.SGraph[]
---@return furca.SGraph
function operation.apply(op, symbol, args)
  local last = args[#args]
  local sources, missing = operation.change(op, last.sources)
  if not sources then
    error(
      ("%s needs the source %s, but gets a graph with %s"):format(
        symbol,
        missing,
        sgraph.sort_of(last.sources)
      ),
      0
    )
  end
  last = sgraph.with_sources(last, sources)
  return op.merges and sgraph.merge(args[1], last) or last
end

--- The constants that have been read, while some term or value still has them.
---@type table<string, furca.SGraph>
local constants = setmetatable({}, { __mode = "v" })

--- A symbol without arguments is a graph in AMR notation.
---@param symbol string
---@return furca.SGraph
function operation.constant(symbol)
  local graph = constants[symbol] or amr.read(symbol)
  constants[symbol] = graph
  return graph
end

return operation
