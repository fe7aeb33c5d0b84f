// Each face or cell stands in for itself by its box. A lattice point is drawn from all the boxes together, and kept if it
// belongs to the box's owner, so every position is exactly as likely as every other.
import { Reach } from "../collision/closest-reach.ts";
import { type Ground, NO_CELL, type Position } from "../ground/ground.ts";
import { faceAt } from "../ground/height.ts";
import { boundsOfCell, canonicalCell, cellContains } from "../ground/locate.ts";
import { cellOnFace } from "../ground/overlay.ts";
import { intersection, squareAround } from "../math/bounds.ts";
import { checkInteger } from "../math/check.ts";
import { ceilDiv } from "../math/integer.ts";
import { boundsOf } from "../math/polygon.ts";
import { Random } from "../math/random.ts";
import { type Bounds, MAX_UINT32, MIN_INT32 } from "../math/units.ts";

/** Faces or cells, with the running total of the points in their boxes. */
interface Urn {
  readonly items: ArrayLike<number>;
  readonly totals: Float64Array;
  boxOf(item: number): Bounds;
  /** The canonical cell of a point that belongs to the item, or NO_CELL. */
  cellOf(item: number, x: number, y: number): number;
}

/** Only a sliver a unit or two wide, slanting across the whole coordinate range, could need more. */
const MAX_DRAWS = 1 << 22;
/** What `Random.below` can draw from, less room for rounding up. */
const MAX_TOTAL = 2_000_000_000_000_000;

const faceUrns = new WeakMap<Ground, Map<number | null, Urn>>();

/** Anywhere, or in one section. Null if that has no position. */
export function randomPosition(ground: Ground, seed: number, section: number | null): Position | null {
  const random = randomFrom(seed);
  if (section !== null && !faceUrns.get(ground)?.has(section) && !ground.faces.sections.includes(section)) return null;
  const urns = faceUrns.get(ground) ?? new Map<number | null, Urn>();
  const urn = urns.get(section) ?? faceUrn(ground, section);
  faceUrns.set(ground, urns.set(section, urn));
  return draw(urn, random);
}

/** On the ground that can be reached from `centre` within `range` on each axis. */
export function randomPositionNear(ground: Ground, seed: number, centre: Position, range: number): Position {
  const random = randomFrom(seed);
  const bounds = intersection(squareAround(centre, range), ground.bounds);
  const reach = new Reach(ground, bounds, [centre.cell]);
  while (reach.grow() !== null);
  const boxOf = (cell: number): Bounds => intersection(boundsOfCell(ground, cell), bounds);
  const cellOf = (cell: number, x: number, y: number): number =>
    cellContains(ground, cell, x, y) && canonicalCell(ground, cell, x, y) === cell ? cell : NO_CELL;
  return draw(fillUrn([...reach.cells], boxOf, cellOf), random) ?? centre;
}

function randomFrom(seed: number): Random {
  return new Random(checkInteger("seed", seed, MIN_INT32, MAX_UINT32));
}

function faceUrn(ground: Ground, section: number | null): Urn {
  const { corners, sections } = ground.faces;
  const faces = Int32Array.from(sections.keys()).filter((face) => section === null || sections[face] === section);
  const boxOf = (face: number): Bounds => boundsOf([0, 1, 3, 4, 6, 7].map((at) => corners[9 * face + at]));
  return fillUrn(faces, boxOf, (face, x, y) => {
    const cell = cellOnFace(ground, face, x, y);
    return cell !== NO_CELL && faceAt(ground, cell, x, y) === face ? cell : NO_CELL;
  });
}

function fillUrn(items: ArrayLike<number>, boxOf: Urn["boxOf"], cellOf: Urn["cellOf"]): Urn {
  const totals = Float64Array.from(items, (item) => {
    const { minX, minY, maxX, maxY } = boxOf(item);
    return (maxX - minX + 1) * (maxY - minY + 1);
  });
  const scale = ceilDiv(
    totals.reduce((sum, points) => sum + points),
    MAX_TOTAL,
  );
  for (let i = 0, sum = 0; i < totals.length; i++) {
    sum += ceilDiv(totals[i], scale);
    totals[i] = sum;
  }
  return { items, totals, boxOf, cellOf };
}

function draw({ items, totals, boxOf, cellOf }: Urn, random: Random): Position | null {
  // Many times what it takes to come upon every point of a small urn.
  const total = totals[totals.length - 1];
  for (let draws = Math.min(MAX_DRAWS, 64 * total); draws > 0; draws--) {
    const ticket = random.below(total);
    let low = 0;
    for (let high = totals.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (totals[middle] > ticket) high = middle;
      else low = middle + 1;
    }
    const { minX, minY, maxX, maxY } = boxOf(items[low]);
    const x = random.between(minX, maxX) | 0;
    const y = random.between(minY, maxY) | 0;
    const cell = cellOf(items[low], x, y);
    if (cell !== NO_CELL) return { x, y, cell };
  }
  return null;
}
