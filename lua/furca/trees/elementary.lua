-- An elementary tree of a TAG in brackets, as a term for its string and one for its tree.
-- The notations tag and stag share this. It uses only the public API.
-- As in Alto, the states are NP_S for initial trees and VP_A for auxiliary ones.
local furca = require "furca"

--- A label as it was typed.
---@class furca.TypedLabel
---@field name string
---@field position integer
---@field quoted boolean
---@field mark? "!"|"@"|"*" of a substitution site, a node that takes adjunction, or a foot
---@field index? number that links a site with one in another tree

--- What one notation has of its own.
---@class furca.ElementarySyntax
---@field read_label fun(s: furca.Scanner): furca.TypedLabel
---@field variable_for fun(state: string, label: furca.TypedLabel): furca.Term called for each site

---@class furca.ElementaryTree
---@field state string
---@field string furca.Term
---@field tree furca.Term

local elementary = {}

local EMPTY, HOLE = furca.word "*EE*", furca.word "*"

-- That of a term, which a deeper tree would pass in any case.
local NESTING_LIMIT = 10000

---@param s furca.Scanner
---@param label furca.TypedLabel
---@return furca.Term tree
---@return furca.Term string
local function word_of(s, label)
  local name = label.name
  if label.mark then
    s:fail("a node that takes adjunction has children", label.position)
  elseif name:find("^%*.*%*$") or name == "*" or name:find("_%d+$") then
    s:fail("Alto's algebras would take this word for an operation", label.position)
  end
  local is_empty = name == "ε" and not label.quoted
  return furca.word(name), furca.word(is_empty and "*E*" or name)
end

--- A node's term for the tree and for the string, and whether the foot is under it.
---@param s furca.Scanner
---@param syntax furca.ElementarySyntax
---@param found { root?: string, has_foot?: boolean } in the tree so far
---@param depth integer
---@return furca.Term, furca.Term, boolean
local function read_node(s, syntax, found, depth)
  if depth > NESTING_LIMIT then
    s:fail(("a tree is nested deeper than the limit of %d"):format(NESTING_LIMIT))
  end
  local label = syntax.read_label(s)
  found.root = found.root or label.name
  if label.mark == "*" then
    if found.has_foot or label.name ~= found.root then
      s:fail("a tree has at most one foot, with the label of its root", label.position)
    end
    found.has_foot = true
    return HOLE, EMPTY, true
  elseif label.mark == "!" then
    local site = syntax.variable_for(label.name .. "_S", label)
    return site, site, false
  elseif not s:match("%(") then
    local tree, string = word_of(s, label)
    return tree, string, false
  end
  local site = label.mark and syntax.variable_for(label.name .. "_A", label)
  local trees, string, footed = {}, furca.word "*E*", false
  while not s:take(")") do
    local tree, yield, has_foot = read_node(s, syntax, found, depth + 1)
    if trees[1] then
      local operation = ("*CONC%d%d*"):format(footed and 2 or 1, has_foot and 2 or 1)
      yield = furca.word(operation, { string, yield })
    end
    trees[#trees + 1] = tree
    string = yield
    footed = footed or has_foot
  end
  local tree = furca.word(label.name .. "_" .. #trees, trees)
  if site then
    tree = furca.word("@", { site, tree })
    string = furca.word(footed and "*WRAP22*" or "*WRAP21*", { site, string })
  end
  return tree, string, footed
end

---@param s furca.Scanner
---@param syntax furca.ElementarySyntax
---@return furca.ElementaryTree
function elementary.read(s, syntax)
  local found = {}
  local tree, string = read_node(s, syntax, found, 1)
  return { state = found.root .. (found.has_foot and "_A" or "_S"), string = string, tree = tree }
end

--- How one notation writes a tree.
---@class furca.ElementarySpelling
---@field quote fun(name: string, is_word: boolean): string
---@field state_of fun(variable: integer): string
---@field mark_site fun(variable: integer, takes_adjunction: boolean): string

---@param string furca.Term
---@return boolean
local function has_word_epsilon(string)
  for node in string:walk() do
    if node.symbol == "ε" then
      return true
    end
  end
  return false
end

--- The text for terms that `read` may have made. For any others it does not read back.
---@param given furca.ElementaryTree
---@param spelling furca.ElementarySpelling
---@return string
function elementary.spell(given, spelling)
  ---@param state string
  ---@return string
  local function label_of(state)
    return spelling.quote(state:match("^(.*)_[SA]$") or state, false)
  end
  ---@param node furca.Term
  ---@return string
  local function spell(node)
    local mark = ""
    if node.variable then
      return label_of(spelling.state_of(node.variable)) .. spelling.mark_site(node.variable, false)
    elseif node.symbol == "*" then
      return label_of(given.state) .. "*"
    elseif node.symbol == "ε" and not has_word_epsilon(given.string) then
      return "ε"
    elseif node.symbol == "@" and node.arity == 2 and node.children[1].variable then
      node, mark = node.children[2], spelling.mark_site(node.children[1].variable, true)
    end
    local parts, name = node.children, node.symbol:match("^(.*)_%d+$")
    if not name then
      return spelling.quote(node.symbol, true)
    end
    for j, child in ipairs(parts) do
      parts[j] = spell(child)
    end
    return ("%s%s(%s)"):format(spelling.quote(name, false), mark, table.concat(parts, " "))
  end
  return spell(given.tree)
end

--- Only elementary trees can be spelt, which shows by their line reading back.
---@param line string
---@param read fun(text: string): table
---@param rule furca.Rule
---@return boolean
function elementary.reads_back(line, read, rule)
  local ok, back = pcall(read, line)
  if not ok or back.lhs ~= rule.lhs or #back.children ~= rule.rank then
    return false
  end
  for j, child in ipairs(rule.children) do
    if back.children[j] ~= child then
      return false
    end
  end
  for i, term in ipairs(rule.terms) do
    if back.terms[i] ~= term then
      return false
    end
  end
  return true
end

return elementary
