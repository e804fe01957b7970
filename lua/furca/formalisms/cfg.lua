-- Context-free grammars: VP -> V NP 'to' PP
-- Words stand in quotes. A nonterminal with an odd name is quoted too, and marked: 'a b'[1].
local furca = require "furca"

---@param text string
---@return table
local function read(text)
  local s = furca.scanner(text)
  local lhs = s:name() or s:fail("expected a nonterminal")
  s:expect("->", "an arrow, ->")
  local children, items, numbers = {}, {}, {}
  while not s:done() do
    if s:at("|||") then
      s:fail("a comma parts the two sides of a synchronous rule, as in A -> B C, C B")
    elseif s:at("|") or s:at("; ") then
      s:fail("write each alternative as a rule of its own, one a line")
    end
    local name, quoted = s:name("[|")
    local index = name and s:match("%[(%d+)%]")
    if not name then
      s:fail("expected a nonterminal or a word in quotes")
    elseif quoted and not index then
      items[#items + 1] = furca.word(name)
    elseif quoted or name ~= "ε" then
      local key = index and index .. name or {}
      if not numbers[key] then
        children[#children + 1] = name
        numbers[key] = #children
      end
      items[#items + 1] = furca.variable(numbers[key])
    end
  end
  return { lhs = lhs, children = children, terms = { furca.concat(items) } }
end

---@param rule furca.Rule
---@param arrow string
---@param empty? string
---@return string?, string?
local function spell(rule, arrow, empty)
  local linear, used, count = rule:is_linear(), {}, 0
  local parts = { furca.quote(rule.lhs), arrow }
  for _, item in ipairs(rule.terms[1]:items()) do
    local j = item.variable
    local name = furca.quote(j and rule.children[j] or item.symbol, not j)
    if j and not used[j] then
      used[j], count = true, count + 1
    end
    local marked = j and (not linear or name ~= rule.children[j])
    parts[#parts + 1] = marked and ("%s[%d]"):format(name, j) or name
  end
  if count < rule.rank then
    return nil, "it drops a child"
  end
  parts[3] = parts[3] or empty
  return table.concat(parts, " ")
end

return furca.formalism {
  name = "cfg",
  -- Take these two claims out of a copy that is to read, write or show rules in another way.
  reads_back = true,
  native = "cfg",
  interpretations = { { name = "string", algebra = "string" } },
  read = read,
  write = function(rule)
    return spell(rule, "->")
  end,
  show = function(rule)
    return spell(rule, "→", "ε")
  end,
  claims = function(text)
    return text:find("->", 1, true) or text:find("→") or text:find("⟶")
  end,
}
