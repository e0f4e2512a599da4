import * as tf from "@tensorflow/tfjs-core";
import { bidirectionalLstm } from "../../engine/ops/lstm.js";
import { add, dropout } from "../../engine/ops/pointwise.js";
import { concatColumns, gather, maxPool } from "../../engine/ops/rows.js";
import { linearSpecs, tableSpec, type WeightSpec, type Weights } from "../../engine/weights.js";
import type { Random } from "../../io/random.js";
import { checkFields, isIntegerIn, isListOf, isNumberIn, isString } from "../../io/schema.js";
import type { Encoder, Sentences } from "../parts/encoder.js";
import { type FixedVectors, VECTORS_WEIGHT } from "../parts/fixed-vectors.js";
import { UNKNOWN, type Vocabulary, WINDOW, WordIndex } from "../parts/vocabulary.js";

export interface LstmConfig {
  readonly vocabulary: Vocabulary;
  readonly wordWidth: number;
  readonly characterWidth: number;
  readonly filters: number;
  /** Of one direction. */
  readonly hidden: number;
  readonly layers: number;
  readonly dropout: number;
  /** How often a word is hidden in training, leaving only its characters. Rare words are hidden more often. */
  readonly wordDropout: number;
  readonly vectors?: FixedVectors;
}

/** Words, and a convolution over their characters, into a residual BiLSTM. */
export function lstmEncoder(config: LstmConfig): Encoder {
  checkConfig(config);
  const { hidden, layers, vectors } = config;
  const index = new WordIndex(config.vocabulary);
  const vectorIds = new Map(vectors?.words.map((word, id) => [word, id]));

  /** A row for each of `words`. Characters are read once for each distinct word. */
  const embed = (words: readonly string[], weights: Weights, random?: Random): tf.Tensor => {
    const { spellings, ids: typeIds } = distinct(words);
    const { windows, counts } = index.windows(spellings);
    const characters = tf.reshape(gather(weights.matrix("encoder.characters"), windows), [
      -1,
      WINDOW * config.characterWidth,
    ]);
    const spelled = gather(maxPool(weights.linear("encoder.convolution", characters), counts), typeIds);

    const knownIds = spellings.map((word) => index.wordId(word));
    const wordIds = typeIds.map((type) => {
      const hide = random && random.uniform() < config.wordDropout + index.rarity(knownIds[type]);
      return hide ? UNKNOWN : knownIds[type];
    });
    const parts = [gather(weights.matrix("encoder.words"), wordIds), spelled];
    if (vectors) {
      const ids = Int32Array.from(words, (word) => vectorIds.get(word) ?? vectorIds.get(word.toLowerCase()) ?? -1);
      parts.push(gather(weights.matrix(VECTORS_WEIGHT), ids));
    }
    return concatColumns(parts);
  };

  const encode = (sentences: Sentences, weights: Weights, random?: Random): tf.Tensor => {
    const lengths = Int32Array.from(sentences, (words) => words.length);
    // One mask a sentence, shared by its words.
    const groups = random && Int32Array.from(sentences.flatMap((words, sentence) => words.map(() => sentence)));
    const noisy = (x: tf.Tensor, rate: number, groups?: Int32Array): tf.Tensor =>
      random ? dropout(x, { rate, seed: random.uint32(), groups }) : x;

    // With no noise, a word's input to the first layer is the same wherever it stands.
    const words = ([] as string[]).concat(...sentences);
    const types = random ? undefined : distinct(words);
    let states = tf.tidy(() => embed(types?.spellings ?? words, weights, random));
    for (let layer = 0; layer < layers; layer++) {
      const input = states;
      states = tf.tidy(() => {
        const gates = weights.linear(`encoder.lstm${layer}.input`, noisy(input, config.dropout, groups));
        const name = `encoder.lstm${layer}.recurrent`;
        const output = bidirectionalLstm(
          gates,
          random ? noisy(weights.tensor(name), config.dropout / 2) : weights.matrix(name),
          lengths,
          layer === 0 ? types?.ids : undefined,
        );
        return layer === 0 ? output : add(input, output);
      });
    }
    const halves = tf.reshape(noisy(states, config.dropout, groups), [-1, hidden]);
    return tf.reshape(gather(halves, fencepostHalves(lengths)), [-1, 2 * hidden]);
  };

  return { width: 2 * hidden, specs: specsOf(config, index), encode };
}

/** The distinct words, and each word's place among them. */
function distinct(words: readonly string[]): { spellings: string[]; ids: Int32Array } {
  const places = new Map<string, number>();
  const ids = new Int32Array(words.map((word) => places.get(word) ?? places.set(word, places.size).size - 1));
  return { spellings: [...places.keys()], ids };
}

/** A fencepost joins the forward half of the word before it to the backward half of the word after it, or zeros. */
function fencepostHalves(lengths: Int32Array): Int32Array {
  const halves: number[] = [];
  let word = 0;
  for (const length of lengths) {
    halves.push(-1);
    for (const end = word + length; word < end; word++) halves.push(2 * word + 1, 2 * word);
    halves.push(-1);
  }
  return new Int32Array(halves);
}

function specsOf(config: LstmConfig, index: WordIndex): WeightSpec[] {
  const { wordWidth, characterWidth, filters, hidden, vectors } = config;
  const specs = [
    tableSpec("encoder.words", index.words, wordWidth, 0.3),
    { ...tableSpec("encoder.characters", index.characters, characterWidth, 0.5), quantize: undefined },
    ...linearSpecs("encoder.convolution", WINDOW * characterWidth, filters),
  ];
  if (vectors) specs.push({ ...tableSpec(VECTORS_WEIGHT, vectors.words, vectors.width, 0), rateScale: 0 });
  for (let layer = 0; layer < config.layers; layer++) {
    const inner = layer === 0 ? wordWidth + filters + (vectors?.width ?? 0) : 2 * hidden;
    specs.push(...linearSpecs(`encoder.lstm${layer}.input`, inner, 8 * hidden, 2 * inner ** -0.5), {
      name: `encoder.lstm${layer}.recurrent`,
      shape: [hidden, 8 * hidden],
      deviation: 0.5 * hidden ** -0.5,
      quantize: "columns",
    });
  }
  return specs;
}

function checkConfig(config: LstmConfig): void {
  const width = isIntegerIn(1, 8192);
  const rate = isNumberIn(0, 0.95);
  checkFields("encoder", config, {
    wordWidth: width,
    characterWidth: width,
    filters: width,
    hidden: width,
    layers: isIntegerIn(1, 64),
    dropout: rate,
    wordDropout: rate,
  });
  checkFields("vocabulary", config.vocabulary, {
    words: isListOf(isString),
    counts: isListOf(isIntegerIn(0, Infinity)),
    characters: isListOf(isString),
  });
  if (config.vectors) checkFields("vectors", config.vectors, { words: isListOf(isString), width });
}
