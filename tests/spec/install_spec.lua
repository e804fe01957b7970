-- What `make install` puts in place works by itself.
local support = require "support"

describe("the installed furca", function()
  local root = support.path "root"
  local made = support.shell(
    ("%s -s -C %s install DESTDIR=%s prefix=/opt/f"):format(
      os.getenv "MAKE" or "make",
      support.quote(support.build),
      root
    )
  )

  it("runs anywhere, and opens no file of the checkout", function()
    assert.equal(0, made.status, made.err)
    local result = support.shell(
      ("cd / && env -i %s/opt/f/bin/furca binarize %s/opt/f/share/furca/examples/fig2.furca"):format(
        root,
        root
      )
    )
    support.has(result.err, "1 binarized")
    local sources =
      support.shell(root .. [[/opt/f/bin/furca -e 'print(debug.getinfo(furca.rule, "S").source)']])
    assert.equal("@furca/rule.lua\n", sources.out)
  end)

  local sanitized = support.read(support.program):find("__asan_init", 1, true)
  local test = sanitized and pending or it -- the stock interpreter cannot load a sanitized module
  test("is a module of the stock Lua", function()
    local result = support.shell(
      ("cd / && LUA_CPATH='%s/opt/f/lib/lua/5.4/?.so' %s -e %s"):format(
        root,
        os.getenv "LUA" or "lua5.4",
        support.quote 'print(require("furca").binarize("(2,1,3)").variable_tree)'
      )
    )
    assert.equal("((x1 x2) x3)\n", result.out, result.err)
  end)
end)
