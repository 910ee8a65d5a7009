// The examples that end each page of `--help`.

type Example = readonly [purpose: string, args: string];

const FIT: Example = [
  "Find 5 clusters, and save the model",
  "fit data.csv -k 5 -o model.arrow",
];
const ASSIGN: Example = [
  "Add each row's cluster to a file",
  "assign new.csv --model model.arrow -o labelled.csv",
];

export const EXAMPLES: Readonly<Record<string, readonly Example[]>> = {
  dualmeans: [FIT, ASSIGN, ["See the options of one command", "fit --help"]],
  fit: [
    FIT,
    [
      "Choose k for columns in mixed units, and write a report",
      "fit data.csv -k 2..10 --standardize --report report.html",
    ],
    [
      "Cluster embeddings by direction, and label the rows",
      "fit vectors.npy -k 20 --metric cosine --labels labelled.parquet",
    ],
    ["Read a pipe, in bounded memory", "fit - -k 5 --memory 256M < data.csv"],
  ],
  assign: [
    ASSIGN,
    [
      "List each row's 3 nearest clusters",
      "assign new.csv --model model.arrow --nearest 3",
    ],
  ],
  summarize: [
    ["Summarize each day's rows", "summarize monday.csv -k 10 -o monday.arrow"],
    ["Fit several days at once", "fit monday.arrow tuesday.arrow -k 5"],
  ],
  verify: [
    ["Fit, and save the proof", "fit data.csv -k 5 --certificate proof.json"],
    ["Check it against the rows", "verify data.csv --certificate proof.json"],
  ],
};

export function examplesOf(command: string): string {
  const lines = EXAMPLES[command].map(([purpose, args]) =>
    `  # ${purpose}\n  dualmeans ${args}`
  );
  return `\nExamples:\n${lines.join("\n")}`;
}
