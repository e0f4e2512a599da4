"""NLTK's side of the comparison: `peer.py chart|viterbi GRAMMAR SENTENCES` prints times and answers as JSON."""

import json
import math
import sys
import time

import nltk


def count_parses(parser, words):
    """The time to fill the chart, and the number of parses. Listing them is not timed."""
    began = time.process_time()
    try:
        chart = parser.chart_parse(words)
    except ValueError:  # A word that the grammar lacks.
        return time.process_time() - began, 0
    seconds = time.process_time() - began
    return seconds, sum(1 for _ in chart.parses(parser.grammar().start()))


def best_parse(parser, words):
    """The time to find the best parse, and its log probability."""
    began = time.process_time()
    best = next(iter(parser.parse(words)), None)
    return time.process_time() - began, best and math.log(best.prob())


def main(task, grammar_path, sentences_path):
    began = time.process_time()
    with open(grammar_path, encoding="utf-8") as file:
        text = file.read()
    if task == "chart":
        parser, answer = nltk.ChartParser(nltk.CFG.fromstring(text), max_time=None), count_parses
    else:
        parser, answer = nltk.ViterbiParser(nltk.PCFG.fromstring(text), max_time=None), best_parse
    loading = time.process_time() - began
    with open(sentences_path, encoding="utf-8") as file:
        results = [answer(parser, words) for words in json.load(file)]
    seconds, answers = zip(*results)
    json.dump({"version": nltk.__version__, "loading": loading, "parsing": sum(seconds), "answers": answers}, sys.stdout)


main(*sys.argv[1:])
