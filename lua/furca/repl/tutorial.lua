-- The REPL's mode for the lessons in lessons/.
local errors = require "furca.base.errors"
local glossary = require "furca.repl.glossary"
local help = require "furca.repl.help"
local modules = require "furca.base.modules"
local screen = require "furca.base.screen"
local script = require "furca.cli.script"
local text = require "furca.base.text"

--- An exercise is answered in words if it has `accepts`, and by doing something if it has `done`. It may
--- have both. Its texts have a word between asterisks where they define it.
---@class furca.Exercise
---@field say string
---@field ask string
---@field hint string
---@field solution string
---@field accepts? fun(reply: string): any, string? and, if not, what is wrong
---@field done? fun(it: table, command?: string): any, string? gets the new result, or else an empty table
---@field praise? string

---@class furca.Lesson
---@field name string
---@field title string
---@field [integer] furca.Exercise

---@class furca.Tutorial: furca.Mode
---@field lesson integer
---@field exercise integer
---@field seen any the value of `it` that has been judged already
local Tutorial = { __name = "furca.mode", name = "tutorial", default = "again" }
Tutorial.__index = Tutorial

local tutorial = {}

---@return furca.Lesson[]
function tutorial.lessons()
  return text.map(modules.names("lessons"), function(name)
    local lesson = modules.load("lessons", name)
    lesson.name = name
    return lesson
  end)
end

---@param wanted string a lesson's name or number
---@return integer
local function lesson_number(wanted)
  local names = text.map(tutorial.lessons(), function(lesson)
    return lesson.name
  end)
  for number, name in ipairs(names) do
    if wanted == name or tonumber(wanted) == number then
      return number
    end
  end
  return errors.fail("%s", errors.unknown("lesson", wanted, names))
end

local TIE = "\u{A0}" -- a blank at which prose is not wrapped

--- A lesson's text for the screen. The words that it defines stand out, and a short tree or command
--- stays on one line.
---@param prose string
---@return string
local function fill(prose)
  local function tie(words)
    return #words <= screen.width() // 2 and words:gsub(" ", TIE) or nil
  end
  local function stress(defined)
    return (defined:gsub("%S+", function(word)
      return screen.paint("strong", word)
    end))
  end
  local marked = prose:gsub("%b``", tie):gsub("%b()", tie):gsub("%*([^%s*][^*]*)%*", stress)
  return (help.fill(marked):gsub(TIE, " "))
end

---@return furca.Exercise
function Tutorial:current()
  return self.lessons[self.lesson][self.exercise]
end

