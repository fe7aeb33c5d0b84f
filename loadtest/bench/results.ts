// What a section of the benchmark hands back, and how it is printed.

export type Row = Record<string, string | number>;

export interface Finding {
  readonly claim: string;
  readonly value: number;
  /** The project's target, where it has one. */
  readonly atLeast?: number;
  readonly atMost?: number;
}

export interface Result {
  readonly title: string;
  readonly rows: readonly Row[];
  readonly findings: readonly Finding[];
}

/** Three significant digits, but every digit of a whole number. */
export function formatNumber(value: number): string {
  if (!Number.isFinite(value)) return "-";
  if (Math.abs(value) < 0.005) return "0";
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString("en", Math.abs(value) < 1 ? { maximumFractionDigits: 2 } : digits);
}

function formatFinding({ claim, value, atLeast, atMost }: Finding): string {
  const line = `- ${claim}: ${formatNumber(value)}`;
  if (atLeast !== undefined) return `${line} (target ≥ ${atLeast}: ${value >= atLeast ? "met" : "MISSED"})`;
  if (atMost !== undefined) return `${line} (target ≤ ${atMost}: ${value <= atMost ? "met" : "MISSED"})`;
  return line;
}

/** Markdown, aligned so that it reads in a terminal too. */
export function formatResult({ title, rows, findings }: Result): string {
  const columns = [...new Set(rows.flatMap(Object.keys))].map((name) => {
    const values = rows.map((row) => row[name] ?? "");
    const cells = [name, ...values.map((value) => (typeof value === "number" ? formatNumber(value) : value))];
    const width = Math.max(3, ...cells.map((cell) => cell.length));
    const isNumeric = values.some((value) => typeof value === "number");
    const [head, ...body] = cells.map((cell) => (isNumeric ? cell.padStart(width) : cell.padEnd(width)));
    return [head, isNumeric ? `${"-".repeat(width - 1)}:` : "-".repeat(width), ...body];
  });
  const table = (columns[0] ?? []).map((_, line) => `| ${columns.map((cells) => cells[line]).join(" | ")} |`);
  return [`## ${title}`, "", ...table, "", ...findings.map(formatFinding), ""].join("\n");
}
