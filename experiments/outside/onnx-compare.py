"""For onnx.sh: compares the scores of a folder's model.onnx, on one padded batch, with those that onnx.mjs wrote there."""

import json
import sys
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
from onnx_parse import Parser

TOLERANCE = 1e-3
folder = Path(sys.argv[1])


def ours(name):
    return np.fromfile(folder / f"{name}.f32", np.float32)


def our_rule_scores(fenceposts):
    biases = ours("ruleBiases")
    depth = ours("ruleVectors").size // (3 * biases.size)
    anchors, vectors = ours("anchors").reshape(fenceposts, 3, depth), ours("ruleVectors").reshape(biases.size, 3, depth)
    scores = np.einsum("fad,rad->far", anchors, vectors)
    scores[:, 0] += biases
    return scores


onnx.checker.check_model(folder / "model.onnx", full_check=True)
parser = Parser(folder / "model.onnx")
sentences = [line.split(" ") for line in (folder / "sentences.txt").read_text("utf-8").splitlines()]
lengths = [len(words) for words in sentences]
spans, words, rules = parser.run(["span_scores", "word_scores", "rule_scores"], sentences)
rules = np.concatenate([rows[: n + 1] for rows, n in zip(rules, lengths)])
pairs = {
    "spans": (np.concatenate([rows[np.triu_indices(n + 1, 2)] for rows, n in zip(spans, lengths)]), ours("spans")),
    "words": (np.concatenate([rows[:n] for rows, n in zip(words, lengths)]), ours("words")),
    "rules": (rules, our_rule_scores(len(rules))),
}
if parser.functions:
    label = parser.functions["labels"].index
    phrases = json.loads((folder / "phrases.json").read_text())
    rows = [(p["sentence"], p["start"], p["end"], label(p["label"]), label(p["parent"])) for p in phrases]
    pairs["function tags"] = (parser.run(["function_scores"], sentences, rows)[0], ours("functions"))

differences = {name: np.abs(a.ravel() - b.ravel()).max() for name, (a, b) in pairs.items()}
report = ", ".join(f"{name} {difference:.1e}" for name, difference in differences.items())
print(f"largest differences on onnxruntime {onnxruntime.__version__}: {report}")
sys.exit(0 if all(difference <= TOLERANCE for difference in differences.values()) else 1)
