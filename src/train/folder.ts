import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { StoredWeights } from "../engine/weights.js";
import { writeAtomically } from "../io/atomic.js";
import { readBytes, readText } from "../io/files.js";
import { asMalformed, unpackContainer } from "../model/container.js";
import { MODEL_FILE } from "../model/file.js";
import { buildModel, checkWeights, type Model, type ModelConfig } from "../model/model.js";
import { packContainer, packModel } from "../model/pack.js";
import { plot } from "../render/chart.js";
import type { Settings } from "./settings.js";

/** A line of metrics.jsonl. */
export interface EpochMetrics {
  readonly epoch: number;
  /** The training trees' negative log likelihood, per word. */
  readonly loss: number;
  readonly devF1: number;
  readonly devTaggingAccuracy: number;
  readonly wordsPerSecond: number;
  /** Without the scoring of the dev set. */
  readonly seconds: number;
  /** Steps that were not finite. */
  readonly skippedSteps: number;
}

/** Where a run stands. With the weights and the optimiser's state, it decides all that follows. */
export interface RunState {
  readonly settings: Settings;
  /** Of the training and dev trees. */
  readonly fingerprint: string;
  readonly history: EpochMetrics[];
  step: number;
  random: number;
  /** The totals of the unfinished epoch. */
  epoch: { batches: number; words: number; loss: number; seconds: number; skippedSteps: number };
  finished: boolean;
}

export interface Checkpoint {
  readonly state: RunState;
  readonly model: Model;
  readonly optimizer: StoredWeights;
}

const CHECKPOINT_FILE = "checkpoint.safetensors";
const METRICS_FILE = "metrics.jsonl";
const CURVE_FILE = "curve.svg";

/** The files of a training run. Each is replaced atomically. */
export class RunFolder {
  constructor(readonly path: string) {}

  get modelFile(): string {
    return join(this.path, MODEL_FILE);
  }

  get hasModel(): boolean {
    return existsSync(this.modelFile);
  }

  get hasCheckpoint(): boolean {
    return existsSync(join(this.path, CHECKPOINT_FILE));
  }

  async clear(): Promise<void> {
    for (const name of [MODEL_FILE, CHECKPOINT_FILE, METRICS_FILE, CURVE_FILE])
      await rm(join(this.path, name), { force: true });
  }

  async writeModel(model: Model): Promise<void> {
    await writeAtomically(this.modelFile, packModel(model));
  }

  async writeCheckpoint({ state, model, optimizer }: Checkpoint): Promise<void> {
    const container = { content: { state, config: model.config }, weights: new Map([...model.weights, ...optimizer]) };
    await writeAtomically(join(this.path, CHECKPOINT_FILE), packContainer("checkpoint", container));
  }

  async readCheckpoint(): Promise<Checkpoint> {
    const file = join(this.path, CHECKPOINT_FILE);
    const { content, weights } = await unpackContainer("checkpoint", await readBytes(file), file);
    return asMalformed("checkpoint", file, async () => {
      const { state, config } = content as { state: RunState; config: ModelConfig };
      const model = await buildModel(config, new Map([...weights].filter(([name]) => !name.includes(":"))));
      checkWeights(model);
      return { state, model, optimizer: new Map([...weights].filter(([name]) => name.includes(":"))) };
    });
  }

  async readMetrics(): Promise<EpochMetrics[]> {
    const lines = (await readText(join(this.path, METRICS_FILE))).trim().split("\n");
    return lines.map((line) => JSON.parse(line));
  }

  async writeMetrics(history: readonly EpochMetrics[]): Promise<void> {
    await writeAtomically(
      join(this.path, METRICS_FILE),
      history.map((metrics) => `${JSON.stringify(metrics)}\n`).join(""),
    );
    const panel = (yLabel: string, field: "devF1" | "loss"): Parameters<typeof plot>[0] => ({
      xLabel: "Epoch",
      yLabel,
      points: history.map((metrics) => ({ x: metrics.epoch, y: metrics[field] })),
      line: true,
    });
    await writeAtomically(
      join(this.path, CURVE_FILE),
      plot(panel("Dev F1", "devF1"), panel("Training loss per word", "loss")),
    );
  }
}