---@return string
function Tutorial:screen()
  local lesson, exercise = self.lessons[self.lesson], self:current()
  local parts = { fill(exercise.say), screen.paint("strong", fill(exercise.ask)) }
  if self.exercise == 1 then
    table.insert(
      parts,
      1,
      screen.paint(
        "strong",
        ("Lesson %d of %d: %s"):format(self.lesson, #self.lessons, lesson.title)
      )
    )
  end
  return table.concat(parts, "\n\n")
end

---@return string
function Tutorial:start()
  local advice = "Type your answers, or `hint`, `solution`, `skip`, `lessons` or `quit`. "
    .. "`help WORD` explains any word."
  self.seen = rawget(_G, "it")
  return screen.paint("faint", fill(advice)) .. "\n\n" .. self:screen()
end

--- Goes on to the next exercise, after these words about the last.
---@param words string
---@return string
function Tutorial:advance(words)
  self.exercise = self.exercise + 1
  if not self:current() then
    self.lesson, self.exercise = self.lesson + 1, 1
  end
  if self.lessons[self.lesson] then
    return words .. "\n\n" .. self:screen()
  end
  self.session:leave()
  return words
    .. "\n\n"
    .. fill(
      "That is the end of the tutorial. `help` lists the commands, and `template` starts a b-rule."
    )
end

---@return string
function Tutorial:praise()
  local praise = self:current().praise
  return self:advance(screen.paint("good", "Right.") .. (praise and "\n" .. fill(praise) or ""))
end

--- Does a line use the API or a Lua variable, or start a statement?
---@param line string
---@return boolean
local function is_lua(line)
  local name, sign = line:match("^%s*#?([%a_][%w_]*)%s*([.:(%[]?)")
  if line:find("furca[.:]") or name == "for" or name == "local" or name == "function" then
    return true
  end
  local stands_alone = line:find("^%s*it%s*$") ~= nil
  return name ~= nil and rawget(_G, name) ~= nil and (sign ~= "" or stands_alone)
end

--- An answer such as [[1,3],2] must not be taken for the start of some Lua.
---@param line string
---@return boolean
function Tutorial:takes(line)
  return self:current().accepts ~= nil and not is_lua(line) and not line:find("^%s*[%w_]+%s*=")
end

local GOING_ON = { next = true, continue = true }

--- The meaning of the word in a question such as "what is a fork?".
---@param reply string
---@return string?
local function define(reply)
  local question = reply:lower():gsub("[?%s]+$", ""):gsub("^%s*what's", "what is")
  local word = question:match("^%s*what is (.+)")
    or question:match("^%s*what are (.+)")
    or question:match("^%s*what does (.+) mean")
  word = word and word:gsub("^an? ", ""):gsub("^the ", "")
  local entry = word and glossary.find(word)
  return entry and help.fill(entry.name .. ": " .. entry.meaning)
end

---@param reply string
---@return string?
function Tutorial:answer(reply)
  local exercise, definition = self:current(), define(reply)
  local is_assignment = reply:find("^%s*[%w_]+%s*=") ~= nil
  if definition then
    return definition
  elseif GOING_ON[reply:match("^%s*(%a+)%s*$")] then
    return fill("The lesson goes on once this exercise is done. `skip` goes on without it.")
  elseif is_lua(reply) then
    return nil
  elseif not exercise.accepts then
    local word = reply:match("^%s*([%a_][%w_]*)%s*$")
    local is_stray = word and rawget(_G, word) == nil
      or reply:find("^%s*[(%d]") and not load("return " .. reply)
    if is_stray then
      return fill("This exercise asks you to do something. `hint` helps, and Enter shows it again.")
    end
    return nil
  end
  local right, reason = exercise.accepts(reply:match("^%s*(.-)%s*$"))
  if right then
    return self:praise()
  elseif is_assignment and load(reply) then
    return nil
  elseif
    errors.nearest(reply:match("^%s*(%a%a%a%a+)%f[%s\0]") or "", self.session:command_names())
  then
    return nil -- a misspelt command, which the session corrects
  end
  return help.fill(("Not quite. %s Try again, or ask for a `hint`."):format(reason))
end

--- Judges what the learner has just done. An old result does not count, and nor does asking for help.
---@return string?
function Tutorial:after()
  local done, it = self:current().done, rawget(_G, "it")
  local is_new = type(it) == "table" and not rawequal(it, self.seen)
  self.seen = it
  if not done or self.last_command == "help" or self.last_command == "apropos" then
    return nil
  end
  -- `done` may fail on a result of another kind, or on a definition that is not there yet.
  local ok, right, reason = pcall(done, is_new and it or {}, self.last_command)
  if ok and right then
    return self:praise()
  elseif ok and reason then
    return help.fill("Not yet. " .. reason)
  end
  return nil
end

---@type furca.ModeCommand[]
Tutorial.commands = {
  {
    name = "hint",
    usage = "",
    summary = "get a hint",
    run = function(self)
      return fill(self:current().hint)
    end,
  },
  {
    name = "solution",
    usage = "",
    summary = "see what to type",
    run = function(self)
      return self:current().solution
    end,
  },
  {
    name = "skip",
    usage = "",
    summary = "go on without answering",
    run = function(self)
      local solution = self:current().solution
      if solution:find("^furca%.%a+ {") then -- later exercises build on a definition
        script.call(load(solution, "=input", "t"))
      end
      local praise = self:current().praise -- it may define a word
      return self:advance(
        "The solution is:\n"
          .. text.indent(solution, "  ")
          .. (praise and "\n" .. fill(praise) or "")
      )
    end,
  },
  { name = "again", usage = "", summary = "see the exercise again", run = Tutorial.screen },
  {
    name = "lessons",
    usage = "",
    summary = "list the lessons",
    run = function(self)
      return text.columns(
        text.map(self.lessons, function(lesson, number)
          return {
            number == self.lesson and screen.own("▶") or "",
            tostring(number),
            lesson.title,
          }
        end),
        { gap = " " }
      ) .. "\n`lesson N` turns to one."
    end,
  },
  {
    name = "lesson",
    usage = "N",
    summary = "turn to a lesson",
    run = function(self, rest)
      self.lesson, self.exercise = lesson_number(rest), 1
      return self:screen()
    end,
  },
}

---@param lesson? string
---@return furca.Tutorial
function tutorial.new(lesson)
  return setmetatable(
    { lessons = tutorial.lessons(), lesson = lesson_number(lesson or "1"), exercise = 1 },
    Tutorial
  )
end

return tutorial
