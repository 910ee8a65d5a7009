// Redirections, under the permissions that the manual installs with.

import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { descriptorOf } from "../../src/io/file_identity.ts";
import { CLI, decode } from "../support/cli.ts";
import { pythonTest, tempFolder } from "../support/inputs.ts";

const ROWS = "x\n1\n3\n";
const DENO = `"$0" run -q`;
const LIMITED = `${DENO} --allow-read --allow-write "$1"`;

async function shell(cwd: string, line: string) {
  const args = ["-c", line, Deno.execPath(), CLI];
  const { code, stderr } = await new Deno.Command("sh", { args, cwd }).output();
  return { code, stderr: decode(stderr) };
}

Deno.test("a redirected input is not replaced or added to", async () => {
  using folder = tempFolder();
  const input = folder.write("in.csv", ROWS);
  for (
    const line of [
      "fit - -k1 --output in.csv < in.csv",
      "fit /dev/stdin -k1 --report in.csv < in.csv",
      "fit in.csv -k1 >> in.csv",
    ]
  ) {
    const { code, stderr } = await shell(folder.path, `${LIMITED} ${line}`);
    match(stderr, /overwrite an input/);
    deepStrictEqual([code, Deno.readTextFileSync(input)], [2, ROWS]);
  }
});

Deno.test("an output that names a descriptor is appended to", async () => {
  using folder = tempFolder();
  folder.write("in.csv", ROWS);
  Deno.symlinkSync("/dev/stdout", `${folder.path}/link`);
  const fit = "fit in.csv -k1 --format csv";
  for (
    const line of [
      `${LIMITED} ${fit} --output /dev/fd/1 --certificate link >> log`,
      `${DENO} -A "$1" ${fit} --output /dev/fd/3 --certificate /dev/stderr 3>> log 2>> log`,
    ]
  ) {
    const log = folder.write("log", "old\n");
    strictEqual((await shell(folder.path, line)).code, 0);
    match(Deno.readTextFileSync(log), /^old\ncluster,x,.*\n0,2,.*\n\{"/);
  }
});

Deno.test("a file may not replace the one that standard output goes to", async () => {
  using folder = tempFolder();
  folder.write("in.csv", ROWS);
  const line = `${LIMITED} fit in.csv -k1 --certificate log >> log`;
  match((await shell(folder.path, line)).stderr, /Two outputs/);
});

Deno.test("descriptors are known by every name", () => {
  using folder = tempFolder();
  Deno.symlinkSync("/dev/fd", `${folder.path}/fds`);
  Deno.symlinkSync("fds/2", `${folder.path}/link`);
  Deno.symlinkSync("loop", `${folder.path}/loop`);
  const numbers = {
    "/dev//./stdout": 1,
    "/proc/self/fd/7": 7,
    [`/proc/${Deno.pid}/fd/1`]: 1,
    [`${folder.path}/link`]: 2,
    [`${folder.path}/loop`]: undefined,
    [`${folder.path}/dev/stdout`]: undefined,
  };
  for (const [path, number] of Object.entries(numbers)) {
    strictEqual(descriptorOf(path)?.number, number, path);
  }
});

const NON_BLOCKING = `
import os, subprocess, sys, time
rows = "x\\n" + "".join(f"{i}\\n" for i in range(30000))
source, feed = os.pipe()
drain, sink = os.pipe()
log, errors = os.pipe()
for end in source, sink, errors:
    os.set_blocking(end, False)
filler = os.write(errors, bytes(1 << 20))
child = subprocess.Popen(sys.argv[1:], stdin=source, stdout=sink, stderr=errors)
for end in source, sink, errors:
    os.close(end)
with open(feed, "w") as pipe:
    pipe.write(rows[:100000]); pipe.flush(); time.sleep(0.05); pipe.write(rows[100000:])
out = b""
while out.count(b"\\n") <= 30000 and (part := os.read(drain, 9000)):
    out += part; time.sleep(0.002)
time.sleep(0.05)
note = open(log, "rb").read()[filler:]
sys.stdout.buffer.write(out + open(drain, "rb").read() + note)
sys.exit(child.wait())`;

pythonTest(
  "non-blocking streams lose and repeat nothing",
  async (_, python) => {
    using folder = tempFolder();
    folder.write("in.csv", "x\n0\n");
    await shell(folder.path, `${LIMITED} fit in.csv -k1 --output m.json`);
    const lines = python(
      ...[
        "-c",
        NON_BLOCKING,
        Deno.execPath(),
        "run",
        "-q",
        "--allow-read",
        CLI,
      ],
      ...["assign", "-", "--model", `${folder.path}/m.json`],
    ).trimEnd().split("\n");
    match(lines.pop()!, /^30,000 rows assigned/);
    strictEqual(lines.length, 30_001);
    ok(lines.slice(1).every((line, i) => line === `${i},0,${i}`));
  },
);
