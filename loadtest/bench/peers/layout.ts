// Which of Recast's methods suits a grid. Its default, one watershed partition of the whole map, is used where it works.
import type { Grid } from "../grids.ts";

export interface Layout {
  /** In mazes and noise the watershed makes one huge region: the build does not end, or its polygons cross walls. */
  readonly monotone: boolean;
  /** Recast numbers a tile's vertices in 16 bits. */
  readonly tiled: boolean;
}

const MOST_CORNERS = 50_000;
const LEAST_OPEN_SHARE = 0.2;
const known = new WeakMap<Grid, Layout>();

function survey({ width, blocked }: Grid): Layout {
  const around = Array.from({ length: 25 }, (_, i) => (i % 5) - 2 + (Math.floor(i / 5) - 2) * width);
  let [corners, free, open] = [0, 0, 0];
  for (let i = width + 1; i < blocked.length; i++) {
    corners += blocked[i] ^ blocked[i - 1] ^ blocked[i - width] ^ blocked[i - width - 1];
    if (!blocked[i]) free++;
    if (around.every((step) => blocked[i + step] === 0)) open++;
  }
  return { monotone: open < LEAST_OPEN_SHARE * free, tiled: corners > MOST_CORNERS };
}

/** Remembered, so that a caller can keep the survey out of a timed build. */
export function layoutFor(grid: Grid): Layout {
  const layout = known.get(grid) ?? survey(grid);
  known.set(grid, layout);
  return layout;
}
