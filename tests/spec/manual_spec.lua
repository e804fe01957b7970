-- The Lua in the manual runs, and prints what its `-->` comments say.
local support = require "support"

describe("each Lua example prints what it shows in", function()
  for name in support.shell("grep -l '^```lua' doc/*.md").out:gmatch "[^\n]+" do
    it(name, function()
      for code in support.read(name):gmatch "```lua\n(.-)```" do
        local expected = {}
        for line in code:gmatch "%-%-> ([^\n]*)" do
          expected[#expected + 1] = line .. "\n"
        end
        local result = support.shell(
          ('cd %s && "$furca" %s'):format(support.path "", support.file("example.lua", code))
        )
        assert.same({ 0, table.concat(expected) }, { result.status, result.out }, result.err)
      end
    end)
  end
end)
