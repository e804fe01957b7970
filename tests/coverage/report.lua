-- Usage: furca report.lua SOURCE_DIR C_LINES LUA_LINES UNTRIED
local core = require "furca.core"
local text = require "furca.base.text"

local source, c_lines, lua_lines, untried_path = ...
local untried = {}

--- `lines` has each line's place, with its text if it never ran and else false.
local function report(language, lines)
  local places, missed = text.sorted_keys(lines), 0
  for _, place in ipairs(places) do
    untried[#untried + 1], missed =
      lines[place] and place:gsub(":0*", ":") .. ": " .. lines[place] .. "\n" or nil,
      missed + (lines[place] and 1 or 0)
  end
  print(
    ("%-4s %.1f%% of %s"):format(
      language,
      100 - 100 * missed / #places,
      text.count(#places, "line")
    )
  )
end

local lines, file = {}, nil
for line in io.lines(c_lines) do
  local count, number, rest = line:match "^%s*(%S+):%s*(%d+):%s*(.*)"
  file = number == "0" and rest:match "^Source:" and (rest:match ".*[:/](src/.*)" or "") or file
  if count and count ~= "-" and file ~= "" then
    local place = ("%s:%05d"):format(file, number)
    lines[place] = count == "#####" and lines[place] ~= false and rest
  end
end
report("C", lines)

-- What loads before the hook does not show, so only the bodies of functions count.
local ran = {}
for line in io.lines(lua_lines) do
  ran[line] = true
end
lines = {}
for _, module in ipairs(core.modules) do
  local name = module:find "^furca%." and module:gsub("%.", "/") .. ".lua"
  local path, in_function = name and source .. "/lua/" .. name, false
  local all = name and require("furca").lines(path)
  local listing <close> = name and io.popen(("luac5.4 -p -l '%s'"):format(path)) or nil
  for line in listing and listing:lines() or function() end do
    local number, operation = line:match "^\t%d+\t%[(%d+)%]\t(%u+)"
    in_function = line:find "^function" or in_function
    if
      in_function
      and number
      and operation ~= "RETURN"
      and not all[tonumber(number)]:find "^%s*[end)}, ]+$"
    then
      lines[("lua/%s:%05d"):format(name, number)] = not ran[name .. ":" .. number]
        and all[tonumber(number)]:match "%S.*"
    end
  end
end
report("Lua", lines)
core.write(untried_path, table.concat(untried))
