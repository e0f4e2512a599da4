import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const cli = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Starts the built `serve` on a free port of loopback. `stop` sends SIGTERM, and gives the exit status. */
export async function serve(...flags: string[]) {
  const child = spawn(process.execPath, [cli, "serve", "--port", "0", ...flags], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exit = once(child, "exit").then(([code, signal]) => code ?? signal);
  for await (const line of createInterface(child.stdout)) {
    const stop = () => {
      child.kill("SIGTERM");
      return exit;
    };
    return { url: line.replace("Listening on ", ""), pid: child.pid, stop };
  }
  throw new Error(`serve ended with ${await exit}`);
}
