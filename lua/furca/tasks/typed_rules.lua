-- Reading the rules that a student has typed. The exercise's own symbols are known, so blanks between
-- symbols may be missing, and a new nonterminal may have almost any name.
local text = require "furca.base.text"

---@class furca.TypedRule
---@field lhs string
---@field right string all after the arrow

local typed_rules = {}

local MOST_RULES, MOST_BYTES_OF_A_SIDE = 500, 2000

local EMPTY = { ["ε"] = true, ["λ"] = true, eps = true, epsilon = true, lambda = true }

-- A line that starts like this ends the working. The rules above it do not count.
local LAST_HEADINGS = { "final", "result", "answer", "solution" }

---@param answer string
---@return string[] lines
local function lines_after_working(answer)
  local lines = {}
  for line in text.lines(answer) do
    local heading, rest = line:match("^%s*(%a[%a ]*):(.*)")
    for _, word in ipairs(LAST_HEADINGS) do
      if heading and heading:lower():find("%f[%a]" .. word) then
        lines, line = {}, rest
      end
    end
    lines[#lines + 1] = line
  end
  return lines
end

--- A line without its bullet or number, its comment and its quotes, and with -> as its arrow.
---@param line string
---@return string
local function bare(line)
  line = line
    :gsub("^%s*[-*]%s+", "")
    :gsub("^%s*%(?%d+[.):]%s+", "")
    :gsub("%s+//.*", "")
    :gsub("%s+[#%%].*", "")
    :gsub("%f[%w']'(%l)'", " %1 ")
    :gsub('"(%l?)"', " %1 ")
    :gsub("::=", "->")
    :gsub("=>", "->")
  if not line:find("->", 1, true) then
    line = line:gsub("^(%s*%u[%w_']*%s*)=", "%1->")
  end
  return line
end

--- The rules of a line that has at least one arrow.
---@param line string
---@param rules furca.TypedRule[] gets them
---@return boolean is_read
local function add_rules(line, rules)
  local pieces, found = {}, {}
  for piece in (line .. "->"):gmatch("(.-)%->") do
    pieces[#pieces + 1] = piece:match("^%s*(.*%S)") or ""
  end
  local lhs = pieces[1]:gsub("^%a[%a ]*:%s*", ""):gsub("^%a%s*=%s*{%s*", "")
  for n = 2, #pieces do
    local right, next_lhs = pieces[n], nil
    if n < #pieces then
      right, next_lhs = right:match("^(.*)[%s,;]([^%s,;]+)$")
    end
    if not right or lhs == "" or lhs:find("%s") then
      return false
    end
    right = right:gsub("[%s,;.]+$", "")
    if not right:find("{") then
      right = right:gsub("[%s,;]*}$", "")
    end
    found[#found + 1] = { lhs = lhs, right = right }
    lhs = next_lhs
  end
  table.move(found, 1, #found, #rules + 1, rules)
  return true
end

--- The rules of an answer, and its other lines. A line that starts with | goes on with the rule above.
---@param answer string
---@return furca.TypedRule[]? rules
---@return string[]|string others or else why the answer cannot be read
function typed_rules.read(answer)
  local rules, others = {}, {}
  for _, typed in ipairs(lines_after_working(answer)) do
    if #typed > MOST_BYTES_OF_A_SIDE then
      return nil, ("A line has more than %s characters."):format(text.number(MOST_BYTES_OF_A_SIDE))
    end
    local line, last = bare(typed), rules[#rules]
    local goes_on = last and (line:find("^%s*|") or last.right:find("|$"))
    if line:find("->", 1, true) and add_rules(line, rules) then
      if #rules > MOST_RULES then
        return nil, ("This has more than %d rules."):format(MOST_RULES)
      end
    elseif goes_on and #last.right < MOST_BYTES_OF_A_SIDE and not line:find("->", 1, true) then
      last.right = (last.right .. " " .. line):gsub("[%s,;.]+$", "")
    elseif line:find("%w") then
      others[#others + 1] = typed:match("^%s*(.*%S)")
    end
  end
  if not rules[1] then
    return nil, "This has no rule with an arrow."
  end
  return rules, others
end

--- Cuts a run of signs without blanks into known names, the longer ones first.
---@param run string
---@param known table<string, boolean>
---@return string[]?
local function cut(run, known)
  local ends = { [#run + 1] = #run } -- of the name at each place from which the rest can be cut
  for from = #run, 1, -1 do
    for to = math.min(#run, from + 40), from, -1 do
      if not ends[from] and ends[to + 1] and known[run:sub(from, to)] then
        ends[from] = to
      end
    end
  end
  local names, from = {}, 1
  while ends[1] and from <= #run do
    names[#names + 1] = run:sub(from, ends[from])
    from = ends[from] + 1
  end
  return ends[1] and names
end

--- The symbols of a right side. A run that is not made of known names is one symbol.
---@param side string
---@param known table<string, boolean>
---@return string[]
function typed_rules.symbols(side, known)
  local symbols = {}
  for run in side:gmatch("%S+") do
    if known[run] or not EMPTY[run:lower()] then
      local names = cut(run, known) or { run }
      table.move(names, 1, #names, #symbols + 1, symbols)
    end
  end
  return symbols
end

--- The set of the given names and the rules' left sides.
---@param rules furca.TypedRule[]
---@param names string[]
---@return table<string, boolean>
function typed_rules.known_names(rules, names)
  local known = {}
  for _, name in ipairs(names) do
    known[name] = true
  end
  for _, rule in ipairs(rules) do
    known[rule.lhs] = true
  end
  return known
end

--- The verdict on a wrong answer. A line that was not read may be the rule that it lacks.
---@param reason string
---@param others string[]
---@return false?
---@return string
function typed_rules.refuse(reason, others)
  if others[1] then
    return nil, ('"%s" was not read as a rule. Without it: %s'):format(others[1], reason)
  end
  return false, reason
end

return typed_rules
