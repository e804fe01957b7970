-- Which symbols a b-rule is to be checked on. An algebra in Lua does not list its operations, so
-- unless the user names them they are inferred from what the b-rule answers.
local term = require "furca.term"
local text = require "furca.text"

local signature = {}

-- Stands for con0, con2, con3, ...
signature.CONCATENATION = "conK"

local NONSENSE = "no such symbol"

--- The strings that a function has as constants, or finds in its upvalues.
---@param fn function
---@param found table<string, boolean>
---@param seen table<any, boolean>
local function collect_strings(fn, found, seen)
  local ok, dump = pcall(string.dump, fn, true)
  if seen[fn] or not ok or debug.getinfo(fn, "S").source:find("^@furca/") then
    return
  end
  seen[fn] = true
  -- A short string constant is its type, 4, then its length plus 129, then its bytes.
  for length, start in dump:gmatch("\4([\130-\169])()") do
    found[dump:sub(start, start + length:byte() - 130)] = true
  end
  for n = 1, debug.getinfo(fn, "u").nups do
    local name, value = debug.getupvalue(fn, n)
    for key in
      next,
      type(value) == "table" and name ~= "_ENV" and value or { [value or false] = true }
    do
      if type(key) == "string" then
        found[key] = true
      elseif type(key) == "function" then
        collect_strings(key, found, seen)
      end
    end
  end
end

--- The symbol of this arity for a name, which may be CONCATENATION.
---@param name string
---@param arity integer
---@return string
function signature.symbol(name, arity)
  return name == signature.CONCATENATION and "con" .. arity or name
end

--- f(x1,...,xk).
---@param symbol string
---@param arity integer
---@return furca.Term
function signature.term(symbol, arity)
  local variables = {}
  for j = 1, arity do
    variables[j] = term.variable(j)
  end
  return term.new(symbol, variables)
end

---@param brule furca.BRule
---@param name string
---@param bound integer
---@return string[] symbols those with children in its answers; empty if it gives none
---@return boolean answers
local function probe(brule, name, bound)
  local symbols, answers = {}, false
  for arity = 1, bound do
    local ok, answer = pcall(brule.expand, signature.symbol(name, arity), arity)
    answers = answers or ok and answer ~= nil
    ok, answer = pcall(brule.terms, brule, signature.symbol(name, arity), arity)
    for _, rule in ipairs(ok and answer and answer:rules() or {}) do
      local own = rule.kind == "concatenation" and signature.CONCATENATION or rule.symbol
      symbols[#symbols + 1] = rule.children[1] and own or nil
    end
  end
  return symbols, answers
end

--- A b-rule that looks at the symbol is checked on the names that it answers for. One that answers
--- for anything is checked on the symbols that its terms use.
---@param brule furca.BRule
---@param meaning furca.Algebra
---@param bound integer
---@return string[]
function signature.guess(brule, meaning, bound)
  if meaning.builtin then
    return { signature.CONCATENATION, meaning.name == "tree" and "S" or nil }
  end
  local chosen = {}
  local used, indifferent = probe(brule, NONSENSE, bound)
  for _, name in ipairs(used) do
    chosen[name] = true
  end
  local candidates = { [signature.CONCATENATION] = true }
  if not indifferent then
    collect_strings(brule.expand, candidates, {})
    collect_strings(meaning.eval, candidates, {})
    for name in pairs(candidates) do
      local plain = utf8.len(name) and not name:find("%c") and not name:find("^con%d+$")
      chosen[name] = plain and select(2, probe(brule, name, bound)) or nil
    end
  end
  chosen[signature.CONCATENATION] = chosen[signature.CONCATENATION] or not next(chosen) or nil
  return text.sorted_keys(chosen)
end

return signature
