-- The inputs of the cases. Each is a function from a size and a seeded generator to a file's text.
local generate = require "generate"
local harness = require "harness"
local randoms = require "furca.base.random"

---@type table<string, fun(n: integer, random: fun(most: integer): integer): string>
local TEXTS = {}

--- The items 1 to n. An item is a function of its number, or a text in which # stands for that.
---@param n integer
---@param item string|fun(i: integer): string
---@param separator? string a blank by default
---@return string
local function row(n, item, separator)
  local items = {}
  for i = 1, n do
    if type(item) == "string" then
      items[i] = item:gsub("#", i)
    else
      items[i] = item(i)
    end
  end
  return table.concat(items, separator or " ")
end

---@param n integer
---@param item string|fun(i: integer): string
---@return string
local function lines(n, item)
  return row(n, item, "\n") .. "\n"
end

---@param n integer
---@param random fun(most: integer): integer
---@return integer[]
local function shuffled(n, random)
  local order = {}
  for i = 1, n do
    local j = random(i)
    order[i] = order[j]
    order[j] = i
  end
  return order
end

--- n lines of a file of the toy corpus, which starts again where it ends.
---@param name string
---@return fun(n: integer): string
local function toy(name)
  return function(n)
    local all = {}
    for line in io.lines(harness.source .. "/examples/toy/" .. name) do
      all[#all + 1] = line
    end
    return lines(n, function(i)
      return all[(i - 1) % #all + 1]
    end)
  end
end

-- Grammars of n rules.

function TEXTS.cfg(n, random)
  local function state()
    return "N" .. random(n // 10 + 1)
  end
  return "S -> N1\n"
    .. lines(n, function(i)
      local lhs = "N" .. i // 10 + 1
      if i % 2 == 0 then
        return ("%s -> 'w%d' [0.1]"):format(lhs, i)
      end
      return ("%s -> 'w%d' %s [0.01]"):format(lhs, i, row(1 + random(3), state))
    end)
end

--- One rule of n children, each of which may be empty.
function TEXTS.nullable(n)
  return ("S -> %s [1]\n"):format(row(n, "A#")) .. lines(n, "A# -> 'a#' [0.5] | [0.5]")
end

--- A chain of n unit rules, with a word for each nonterminal.
function TEXTS.units(n)
  return lines(n, function(i)
    return ("A%d -> A%d [0.999] | 'a%d' [0.001]"):format(i, i + 1, i)
  end) .. ("A%d -> 'a' [1]\n"):format(n + 1)
end

function TEXTS.scfg(n, random)
  return "formalism scfg\n"
    .. lines(n, function(i)
      local order = shuffled(1 + random(3), random)
      return ("S -> a%d %s, %s b%d"):format(
        i,
        row(#order, "S[#]"),
        row(#order, function(j)
          return ("S[%d]"):format(order[j])
        end),
        i
      )
    end)
    .. "S -> a, b\n"
end

function TEXTS.chain(n)
  return lines(n, function(i)
    return ("N%d -> N%d [0.5]"):format(i, i + 1)
  end) .. ("N%d -> 'a'\n"):format(n + 1)
end

function TEXTS.cycle(n)
  return lines(n, function(i)
    return ("N%d -> 'a' N%d [0.5]"):format(i, i % n + 1)
  end) .. "N1 -> 'a' [0.5]\n"
end

function TEXTS.alternatives(n)
  return "S -> " .. row(n, "'w#'", " | ") .. "\n"
end

function TEXTS.tag(n)
  return "formalism tag\n" .. lines(n, "S(NP! VP@(V(w#) NP!))") .. "NP(kim)\nVP*\n"
end

-- Grammars with one large rule.

---@param order integer[]
---@return string
local function permutation_rule(order)
  return ("[S] ||| %s ||| %s ||| 1\n[X] ||| a ||| b ||| 1\n"):format(
    row(#order, "[X,#]"),
    row(#order, function(j)
      return ("[X,%d]"):format(order[j])
    end)
  )
end

--- The children nest alternately to the left and to the right, so the rule binarizes.
function TEXTS.rank(n)
  local order, middle = {}, (n + 1) // 2
  for j = 1, n do
    order[j % 2 == 0 and middle + j // 2 or middle - j // 2] = j
  end
  return permutation_rule(order)
end

function TEXTS.tangled(n, random)
  return permutation_rule(shuffled(n, random))
end

function TEXTS.flat(n)
  return "S -> " .. row(n, "X") .. "\nX -> 'a'\n"
end

function TEXTS.wordy(n)
  return ("[S] ||| [X,1] %s [X,2] [X,3] ||| [X,3] [X,2] %s [X,1] ||| 1\n[X] ||| a ||| b ||| 1\n"):format(
    row(n, "a#"),
    row(n, "b#")
  )
end

function TEXTS.deep(n)
  return ('S ( %sx0:X x1:X x2:X%s ) ||| x2 x1 x0 ||| 1\nX ( "a" ) ||| "b" ||| 1\n'):format(
    ("A ( "):rep(n),
    (" )"):rep(n)
  )
end

function TEXTS.long_word(n)
  return ("S -> X '%s' X X\nX -> 'a'\n"):format(("w"):rep(n))
end

function TEXTS.features(n)
  return ("[S] ||| [X,1] [X,2] [X,3] ||| [X,3] [X,2] [X,1] ||| %s\n"):format(row(n, "f#=1"))
end

function TEXTS.fanout(n)
  return ("formalism lcfrs\nS(%s) -> A(%s) B(%s) C(z)\n"):format(
    row(n, "x# y#", ", ") .. " z",
    row(n, "x#", ", "),
    row(n, "y#", ", ")
  )
end

function TEXTS.tag_sites(n)
  return ("formalism tag\nS(%s)\nX(a)\n"):format(row(n, "X!"))
end

function TEXTS.tag_spine(n)
  return ("formalism tag\n%sa%s\nS*\n"):format(("S@("):rep(n), (")"):rep(n))
end

function TEXTS.tag_words(n)
  return ("formalism tag\nS(A(X! %s) B(X! X!))\nX(a)\n"):format(row(n, "w#"))
end

function TEXTS.tag_deep(n)
  return ("formalism tag\nS(X! %sX! X!%s)\nX(a)\n"):format(("A("):rep(n), (")"):rep(n))
end

-- Sentences, and the grammars that parse them.

function TEXTS.ambiguous()
  return "S -> S S [0.4] | 'a' [0.6]\n"
end

function TEXTS.left_linear()
  return "S -> S 'a' [0.5] | 'b' [0.5]\n"
end

function TEXTS.itg()
  return "[S] ||| [S,1] [S,2] ||| [S,1] [S,2] ||| 0.2\n[S] ||| [S,1] [S,2] ||| [S,2] [S,1] ||| 0.2\n"
    .. "[S] ||| a ||| a ||| 0.3\n[S] ||| a ||| b ||| 0.3\n"
end

--- Each word has ten translations, which the toy corpus's language model tells apart.
function TEXTS.dictionary()
  local rules = { "[S] ||| [S,1] [S,2] ||| [S,1] [S,2] ||| 0.2\n" }
  for word in ("die eine ente lampe alte neue frau hat heute hier"):gmatch("%a+") do
    rules[#rules + 1] = ("[S] ||| a ||| %s ||| 0.1\n"):format(word)
  end
  return table.concat(rules)
end

function TEXTS.sentence(n)
  return row(n, "a") .. "\n"
end

function TEXTS.b_sentence(n)
  return "b " .. row(n - 1, "a") .. "\n"
end

function TEXTS.pair(n)
  return row(n, "a") .. " ||| " .. row(n, "a") .. "\n"
end

function TEXTS.sentences(n, random)
  return lines(n, function()
    return row(2 + random(8), "a")
  end)
end

function TEXTS.distinct_words(n)
  return row(n, "w#") .. "\n"
end

function TEXTS.long_token(n)
  return ("w"):rep(n) .. "\n"
end

-- Alignments of n words.

---@param n integer
---@param target_of fun(source: integer): integer both count from 0
---@return string
local function links(n, target_of)
  return row(n, function(i)
    return ("%d-%d"):format(i - 1, target_of(i - 1))
  end) .. "\n"
end

function TEXTS.monotone(n)
  return links(n, function(i)
    return i
  end)
end

function TEXTS.inverted(n)
  return links(n, function(i)
    return n - 1 - i
  end)
end

function TEXTS.shuffled(n, random)
  local order = shuffled(n, random)
  return links(n, function(i)
    return order[i + 1] - 1
  end)
end

--- Word i and word n - 1 - i are one unit, so each unit lies in the gap of the one before.
function TEXTS.nested(n)
  return links(n, function(i)
    return math.min(i, n - 1 - i)
  end)
end

-- Trees and corpora.

TEXTS.trees, TEXTS.targets, TEXTS.links = toy "train.en.tree", toy "train.de", toy "train.align"

function TEXTS.wide_tree(n)
  return "(S " .. row(n, "(X w#)") .. ")\n"
end

function TEXTS.deep_tree(n)
  return row(n - 1, "(S (X w#)") .. " (X w)" .. (")"):rep(n - 1) .. "\n"
end

function TEXTS.lm(n)
  return ("\\data\\\nngram 1=%d\n\n\\1-grams:\n-1\t<s>\n-1\t</s>\n-1\t<unk>\n%s\n\\end\\\n"):format(
    n + 3,
    lines(n, "-5\tw#")
  )
end

function TEXTS.definitions_lua(n)
  return lines(
    n,
    'furca.brule { name = "b#", algebra = "string", expand = function() return nil end }'
  )
end

--- An answer to exercise 5 of examples/class with n more rules, all of which have to be tried.
function TEXTS.answers(n)
  local right <close> = assert(io.open(harness.source .. "/examples/class/answers/sheet-001.txt"))
  return (right:read("a"):gsub("C %-> c\n", "%0" .. lines(n, "S -> A N#\nN# -> B W")))
end

local inputs = {}

--- Writes the input of this name. `table` is a Travatar table of n rules, and NAME_binary is what
--- `binarize` makes of NAME.
---@param name string
---@param n integer
---@param path string
function inputs.write(name, n, path)
  local original = name:match("^(.+)_binary$")
  if original then
    inputs.write(original, n, path .. ".original")
    harness.shell(
      ("furca binarize %s --to irtg -o %s 2>/dev/null"):format(
        harness.quote(path .. ".original"),
        harness.quote(path)
      )
    )
  elseif name == "table" then
    generate(path, n)
  else
    local file <close> = assert(io.open(path, "w"))
    assert(file:write(assert(TEXTS[name], "no input " .. name)(n, randoms.new(2013))))
  end
end

return inputs
