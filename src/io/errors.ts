/** A place in the user's input. Lines and columns count from 1. */
export interface Location {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** Bad input or a failed job. The message is one line, `file:line:column: cause`; the command exits with 1. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(
    readonly reason: string,
    readonly location: Location = {},
  ) {
    const { file, line, column } = location;
    const place = [file ?? (line === undefined ? undefined : "input"), line, column].filter(
      (part) => part !== undefined,
    );
    super(place.length > 0 ? `${place.join(":")}: ${reason}` : reason);
  }
}

/** A wrong call: a bad flag, option or combination of them. The command exits with 2. */
export class UsageError extends Error {
  override readonly name: string = "UsageError";
}
