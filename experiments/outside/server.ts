/**
 * Loads `serve` from many clients on loopback. Every answer must equal the command line's, memory must stay flat, and
 * the throughput must be at least 60% of `parse --format json` on the same sentences. Linux only, for the memory.
 *
 *   npx tsx experiments/outside/server.ts [--clients 64] [--seconds 30] [--sentences 1] [FILE]
 *
 * FILE has a sentence a line, and `--sentences` of them go in each request.
 */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { parseArgs } from "node:util";
import { cli, serve } from "../../test/server/serving.js";

const LEAST_THROUGHPUT = 0.6;
const MOST_GROWTH = 1.1;

const { values, positionals } = parseArgs({
  options: {
    clients: { type: "string", default: "64" },
    seconds: { type: "string", default: "30" },
    sentences: { type: "string", default: "1" },
  },
  allowPositionals: true,
});
const [clients, seconds, perRequest] = [values.clients, values.seconds, values.sentences].map(Number);
const file = positionals[0] ?? new URL("../../data/sample/sentences.txt", import.meta.url);
const sentences = readFileSync(file, "utf8").match(/.*\S.*/g) ?? [];

/** The command's answers for so many copies of the sentences, and the seconds that it took. */
function runCommand(copies: number): { lines: string[]; seconds: number } {
  const input = sentences.map((text) => `${JSON.stringify({ text })}\n`).join("");
  const start = performance.now();
  const output = execFileSync(process.execPath, [cli, "parse", "--input", "jsonl", "--format", "json"], {
    input: input.repeat(copies),
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  return { seconds, lines: output.toString().split("\n", sentences.length) };
}

/** One connection's `POST /parse`. It is a bare socket, since Node's own client costs as much as the server's HTTP. */
function openClient(port: number): { post(message: Buffer): Promise<Buffer | undefined>; close(): void } {
  let received = Buffer.alloc(0);
  let answer: (body?: Buffer) => void;
  const socket = connect({ host: "127.0.0.1", port, noDelay: true, timeout: 60_000 });
  socket.on("data", (chunk) => {
    received = Buffer.concat([received, chunk]);
    const head = received.toString("latin1", 0, received.indexOf("\r\n\r\n") + 4);
    const length = Number(/^content-length: (\d+)\r$/im.exec(head)?.[1]);
    if (head.endsWith("\r\n\r\n") && received.length >= head.length + length) answer(received.subarray(head.length));
  });
  socket.on("timeout", () => socket.destroy()).on("error", () => undefined);
  socket.on("close", () => answer());
  const post = (message: Buffer): Promise<Buffer | undefined> =>
    new Promise((resolve) => {
      [received, answer] = [Buffer.alloc(0), resolve];
      socket.write(message, (error) => error && resolve(undefined));
    });
  return { post, close: () => socket.destroy() };
}

const first = runCommand(1);
const lengths: number[] = first.lines.map((line) => JSON.parse(line).tokens.length);
const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);
// The difference between two runs leaves out the command's start, as the server's figure leaves out its own.
const copies = Math.ceil((seconds * 5000) / sum(lengths));
const commandRate = (copies * sum(lengths)) / (runCommand(1 + copies).seconds - first.seconds);

const exchanges = sentences.map((_, start) => {
  const places = Array.from({ length: perRequest }, (_, at) => (start + at) % sentences.length);
  const body = JSON.stringify({ sentences: places.map((at) => sentences[at]) });
  const head = `POST /parse HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n`;
  return {
    message: Buffer.from(head + body),
    answer: Buffer.from(`{"parses":[${places.map((at) => first.lines[at]).join(",")}]}`),
    words: sum(places.map((at) => lengths[at])),
  };
});

const server = await serve();
const megabytes: number[] = [];
const latencies: number[] = [];
let [sent, wrong, lost, words] = [0, 0, 0, 0];
const watch = setInterval(() => {
  megabytes.push(Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))?.[1]) / 1024);
}, 250);
const start = performance.now();

async function runClient(): Promise<void> {
  const client = openClient(Number(new URL(server.url).port));
  while (performance.now() - start < 1000 * seconds) {
    const exchange = exchanges[sent++ % exchanges.length];
    const asked = performance.now();
    const answer = await client.post(exchange.message);
    latencies.push(performance.now() - asked);
    if (!answer) lost++;
    else if (!answer.equals(exchange.answer)) wrong++;
    else words += exchange.words;
    if (!answer) break;
  }
  client.close();
}

await Promise.all(Array.from({ length: clients }, runClient));
const serverRate = words / ((performance.now() - start) / 1000);
clearInterval(watch);
await server.stop();

const peaks = [0, 1, 2].map((third) =>
  Math.round(Math.max(...megabytes.slice((third * megabytes.length) / 3, ((third + 1) * megabytes.length) / 3))),
);
latencies.sort((a, b) => a - b);
const latency = (share: number): number => Math.round(latencies[Math.floor(share * latencies.length)]);
const share = serverRate / commandRate;
const checks: [boolean, string][] = [
  [wrong + lost === 0, `${sent} requests from ${clients} clients in ${seconds} s: ${wrong} wrong, ${lost} lost`],
  [peaks[2] <= MOST_GROWTH * peaks[1], `peak memory in each third of the run: ${peaks.join(", ")} MB`],
  [
    share >= LEAST_THROUGHPUT,
    `${Math.round(serverRate)} words a second, ${Math.round(100 * share)}% of the command's ${Math.round(commandRate)}`,
  ],
];
for (const [passed, figure] of checks) console.log(`${passed ? "ok" : "FAILED"}: ${figure}`);
console.log(`latency: median ${latency(0.5)} ms, 99th percentile ${latency(0.99)} ms`);
if (checks.some(([passed]) => !passed)) process.exitCode = 1;
