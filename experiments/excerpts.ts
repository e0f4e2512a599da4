// Cuts short statements, questions, commands and noun phrases out of trees. People try a parser on such sentences, where
// no other word tells a noun from a verb, and running text has few of them.
//   npx tsx experiments/excerpts.ts TREES... [--exclude FILE]... > excerpts.trees
// `--exclude` drops the sentences in a file's first column.
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { Random } from "../src/io/random.js";
import { splitLabel } from "../src/tree/labels.js";
import { readTrees } from "../src/tree/read/treebank.js";
import { withWords } from "../src/tree/transform.js";
import { ROOT_LABEL, Tree } from "../src/tree/tree.js";

const MOST_WORDS = 7;
/** So that the commonest verbs do not crowd out the rest. */
const MOST_WITH_ONE_HEAD = { statement: 80, question: 20, command: 15, phrase: 5 };
const AUXILIARY = /^(?:am|is|are|was|were|be|been|ha(?:ve|s|d)|do|does|did)$/;

type Kind = keyof typeof MOST_WITH_ONE_HEAD;

const random = new Random(1);
const chance = (rate: number): boolean => random.uniform() < rate;
const categoryOf = (node: Tree): string => splitLabel(node.label).category;
const leaf = (tag: string, word: string): Tree => new Tree(tag, [word]);
const firstWord = (node: Tree): string => node.words()[0].toLowerCase();
const isPlain = (node: Tree): boolean => node.words().every((word) => /^\p{L}+$/u.test(word));

/** The nouns that have been seen alone as subjects. They take the places of pronouns. */
const subjects: Record<"singular" | "plural", Tree[]> = { singular: [], plural: [] };

/** A noun phrase without what follows its head and, if it is plural, often without what comes before. */
function shortNounPhrase(phrase: Tree): Tree {
  const [first, second] = phrase.subtrees;
  if (first.label === "NP" && second && /^(?:PP|SBAR|VP|PRN)$/.test(categoryOf(second))) {
    return shortNounPhrase(new Tree(phrase.label, first.children));
  }
  const last = phrase.subtrees.at(-1) as Tree;
  if (last.label === "NNS" && chance(0.6)) return new Tree(phrase.label, [leaf("NNS", firstWord(last))]);
  return phrase;
}

/** With a noun for its pronoun, most of the time. */
function withNoun(phrase: Tree): Tree {
  if (phrase.tags().join() !== "PRP" || !chance(0.8)) return phrase;
  const nouns = /^(?:he|she|it|him|her)$/.test(firstWord(phrase)) ? subjects.singular : subjects.plural;
  return nouns.length === 0 ? phrase : new Tree(phrase.label, [nouns[random.below(nouns.length)]]);
}

/** A verb phrase or a prepositional one, with short objects and without most of its adjuncts. */
function shortPredicate(phrase: Tree): Tree {
  const children = phrase.subtrees.flatMap((child) => {
    if (child.isPreterminal) return child.label === "," ? [] : [child];
    const isAdjunct = /^(?:ADVP|PRN)$|-(?:TMP|LOC|MNR|PRP|ADV)$/.test(child.label) && !child.label.includes("PRD");
    if (isAdjunct && chance(0.8)) return [];
    if (categoryOf(child) === "NP") return [chance(0.5) ? withNoun(shortNounPhrase(child)) : shortNounPhrase(child)];
    return [/^(?:VP|PP)$/.test(categoryOf(child)) ? shortPredicate(child) : child];
  });
  return children.length > 0 ? new Tree(phrase.label, children) : phrase;
}

/** The clause's question, if it can be asked with no other form of its verb. */
function questionOf(subject: Tree, predicate: Tree): Tree | undefined {
  const [verb, ...rest] = predicate.subtrees;
  const isAuxiliary = AUXILIARY.test(firstWord(verb));
  if (verb.label === "MD" || (isAuxiliary && rest.some(({ label }) => label === "VP" || label.includes("PRD")))) {
    return new Tree("SQ", [verb, subject, ...rest]);
  }
  if (verb.label !== "VBP" || isAuxiliary) return undefined;
  const helper = chance(0.75) ? leaf("VBP", "do") : leaf("VBD", "did");
  return new Tree("SQ", [helper, subject, new Tree("VP", [leaf("VB", firstWord(verb)), ...rest])]);
}

