-- The b-rule that keeps every symbol. It allows the one variable tree that a term has as it stands,
-- if that is binary. It serves every algebra without a b-rule of its own.
local furca = require "furca"

return furca.brule {
  name = "identity",
  algebra = "*",
  ---@return nil
  expand = function()
    return nil
  end,
}
