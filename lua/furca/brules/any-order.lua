-- The b-rule for a concatenation that is associative and commutative: any two parts may be joined.
-- It serves each algebra that claims both and has no b-rule of its own.
local furca = require "furca"

-- There are about 3^k / 2 ways to join two sets of k children.
local MOST_CHILDREN = 12

return furca.brule {
  name = "any-order",
  algebra = "*",
  commutative = true,
  --- A state is a set of the children, as the bits of a number.
  ---@param symbol string
  ---@param k integer
  ---@return furca.Rtg?
  expand = function(symbol, k)
    if k < 3 or symbol ~= "con" .. k then
      return nil
    elseif k > MOST_CHILDREN then
      furca.past_limit("the number of parts that may be joined in any order", MOST_CHILDREN)
    end
    local g = furca.rtg { start = (1 << k) - 1 }
    for j = 1, k do
      g:add(1 << (j - 1), "x" .. j)
    end
    for set = 1, (1 << k) - 1 do
      local first, part = set & -set, (set - 1) & set
      while part > 0 do
        if part & first ~= 0 then
          g:add(set, "con2", { part, set - part })
        end
        part = (part - 1) & set
      end
    end
    return g
  end,
}
