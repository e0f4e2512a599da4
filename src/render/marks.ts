import { ROOT_LABEL, type Span, type SpannedNode, type Tree } from "../tree/tree.js";

export interface PictureOptions {
  /** The posterior of each phrase, such as a parse's `constituents`. Function tags are ignored in matching. */
  readonly probabilities?: readonly (Span & { readonly label: string; readonly probability?: number })[];
  /** Phrases less probable than this are marked, and show their probability. Default: 0.9. */
  readonly uncertainBelow?: number;
  /** Nodes to pick out. A span with no label picks out every phrase over it. */
  readonly highlight?: readonly (Span & { readonly label?: string })[];
}

/** What a picture says about a node, beside its label. */
export interface Marks {
  readonly probability?: number;
  /** The probability as it is shown, if the phrase is uncertain. */
  readonly doubt?: string;
  readonly highlighted: boolean;
}

const keyOf = ({ start, end }: Span, label = ""): string => `${start} ${end} ${label.replace(/(?<=\w)[-=].*/s, "")}`;

/** The marks of each node, in the order of `tree.nodes()`. */
export function marksOf(tree: Tree, options: PictureOptions): (SpannedNode & Marks)[] {
  const { probabilities = [], uncertainBelow = 0.9, highlight = [] } = options;
  const posteriors = new Map(probabilities.map((phrase) => [keyOf(phrase, phrase.label), phrase.probability]));
  const picked = new Set(highlight.map((span) => keyOf(span, span.label)));
  return tree.nodes().map((spanned) => {
    const { node, parent } = spanned;
    const isPhrase = !node.isPreterminal && !(parent === undefined && node.label === ROOT_LABEL);
    const key = keyOf(spanned, node.label);
    const probability = posteriors.get(key);
    const isUncertain = probability !== undefined && probability < uncertainBelow;
    const doubt = isUncertain ? `${Math.floor(100 * probability + 1e-9)}%` : undefined;
    return { ...spanned, probability, doubt, highlighted: picked.has(key) || (isPhrase && picked.has(keyOf(spanned))) };
  });
}
