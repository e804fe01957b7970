-- Runs busted inside furca. The specs find tests/support.lua as `require "support"`.
package.path = "tests/?.lua;" .. package.path
local exit = os.exit
os.exit = function(status) -- luacheck: ignore
  require("support").clean_up()
  exit(status, true)
end
require "busted.runner" { standalone = false }
require("support").clean_up()
