import { indexOf, readGrammar } from "../crf/grammar.js";
import { VECTORS_WEIGHT } from "../encoders/lstm.js";
import { readVocabulary } from "../encoders/vocabulary.js";
import { type FloatWeight, initialWeight, type StoredWeights, type WeightSpec } from "../engine/weights.js";
import { UsageError } from "../io/errors.js";
import { Random } from "../io/random.js";
import { type Architecture, buildModel, type Model, withPrecision } from "../model/model.js";
import { readFunctionTags } from "./corpus.js";
import type { TrainingData } from "./data.js";
import type { Settings } from "./settings.js";
import { readVectors } from "./vectors.js";

/** Rules seen once are left to the back-off rule, which is how it learns what an unseen rule is worth. */
const LEAST_RULE_COUNT = 2;
const PENN_TAGS = ["DT", "NN", "IN"];

/** The model that training starts from. With `base`, that model, widened to the new words, labels and rules. */
export async function initialModel(data: TrainingData, settings: Settings, base?: Model): Promise<Model> {
  const { gold, silver } = data;
  // A teacher's trees bring their chains, but only the gold trees bring rules.
  const grammar = readGrammar(
    silver.examples,
    Infinity,
    readGrammar(gold.examples, LEAST_RULE_COUNT, base?.config.grammar),
  );
  const isEnglish = PENN_TAGS.every((tag) => grammar.words.includes(tag));
  const { architecture, given } = await startingArchitecture(data, settings, base);
  const model = await buildModel({
    ...architecture,
    language: settings.language ?? base?.config.language ?? (isEnglish ? "en" : "und"),
    grammar,
    functionTags: readFunctionTags(gold.examples, base?.config.functionTags),
    temperature: 1,
  });
  const random = new Random(settings.seed);
  const inherited = base && withPrecision(base, "float32").weights;
  for (const spec of model.scorer.specs) {
    const weight = given?.get(spec.name) ?? initialWeight(spec, random);
    const oldSpec = base?.scorer.specs.find(({ name }) => name === spec.name);
    if (oldSpec) inherit(weight as FloatWeight, spec, inherited?.get(spec.name) as FloatWeight, oldSpec);
    model.weights.set(spec.name, weight);
  }
  return model;
}

async function startingArchitecture(
  { gold, silver, dev }: TrainingData,
  settings: Settings,
  base: Model | undefined,
): Promise<{ architecture: Architecture; given?: StoredWeights }> {
  const { spanWidth, tagWidth, ruleWidth, functionWidth, dropout, wordDropout, frozenLayers } = settings;
  const heads = base?.config.heads ?? { spanWidth, tagWidth, ruleWidth, functionWidth };
  const sentences = [...gold.examples, ...silver.examples].map(({ words }) => words);
  if (base?.config.arch === "transformer") {
    return { architecture: { arch: "transformer", heads, encoder: { ...base.config.encoder, dropout, frozenLayers } } };
  }
  if (base) {
    const vocabulary = readVocabulary(sentences, settings.vocabulary, base.config.encoder.vocabulary);
    return {
      architecture: { arch: "lstm", heads, encoder: { ...base.config.encoder, vocabulary, dropout, wordDropout } },
    };
  }
  if (settings.arch === "transformer") {
    if (settings.pretrained === undefined) throw new UsageError("a transformer needs --pretrained ID or DIR");
    const { loadPretrained } = await import("./pretrained.js");
    const { config, weights } = await loadPretrained(settings.pretrained, { frozenLayers, dropout });
    return { architecture: { arch: "transformer", heads, encoder: config }, given: weights };
  }
  const { wordWidth, characterWidth, filters, hidden, layers } = settings;
  const vocabulary = readVocabulary(sentences, settings.vocabulary);
  const encoder = { vocabulary, wordWidth, characterWidth, filters, hidden, layers, dropout, wordDropout };
  if (settings.vectors === undefined) return { architecture: { arch: "lstm", heads, encoder } };
  const seen = new Set([...sentences, ...dev.map((tree) => tree.words())].flat());
  const wanted = new Set([...seen].flatMap((word) => [word, word.toLowerCase()]));
  const { words, width, values } = await readVectors(settings.vectors, wanted, settings.vectorWords);
  return {
    architecture: { arch: "lstm", heads, encoder: { ...encoder, vectors: { words, width } } },
    given: new Map([[VECTORS_WEIGHT, { shape: [words.length, width], values }]]),
  };
}

/** Copies the old weight's values, each row or column to the place that its key now has. */
function inherit(weight: FloatWeight, { keys }: WeightSpec, old: FloatWeight, oldSpec: WeightSpec): void {
  const places = indexOf(keys?.names() ?? []);
  const moves = oldSpec.keys?.names().map((name) => places.get(name) as number);
  const [width, oldWidth] = [weight.shape[1] ?? 1, old.shape[1] ?? 1];
  for (let at = 0; at < old.values.length; at++) {
    const place = [Math.floor(at / oldWidth), at % oldWidth];
    if (keys && moves) place[keys.axis] = moves[place[keys.axis]];
    weight.values[place[0] * width + place[1]] = old.values[at];
  }
}
