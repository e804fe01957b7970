-- A typed tree, as S(NP(she) VP(runs)), with Alto's commas, or as (S (NP she) (VP runs)).
local core = require "furca.core"
local errors = require "furca.base.errors"
local term = require "furca.terms.term"
local tree_file = require "furca.files.tree_file"

local tree_reader = {}

local MOST_LEVELS = 10000 -- LIMIT_NESTING of src/base/limits.h
local TRACE_TAG = "-NONE-"

---@param source string
---@return boolean
function tree_reader.claims(source)
  return source:find("^%s*%(.*%)%s*$") ~= nil and not source:find("^%s*%(%s+[^(%s]")
    or source:find("^%s*[^%s()]+%(.*%)%s*$") ~= nil
    or (source:find("^%s*%([^%s()]+%s*%(") or source:find("^%s*[^%s()]+%([^%s()]+%(")) ~= nil
end

---@class furca.Token
---@field at integer
---@field bracket? string
---@field name? string
---@field opens? boolean a bracket follows at once

--- Quotes and commas belong to a name just if the grammar knows it with them.
---@param source string
---@param knows fun(name: string): boolean
---@return furca.Token[]
local function tokens_of(source, knows)
  local tokens, at, treebank = {}, source:find("%S"), source:find("^%s*%(")
  while at do
    local name = source:match("^[^%s()]+", at) or source:sub(at, at)
    local quoted = not treebank
      and (source:match('^"[^"]*"%f[%s(),%z]', at) or source:match("^'[^']*'%f[%s(),%z]", at))
    local token = { at = at, bracket = name:match("^[()]") }
    if quoted and not (knows(name) and #name > #quoted) then
      name, token.name = quoted, knows(quoted) and quoted or quoted:sub(2, -2)
    elseif not treebank and name:find("^,") and (source:find("^%)", at - 1) or not knows(name)) then
      name, token = ",", nil
    elseif not token.bracket then
      name = (treebank or knows(name)) and name or name:match("^[^,]+")
      token.name = name
    end
    at = at + #name
    if token then
      tokens[#tokens + 1] = token
      token.opens = source:find("^%(", at) ~= nil
    end
    at = source:find("%S", at)
  end
  return tokens
end

--- This also reads what no treebank has: a sequence of trees, and a node without children.
---@param source string
---@param knows fun(name: string): boolean
---@return furca.Term
---@return integer nodes
local function read_terms(source, knows)
  local tokens, n, nodes = tokens_of(source, knows), 1, 0
  local function fail(token, cause)
    errors.fail("%s", core.point_at(source, token.at, cause))
  end
  local function node(label, children)
    nodes = nodes + 1
    return term.word(label, { term.concat(children) })
  end
  local function read_trees(opener, depth)
    if depth > MOST_LEVELS then
      fail(opener, ("this tree is nested deeper than the limit of %d"):format(MOST_LEVELS))
    end
    local trees = {}
    while tokens[n] and tokens[n].bracket ~= ")" do
      local token, after = tokens[n], tokens[n + 1] or {}
      if token.bracket and not after.name then -- the Penn Treebank's outer brackets
        n = n + 1
        trees[#trees + 1] = node("ROOT", read_trees(token, depth + 1))
      elseif token.bracket or token.opens and not tokens[1].bracket then
        n = n + 2
        trees[#trees + 1] =
          node(token.name or after.name, read_trees(token.bracket and token or after, depth + 1))
      else
        n = n + 1
        trees[#trees + 1] = node(token.name, {})
      end
    end
    if opener and not tokens[n] or not opener and tokens[n] then
      fail(
        opener or tokens[n],
        opener and "this bracket is never closed" or "this bracket closes nothing"
      )
    end
    n = n + 1
    return trees
  end
  local trees = term.concat(read_trees(nil, 0))
  return trees, nodes
end

--- Has this text in brackets something that only the reader of treebanks knows? That is a trace, an
--- escaped bracket, a word's position, or a blank outside ASCII.
---@param source string
---@return boolean
function tree_reader.needs_treebank(source)
  return source:find(TRACE_TAG, 1, true) ~= nil
    or source:find("\\[()]") ~= nil
    or source:find("%s0=") ~= nil
    or core.plain_blanks(source) ~= source
end

--- A tree as a term. It is built from the words up, since a forest has children before parents.
---@param nodes { label: string, edges: integer[][] }[] of the core's forest
---@return furca.Term
local function term_of(nodes)
  local terms = {}
  for n, node in ipairs(nodes) do
    local children = {}
    for j, child in ipairs(node.edges[1] or {}) do
      children[j], terms[child] = terms[child], nil
    end
    terms[n] = term.word(node.label, { term.concat(children) })
  end
  return terms[#nodes]
end

--- Nothing, unless the text is one good tree of a treebank.
---@param source string
---@param keep_traces boolean
---@return userdata? forest
---@return string? trace the first that was left out
local function read_as_treebank(source, keep_traces)
  local _ <close> = errors.hush()
  local options = { keep_traces = keep_traces, skip_bad = true }
  local file <close> = tree_file.open("<tree>", options, source)
  local forest, origin = file:next_forest()
  if forest and file:next_forest() == nil then
    return forest, origin.trace
  end
  return nil
end

--- A term of the tree algebra, and the number of its nodes. Traces stay if the grammar knows their tag.
---@param source string
---@param knows fun(name: string): boolean
---@param keep_traces? boolean
---@return furca.Term
---@return integer nodes
---@return string? trace the first that was left out
function tree_reader.read(source, knows, keep_traces)
  local is_word = knows(source:match("%s(0=[^%s()]*)") or "") -- and no position
  if source:find("^%s*%(") and tree_reader.needs_treebank(source) and not is_word then
    local forest, trace = read_as_treebank(source, keep_traces or knows(TRACE_TAG))
    if forest then
      local nodes = forest:nodes()
      return term_of(nodes), #nodes, trace
    end
  end
  return read_terms(source, knows)
end

--- A tree as text that `read` takes, with its words as they are.
---@param forest userdata the core's forest of one tree
---@return string
function tree_reader.spell(forest)
  local nodes, parts = forest:nodes(), {}
  local CLOSE = 0 -- on the stack, the number of no node
  local stack = { #nodes }
  while stack[1] do
    local node = nodes[table.remove(stack)]
    if node then
      -- A blank keeps a backslash at a word's end from escaping the bracket after it.
      local label = node.label:gsub("\\$", "\\ "):gsub("[()]", "\\%0")
      local children = node.edges[1] or {}
      parts[#parts + 1] = (children[1] and " (" or " ") .. label
      if children[1] then
        stack[#stack + 1] = CLOSE
      end
      for j = #children, 1, -1 do
        stack[#stack + 1] = children[j]
      end
    else
      parts[#parts + 1] = ")"
    end
  end
  return table.concat(parts):sub(2)
end

return tree_reader
