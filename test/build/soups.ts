import { findIslands } from "../../nav/build/survey.ts";
import { navmeshFaces } from "../../nav/build/triangle-faces.ts";
import { findBorders } from "../../nav/ground/borders.ts";
import { checkedGround, doubleArea } from "../support/validate-ground.ts";

/** A soup in which no vertex is shared, from convex polygons of [x, y, z?] points. */
export function soupOf(...polygons) {
  const triangles = polygons.flatMap((points) => points.slice(2).map((last, i) => [points[0], points[i + 1], last]));
  const vertices = triangles.flat().flatMap(([x, y, z = 0]) => [x, y, z]);
  return { vertices, indices: Array.from({ length: 3 * triangles.length }, (_, i) => i) };
}

/** A rectangle that is level, or rises along x. */
export function quad(x0, y0, x1, y1, z0 = 0, z1 = z0) {
  return [
    [x0, y0, z0],
    [x1, y0, z1],
    [x1, y1, z1],
    [x0, y1, z0],
  ];
}

/** Two triangles for each kept square of a lattice whose points are wherever `place` says. */
export function latticeOf(columns, rows, place, keep = () => true) {
  const vertices = [];
  const indices = [];
  for (let j = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++) {
      const at = j * (columns + 1) + i;
      const above = at + columns + 1;
      vertices.push(...place(i, j).map(Math.round));
      if (i === columns || j === rows || !keep(i, j)) continue;
      if ((i * 7 + j * 3) % 5 < 2) indices.push(at, at + 1, above, at + 1, above + 1, above);
      else indices.push(at, at + 1, above + 1, at, above + 1, above);
    }
  }
  return { vertices, indices };
}

/** A ramp round the origin, of 12 segments and 600 in height a turn. */
export function spiralOf(turns, inner, outer) {
  return latticeOf(2, 12 * turns, (i, j) => {
    const radius = inner + ((outer - inner) * i) / 2;
    return [radius * Math.cos((j * Math.PI) / 6), radius * Math.sin((j * Math.PI) / 6), 50 * j];
  });
}

/** Builds and validates, and sums up the result. */
export function mended(soup, options = {}) {
  const warnings = {};
  const faces = navmeshFaces(soup, {
    ...options,
    onWarning: (warning) => Object.assign(warnings, { [warning.code]: warning }),
  });
  const ground = checkedGround(faces);
  const area = Number(doubleArea(faces)) / 2;
  return {
    ground,
    warnings,
    codes: Object.keys(warnings).sort(),
    area,
    islands: findIslands(faces).length,
    loops: findBorders(ground).length,
  };
}
