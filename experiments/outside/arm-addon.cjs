// Stands in for the addon (set SPANWISE_ADDON to this file), and sends each call to arm-kernels.cc under qemu-user.
// ARM_KERNELS names that program, and QEMU_CPU the processor to emulate.
const { execFileSync, spawn } = require("node:child_process");
const { mkdtempSync, openSync, readSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");

const KINDS = ["Undefined", "Number", "Float32Array", "Float64Array", "Int32Array", "Int8Array"];
const program = process.env.ARM_KERNELS;

// Kernels are synchronous, and named pipes can be read that way.
const folder = mkdtempSync(join(tmpdir(), "spanwise-arm-"));
execFileSync("mkfifo", ["calls", "answers"], { cwd: folder });
spawn("sh", ["-c", 'exec qemu-aarch64 "$0" <calls >answers', program], { cwd: folder, stdio: "inherit" }).unref();
const calls = openSync(join(folder, "calls"), "w");
const answers = openSync(join(folder, "answers"), "r");
rmSync(folder, { recursive: true });

const send = (array) => writeFileSync(calls, new Uint8Array(array.buffer, array.byteOffset, array.byteLength));

function receive(array) {
  for (let done = 0; done < array.byteLength; ) {
    const count = readSync(answers, array, done, array.byteLength - done);
    if (count === 0) throw new Error("the Arm kernels crashed");
    done += count;
  }
  return array;
}

function run(variant, threads, kernel, ...args) {
  send(Float64Array.of(variant, threads, kernel, args.length));
  for (const arg of args) {
    send(Float64Array.of(KINDS.indexOf(arg?.constructor.name ?? "Undefined"), arg?.length ?? arg));
    if (typeof arg === "object") send(arg);
  }
  const [result] = receive(new Float64Array(1));
  for (const arg of args) if (receive(new Float64Array(1))[0]) receive(arg);
  return result;
}

let names = "";
while (!names.endsWith("\n")) names += receive(Buffer.alloc(1));

module.exports = { variants: names.trim().split(" "), run, prepare: () => 0 };
