import { deepStrictEqual, ok, rejects, strictEqual, throws } from "node:assert";
import { verify } from "../../mod.ts";
import { parseCertificate } from "../../src/verify/parse.ts";
import { certify, check, records } from "../support/certificates.ts";

// Every release must accept these files, so they are never written again.
const STORED = new URL("version_1/", import.meta.url);
const read = (name) => Deno.readTextFileSync(new URL(name, STORED));
const [header, ...lines] = read("rows.csv").trim().split("\n")
  .map((line) => line.split(","));
const ROWS = lines.map((cells) =>
  Object.fromEntries(header.map((name, i) => [name, Number(cells[i])]))
);
const NAMES = ["boxes", "grid_spectral", "rows"];
const stored = (name) => JSON.parse(read(`${name}.json`));
const refusal = (message) => ({ code: "INVALID_CERTIFICATE", message });

function refuses(name, message, tamper) {
  const certificate = stored(name);
  tamper(certificate, ...certificate.witness.terms);
  return rejects(check(ROWS, certificate), refusal(message));
}

Deno.test("certificates of format version 1 are accepted", async () => {
  for (const name of NAMES) {
    const { lowerBound, k } = stored(name);
    const method = name.replace("_", "+");
    ok(lowerBound > 0);
    deepStrictEqual(
      await verify(ROWS, parseCertificate(read(`${name}.json`))),
      { lowerBound, k, rows: 24, method },
    );
  }
});

Deno.test("a raised claim or a raised k is refused", async () => {
  for (const name of NAMES) {
    await refuses(name, /proves only/, (it) => it.lowerBound *= 1.00001);
    await refuses(name, /proves only/, (it) => it.k++);
  }
});

Deno.test("tampered box duals are refused", async () => {
  const overpaid = /more than its price/;
  await refuses("boxes", overpaid, (_, term) => term.price *= 0.98);
  await refuses("boxes", overpaid, (_, term) => term.alphas[5] += term.price);
  await refuses("boxes", /boxes do not show/, (_, term) => term.boxes = 3);
  await refuses("boxes", /lacks a dual/, (_, term) => term.alphas.pop());
  await refuses("boxes", /proves only/, (_, term) => term.alphas[5] -= 1);
  await refuses("boxes", overpaid, (it) => it.space.scales[0] /= 2);
});

Deno.test("a tampered grid or spectrum is refused", async () => {
  const name = "grid_spectral";
  await refuses(name, /price|proves/, (_, grid) => grid.points[0][0] += 50);
  await refuses(name, /more bins/, (_, grid) => grid.points.pop());
  await refuses(name, /do not cover/, (_, __, term) => term.level *= 0.999);
  await refuses(name, /do not cover/, (_, __, term) => term.factors.pop());
  await refuses(name, /match its axes/, (_, __, term) => term.origin.pop());
});

Deno.test("tampered row duals are refused", async () => {
  const tamper = (message, change) =>
    refuses("rows", message, (_, { parts }) => change(parts[0], parts));
  await tamper(/more than its price/, (part) => part.price *= 0.999999);
  await tamper(/more than its price/, (part) => part.betas[3] += 1e-6);
  await tamper(/more than its price/, (part) => part.rebates[3] += 1e-6);
  await tamper(/does not exist/, (part) => part.rows[0] = 24);
  await tamper(/proves only/, (part) => part.copies.fill(2));
});

Deno.test("nothing can be counted twice", async () => {
  await refuses(
    "boxes",
    /axis twice/,
    (it, term) => it.witness.terms.push(term),
  );
  await refuses("boxes", /axis twice/, (_, term) => term.axes = [0, 0]);
  await refuses("rows", /row twice/, (_, { parts }) => parts.push(parts[0]));
  await refuses("rows", /row twice/, (_, { parts }) => {
    parts.push({ ...parts[0], copies: parts[0].copies.map(() => 2) });
  });
});

Deno.test("other data is refused", async () => {
  const changed = ROWS.with(3, { ...ROWS[3], x0: ROWS[3].x0 + 1e-9 });
  const reweighted = ROWS.with(3, { ...ROWS[3], w: 9 });
  const holed = ROWS.with(3, { ...ROWS[3], x0: null });
  for (const name of NAMES) {
    const attempt = (rows) => check(rows, stored(name));
    await rejects(attempt(ROWS.slice(1)), refusal(/24 rows.* has 23/));
    await rejects(attempt(holed), refusal(/unusable value/));
    for (const rows of [changed, reweighted, ROWS.toReversed()]) {
      await rejects(attempt(rows), refusal(/for other rows/));
    }
  }
});

Deno.test("a malformed certificate names its flaw", async () => {
  throws(() => parseCertificate("x,y"), refusal(/not JSON/));
  throws(() => parseCertificate("null"), refusal(/no format version/));
  await refuses("boxes", /version is 3/, (it) => it.version = 3);
  await refuses("boxes", /"k"/, (it) => it.k = 0);
  await refuses("boxes", /no witness/, (it) => delete it.witness);
  await refuses("boxes", /"price"/, (_, term) => term.price = -1);
  await refuses("boxes", /"alphas"/, (_, term) => term.alphas[0] = "9");
  await refuses("boxes", /unknown kind/, (_, term) => term.kind = "toString");
  await refuses("boxes", /rows of 2 values/, (_, term) => term.axes = [0, 2]);
});

Deno.test("skipped and weightless rows are left out again", async () => {
  const source = records([[0], [NaN], [2], [50], [9], [11]], [
    1,
    1,
    1,
    0,
    1,
    1,
  ]);
  const { certificate } = await certify(source, {
    k: 2,
    weight: "w",
    missing: "skip",
  });
  strictEqual((await check(source, certificate)).rows, 4);
  ok(certificate.lowerBound > 3.9 && certificate.lowerBound <= 4);
});

Deno.test("an abort stops the check", async () => {
  const signal = AbortSignal.abort(new Error("enough"));
  await rejects(verify(ROWS, stored("boxes"), { signal }), /enough/);
});

Deno.test("the verifier imports no code of the solver", () => {
  const folder = new URL("../../src/verify/", import.meta.url);
  const imports = [...Deno.readDirSync(folder)].flatMap(({ name }) => [
    ...Deno.readTextFileSync(new URL(name, folder))
      .matchAll(/^import (?!type )[^;]* from "(?!\.\/)(.*)";/gm),
  ]);
  deepStrictEqual(imports.map(([, path]) => path), ["../base/errors.ts"]);
});
