"""The reference side of transformers.mjs: reads texts as JSON, and prints each one's piece ids and last hidden states."""

import json
import sys

import torch
import transformers

name = sys.argv[1]
transformers.logging.set_verbosity_error()
transformers.logging.disable_progress_bar()
tokenizer = transformers.AutoTokenizer.from_pretrained(name)
model = transformers.AutoModel.from_pretrained(name, dtype=torch.float32).eval()

results = []
for text in json.load(sys.stdin):
    inputs = tokenizer(text, return_tensors="pt")
    with torch.no_grad():
        states = model(**inputs).last_hidden_state
    results.append({"pieces": inputs["input_ids"][0].tolist(), "states": states.flatten().tolist()})
json.dump({"version": f"transformers {transformers.__version__}, torch {torch.__version__}", "results": results}, sys.stdout)
