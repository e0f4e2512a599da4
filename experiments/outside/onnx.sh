#!/bin/sh
# Checks ONNX exports and the Python example against Spanwise: experiments/outside/onnx.sh [MODEL...]
# The default is the shipped model, and two that it trains briefly: a transformer from the hub, and a small LSTM with
# word vectors and no rule scores. Needs Python 3; installs onnxruntime. Run `npm run build` first.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
venv="${TMPDIR:-/tmp}/spanwise-onnx"
"$venv/bin/python" -c "import onnxruntime" 2>/dev/null ||
  { python3 -m venv "$venv" && "$venv/bin/pip" install --quiet numpy onnx onnxruntime "tokenizers>=1"; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

spanwise() { node "$root/dist/cli/main.js" "$@"; }
train() { spanwise train --train "$root/data/sample/train.trees" --dev "$root/data/sample/dev.trees" --epochs 1 "$@"; }

if [ $# -eq 0 ]; then
  train --out "$work/transformer" --pretrained sentence-transformers/all-MiniLM-L6-v2 --frozen-layers 5
  printf 'the 0.5 -1 2\nThe 1 1 -2\nof -1 0.5 0\n' >"$work/vectors.txt"
  echo '{"hidden": 24, "layers": 2, "spanWidth": 33, "ruleWidth": 0}' >"$work/small.json"
  train --out "$work/small-lstm" --config "$work/small.json" --vectors "$work/vectors.txt"
  set -- "$root/models/english.safetensors" "$work/transformer" "$work/small-lstm"
fi

for model in "$@"; do
  echo "== $(basename "$model")"
  spanwise export "$model" --overwrite --format onnx --out "$work/model.onnx"
  spanwise export "$model" --overwrite --format float32 --out "$work/model.safetensors"
  node "$root/experiments/outside/onnx.mjs" "$work"
  spanwise parse "$work/sentences.txt" --model "$work/model.safetensors" --input tokens --exact --function-tags >"$work/ours"
  "$venv/bin/python" -B "$root/docs/examples/onnx_parse.py" "$work/model.onnx" --function-tags <"$work/sentences.txt" >"$work/theirs"
  PYTHONPATH="$root/docs/examples" "$venv/bin/python" -B "$root/experiments/outside/onnx-compare.py" "$work"
  diff "$work/ours" "$work/theirs"
  echo "all $(wc -l <"$work/ours") trees are the same"
done
