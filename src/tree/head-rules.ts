import { InputError } from "../io/errors.js";

/** How much a parent wants a child as its head. The lowest rank wins; ties go to the side that is named. */
export interface HeadPreference {
  readonly rank: number;
  readonly fromRight: boolean;
}

export interface HeadRule {
  readonly preferences: ReadonlyMap<string, HeadPreference>;
  /** The side to search from when no child is preferred. */
  readonly fromRight: boolean;
}

export interface HeadRules {
  /** By the parent's category; `*` stands for the categories with no rule. */
  readonly byParent: ReadonlyMap<string, HeadRule>;
  /** Children that head a phrase only if it holds nothing else. */
  readonly punctuation: ReadonlySet<string>;
  /** A head that follows one of these yields to the first conjunct. */
  readonly conjunctions: ReadonlySet<string>;
  /** A head that is joined by one of these to the next word yields to that word. */
  readonly hyphens: ReadonlySet<string>;
}

/**
 * Reads head rules. A line is `PARENT DIRECTION CHILD…`, and a parent's lines are tried in order. `left` and `right`
 * search from that side for each label in turn; `left-any` and `right-any` take the first child with any of the labels.
 */
export function parseHeadRules(text: string, file?: string): HeadRules {
  const byParent = new Map<string, { preferences: Map<string, HeadPreference>; fromRight: boolean }>();
  const classes = { punctuation: new Set<string>(), conjunctions: new Set<string>(), hyphens: new Set<string>() };
  const directives = new Map(Object.entries(classes).map(([name, labels]) => [`%${name}`, labels]));
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const [parent, ...fields] = line.trim().split(/\s+/);
    if (parent === "" || parent.startsWith("#")) continue;
    const location = { file, line: index + 1 };
    if (parent.startsWith("%")) {
      const members = directives.get(parent);
      if (!members) throw new InputError(`expected ${[...directives.keys()].join(", ")}, not "${parent}"`, location);
      for (const label of fields) members.add(label);
      continue;
    }
    const [direction = "", ...labels] = fields;
    if (!/^(left|right)(-any)?$/.test(direction)) {
      throw new InputError(`expected left, right, left-any or right-any after "${parent}"`, location);
    }
    const fromRight = direction.startsWith("right");
    const rule = byParent.get(parent) ?? { preferences: new Map<string, HeadPreference>(), fromRight };
    byParent.set(parent, rule);
    if (labels.length === 0) rule.fromRight = fromRight;
    const { preferences } = rule;
    const lineRank = preferences.size;
    for (const label of labels) {
      const rank = direction.endsWith("-any") ? lineRank : preferences.size;
      if (!preferences.has(label)) preferences.set(label, { rank, fromRight });
    }
  }
  if (byParent.size === 0) throw new InputError("no head rules found", { file });
  return { byParent, ...classes };
}

const NOMINAL = `right-any NN NNS NNP NNPS NX NML POS JJR PRP EX ADD
  left-any NP
  right-any $ ADJP FW
  right CD QP JJ JJS VBG VBN RB DT UCP`;

const rulesFor = (parents: string, lines: string): string =>
  parents
    .split(" ")
    .flatMap((parent) => lines.split("\n").map((line) => `${parent} ${line}`))
    .join("\n");

/** Syntactic heads in the manner of Collins (1999): auxiliaries head VPs, and prepositions PPs. */
export const PENN_HEAD_RULES: HeadRules = parseHeadRules(`
%punctuation , . : \`\` '' -LRB- -RRB- HYPH NFP PUN PU PUNCT
%conjunctions CC CONJP
%hyphens HYPH
${rulesFor("NP NML NX NAC", NOMINAL)}
${rulesFor("TOP ROOT", "left-any S SINV SQ SBARQ FRAG")}
S      left VP
S      left-any S SINV SQ SBARQ FRAG
S      right-any ADJP NP PP UCP
S      right SBAR ADVP
SINV   left-any VBZ VBD VBP VB MD
SINV   left VP SINV S ADJP NP
SQ     left-any VBZ VBD VBP VB MD
SQ     left VP SQ SBARQ S
SQ     right-any ADJP NP PP
SBARQ  left SQ SBARQ S SINV FRAG WHNP WHADVP WHADJP WHPP
SBAR   left-any WHNP WHPP WHADVP WHADJP
SBAR   left IN DT S SQ SINV SBAR FRAG
VP     left-any TO MD VB VBD VBG VBN VBP VBZ
VP     left VP ADJP JJ NN NNS NP
PP     right-any IN TO
PP     left VBG VBN RP PP FW SYM JJ
PP     left
WHPP   right IN TO FW
ADJP   right-any JJ JJR JJS VBN VBG
ADJP   left ADJP
ADJP   right NN NNS $ QP NML NNP CD RBR RBS RB IN ADVP NP
ADVP   right-any RB RBR RBS
ADVP   left ADVP
ADVP   right RP IN JJR JJS JJ FW TO CD NN NP
WHNP   right-any NN NNS NNP NNPS NML
WHNP   left WHNP NP WDT WP WP$ WHADJP WHPP
WHADJP right JJ ADJP WRB
WHADVP right RB WRB
QP     left $
QP     right CD NN NNS JJ RB DT
PRT    right RP
CONJP  left
LST    right LS
INTJ   left UH INTJ
RRC    left VP ADJP PP NP ADVP
FRAG   left-any VP S SQ SBARQ SINV FRAG
FRAG   left-any NP ADJP WHNP WHADVP
FRAG   left PP SBAR ADVP
PRN    left-any S SINV SQ VP
UCP    left
`);
