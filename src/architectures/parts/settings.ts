// The settings of the parts that several architectures share.
import { DROPOUT, real, type SettingRules, TEXT, WIDTH, whole } from "../settings.js";

export interface EncoderSettings {
  readonly encoderLearningRate: number;
  readonly dropout: number;
}

export const ENCODER_RULES: SettingRules<EncoderSettings> = { encoderLearningRate: real(0, 1), dropout: DROPOUT };

/** For an encoder with its own table of words. */
export interface WordSettings {
  readonly vocabulary: number;
  readonly wordWidth: number;
  readonly wordDropout: number;
  readonly vectors?: string;
  readonly vectorWords: number;
}

export const WORD_RULES: SettingRules<WordSettings> = {
  vocabulary: whole(0, 1e6),
  wordWidth: WIDTH,
  wordDropout: DROPOUT,
  vectors: TEXT,
  vectorWords: whole(0, 1e6),
};

export const WORD_DEFAULTS: WordSettings = {
  vocabulary: 30_000,
  wordWidth: 128,
  wordDropout: 0.05,
  vectorWords: 50_000,
};

/** The widths of the layers between an encoder and the potentials. */
export interface HeadsConfig {
  /** Half of it is ReLU(start + end), and half start × end. */
  readonly spanWidth: number;
  readonly tagWidth: number;
  /** Of a rule's vector for each anchor. With 0, rules have no scores at all. */
  readonly ruleWidth: number;
  readonly functionWidth: number;
}

export const HEADS_RULES: SettingRules<HeadsConfig> = {
  spanWidth: WIDTH,
  tagWidth: WIDTH,
  ruleWidth: whole(0, 1024),
  functionWidth: WIDTH,
};

export const HEADS_DEFAULTS: HeadsConfig = { spanWidth: 256, tagWidth: 128, ruleWidth: 32, functionWidth: 128 };
export const HEADS_SETTINGS = Object.keys(HEADS_RULES) as (keyof HeadsConfig)[];

export function headsOf({ spanWidth, tagWidth, ruleWidth, functionWidth }: HeadsConfig): HeadsConfig {
  return { spanWidth, tagWidth, ruleWidth, functionWidth };
}
