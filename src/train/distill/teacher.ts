import { createHash, type Hash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Engine } from "../../engine/engine.js";
import { writeAtomically } from "../../io/atomic.js";
import type { Model } from "../../model/model.js";
import { parserFor } from "../../parser/load.js";
import type { Tree } from "../../tree/tree.js";
import type { LabelFolder } from "./labels.js";
import type { Shard } from "./text.js";

/** Labels shards into a folder, each as NAME.trees. A name is a hash of the teacher and the sentences. */
export class Teacher {
  private readonly hash: Hash = createHash("sha256");

  constructor(
    private readonly model: Model,
    private readonly engine: Engine,
    private readonly folder: string,
  ) {
    for (const { values } of model.weights.values()) this.hash.update(values);
  }

  treesFile(shard: Shard): string {
    const name = this.hash.copy().update(JSON.stringify(shard)).digest("hex").slice(0, 16);
    return join(this.folder, `${name}.trees`);
  }

  /** Writes the shard's file, unless it is there. Only the sentences that `labels` lacks are parsed, and added to it. */
  async label(shard: Shard, labels?: LabelFolder, signal?: AbortSignal): Promise<void> {
    const file = this.treesFile(shard);
    if (existsSync(file)) return;
    const known = shard.map((words) => labels?.treeOf(words));
    const unknown = shard.filter((_, at) => !known[at]);
    const parsed = unknown.length > 0 ? await this.parse(unknown, signal) : [];
    if (parsed.length > 0) await labels?.addPart(unknown, parsed);
    let next = 0;
    await writeAtomically(file, known.map((tree) => `${tree ?? parsed[next++]}\n`).join(""));
  }

  private async parse(sentences: Shard, signal?: AbortSignal): Promise<Tree[]> {
    const parser = parserFor(this.model, this.engine);
    try {
      const parses = await parser.parseTokens(sentences, { functionTags: true, probabilities: false, signal });
      return parses.map(({ tree }) => tree);
    } finally {
      parser.dispose();
    }
  }
}
