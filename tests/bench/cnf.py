"""Prints the seconds that NLTK's chomsky_normal_form takes on a grammar, and its rules after."""
import sys
import time

import nltk

with open(sys.argv[1], encoding="latin-1") as file:
    grammar = nltk.CFG.fromstring(file.read())
start = time.perf_counter()
binary = grammar.chomsky_normal_form()
print(time.perf_counter() - start, len(binary.productions()))
