import type { Comparison } from "./compare.js";
import { findMistakes, type MistakeKind } from "./mistakes.js";
import { type LabelScores, LabelTallies, type PrecisionRecall, Tally } from "./tally.js";

export interface Confusion {
  readonly gold: string;
  readonly predicted: string;
  readonly count: number;
}

/** Where a parser goes wrong. Lists of errors have the commonest first. */
export interface ErrorAnalysis {
  readonly byLabel: readonly LabelScores[];
  /** By words in the sentence, punctuation included. */
  readonly byLength: readonly (PrecisionRecall & { readonly length: string; readonly sentences: number })[];
  /** Spans that were found but given another label. */
  readonly labelConfusions: readonly Confusion[];
  readonly tagConfusions: readonly Confusion[];
  /** `brackets` counts the missing and extra brackets that the mistakes caused. */
  readonly mistakes: readonly { readonly kind: MistakeKind; readonly count: number; readonly brackets: number }[];
}

/** The longest sentence in each band but the last. */
const LENGTH_BANDS = [10, 20, 30, 40, 60];

export class ErrorAnalyzer {
  private readonly labels = new LabelTallies();
  private readonly bands = [...LENGTH_BANDS, Number.POSITIVE_INFINITY].map((longest, index) => {
    const shortest = (LENGTH_BANDS[index - 1] ?? 0) + 1;
    const length = Number.isFinite(longest) ? `${shortest}-${longest}` : `${shortest}+`;
    return { length, longest, sentences: 0, tally: new Tally() };
  });
  private readonly labelConfusions = new Confusions();
  private readonly tagConfusions = new Confusions();
  private readonly mistakes = new Map<MistakeKind, { kind: MistakeKind; count: number; brackets: number }>();

  add(comparison: Comparison): void {
    const { gold, predicted, matched, length, tags } = comparison;
    for (const { label, match } of gold) this.labels.of(label).add(match ? 1 : 0, 1, 0);
    for (const { label } of predicted) this.labels.of(label).add(0, 0, 1);
    const band = this.bands[this.bands.findIndex(({ longest }) => length <= longest)];
    band.sentences++;
    band.tally.add(matched, gold.length, predicted.length);
    for (const [right, given] of tags) if (given !== undefined && given !== right) this.tagConfusions.add(right, given);
    if (matched === gold.length && matched === predicted.length) return;

    for (const { kind, missing, extra } of findMistakes(comparison)) {
      const entry = this.mistakes.get(kind) ?? { kind, count: 0, brackets: 0 };
      this.mistakes.set(kind, entry);
      entry.count++;
      entry.brackets += missing.length + extra.length;
      if (kind === "different label") this.labelConfusions.add(missing[0].label, extra[0].label);
    }
  }

  analysis(): ErrorAnalysis {
    return {
      byLabel: this.labels.scores(),
      byLength: this.bands
        .filter(({ sentences }) => sentences > 0)
        .map(({ length, sentences, tally }) => ({ length, sentences, ...tally.scores() })),
      labelConfusions: this.labelConfusions.sorted(),
      tagConfusions: this.tagConfusions.sorted(),
      mistakes: [...this.mistakes.values()].sort((a, b) => b.brackets - a.brackets),
    };
  }
}

class Confusions {
  private readonly pairs = new Map<string, Confusion>();

  add(gold: string, predicted: string): void {
    const key = `${gold}\n${predicted}`;
    this.pairs.set(key, { gold, predicted, count: (this.pairs.get(key)?.count ?? 0) + 1 });
  }

  sorted(): Confusion[] {
    return [...this.pairs.values()].sort((a, b) => b.count - a.count);
  }
}
