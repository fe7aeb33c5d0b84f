// The static queries as an SVG dot plot: a line a map, a mark a library, time on a logarithmic axis.
import { formatNumber, type Row } from "./results.ts";

const [WIDTH, LEFT, RIGHT, TOP, LINE] = [860, 140, 770, 104, 30];
const DOT = '<circle r="5.5"/>';
const MARKS: Record<string, [colour: string, shape: string]> = {
  "navstep, smallest": ["#0b6bcb", DOT],
  "navstep, realistic": ["#0b6bcb", '<circle r="4.5" fill="#fff" stroke-width="2"/>'],
  Detour: ["#d1590a", '<path d="M-5-5h10v10h-10z"/>'],
  "Detour, simplified": ["#d1590a", '<path d="M-4-4h8v8h-8z" fill="#fff" stroke-width="2"/>'],
  navcat: ["#6b7280", '<path d="M0-6l6 11h-12z"/>'],
};

function text(x: number, y: number, words: string, attributes = ""): string {
  const escaped = words.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${escaped}</text>`;
}

function mark(library: string, x: number, y: number): string {
  const [colour, shape] = MARKS[library];
  return `<g transform="translate(${x.toFixed(1)} ${y})" fill="${colour}" stroke="${colour}">${shape}</g>`;
}

export function drawChart(rows: readonly Row[], machine: string): string {
  const maps = [...new Set(rows.map(({ map }) => String(map)))];
  const libraries = [...new Set(rows.map(({ library }) => String(library)))];
  const powerOf = (row: Row) => Math.log10(Number(row["mean µs"]));
  const [least, most] = [Math.floor(Math.min(...rows.map(powerOf))), Math.floor(Math.max(...rows.map(powerOf))) + 1];
  const xOf = (power: number) => LEFT + ((RIGHT - LEFT) * (power - least)) / (most - least);
  const bottom = TOP + LINE * maps.length - LINE / 2;
  const [faint, middle, end] = ['fill="#6b7280"', 'text-anchor="middle"', 'text-anchor="end"'];

  const parts = [
    text(20, 30, "Mean time of a path query (further left is faster)", 'font-size="17" font-weight="600"'),
    ...libraries.flatMap((library, i) => [mark(library, 26 + 160 * i, 56), text(38 + 160 * i, 60, library)]),
    text(WIDTH - 20, TOP - 20, "× Detour", `${end} ${faint}`),
    text(20, bottom + 46, machine, `font-size="11" ${faint}`),
  ];
  for (let power = least; power <= most; power++) {
    const label = power < 3 ? `${formatNumber(10 ** power)} µs` : `${formatNumber(10 ** (power - 3))} ms`;
    parts.push(`<path d="M${xOf(power).toFixed(1)} ${TOP - LINE / 2}V${bottom}" stroke="#d1d5db"/>`);
    parts.push(text(xOf(power), bottom + 18, label, `${middle} ${faint}`));
  }
  maps.forEach((map, line) => {
    const y = TOP + LINE * line;
    const own = rows.filter((row) => row.map === map);
    const ratios = own
      .filter(({ library }) => String(library).startsWith("navstep"))
      .map((row) => Number(row["× Detour"]));
    parts.push(`<path d="M${LEFT} ${y}H${RIGHT}" stroke="#eef0f3"/>`, text(LEFT - 12, y + 4, map, end));
    parts.push(...own.toReversed().map((row) => mark(String(row.library), xOf(powerOf(row)), y)));
    parts.push(text(WIDTH - 20, y + 4, formatNumber(Math.min(...ratios)), `${end} font-weight="600"`));
  });
  const frame = `viewBox="0 0 ${WIDTH} ${bottom + 60}" font-family="system-ui, sans-serif" font-size="13" fill="#1f2937"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${frame}>\n<rect width="100%" height="100%" fill="#fff"/>\n${parts.join("\n")}\n</svg>\n`;
}
