import { plot } from "../../src/render/chart.js";
import { LENGTHS } from "./measure.js";
import type { Measurements, Pass, Results } from "./results.js";

/** A measured figure beside the bar that it should clear. */
export interface Target {
  readonly what: string;
  /** NaN if something that it needs was not measured. */
  readonly value: number;
  readonly bound: "at least" | "at most";
  readonly bar: number;
}

const wholeRate = (pass?: Pass): number => (pass ? pass.words / pass.seconds : Number.NaN);

/** Words a second once started. Slow systems get small inputs, on which start-up would weigh unfairly. */
const steadyRate = (system?: Measurements): number =>
  system ? system.bulk.words / (system.bulk.seconds - system.coldStartSeconds) : Number.NaN;

/** Our rates count start-up, and the peers' rates leave it out. */
export function targets({ machine, numpy, product, nodeSeconds, systems }: Results): Target[] {
  const known = (value?: number): number => value ?? Number.NaN;
  const atLeast = (what: string, value: number, bar: number): Target => ({ what, value, bound: "at least", bar });
  const atMost = (what: string, value: number, bar: number): Target => ({ what, value, bound: "at most", bar });

  const ours: Measurements | undefined = systems.spanwise;
  const g = known(numpy);
  const parsing = wholeRate(ours?.bulk);
  const training = known(ours?.trainingWordsPerSecond);
  const [small, large] = [0, 1].map((index) => known(ours?.sizes[index]?.megabytes));
  return [
    atLeast("Parsing, in G", parsing / g, 100),
    atLeast("Parsing, in SuPars", parsing / steadyRate(systems.supar), 8),
    atLeast("Parsing, in CoreNLP shift-reduce parsers", parsing / steadyRate(systems["shift-reduce"]), 1),
    atLeast("Training, in G", training / g, machine.bf16 ? 20 : 14),
    atLeast("Training, in SuPars", training / known(systems.supar?.trainingWordsPerSecond), 4),
    atLeast("Matrix product A B, in G", known(product?.plain) / g, 0.85),
    atLeast("Matrix product Aᵀ B, in G", known(product?.transposeA) / g, 0.85),
    atLeast("Matrix product A Bᵀ, in G", known(product?.transposeB) / g, 0.85),
    atLeast("WebAssembly parsing on one thread, in G", wholeRate(systems.wasm?.bulk) / g, 5),
    atMost("Cold start, seconds", known(ours?.coldStartSeconds), Math.max(0.5, 10 * (nodeSeconds ?? 0))),
    atMost("Memory at 600,000 words, MB", large, 600),
    atMost("Memory at 600,000 words over that at 60,000", large / small, 1.2),
    atMost(
      "A 400-word sentence over 400 words in bulk",
      known(ours?.millisecondsByLength[400]) / 1000 / (400 / steadyRate(ours)),
      50,
    ),
  ];
}

export function verdict({ value, bound, bar }: Target): string {
  if (Number.isNaN(value)) return "not measured";
  return (bound === "at least" ? value >= bar : value <= bar) ? "met" : "missed";
}

export function tables(results: Results): string {
  const { machine, numpy, nodeSeconds } = results;
  const systems = Object.values(results.systems);
  const runs = systems.flatMap((system) => system.trainingRuns ?? []);
  return [
    `${machine.processor}, ${machine.threads} threads, Node ${machine.node}. ` +
      `G is ${cell(numpy)} GFLOP/s, and \`node -e 0\` takes ${cell(nodeSeconds)} s.`,
    table(
      ["Parser", "Threads", "Test F1", "Words/s", "Words/s once started", "Words parsed", "Test split, s"],
      systems.map((system) => [
        system.title,
        system.threads,
        system.f1?.toFixed(1),
        wholeRate(system.bulk),
        steadyRate(system),
        system.bulk.words,
        system.test?.seconds,
      ]),
    ),
    table(
      ["Parser", "Training words/s", "One sentence, ms", "Cold start, s", "Peak memory, MB"],
      systems.map((system) => [
        system.title,
        system.trainingWordsPerSecond,
        system.latencyMilliseconds,
        system.coldStartSeconds,
        system.bulk.megabytes,
      ]),
    ),
    "CoreNLP's training rates are those of its whole runs, on one thread, for each second of processor time.",
    table(
      ["Milliseconds for a sentence of", ...LENGTHS.map((length) => `${length} words`)],
      systems.map((system) => [system.title, ...LENGTHS.map((length) => system.millisecondsByLength[length])]),
    ),
    table(
      ["Peer's training", "Minutes", "Processor minutes", "Threads", "Epochs"],
      runs.map((run) => [run.model, run.seconds / 60, run.processorSeconds / 60, run.threads, run.epochs]),
    ),
    table(
      ["Target", "Measured", "Bar", "Result"],
      targets(results).map((target) => [
        target.what,
        target.value,
        `${target.bound} ${cell(target.bar)}`,
        verdict(target),
      ]),
    ),
  ].join("\n\n");
}

type Cell = string | number | undefined;

function table(header: readonly string[], rows: readonly Cell[][]): string {
  return [header, header.map(() => "---"), ...rows].map((row) => `| ${row.map(cell).join(" | ")} |`).join("\n");
}

function cell(value: Cell): string {
  if (typeof value === "string") return value;
  if (value === undefined || Number.isNaN(value)) return "–";
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

/** Speed against F1. Our model on tfjs-node is left out: it would sit on the point for WebAssembly. */
export function speedPlot({ systems }: Results): string {
  const points = Object.entries(systems).flatMap(([name, system]) =>
    system.f1 === undefined || name === "tensorflow"
      ? []
      : { x: steadyRate(system), y: system.f1, label: system.title },
  );
  return plot({ xLabel: "Words a second, once started", yLabel: "Test F1", logX: true, points });
}
