import type { IncomingMessage } from "node:http";
import type { HttpBindings } from "@hono/node-server";
import { type Handler, Hono } from "hono";
import { InputError } from "../io/errors.js";
import type { Parser } from "../parser/worker.js";
import { describeApi } from "./openapi.js";
import { ParseQueue, QueueFullError } from "./queue.js";
import { readJob, TooLargeError } from "./request.js";

export type App = Hono<{ Bindings: HttpBindings }>;

export interface Bounds {
  /** In bytes. */
  readonly maxBody: number;
  /** The cost of the requests that may wait at once. */
  readonly maxQueue: number;
}

/** The routes of the API. Every refusal is `{error}`, with its cause in one line. */
export function createApp(parser: Pick<Parser, "language" | "parseEach">, { maxBody, maxQueue }: Bounds): App {
  const queue = new ParseQueue(parser, maxQueue);
  const app: App = new Hono();
  const route = (method: "GET" | "POST", path: string, handler: Handler<{ Bindings: HttpBindings }>): void => {
    const allow = method === "GET" ? "GET, HEAD" : method;
    app.on(method, path, handler).all(path, (c) => c.json({ error: `${path} takes ${method}` }, 405, { allow }));
  };

  route("POST", "/parse", async (c) => {
    const job = readJob(await readText(c.env.incoming, maxBody), parser.language);
    return c.json({ parses: await queue.parse(job, () => c.env.outgoing.destroyed) });
  });
  route("GET", "/health", (c) => c.json({ status: "ok", language: parser.language, queued: queue.cost }));
  route("GET", "/openapi.json", (c) => c.json(describeApi()));

  app.notFound((c) => c.json({ error: "no such route; /openapi.json lists them" }, 404));
  app.onError((error, c) => {
    if (error instanceof QueueFullError) return c.json({ error: error.message }, 429, { "retry-after": "1" });
    if (error instanceof InputError)
      return c.json({ error: error.message }, error instanceof TooLargeError ? 413 : 400);
    console.error(`spanwise: ${c.req.method} ${c.req.path} failed: ${error.message}`);
    return c.json({ error: "the server failed; its log has the cause" }, 500);
  });
  return app;
}

const UTF8 = new TextDecoder("utf-8", { fatal: true });

/** Read from Node's own stream, because Hono's body limit makes a web stream of it, which costs more than a short parse. */
async function readText(request: IncomingMessage, limit: number): Promise<string> {
  const bytes = await new Promise<Buffer>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      if (size > limit) return;
      chunks.push(chunk);
      size += chunk.length;
      if (size > limit) reject(new TooLargeError(`the body is larger than ${limit.toLocaleString("en")} bytes`));
    });
    request.on("end", () => resolve(Buffer.concat(chunks)));
    request.on("error", () => reject(new InputError("the body was cut short")));
  });
  try {
    return UTF8.decode(bytes);
  } catch {
    throw new InputError("the body is not UTF-8");
  }
}
