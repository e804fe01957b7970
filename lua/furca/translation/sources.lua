-- What is to be translated: forests, or strings. A file's content tells which.
local core = require "furca.core"
local errors = require "furca.errors"
local forest = require "furca.translation.forest"
local lines = require "furca.lines"

---@class furca.Sources
---@field of_trees boolean
---@field total? integer
---@field typed? boolean each comes when the user has typed it
---@field each fun(method: string): fun(): any, string? forests or lists of words, with their places

local sources = {}

---@param start string of a file, or a typed input
---@return boolean
local function looks_like_trees(start)
  return (
    start:find("^%s*%([^%s()]*%s*%(")
    or start:find("^%s*%([^%s()]+%s+[^%s()]+%)")
    or start:find("^%s*1\t")
    or start:find("^%s*#[^\n]*\n") and (start:find("\n1\t") or start:find("#BOS"))
    or start:find("^%s*sentence[^\n]*\n[^\n]*\n[^\n]*%] =>")
  ) ~= nil
end

---@param next_line fun(): string?, integer?
---@param name string
---@param options table
---@return fun(): fun(): string[]?, string?
local function of_lines(next_line, name, options)
  return function()
    return function()
      local line, number = next_line()
      if line then
        errors.expect(line, "string", "a sentence")
        return lines.words(options.lowercase and core.lower(line) or line), name:format(number)
      end
    end
  end
end

---@param list string[]
---@return fun(): string?, integer?
local function each_of(list)
  local n = 0
  return function()
    n = n + 1
    return list[n], n
  end
end

---@param list (string|furca.Forest)[]
---@param has_trees boolean does the grammar?
---@param options table
---@return furca.Sources
function sources.of_list(list, has_trees, options)
  local of_trees = errors.kind_of(list[1]) == "forest"
    or has_trees and type(list[1]) == "string" and looks_like_trees(list[1])
  return {
    of_trees = of_trees,
    total = #list,
    each = not of_trees and of_lines(each_of(list), "input %d", options) or function(method)
      return forest.each(list, method, options)
    end,
  }
end

---@param path string
---@param has_trees boolean
---@param options table
---@return furca.Sources
function sources.of_file(path, has_trees, options)
  local name = lines.name(path):gsub("%%", "%%%%") .. ":%d"
  if path == "-" and core.terminal(0) and not has_trees then
    return { of_trees = false, typed = true, each = of_lines(lines.each(path), name, options) }
  end
  local handle, notation = forest.open(path, options)
  local content = handle:text()
  if has_trees and looks_like_trees(content) then
    local first = (
      { brackets = "\n%(", export = "\n#BOS", conllu = "\n1\t", forests = "\nsentence" }
    )[notation]
    return {
      of_trees = true,
      total = select(2, ("\n" .. content):gsub(first, "")),
      each = function(method)
        return forest.each(path, method, options, handle)
      end,
    }
  end
  local all = {}
  for line in content:gsub("[^\n]$", "%0\n"):gmatch("(.-)\n") do
    all[#all + 1] = line
  end
  return { of_trees = false, total = #all, each = of_lines(each_of(all), name, options) }
end

return sources
