// Prints made-up customers as CSV: three kinds, and a few gaps.
//
//     deno run examples/customer_segments/customers.ts > customers.csv

const CUSTOMERS = 600;

/** Typical orders a year, basket in euros, and days since the last order. */
const KINDS = [[24, 35, 20], [5, 240, 60], [3, 45, 300]];

let state = 1;
const uniform = () => (state = state * 48271 % 2147483647) / 2147483647;

console.log("customer,orders,basket,days_idle");
for (let i = 0; i < CUSTOMERS; i++) {
  const cells = KINDS[i % KINDS.length]
    .map((typical) => String(Math.round(typical * (0.7 + 0.6 * uniform()))));
  if (i % 100 === 99) cells[1] = "";
  console.log(`C${String(i).padStart(4, "0")},${cells.join()}`);
}
