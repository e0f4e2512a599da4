import type { ScoredTree } from "../architectures/pcfg/decoder.js";
import { InputError, UsageError } from "../io/errors.js";
import type { ClassicModel } from "../model/classic.js";
import { foldWord } from "../text/fold.js";
import { withWords } from "../tree/transform.js";
import type { Span } from "../tree/tree.js";
import type { Alternative, Analysis, DecodeOptions, Decoder, Request } from "./decoder.js";

/** Parses with a treebank PCFG, plain or lexicalised, a sentence at a time. */
export class ClassicDecoder implements Decoder {
  readonly batchWords = 128;
  readonly tags: ReadonlySet<string>;
  readonly labels: ReadonlySet<string>;

  constructor(private readonly model: ClassicModel) {
    const { symbols } = model.config.data.grammar;
    this.tags = new Set(symbols.filter(([, kind]) => kind === "tag").map(([label]) => label));
    this.labels = new Set(symbols.filter(([, kind]) => kind === "phrase").map(([label]) => label));
  }

  decode(requests: readonly Request[], options: DecodeOptions): (Analysis | InputError)[] {
    const refuse = (reason: string): UsageError => new UsageError(`a ${this.model.config.arch} model ${reason}`);
    if (options.exact) throw refuse("has no exact search: its chart is always pruned");
    if (options.entropy) throw refuse("gives no entropy");
    if (requests.some(({ tree }) => tree)) throw refuse("cannot score a given tree");
    return requests.map((request) => {
      try {
        return this.analyze(request, options);
      } catch (error) {
        if (error instanceof InputError) return error;
        throw error;
      }
    });
  }

  dispose(): void {}

  private analyze({ words, tags, require, forbid }: Request, options: DecodeOptions): Analysis {
    const { decode, k, sample, seed, probabilities = true } = options;
    const parse = this.model.parser.parse(words.map(foldWord), {
      tags: tags?.map((tag) => tag || undefined),
      require,
      forbid,
      decode,
      k,
      sample,
      seed,
      probabilities,
    });
    const keyOf = ({ start, end }: Span, label: string): string => `${start} ${end} ${label}`;
    const posteriors = new Map(parse.spans?.map((span) => [keyOf(span, span.label), span.probability]));
    const restored = ({ tree, logProbability }: ScoredTree): Alternative => ({
      tree: withWords(tree, words),
      logProbability: probabilities || k || sample ? logProbability : Number.NaN,
    });
    return {
      ...restored(parse),
      probability: (span, label) => posteriors.get(keyOf(span, label)) ?? (probabilities ? 0 : Number.NaN),
      alternatives: parse.alternatives?.map(restored),
    };
  }
}
