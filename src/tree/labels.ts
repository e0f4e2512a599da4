/** The labels that treebanks and parsers give to the bracket around a whole sentence. */
const WRAPPERS = new Set<string | undefined>(["", "TOP", "ROOT", "S1", "VROOT"]);

export function isWrapperLabel(label: string | undefined): boolean {
  return WRAPPERS.has(label);
}

/**
 * `NP-SBJ-1` is the category `NP` with the function tag `SBJ`. Co-indices (`-1`, `=2`) are dropped, and a name between
 * hyphens, such as `-LRB-`, is a category.
 */
export function splitLabel(label: string): { category: string; functionTags: string[] } {
  if (!label.includes("-") && !label.includes("=")) return { category: label, functionTags: [] };
  const category = /^-[^-=]+-(?=$|[-=])|^[-=]*[^-=]*/.exec(label)?.[0] ?? "";
  const parts = label.slice(category.length).split(/[-=]/);
  return { category, functionTags: [...new Set(parts.filter((part) => !/^\d*$/.test(part)))] };
}