/** Each with the word that heads it. A clause must stand where nothing can have been moved out of it. */
function* excerptsOf(node: Tree, parent: Tree): Generator<[Kind, string, Tree]> {
  const isFree = parent.label === ROOT_LABEL || parent.label === "S" || parent.subtrees[0].label === "IN";
  const subject = node.subtrees.find(({ label }) => label === "NP-SBJ");
  const predicate = node.subtrees.find(({ label }) => label === "VP");
  if (categoryOf(node) === "S" && isFree && subject && predicate && !node.tags().includes("``")) {
    const [verb, complement] = predicate.subtrees;
    if (!/^(?:VB[DPZ]|MD)$/.test(verb.label)) return;
    const short = shortNounPhrase(subject);
    if (short.children.length === 1) {
      const [noun] = short.subtrees;
      if (noun.label === "NNS") subjects.plural.push(noun);
      if (noun.label === "NNP") subjects.singular.push(noun);
      if (noun.label === "NN") subjects.singular.push(leaf("NN", firstWord(noun)));
    }
    // These verbs agree with "I" alone.
    const topic = firstWord(short) === "i" && /^(?:am|was)$/.test(firstWord(verb)) ? short : withNoun(short);
    yield ["statement", firstWord(verb), new Tree("S", [topic, shortPredicate(predicate)])];
    const question = questionOf(topic, shortPredicate(predicate));
    if (question) yield ["question", firstWord(verb), question];
    const isBare = verb.label === "MD" && complement?.label === "VP" && complement.subtrees[0].label === "VB";
    if (isBare && !AUXILIARY.test(firstWord(complement))) {
      yield ["command", firstWord(complement), new Tree("S", [shortPredicate(complement)])];
    }
  } else if (node.label === "NP" && categoryOf(parent) !== "NP" && /^(?:NN|JJ)/.test(node.tags()[0])) {
    yield ["phrase", firstWord(node), node];
  }
}

/** With a capital and, for most clauses, a stop. */
function asSentence(kind: Kind, phrase: Tree): Tree {
  const tags = phrase.tags();
  const words = phrase.words().map((word, at) => (/^NNP/.test(tags[at]) || word === "I" ? word : word.toLowerCase()));
  words[0] = words[0][0].toUpperCase() + words[0].slice(1);
  const hasStop = chance({ statement: 0.9, question: 0.9, command: 0.5, phrase: 0.2 }[kind]);
  const stops = hasStop ? [leaf(".", kind === "question" ? "?" : ".")] : [];
  return new Tree(ROOT_LABEL, [new Tree(phrase.label, [...withWords(phrase, words).children, ...stops])]);
}

const { values: flags, positionals: files } = parseArgs({
  allowPositionals: true,
  options: { exclude: { type: "string", multiple: true, default: [] } },
});
const keyOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
const excludedLines = flags.exclude.flatMap((file) => readFileSync(file, "utf8").trim().split("\n"));
const taken = new Set(excludedLines.map((line) => keyOf(line.split("\t")[0])));
const counts = new Map<string, number>();

for await (const tree of readTrees(files, { tagged: true })) {
  for (const { node, parent } of tree.nodes()) {
    if (!parent || node.isPreterminal) continue;
    for (const [kind, head, phrase] of excerptsOf(node, parent)) {
      const words = phrase.words();
      const key = keyOf(words.join(""));
      const count = counts.get(`${kind} ${head}`) ?? 0;
      if (words.length < 2 || words.length > MOST_WORDS || !isPlain(phrase)) continue;
      if (taken.has(key) || count >= MOST_WITH_ONE_HEAD[kind]) continue;
      taken.add(key);
      counts.set(`${kind} ${head}`, count + 1);
      console.log(String(asSentence(kind, phrase)));
    }
  }
}
