/** Percentages, with the counts that they come from. */
export interface PrecisionRecall {
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
  readonly matched: number;
  readonly gold: number;
  readonly predicted: number;
}

export function percentage(part: number, whole: number): number {
  return whole === 0 ? 0 : (100 * part) / whole;
}

export class Tally {
  matched = 0;
  gold = 0;
  predicted = 0;

  add(matched: number, gold: number, predicted: number): void {
    this.matched += matched;
    this.gold += gold;
    this.predicted += predicted;
  }

  scores(): PrecisionRecall {
    const { matched, gold, predicted } = this;
    const f1 = percentage(2 * matched, gold + predicted);
    return {
      precision: percentage(matched, predicted),
      recall: percentage(matched, gold),
      f1,
      matched,
      gold,
      predicted,
    };
  }
}

export type LabelScores = PrecisionRecall & { readonly label: string };

/** A tally for each label. */
export class LabelTallies {
  private readonly tallies = new Map<string, Tally>();

  of(label: string): Tally {
    const tally = this.tallies.get(label) ?? new Tally();
    this.tallies.set(label, tally);
    return tally;
  }

  /** The commonest gold label first. */
  scores(): LabelScores[] {
    return [...this.tallies]
      .map(([label, tally]) => ({ label, ...tally.scores() }))
      .sort((a, b) => b.gold - a.gold || b.predicted - a.predicted);
  }
}
