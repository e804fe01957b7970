-- Synchronous context-free grammars: A -> B C D, D a B C
--
-- A bare name with a capital that stands on both sides is a nonterminal. So is any name with an
-- index, which links repeated ones: X -> X[1] de X[2], X[2] of X[1]. All else is a word.
-- The two sides may stand in angle brackets: A -> ⟨B C, C B⟩ or A -> <B C, C B>.
local furca = require "furca"

--- Does it start with a capital of the Latin, Greek or Cyrillic alphabet?
---@param name string
---@return boolean
local function is_capitalized(name)
  local code = name ~= "" and utf8.codepoint(name) or 0
  if code >= 0x100 and code <= 0x17E then -- capital and small letters take turns here
    local odd = code >= 0x139 and code <= 0x148 or code >= 0x179
    return (code % 2 == 1) == odd and code ~= 0x138
  end
  return code >= 0x41 and code <= 0x5A
    or code >= 0xC0 and code <= 0xDE and code ~= 0xD7
    or code >= 0x391 and code <= 0x3A9
    or code >= 0x400 and code <= 0x42F
end

---@class furca.ScfgToken
---@field name string
---@field position integer
---@field key? string the same for linked nonterminals; nil for what can only be a word
---@field index? number

---@param s furca.Scanner
---@return furca.ScfgToken[]
local function read_side(s)
  local tokens = {}
  while not (s:done() or s:at(",") or s:at("⟩")) do
    local name, quoted, position = s:name(",")
    if not name then
      s:fail("expected a nonterminal or a word")
    end
    local index = quoted and s:match("%[(%d+)%]")
    if not quoted and name:find("^[^%[].*%[%d+%]$") then
      name, index = name:match("^(.*)%[(%d+)%]$")
    end
    local key = index and tonumber(index) .. " " .. name
      or not quoted and is_capitalized(name) and name
      or nil
    if key or quoted or name ~= "ε" then
      tokens[#tokens + 1] =
        { name = name, position = position, key = key, index = index and tonumber(index) or nil }
    end
  end
  return tokens
end

---@param tokens furca.ScfgToken[]
---@return table<string, integer>
local function count_keys(tokens)
  local counts = {}
  for _, token in ipairs(tokens) do
    counts[token.key or ""] = (counts[token.key or ""] or 0) + 1
  end
  return counts
end

--- Is the token a nonterminal? `this_side` and `other` count the keys of its side and of the other.
---@param s furca.Scanner
---@param token furca.ScfgToken
---@param this_side table<string, integer>
---@param other table<string, integer>
---@return boolean
local function is_nonterminal(s, token, this_side, other)
  local name = token.name
  if not token.key or token.index then
    return token.index ~= nil
  elseif other[name] and this_side[name] + other[name] > 2 then
    s:fail(
      ("%s occurs more than once on a side; link its uses as %s[1] and %s[2]"):format(
        name,
        name,
        name
      ),
      token.position
    )
  elseif not other[name] and not name:find("[a-z\128-\255]") then
    s:fail(
      ("%s is on one side of the comma only; a word in capitals needs quotes, '%s'"):format(
        name,
        name
      ),
      token.position
    )
  end
  return other[name] ~= nil
end

--- The children are numbered by their indices if each has its own, and otherwise from the left.
---@param nonterminals furca.ScfgToken[] of the source side, each once
local function put_in_order(nonterminals)
  local seen = {}
  for _, token in ipairs(nonterminals) do
    if not token.index or seen[token.index] then
      return
    end
    seen[token.index] = true
  end
  table.sort(nonterminals, function(a, b)
    return a.index < b.index
  end)
end

---@param s furca.Scanner
---@param sides furca.ScfgToken[][]
---@return string[] children
---@return furca.Term[] terms
local function link(s, sides)
  local counts = { count_keys(sides[1]), count_keys(sides[2]) }
  local nonterminals, children, numbers, terms = {}, {}, {}, {}
  for _, token in ipairs(sides[1]) do
    if is_nonterminal(s, token, counts[1], counts[2]) and not numbers[token.key] then
      nonterminals[#nonterminals + 1] = token
      numbers[token.key] = 0
    end
  end
  put_in_order(nonterminals)
  for j, token in ipairs(nonterminals) do
    children[j], numbers[token.key] = token.name, j
  end
  for i, tokens in ipairs(sides) do
    local items = {}
    for n, token in ipairs(tokens) do
      local linked = is_nonterminal(s, token, counts[i], counts[3 - i])
      if linked and not numbers[token.key] then
        s:fail("the source side has no nonterminal with this name and index", token.position)
      end
      items[n] = linked and furca.variable(numbers[token.key]) or furca.word(token.name)
    end
    terms[i] = furca.concat(items)
  end
  return children, terms
end

--- Do these two sides stand between < and >? Those signs also occur in words, such as <s> and <=.
--- So they count as brackets only if there are no others, and each touches a name.
---@param sides string
---@return boolean
local function is_bracketed(sides)
  return sides:find("^%s*<[%w'\"\128-\255][^<>]*[%w'\"%]\128-\255]>%s*$") ~= nil
end

---@param text string
---@param takes_brackets boolean whether < and > around the sides count as brackets
---@return table
local function read_rule(text, takes_brackets)
  local s = furca.scanner(text)
  local lhs = s:name() or s:fail("expected a nonterminal")
  s:expect("->", "an arrow, ->")
  local opening, closing = s:skip(), nil
  if takes_brackets and is_bracketed(text:sub(opening)) then
    s = furca.scanner(text:match("^(.*)>"))
    s:name()
    s:expect("->")
    s:expect("<")
  elseif s:take("⟨") then
    closing = "⟩"
  end
  local source = read_side(s)
  s:expect(",", "a comma, and then the target side")
  local target = read_side(s)
  if s:at(",") then
    s:fail("a rule has two sides; a comma that is a word needs quotes, ','")
  elseif closing then
    s:expect(closing)
  end
  if not s:done() then
    s:fail("expected the end of the rule")
  end
  local children, terms = link(s, { source, target })
  return { lhs = lhs, children = children, terms = terms }
end

--- A file may have words such as <b and b>, so there the brackets count only if the rule needs them.
---@param text string
---@param is_typed? boolean
---@return table
local function read(text, is_typed)
  local shorthand = furca.formalism("permutation")
  if shorthand.claims(text) then
    return shorthand.read(text)
  elseif is_typed or not text:find(">%s*$") then
    return read_rule(text, true)
  end
  local ok, spec = pcall(read_rule, text, false)
  return ok and spec or read_rule(text, true)
end

--- Can the names alone link the two sides?
---@param rule furca.Rule
---@return boolean
local function names_suffice(rule)
  local seen = {}
  for _, child in ipairs(rule.children) do
    if seen[child] or not is_capitalized(child) or furca.quote(child) ~= child then
      return false
    end
    seen[child] = true
  end
  return rule:is_linear()
end

---@param rule furca.Rule
---@param layout string a format for the left side and the two right ones
---@return string?, string?
local function spell(rule, layout)
  local indexed, used, count, sides = not names_suffice(rule), {}, 0, {}
  for i = 1, 2 do
    local parts = {}
    for n, item in ipairs(rule.terms[i]:items()) do
      local j = item.variable
      if j and i == 1 and not used[j] then
        used[j], count = true, count + 1
      end
      parts[n] = j and furca.quote(rule.children[j]) .. (indexed and "[" .. j .. "]" or "")
        or furca.quote(item.symbol, is_capitalized(item.symbol))
    end
    sides[i] = #parts > 0 and table.concat(parts, " ") or "ε"
  end
  if count < rule.rank then
    return nil, "its source side drops a child"
  end
  if is_bracketed(sides[1] .. ", " .. sides[2]) then -- then its first name starts with <
    local first = rule.terms[1]:items()[1]
    local name = first.variable and rule.children[first.variable] or first.symbol
    sides[1] = furca.quote(name, true) .. sides[1]:sub(#name + 1)
  end
  return layout:format(furca.quote(rule.lhs), sides[1], sides[2])
end

return furca.formalism {
  name = "scfg",
  -- Take these two claims out of a copy that is to read, write or show rules in another way.
  reads_back = true,
  native = "scfg",
  interpretations = {
    { name = "source", algebra = "string" },
    { name = "target", algebra = "string" },
  },
  read = read,
  write = function(rule)
    return spell(rule, "%s -> %s, %s")
  end,
  show = function(rule)
    return spell(rule, "%s → ⟨%s, %s⟩")
  end,
  --- A comma outside quotes, after the arrow.
  claims = function(text)
    local s = furca.scanner((text:gsub("%[[%d%s.,]*%]%s*$", "")))
    local ok, found = pcall(function()
      if s:name() and s:take("->") then
        repeat
          local name = s:name(",")
        until not name
        return s:at(",") or s:at("⟨")
      end
    end)
    return ok and found
  end,
}
