-- Each command and each piece of Lua in the README and the manual runs, and prints what is shown.
--
-- An indented block whose lines start with `$ ` or a prompt is a transcript, in which `...` stands for
-- any text. In Lua, `-->` comments show the output. A page's examples run in one folder, in their order.
local furca = require "furca"
local support = require "support"

local PAGES = { "README.md" }
for _, name in ipairs(furca.files "doc") do
  PAGES[#PAGES + 1] = name:find "%.md$" and "doc/" .. name or nil
end

local function check(expected, result, what)
  local pattern = expected
    :gsub("%p", "%%%0")
    :gsub("%f[^\n%z] *%%%.%%%.%%%.\n", ".-")
    :gsub("%%%.%%%.%%%.", "[^\n]-")
  assert(
    result.out:find("^" .. pattern .. "$"),
    ("%s\nshould print\n%s\nbut prints\n%s"):format(what, expected, result.out)
  )
  assert(result.status < 2 or expected:find "furca: ", what)
end

--- In the folder, ./bootstrap stands for the one that has built this furca, and `:` is parallel's name for this machine.
local function run_in(folder, command, input)
  return support.shell(
    ('cd %s && export PATH=$(dirname "$furca"):$PATH NODES=: && { %s\n} 2>&1'):format(
      folder,
      command
    ),
    input
  )
end

local function run_transcript(folder, block)
  if block:find "^%$ " then
    for command, output in
      (block:gsub("\\\n", ""):gsub("\n%$ ", "\n\0") .. "\0"):sub(3):gmatch "([^\n]*)\n(%Z*)%z"
    do
      check(output:gsub("\n\n$", "\n"), run_in(folder, command), command)
    end
    return
  end
  local typed = {}
  local expected = ("\n" .. block):gsub("\n%l+> ([^\n]*)", function(line)
    typed[#typed + 1] = line
    return ""
  end)
  check(expected:sub(2), run_in(folder, "furca", table.concat(typed, "\n")), block)
end

describe("the examples print what is shown in", function()
  for _, page in ipairs(PAGES) do
    local content = support.read(page)
    local prose = content:gsub("```.-```", "")
    if content:find "```lua" or prose:find "\n    %$ " or prose:find "\n    furca> " then
      it(page, function()
        local folder = support.path ""
        support.write(
          folder .. "bootstrap",
          '#!/bin/sh\n[ "$1" = run ] && shift && exec furca "$@"\n'
        )
        support.shell("chmod +x " .. folder .. "bootstrap")
        for code in content:gmatch "```lua\n(.-)```" do
          local shown = {}
          for line in code:gmatch "%-%-> ([^\n]*)" do
            shown[#shown + 1] = line .. "\n"
          end
          support.write(folder .. (code:match "^%-%- (%S+%.lua)\n" or "example.lua"), code)
          check(
            table.concat(shown),
            run_in(folder, "furca " .. (code:match "^%-%- (%S+%.lua)\n" or "example.lua")),
            code
          )
        end
        for block in (prose .. "\n.\n"):gsub("\n(\n+[^%s])", "\n\0%1"):gmatch "\n\n(    %Z*)" do
          block = block:gsub("%f[^\n%z]    ", "")
          assert.is_nil(
            block:find "^furca %l" or block:find "^%./bootstrap",
            "a command without its prompt: " .. block
          )
          if block:find "^%$ " or block:find "^furca> " then
            run_transcript(folder, block)
          end
        end
      end)
    end
  end
end)

describe("the manual", function()
  it("has the commands as the table has them now, which `make manual` sees to", function()
    local path = support.path "commands.md"
    assert.equal("", support.run({ "doc/reference.lua", path }).err)
    assert.equal(support.read(path), support.read "doc/commands.md")
  end)

  it("shows each picture that `make manual` draws, and no other", function()
    local folder, shown = support.path "", {}
    assert.equal("", support.run({ "doc/pictures.lua", "doc", folder }).err)
    for _, page in ipairs(PAGES) do
      for name in support.read(page):gmatch "pictures/([%w-]+%.png)" do
        shown[name] = true
      end
    end
    assert.same(furca.files(folder), require("furca.base.text").sorted_keys(shown))
    assert.same(furca.files(folder), furca.files "doc/pictures")
  end)

  it("names each function of the Lua API", function()
    local pages = support.read "doc/lua.md" .. support.read "doc/definitions.md"
    for name in pairs(furca) do
      assert.truthy(pages:find("furca%." .. name .. "%f[^%w_]"), name)
    end
  end)

  it("has no broken link", function()
    for _, page in ipairs(PAGES) do
      for file, anchor in support.read(page):gmatch "%]%(([%w/.-]*)#?([%w-]*)%)" do
        local target = support.read(file == "" and page or (page:match "^doc/" or "") .. file)
        assert(
          target
            and (
              anchor == "" or target:lower():gsub(" ", "-"):find("#-" .. anchor .. "\n", 1, true)
            ),
          page .. ": " .. file .. anchor
        )
      end
    end
  end)
end)
