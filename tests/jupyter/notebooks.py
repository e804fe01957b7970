"""Runs notebooks with nbconvert, writes each as a web page, and prints their outputs as JSON."""
import json
import pathlib
import sys

import nbformat
from nbconvert import HTMLExporter
from nbconvert.preprocessors import ExecutePreprocessor

folder = pathlib.Path(sys.argv[1])
outputs = {}
for path in map(pathlib.Path, sys.argv[2:]):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    ExecutePreprocessor(timeout=300, allow_errors=True).preprocess(notebook, {"metadata": {"path": folder}})
    page, _ = HTMLExporter(template_name="basic").from_notebook_node(notebook)
    (folder / (path.stem + ".html")).write_text('<!DOCTYPE html><meta charset="utf-8">' + page, "utf-8")
    outputs[path.stem] = [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]
print(json.dumps(outputs))
