-- Finding the lines of a student's file at which the answers start. The answers have numbers too, in
-- their lists, charts and names, so what a line is depends on the others.
local errors = require "furca.base.errors"

--- A strength of 3 is "Exercise 2", 2 is "2." and 1 is a bare "2".
---@class furca.Heading
---@field number integer
---@field strength integer
---@field rest string of the line
---@field style string what stands around the number
---@field may_be_rule? boolean as "A3: B C" may

local headings = {}

local LONG_WORDS = { "exercise", "question", "problem", "answer", "aufgabe" }
local SHORT_WORDS = { task = true, part = true, nr = true, ex = true, q = true }

-- These also start answers, as in "no 2413" or "A1 B", so they need a full stop or the like.
local DOUBTFUL_WORDS = { no = true, a = true, e = true }

local MOST_BYTES_BEFORE_THE_WORD = 24

---@param word string in small letters, and perhaps misspelt
---@return boolean
local function is_long_word(word)
  for _, long in ipairs(LONG_WORDS) do
    if word == long or #word > 5 and errors.nearest(word, { long }) then
      return true
    end
  end
  return false
end

--- Do the parts of a line around its first number make it a heading?
---@param lead string the words before `word`
---@param word string in small letters
---@param gap string between the word and the number
---@param rest string after the number
---@return boolean
local function is_worded(lead, word, gap, rest)
  if gap == "" and (rest:find("^%s*[-:=]+>") or rest:find("^%s*:*=")) then
    return false -- a rule for a nonterminal such as Q1
  elseif lead ~= "" then
    local ends_there = not rest:find("%S") or rest:find("^[.):]") ~= nil
    return ends_there and #lead <= MOST_BYTES_BEFORE_THE_WORD and is_long_word(word)
  elseif DOUBTFUL_WORDS[word] then
    return gap:find("^%.") ~= nil or rest:find("^[.):]%f[%s\0]") ~= nil
  end
  return SHORT_WORDS[word] or is_long_word(word)
end

--- "Exercise 2", also misspelt, or after a few words as in "My answer to exercise 2:".
---@param line string
---@return furca.Heading?
local function worded_heading(line)
  local lead, word, gap, digits, rest = line:match("^([%a ]-)(%a+)([%s.#]*)(%d%d?%d?)%f[%W](.*)")
  if not word or not is_worded(lead, word:lower(), gap, rest) then
    return nil
  end
  local may_be_rule = gap == "" and word:find("^[AE]$") and rest:find("^:%s*%u[%u%s]*$") and true
  rest = rest
    :gsub("%s*=+%s*$", "") -- the end of "== Exercise 2 =="
    :gsub("^%s*%(%d+ %a+%)", "") -- "(4 points)"
    :gsub("^[%s.):]*", "")
    :gsub("^%-+%s", "")
  return {
    number = tonumber(digits),
    strength = 3,
    rest = rest,
    style = word:lower(),
    may_be_rule = may_be_rule,
  }
end

--- "2.", "2)", "(2)" or "2:". A digit right after the sign makes it a number or a cell, as in 1.5.
---@param line string
---@param indent string
---@return furca.Heading?
local function punctuated_heading(line, indent)
  local open, digits, close, rest = line:match("^([[(]?)(%d%d?%d?)(%.?[]).:])(.*)")
  if digits and (close == ")" or not rest:find("^[%d.]") or rest:find("^%d+%-%d+:")) then
    return { number = tonumber(digits), strength = 2, rest = rest, style = indent .. open .. close }
  end
  return nil
end

--- "2 yes", or a row of a spreadsheet.
---@param line string
---@return furca.Heading?
local function bare_heading(line)
  local digits, gap, rest = line:match("^(%d%d?%d?)%f[%W]([%s,;-]*)(.*)")
  if digits and (gap:find("\t") or not rest:find("^%d") or rest:find("^%d+%-%d+:")) then
    return { number = tonumber(digits), strength = 1, rest = rest, style = gap }
  end
  return nil
end

---@param line string
---@return furca.Heading?
local function heading_of(line)
  local start = line:gsub("^[%s#=]*", ""):gsub('^"(%d+)"', "%1")
  return worded_heading(start)
    or punctuated_heading(start, line:match("^%s*"))
    or bare_heading(start)
end

--- Cuts a line such as "1) yes 2) no" before each next number that is outside all brackets.
---@param all string[]
---@return string[]
local function split_lines(all)
  local split = {}
  for _, line in ipairs(all) do
    local number, sign = line:match("^%s*(%d%d?)([.)])%s")
    while number do
      number = tonumber(number) + 1
      local at = line:find(("%%s%d%%%s%%s+%%S"):format(number, sign))
      local before = at and line:sub(1, at):gsub("^%s*%d+[.)]", "")
      if not at or before:gsub("%b()", ""):find("%(") or before:find("%d%s*$") and sign == "." then
        break
      end
      split[#split + 1] = line:sub(1, at - 1)
      line = line:sub(at + 1)
    end
    split[#split + 1] = line
  end
  return split
end

--- Takes out the numbers of a list, which starts at 1 within an answer. Where the answers have such
--- numbers themselves, only a list of rules can be told from them.
---@param all string[]
---@param found table<integer, furca.Heading> by their lines
local function drop_inner_lists(all, found)
  local above, item
  for n = 1, #all do
    local heading = found[n]
    local can_be_item = heading
      and above
      and heading.strength < 3
      and (above.strength == 3 or heading.style ~= above.style or heading.rest:find("->", 1, true))
    local goes_on = can_be_item
      and item
      and heading.number == item.number + 1
      and heading.style == item.style
    local is_set_apart = goes_on and heading.style == above.style and not all[n - 1]:find("%S")
    if can_be_item and heading.number == 1 or goes_on and not is_set_apart then
      item, found[n] = heading, nil
    elseif heading and heading.strength >= (above and math.min(above.strength, 2) or 0) then
      above, item = heading, nil
    end
  end
end

--- Takes out each heading that may be a rule, unless a clear one has its style.
---@param found table<integer, furca.Heading> by their lines
local function drop_rules(found)
  local is_used = {}
  for _, heading in pairs(found) do
    is_used[heading.style] = is_used[heading.style] or not heading.may_be_rule
  end
  for n, heading in pairs(found) do
    found[n] = is_used[heading.style] and heading or nil
  end
end

--- A weaker heading counts only where no stronger one has its number, and a bare number only if there
--- is nothing else.
---@param lines string[]
---@param count integer of the sheet's exercises
---@return string[] lines with at most one heading each
---@return table<integer, furca.Heading> found by those lines
function headings.find(lines, count)
  local all, found, strongest_of, strongest = split_lines(lines), {}, {}, 0
  for n, line in ipairs(all) do
    found[n] = heading_of(line)
  end
  drop_rules(found)
  drop_inner_lists(all, found)
  for _, heading in pairs(found) do
    strongest_of[heading.number] = math.max(strongest_of[heading.number] or 0, heading.strength)
    strongest = math.max(strongest, heading.strength)
  end
  for n, heading in pairs(found) do
    local is_number_alone = heading.strength < 3 and not heading.rest:find("%S")
    if
      heading.number == 0
      or heading.strength < strongest_of[heading.number]
      or heading.strength == 1 and (strongest > 1 or count == 1)
      or is_number_alone and (strongest == 3 or heading.number > count)
    then
      found[n] = nil
    end
  end
  return all, found
end

return headings
