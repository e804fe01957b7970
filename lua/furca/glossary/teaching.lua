-- The words of exercises and notebooks.

---@type furca.GlossarySection
return {
  title = "Teaching",
  {
    name = "sheet",
    also = { "homework", "worksheet", "quiz" },
    meaning = [[
One student's exercises. `exercises` writes a different sheet for each student, with a form for the
answers, and a key for the teacher.]],
    example = "exercises --count 2 --seed 1 --kind conflict -o week1",
  },
  {
    name = "task",
    meaning = [[
What one student gets for one exercise, such as a rule or a grammar. The tasks of a class differ, and
are equally hard by a few counts, such as the entries of a chart.]],
    example = "help exercises",
  },
  {
    name = "unclear",
    also = { "grading" },
    meaning = [[
The verdict of `mark` on an answer that it cannot read in just one way, or cannot test. Such an answer
is neither right nor wrong, and is left to the teacher.]],
    example = "mark examples/class examples/class/answers/third.txt -o marks.csv",
  },
  {
    name = "notebook",
    also = { "Jupyter" },
    meaning = [[
A document of Jupyter, with text and cells that run. Once `kernel --install` has registered furca, a
cell takes what you would type at the prompt, and shows pictures in place.]],
    example = "help kernel",
  },
}
