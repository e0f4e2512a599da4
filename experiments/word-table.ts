// Gives an `lstm` the commonest words of a text, with vectors that start from a transformer's embeddings.
//   npx tsx experiments/word-table.ts STUDENT TEXT... --teacher MODEL --words N --out FILE
// A linear map from the embeddings is fitted to the student's vectors. The rarer a word, the more of its new vector comes
// from that map, since its old one is mostly the noise that it began with.
import { parseArgs } from "node:util";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { readVocabulary } from "../src/architectures/parts/vocabulary.js";
import { PieceTokenizer } from "../src/architectures/transformer/pieces.js";
import { multiply } from "../src/engine/calls/product.js";
import { openEngine } from "../src/engine/engine.js";
import type { Int8Matrix } from "../src/engine/int8.js";
import type { FloatWeight } from "../src/engine/weights.js";
import { writeAtomically } from "../src/io/atomic.js";
import { loadModel } from "../src/model/file.js";
import { packModel } from "../src/model/pack.js";
import { foldWord } from "../src/text/fold.js";
import { readShards } from "../src/train/distill/text.js";
import { reshape } from "./reshape.js";

/** A word that the student has seen so often keeps half of its own vector. */
const HALF_COUNT = 40;
/** The map is fitted to vectors that are still far from grown, so it understates them. */
const GAIN = 1.5;
const RIDGE = 2;

const text = { type: "string" } as const;
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { teacher: text, words: text, out: text },
});
const [studentFile, ...textFiles] = positionals;
const student = await loadModel(studentFile);
const teacher = await loadModel(flags.teacher);
if (student.config.arch !== "lstm" || teacher.config.arch !== "transformer" || !flags.words || !flags.out) {
  throw new Error("give an lstm, text, a transformer as --teacher, --words and --out");
}
const { kernels } = await openEngine();

const pieceTable = teacher.weights.get("encoder.embeddings.pieces") as Int8Matrix;
const pieceVectors = pieceTable.dequantize();
const [pieceCount, pieceWidth] = pieceTable.shape;
const tokenizer = new PieceTokenizer(teacher.config.encoder.tokenizer, pieceCount);

/** The mean of the word's pieces inside a sentence, in the case that has the fewest; then a 1, for the map's bias. */
function embeddingOf(word: string): Float32Array {
  const cases = [word, word[0].toUpperCase() + word.slice(1), word.toUpperCase()];
  const [pieces] = cases.map((spelling) => tokenizer.split(["a", spelling])[1]).sort((a, b) => a.length - b.length);
  const embedding = new Float32Array(pieceWidth + 1).fill(1, pieceWidth);
  for (const piece of pieces) {
    for (let at = 0; at < pieceWidth; at++) embedding[at] += pieceVectors[piece * pieceWidth + at] / pieces.length;
  }
  return embedding;
}

/** aᵀ × b, for matrices of so many rows. */
function crossProduct(a: Float32Array, b: Float32Array, inner: number): Matrix {
  const [rows, columns] = [a.length / inner, b.length / inner];
  const out = new Float32Array(rows * columns);
  multiply(kernels, { a, b, out, transposeA: true, rows, inner, columns });
  return Matrix.from1DArray(rows, columns, out);
}

const old = student.config.encoder.vocabulary;
const shards = await readShards(textFiles, { language: student.config.language, from: 0, to: 1 });
const sentences = shards.flat().map((words) => words.map(foldWord));
const oldCounts = new Map(old.words.map((word, id) => [word, old.counts[id]]));
const common = old.words.filter((_, id) => old.counts[id] >= HALF_COUNT / 4);
const words = [...new Set([...common, ...readVocabulary(sentences, Infinity).words])].slice(0, Number(flags.words));
const vocabulary = { ...old, words, counts: words.map((word) => oldCounts.get(word) ?? 0) };
const model = await reshape(student, { ...student.config, encoder: { ...student.config.encoder, vocabulary } });

// The table's first row is the unknown word's.
const width = student.config.encoder.wordWidth;
const table = (model.weights.get("encoder.words") as FloatWeight).values.subarray(width);
const mostCount = vocabulary.counts.reduce((a, b) => Math.max(a, b));
const ownShares = vocabulary.counts.map((count) => (count === mostCount ? 1 : count / (count + HALF_COUNT)));
const embeddings = new Float32Array(words.length * (pieceWidth + 1));
for (const [id, word] of words.entries()) embeddings.set(embeddingOf(word), id * (pieceWidth + 1));

const weighted = embeddings.map((value, at) => value * ownShares[Math.floor(at / (pieceWidth + 1))]);
const gram = crossProduct(weighted, embeddings, words.length);
const symmetric = Matrix.add(gram, gram.transpose()).div(2).add(Matrix.eye(gram.rows).mul(RIDGE));
const map = new CholeskyDecomposition(symmetric).solve(crossProduct(weighted, table, words.length));
const mapped = new Float32Array(table.length);
const sizes = { rows: words.length, inner: pieceWidth + 1, columns: width };
multiply(kernels, { a: embeddings, b: Float32Array.from(map.to1DArray()), out: mapped, ...sizes });
for (let at = 0; at < table.length; at++) {
  const own = ownShares[Math.floor(at / width)];
  table[at] = own * table[at] + (1 - own) * GAIN * mapped[at];
}
await writeAtomically(flags.out, packModel(model));
