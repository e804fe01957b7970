-- Reading the rules that a student has typed. The exercise's own symbols are known, so blanks between
-- symbols may be missing, and a new nonterminal may have almost any name.
local text = require "furca.base.text"

---@class furca.TypedRule
---@field lhs string
---@field right string all after the arrow

local typed_rules = {}

local MOST_RULES, MOST_BYTES_OF_A_SIDE = 500, 2000

local EMPTY = { ["ε"] = true, ["λ"] = true, eps = true, epsilon = true, lambda = true }

--- What an answer has besides its rules. Its list items are the lines that were not read.
---@class furca.Prose
---@field has_working? boolean some rules were taken for working, or may be that

-- A heading with such words ends the working. The rules above it do not count.
-- stylua: ignore
local ENDS_OF_WORKING = { "^final *$", "%f[%a]final grammar", "%f[%a]final rules", "%f[%a]final cnf",
  "^result", "%f[%a]final result", "^answer", "%f[%a]final answer", "^solution", "^cnf *$", "^in cnf" }

---@param answer string
---@return string[] lines
---@return boolean has_working rules stand above those lines
local function lines_after_working(answer)
  local all, lines, above = {}, {}, {}
  for line in text.lines(answer) do
    local heading, rest = line:match("^%s*(%a[%a ]*)(.*)")
    for _, pattern in ipairs(ENDS_OF_WORKING) do
      if heading and (rest == "" or rest:find("^:")) and heading:lower():find(pattern) then
        above = table.concat(lines):find("->", 1, true) and lines or above
        lines, line = {}, rest:sub(2)
      end
    end
    all[#all + 1], lines[#lines + 1] = line, line
  end
  if above[1] and not table.concat(lines):find("[>=]") then
    return above, all[1] ~= above[1]
  end
  return lines, above[1] ~= nil
end

--- A line without its bullet or label, its comment and its quotes, and with -> as its arrow.
---@param line string
---@param has_arrows boolean the answer has real ones, so = is none
---@return string
local function bare(line, has_arrows)
  line = line
    :gsub("\\\\%s*$", "")
    :gsub("&", " ")
    :gsub("^%s*[-*]%s+", "")
    :gsub("^%s*%(?%a?%d+[.):]%s+(.*%->)", "%1")
    :gsub("^%s*%(?%l[.)]%s+", "")
    :gsub("^%s*%a'?%s*=%s*{%s*(.*%->)", "%1")
    :gsub("%s+//.*", "")
    :gsub("%s+%-%-%s.*", "")
    :gsub("%s+[#%%].*", "")
    :gsub("(%->%s*%S.-)%s+%(%d+%)%s*$", "%1")
    :gsub("(%->%s*%S.-)%s+%([^()]*[d-z]%l%l[^()]*%)%.?%s*$", "%1")
    :gsub("%f[%w']'(%l)'", " %1 ")
    :gsub('"(%l?)"', " %1 ")
    :gsub("::=", "->")
  if not has_arrows then
    line = line:gsub("=>", "->"):gsub("^(%s*%u[%w_']*%s*)=%s*([^%s{])", "%1-> %2")
  end
  return line
end

--- The rules of a line that has at least one arrow. A comma or a semicolon stands between two.
---@param line string
---@param above? furca.TypedRule whose left side a line has that starts with its arrow
---@return furca.TypedRule[]?
local function rules_in(line, above)
  local pieces, found = {}, {}
  for piece in (line .. "->"):gmatch("(.-)%->") do
    pieces[#pieces + 1] = piece:match("^%s*(.*%S)") or ""
  end
  local lhs = pieces[1]:gsub("^%a%a[%a ]*%d*:%s*", ""):gsub("^and ", "")
  if pieces[1] == "" and above then
    lhs = above.lhs
  end
  for n = 2, #pieces do
    local right, next_lhs = pieces[n], nil
    if n < #pieces then
      right, next_lhs = right:match("^(.*[,;>])%s*([^%s,;]+)$")
    end
    if not right or lhs == "" or lhs:find("%s") then
      return nil
    end
    if not right:find("{") then
      right = right:gsub("}[%s,;.]*$", "")
    end
    found[#found + 1] = { lhs = lhs, right = right:gsub("[%s,;.]+$", ""):gsub(" or ", " | ") }
    lhs = next_lhs
  end
  return found
end

--- Could a line that was not read be meant as a rule, as `B: a` is, or as the rest of the rule above?
---@param line string
---@param is_below_a_rule boolean
---@return boolean
local function looks_like_a_rule(line, is_below_a_rule)
  local rest = line:match("^%s*%u[%w_']?[%w_']?%s*[-:>=]%s*(%S.*)")
  local symbols = line:gsub("%S+", function(word)
    return EMPTY[word] and "a"
  end)
  local has_only_symbols = symbols:find("^[%w_'%s|]*%a[%w_'%s|]*$") and not symbols:find("%l%l")
  return line:find(">") ~= nil
    or rest ~= nil and not rest:find("^[({]")
    or is_below_a_rule and has_only_symbols == true
end

--- The rules of an answer, and its lines of prose. A line that starts with | or an arrow goes on with
--- the rule above.
---@param answer string
---@return furca.TypedRule[]? rules
---@return furca.Prose|string prose or else why the answer cannot be read
function typed_rules.read(answer)
  local lines, has_working = lines_after_working(answer)
  local rules, prose = {}, { has_working = has_working }
  local has_arrows = answer:find("->", 1, true) ~= nil
  for n, typed in ipairs(lines) do
    local last = rules[#rules]
    if #typed > MOST_BYTES_OF_A_SIDE or last and #last.right > MOST_BYTES_OF_A_SIDE then
      return nil, ("A rule has more than %s bytes."):format(text.number(MOST_BYTES_OF_A_SIDE))
    end
    local line, quoted = bare(typed, has_arrows), typed:match("^%s*(.*%S)")
    local has_arrow = line:find("->", 1, true)
    local found = has_arrow and rules_in(line, last)
    if found then
      local starts_anew = last and found[1].lhs == rules[1].lhs and last.lhs ~= rules[1].lhs
      prose.has_working = prose.has_working or starts_anew and not lines[n - 1]:find("%S")
      table.move(found, 1, #found, #rules + 1, rules)
    elseif not has_arrow and last and (line:find("^%s*|") or last.right:find("|$")) then
      last.right = (last.right .. " " .. line):gsub("[%s,;.]+$", "")
    elseif looks_like_a_rule(line, last ~= nil) and not line:find("^%s*[Cc]heck") then
      return nil, ('"%s" cannot be read as a rule.'):format(quoted)
    elseif line:find("%w") then
      prose[#prose + 1] = quoted
    end
  end
  if #rules > MOST_RULES then
    return nil, ("This has more than %d rules."):format(MOST_RULES)
  elseif not rules[1] then
    return nil, "This has no rule with an arrow."
  end
  return rules, prose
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

--- The symbols of a right side. A run that is not made of known names is one symbol, if it can be a
--- name or a word. Anything else, such as prose, cannot be read.
---@param side string
---@param known table<string, boolean>
---@return string[]? symbols
---@return string? cause
function typed_rules.symbols(side, known)
  local symbols = {}
  for run in side:gmatch("%S+") do
    if known[run] or not EMPTY[run:lower()] then
      local can_be_a_symbol = run:find("^%u[%w_']*$") or run:find("^%l$")
      local names = cut(run, known) or can_be_a_symbol and { run }
      if not names then
        return nil, ('"%s" cannot be read as symbols of a rule.'):format(run)
      end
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

--- The verdict on a wrong answer. A line that was not read may be the rule that it lacks, and working
--- may have the rule that it has too many.
---@param reason string
---@param prose furca.Prose
---@return false?
---@return string
function typed_rules.refuse(reason, prose)
  if prose[1] then
    return nil, ('"%s" was not read as a rule. Without it: %s'):format(prose[1], reason)
  elseif prose.has_working then
    return nil, "It is open which of its rules are working. As it was read: " .. reason
  end
  return false, reason
end

return typed_rules
