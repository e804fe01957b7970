"""Usage: left_corner.py GRAMMAR SENTENCES

Builds NLTK's left-corner chart for each sentence. It lists no trees, which would take far longer.
"""
import sys

import nltk

with open(sys.argv[1], encoding="latin-1") as file:
    parser = nltk.parse.LeftCornerChartParser(nltk.CFG.fromstring(file.read()))
with open(sys.argv[2], encoding="latin-1") as file:
    for line in file:
        try:
            parser.chart_parse(line.split())
        except ValueError:  # an unknown word
            pass
