-- A b-rule to start from. Work on it like this:
--
--   furca> load mine.lua
--   furca> check mine
--   furca> explain (1,3,2) --brule mine
--   furca> compare mine string examples/permutations.furca
--   furca> reload                                   after each change to this file
local furca = require "furca"

furca.brule {
  name = "mine",

  -- "string", "tree", or an algebra of your own. There is one at the end of this file.
  algebra = "string",

  -- furca calls this once for each symbol and arity, such as ("con3", 3) for a string of three
  -- items. In an algebra of your own, the symbols are spelt as the grammar's terms have them. Return
  --   nil               to keep the symbol as it is,
  --   a list of terms   such as { "con2(con2(x1,x2),x3)" }, or
  --   an RTG of terms,  which can hold very many, or infinitely many.
  -- Each term must mean the same as symbol(x1,...,xk), have each of x1 to xk once, and have no node
  -- with more than two children that have variables.
  expand = function(_, k)
    if k < 3 then
      return nil
    end

    -- The state "i-j" derives every bracketing of the children after the ith, up to the jth.
    local function span(i, j)
      return i .. "-" .. j
    end
    local g = furca.rtg { start = span(0, k) }
    for j = 1, k do
      g:add(span(j - 1, j), "x" .. j) -- state, symbol
      for i = 0, j - 2 do
        -- Try m = j - 1 alone, and see what `check` says.
        for m = i + 1, j - 1 do
          g:add(span(i, j), "con2", { span(i, m), span(m, j) }) -- state, symbol, children
        end
      end
    end
    return g
  end,
}

-- An algebra says what terms mean. Define it before a b-rule that names it. `--algebra target=sum`
-- reads one side of any grammar in it, and `help algebras` shows a grammar written for it.
--[[
furca.algebra {
  name = "sum",
  operations = { plus = "any" },    -- the symbols that `check` tries, with their arities
  eval = function(symbol, args)     -- a term's value, from the values of its children
    local total = tonumber(symbol) or 0
    for _, value in ipairs(args) do total = total + value end
    return total
  end,
  sample = function(random)         -- a random value, with which `check` compares terms
    return random(1000)
  end,
}
]]
