"""Usage: count_parses.py GRAMMAR SENTENCES

Prints the published and the found number of parses for a sample of the sentences.
"""
import sys

import nltk

SAMPLE = 12

with open(sys.argv[1], encoding="utf-8") as file:
    grammar = nltk.CFG.fromstring(file.read())
with open(sys.argv[2], encoding="latin-1") as file:
    lines = [line.split(" : ") for line in file if line[0].isdigit()]

parser = nltk.parse.LeftCornerChartParser(grammar)
quick = [(int(n), text.split()) for n, text in lines if 0 < int(n) <= 500 and len(text.split()) <= 12]
for published, words in quick[:: len(quick) // SAMPLE][:SAMPLE]:
    print(published, sum(1 for _ in parser.parse(words)))
