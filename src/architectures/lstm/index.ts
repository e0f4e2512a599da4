import type { CrfArchitecture } from "../architecture.js";
import { readFixedVectors } from "../parts/fixed-vectors.js";
import {
  ENCODER_RULES,
  type EncoderSettings,
  HEADS_DEFAULTS,
  HEADS_RULES,
  HEADS_SETTINGS,
  type HeadsConfig,
  headsOf,
  WORD_DEFAULTS,
  WORD_RULES,
  type WordSettings,
} from "../parts/settings.js";
import { readVocabulary } from "../parts/vocabulary.js";
import { LOOP_RULES, type LoopSettings, loopDefaults, type Pace, WIDTH, whole } from "../settings.js";
import type { LstmConfig } from "./encoder.js";

export interface LstmSettings extends LoopSettings, EncoderSettings, WordSettings, HeadsConfig {
  readonly characterWidth: number;
  readonly filters: number;
  readonly hidden: number;
  readonly layers: number;
}

export interface LstmDesign {
  readonly heads: HeadsConfig;
  readonly encoder: LstmConfig;
}

const PACE: Pace = {
  epochs: { words: 6.5e6, least: 12, most: 30 },
  mostBatchWords: 1600,
  learningRate: (batchWords) => 3e-3 * Math.min(1, batchWords / 1600) ** 0.25,
  weightDecay: 0.05,
  average: true,
};

/** The default: words and their characters, read by a BiLSTM. */
export const lstm: CrfArchitecture<LstmSettings, LstmDesign> = {
  kind: "crf",
  rules: {
    ...LOOP_RULES,
    ...ENCODER_RULES,
    ...WORD_RULES,
    ...HEADS_RULES,
    characterWidth: WIDTH,
    filters: WIDTH,
    hidden: WIDTH,
    layers: whole(1, 64),
  },
  tolerates: ["frozenLayers"],
  inherits: ["wordWidth", "characterWidth", "filters", "hidden", "layers", ...HEADS_SETTINGS],
  needs: { vectorWords: "vectors" },

  defaults(given, run) {
    const loop = loopDefaults(given, run, PACE);
    return {
      ...loop,
      ...WORD_DEFAULTS,
      ...HEADS_DEFAULTS,
      encoderLearningRate: loop.learningRate,
      // A short run has no time to overfit.
      dropout: Math.min(0.33, 0.1 + 0.02 * loop.epochs),
      characterWidth: 32,
      filters: 128,
      hidden: 256,
      layers: 3,
    };
  },

  async start(materials, settings, ancestor) {
    const { wordWidth, characterWidth, filters, hidden, layers, dropout, wordDropout } = settings;
    const old = ancestor?.config;
    const vocabulary = readVocabulary(materials.sentences, settings.vocabulary, old?.encoder.vocabulary);
    if (old) return { config: { heads: old.heads, encoder: { ...old.encoder, vocabulary, dropout, wordDropout } } };
    const { vectors, weights } = await readFixedVectors(materials, settings);
    const encoder = { vocabulary, wordWidth, characterWidth, filters, hidden, layers, dropout, wordDropout, vectors };
    return { config: { heads: headsOf(settings), encoder }, weights };
  },

  async scorer({ encoder, heads }, { grammar, functionTags }) {
    const [{ lstmEncoder }, { fencepostScorer }] = await Promise.all([
      import("./encoder.js"),
      import("../parts/fencepost-scorer.js"),
    ]);
    return fencepostScorer(lstmEncoder(encoder), heads, grammar, functionTags);
  },

  async graph(graph, { encoder, heads }) {
    return { ...(await import("./onnx.js")).lstmGraph(graph, encoder), heads };
  },
};
