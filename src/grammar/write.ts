import type { GrammarSymbol, Rule, RuleSet } from "./rule.js";

// NLTK's text has no way to spell the label PRP$, or a word with both kinds of quote. Such characters are written as
// in XML names, PRP_x0024_, which NLTK reads as an ordinary name and `unescapeName` turns back.
const ESCAPE = /_x([0-9A-F]{4})_/g;
const UNSAFE_IN_NONTERMINAL = /^[\^<>-]|[^\p{L}\p{N}_/^<>-]|_(?=x[0-9A-F]{4})/gu;
const UNSAFE_IN_TERMINAL = /[\r\n]|_(?=x[0-9A-F]{4})/g;

function escapeUnits(text: string): string {
  return text.replace(/./gs, (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`);
}

export function unescapeName(name: string): string {
  if (!name.includes("_x")) return name;
  return name.replace(ESCAPE, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

function writeSymbol(symbol: GrammarSymbol): string {
  if (typeof symbol === "string") return symbol.replace(UNSAFE_IN_NONTERMINAL, escapeUnits);
  const word = symbol.terminal.replace(UNSAFE_IN_TERMINAL, escapeUnits);
  return word.includes("'") ? `"${word.replace(/"/g, escapeUnits)}"` : `'${word}'`;
}

/** Every digit, and no exponent, which NLTK would refuse. */
function writeProbability(probability: number): string {
  const [mantissa, exponent] = String(probability).split("e-");
  return exponent ? `0.${"0".repeat(Number(exponent) - 1)}${mantissa.replace(".", "")}` : mantissa;
}

function writeRule({ lhs, rhs, probability }: Rule): string {
  const weight = probability === undefined ? [] : [`[${writeProbability(probability)}]`];
  return [writeSymbol(lhs), "->", ...rhs.map(writeSymbol), ...weight].join(" ");
}

/** NLTK's text, one rule a line. */
export function writeRules({ start, rules }: RuleSet): string {
  return `%start ${writeSymbol(start)}\n${rules.map(writeRule).join("\n")}\n`;
}

/** A symbol as messages and traces show it: terminals in quotes, nothing escaped. */
export function showSymbol(symbol: GrammarSymbol): string {
  if (typeof symbol === "string") return symbol;
  return symbol.terminal.includes("'") ? `"${symbol.terminal}"` : `'${symbol.terminal}'`;
}

/** The decimal whose natural log is given. Its exponent is unbounded: 3.1e-412. */
export function formatProbability(logProbability: number, digits: number = 12): string {
  if (logProbability === -Infinity) return "0";
  if (Math.abs(logProbability) < 700) return String(Number(Math.exp(logProbability).toPrecision(digits)));
  const exponent = Math.floor(logProbability / Math.LN10);
  // A log this large has spent some of its digits on the exponent.
  const mantissa = Number(Math.exp(logProbability - exponent * Math.LN10).toPrecision(Math.min(digits, 10)));
  return mantissa >= 10 ? `1e${exponent + 1}` : `${mantissa}e${exponent}`;
}
