// Moving AI .map: a header of "type", "height" and "width", the word "map", then one character a cell.
import { describe } from "../nav/math/check.ts";
import { Grid } from "./grid.ts";
import { badLine, badMap } from "./map-error.ts";
import { linesOf } from "./text.ts";

const FREE = ".GS";

function readHeader(lines: Iterator<[string, number]>): Grid {
  const size = { width: 0, height: 0 };
  for (let next = lines.next(); !next.done; next = lines.next()) {
    const [line, number] = next.value;
    const [key, value = ""] = line.trim().toLowerCase().split(/\s+/);
    if (key === "width" || key === "height") {
      if (!/^0*[1-9]\d{0,8}$/.test(value)) throw badLine(number, `${describe(value)} is not a ${key} in cells`);
      size[key] = Number(value);
    } else if (key === "map") {
      if (size.width === 0 || size.height === 0) throw badLine(number, "the header must give a width and a height");
      return new Grid(size.width, size.height);
    } else if (key !== "type" && key !== "" && !key.startsWith("#")) {
      throw badLine(number, `expected "type", "height", "width" or "map", not ${describe(line)}`);
    }
  }
  throw badMap('the file ends before the line "map"');
}

export function readMovingAi(text: string): Grid {
  const lines = linesOf(text);
  const grid = readHeader(lines);
  const { width, height } = grid;
  let y = 0;
  for (const [line, number] of lines) {
    // A space is a blocked cell only where the row has the right length with it, and the wrong one without.
    const bare = line.replace(/\s/g, "");
    if (bare === "") continue;
    const row = bare.length !== width && line.length === width ? line : bare;
    if (y === height) throw badLine(number, `there are more rows than the height of ${height}`, { height });
    if (row.length !== width) {
      throw badLine(number, `row ${y} has ${row.length} cells, but the width is ${width}`, { row: y, width });
    }
    for (let x = 0; x < width; x++) if (!FREE.includes(row[x])) grid.set(x, y);
    y++;
  }
  if (y < height) throw badMap(`the file ends after ${y} rows, but the height is ${height}`, { rows: y, height });
  return grid;
}
