import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join, resolve } from "node:path";
import { InputError } from "./errors.js";
import { fileError } from "./files.js";

const LOCK = /^lock\.(\d+)\.(\w*)\.(.*)$/;
/** This process's claims. */
const held = new Set<string>();

/**
 * Makes the folder and claims it, and returns the release. Each claimant writes a file named for itself and then looks
 * for the others, so two can never both succeed, and a dead one's claim can be removed with no race.
 */
export function lockFolder(folder: string): () => void {
  const host = encodeURIComponent(hostname());
  const own = `lock.${process.pid}.${birthOf(process.pid) ?? ""}.${host}`;
  const claim = resolve(folder, own);
  const busy = (holder: string): InputError =>
    new InputError(`another run (${holder}) is using this folder`, { file: folder });
  try {
    mkdirSync(folder, { recursive: true });
    if (held.has(claim)) throw busy("in this process");
    writeFileSync(claim, "");
  } catch (error) {
    throw fileError(error, folder);
  }
  held.add(claim);
  const release = (): void => {
    held.delete(claim);
    rmSync(claim, { force: true });
  };
  for (const name of readdirSync(folder)) {
    const [, pid, birth, otherHost] = LOCK.exec(name) ?? [];
    if (pid === undefined || name === own) continue;
    if (otherHost !== host || isRunning(Number(pid), birth)) {
      release();
      throw busy(otherHost === host ? `process ${pid}` : `on ${otherHost}; if it is dead, delete ${name}`);
    }
    rmSync(join(folder, name), { force: true });
  }
  return release;
}

function isRunning(pid: number, birth: string): boolean {
  if (birth) return birthOf(pid) === birth;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** When a live process started, on Linux. It tells a process from a later one with the same number. */
function birthOf(pid: number): string | undefined {
  try {
    const [state, ...fields] = readFileSync(`/proc/${pid}/stat`, "utf8")
      .replace(/^.*\) /s, "")
      .split(" ");
    return state === "Z" ? undefined : fields[18];
  } catch {
    return undefined;
  }
}
