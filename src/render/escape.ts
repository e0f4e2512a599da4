const ENTITIES = new Map(Object.entries({ "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" }));

/** Spells text for HTML or XML, in content or in a quoted attribute. Characters that XML forbids become U+FFFD. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"'\p{Cs}\ufffe\uffff]|[^\P{Cc}\t\n\r]/gu, (mark) => ENTITIES.get(mark) ?? "\ufffd");
}

const LATEX_COMMANDS = new Map(
  Object.entries({
    "\\": "\\textbackslash{}",
    "^": "\\textasciicircum{}",
    "~": "\\textasciitilde{}",
    "<": "\\textless{}",
    ">": "\\textgreater{}",
    "|": "\\textbar{}",
    '"': "\\textquotedbl{}",
  }),
);

/**
 * Spells text for LaTeX, with ligatures such as `--` kept apart. Inside `forest`, which reads `[`, `]`, `,` and `=`,
 * the result must stand in braces.
 */
export function escapeLatex(text: string): string {
  return printable(text)
    .replace(/[\\^~<>|"#$%&_{}]/g, (mark) => LATEX_COMMANDS.get(mark) ?? `\\${mark}`)
    .replace(/[!?](?=`)|-(?=-)|,(?=,)/g, "$&{}");
}

/** Replaces the characters that would drive a terminal, break a line or reorder the text around them. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, "\ufffd");
}
