/** Checks for JSON that comes from a file. Each says whether a value has the right form. */
export type Check = (value: unknown) => boolean;

export const isString: Check = (value) => typeof value === "string";
export const isBoolean: Check = (value) => typeof value === "boolean";
export const isNumberIn =
  (least: number, most: number): Check =>
  (value) =>
    typeof value === "number" && value >= least && value <= most;
export const isIntegerIn =
  (least: number, most: number): Check =>
  (value) =>
    Number.isInteger(value) && isNumberIn(least, most)(value);
export const isListOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every((item) => check(item));
export const isObject: Check = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** Throws unless each of the named fields passes its check. */
export function checkFields(name: string, value: unknown, checks: Record<string, Check>): void {
  if (!isObject(value)) throw new TypeError(`${name} is missing`);
  for (const [field, check] of Object.entries(checks)) {
    if (!check((value as Record<string, unknown>)[field])) throw new TypeError(`${name}.${field} is not valid`);
  }
}
