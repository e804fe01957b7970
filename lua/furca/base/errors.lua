-- Errors and notices. An error names the user's file and line, never one of furca's.
local core = require "furca.core"
local screen = require "furca.base.screen"

local errors = {}

---@param message string a format
---@param ... any
function errors.fail(message, ...)
  error(core.place() .. message:format(...), 0)
end

--- The name of a value's kind, as a user would say it: "rule", "term", "string".
---@param value any
---@return string
function errors.kind_of(value)
  local meta = getmetatable(value)
  local name = type(meta) == "table" and rawget(meta, "__name") or meta
  return type(name) == "string" and name:match("^furca%.(.*)") or type(value)
end

--- Fails unless the value is of one of the kinds, which are given as in "string|nil".
---@generic T
---@param value T
---@param kinds string
---@param what string
---@return T
function errors.expect(value, kinds, what)
  local kind = errors.kind_of(value)
  if kind ~= kinds and not ("|" .. kinds .. "|"):find("|" .. kind .. "|", 1, true) then
    local wanted = kinds:gsub("|nil", ""):gsub("|", " or a ")
    local phrase = ("a %s, not %s"):format(wanted, kind == "nil" and kind or "a " .. kind)
    errors.fail(
      "%s must be %s",
      what,
      (phrase:gsub("%f[%a]a ([aeio])", "an %1"):gsub("a rtg", "an RTG"):gsub("_", " "))
    )
  end
  return value
end

--- Edit distance, with a swap of neighbours as one edit.
---@param a string
---@param b string
---@return integer
local function distance(a, b)
  local rows = {}
  for i = 0, #a do
    local row = { [0] = i }
    for j = 1, #b do
      if i == 0 then
        row[j] = j
      else
        local above = rows[i - 1]
        local change = a:byte(i) == b:byte(j) and 0 or 1
        row[j] = math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + change)
        if i > 1 and j > 1 and a:byte(i) == b:byte(j - 1) and a:byte(i - 1) == b:byte(j) then
          row[j] = math.min(row[j], rows[i - 2][j - 2] + 1)
        end
      end
    end
    rows[i] = row
  end
  return rows[#a][#b]
end

--- The name that `word` most likely is a slip for.
---@param word string
---@param names string[]
---@return string?
function errors.nearest(word, names)
  if #word > 40 then
    return nil
  end
  local best, least = nil, math.min(#word // 3, 3) + 1
  for _, name in ipairs(names) do
    local cost = #word >= 3 and name:sub(1, #word) == word and 1
      or distance(word:lower(), name:lower())
    if cost < least and name ~= word then
      best, least = name, cost
    end
  end
  return best
end

--- "there is no WHAT NAME", with a suggestion or else the names that there are.
---@param what string
---@param name string
---@param names string[]
---@return string
function errors.unknown(what, name, names)
  local near = errors.nearest(name, names)
  local hint = near and ("; did you mean %s?"):format(near)
    or #names > 0 and "; the choices are " .. table.concat(names, ", ")
  return ("there is no %s %s%s"):format(what, name, hint or "")
end

--- Fails unless the value is nil or one of the choices.
---@param value? string
---@param choices string[]
---@param what string
function errors.expect_choice(value, choices, what)
  for _, choice in ipairs(choices) do
    if value == nil or value == choice then
      return
    end
  end
  errors.fail('%s must be one of "%s", not "%s"', what, table.concat(choices, '", "'), value)
end

--- Checks a table of named fields against their kinds, so that a misspelt one is not ignored.
---@param spec any
---@param kinds table<string, string>
---@param what string
function errors.expect_fields(spec, kinds, what)
  errors.expect(spec, "table", "the description of " .. what)
  local names, strays = {}, {}
  for name in pairs(kinds) do
    names[#names + 1] = name
  end
  for key in pairs(spec) do
    if not kinds[key] then
      strays[#strays + 1] = tostring(key)
    end
  end
  table.sort(names)
  table.sort(strays)
  if strays[1] then
    errors.fail("in %s, %s", what, errors.unknown("field", strays[1], names))
  end
  for _, name in ipairs(names) do
    errors.expect(spec[name], kinds[name], ("the %s of %s"):format(name, what))
  end
end

--- "file:line: " of a function's definition, or "" for one typed at the prompt.
---@param fn function
---@return string
function errors.origin(fn)
  return core.origin(fn)
end

--- A message handler: makes any error value a message that starts with the user's file and line.
---@param problem any
---@return string
function errors.locate(problem)
  local message = problem
  if type(problem) ~= "string" then
    local meta = getmetatable(problem)
    local printable = type(problem) == "number" or type(meta) == "table" and meta.__tostring
    message = printable and tostring(problem) or ("error raised with a %s"):format(type(problem))
  end
  return core.locate(message)
end

---@param doing string
---@param ok boolean
---@param ... any
---@return any ...
local function finish(doing, ok, ...)
  if ok then
    return ...
  end
  local message = ...
  error(message:find("\n  in " .. doing, 1, true) and message or message .. "\n  in " .. doing, 0)
end

--- Calls a function of the user's. An error in it also says what furca was doing.
---@param doing string as in "the b-rule x, expanding con3"
---@param fn function
---@param ... any
---@return any ...
function errors.call(doing, fn, ...)
  return finish(doing, xpcall(fn, errors.locate, ...))
end

---@param message string
local function print_notice(message)
  screen.report("furca: " .. message)
end

local notice_handler = print_notice

--- Tells the user of something that does not stop the work.
---@param message string a format
---@param ... any
function errors.notice(message, ...)
  notice_handler(message:format(...))
end

--- Sends notices to `handler`, or to standard error again if it is nil.
---@param handler? fun(message: string)
---@return fun(message: string) previous
function errors.on_notice(handler)
  local previous = notice_handler
  notice_handler = errors.expect(handler, "function|nil", "a notice handler") or print_notice
  return previous
end

--- Passes on only the notices that `is_wanted` accepts, until the result is closed.
---@param is_wanted fun(message: string): boolean
---@return table guard
function errors.filter_notices(is_wanted)
  local previous = notice_handler
  errors.on_notice(function(message)
    if is_wanted(message) then
      previous(message)
    end
  end)
  return setmetatable({}, {
    __close = function()
      errors.on_notice(previous)
    end,
  })
end

--- Drops notices until the result is closed.
---@return table guard
function errors.hush()
  return errors.filter_notices(function()
    return false
  end)
end

--- Calls `fn` as `pcall` does, but raises again an error that must end the whole run.
---@param fn function
---@param ... any
---@return boolean is_done
---@return any result or the error
---@return any second_result
function errors.attempt(fn, ...)
  core.is_fatal() -- which forgets any earlier error
  local is_done, result, second_result = pcall(fn, ...)
  if not is_done and core.is_fatal() then
    error(result, 0)
  end
  return is_done, result, second_result
end

return errors
