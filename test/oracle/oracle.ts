// A slow and plain solver of navstep's model: every grown vertex on every floor, every pair of them, Dijkstra.
//
// The shape lies on the ground: it spreads from its origin across the sides that it overlaps, and is obstructed if it
// comes to overlap a wall. An obstacle's grown outline spreads from the obstacle's origin in the same way.
// Overlapping is always strict, so touching is free.
import { covers, distance, grow, type Point, partInside, type Stretch, WHOLE_LINE } from "./exact.ts";
import { flood, follow, type Place, placesAt, type Side, samePlace, type Triangle, wallsOf } from "./surface.ts";

/** The ground that an obstacle keeps the shape's origin out of: the part of these triangles inside the outline. */
export interface Blocked {
  readonly outline: readonly Point[];
  readonly triangles: ReadonlySet<Triangle>;
}

export interface Link {
  readonly from: Place;
  readonly to: Place;
  readonly penalty: number;
}

export interface Context {
  readonly obstacles: readonly Blocked[];
  readonly links?: readonly Link[];
  readonly bounds?: { minX: number; minY: number; maxX: number; maxY: number } | null;
}

function withinBounds({ point: [x, y] }: Place, { bounds }: Context): boolean {
  return !bounds || (x >= bounds.minX && x <= bounds.maxX && y >= bounds.minY && y <= bounds.maxY);
}

export class Oracle {
  readonly #triangles: readonly Triangle[];
  readonly #shape: readonly Point[];
  readonly #grownSides: Map<Side, Point[]>;
  readonly #wallCorners: Place[];
  readonly #obstacleCorners = new WeakMap<Blocked, Place[]>();
  /** For lines already tried, the triangles that they follow, or null if walls are in the way. */
  readonly #lines = new WeakMap<Place, WeakMap<Place, Map<Triangle, Stretch> | null>>();

  /** The shape's origin must be strictly inside it. */
  constructor(triangles: readonly Triangle[], shape: readonly Point[]) {
    this.#triangles = triangles;
    this.#shape = shape;
    this.#grownSides = new Map(triangles.flatMap(({ sides }) => sides.map((side) => [side, grow(side.ends, shape)])));
    this.#wallCorners = this.#freePlaces(wallsOf(triangles).flatMap((wall) => this.#grownSides.get(wall)));
  }

  /** `outline` is relative to `origin`. */
  obstacle(outline: readonly Point[], origin: Place, everyFloor = false): Blocked {
    const placed = outline.map(([x, y]): Point => [origin.point[0] + x, origin.point[1] + y]);
    const grown = grow(placed, this.#shape);
    if (everyFloor) return { outline: grown, triangles: new Set(this.#triangles) };
    const triangles = flood(origin.triangle, ({ ends }) => partInside(WHOLE_LINE, grown, ends[0], ends[1]));
    return { outline: grown, triangles };
  }

  pointCollides(place: Place, obstacles: readonly Blocked[] = []): boolean {
    return this.lineCollides(place, place, obstacles);
  }

  lineCollides(from: Place, to: Place, obstacles: readonly Blocked[] = []): boolean {
    // Direction makes no difference, so a line is followed only one way.
    if (from.point[0] > to.point[0]) return this.lineCollides(to, from, obstacles);
    if (!this.#lines.has(from)) this.#lines.set(from, new WeakMap());
    const tried = this.#lines.get(from);
    if (!tried.has(to)) tried.set(to, this.#followPastWalls(from, to));
    const stretches = tried.get(to);
    if (!stretches) return true;
    return obstacles.some(({ outline, triangles }) =>
      [...stretches].some(
        ([triangle, part]) => triangles.has(triangle) && partInside(part, outline, from.point, to.point),
      ),
    );
  }

  /** The cost of going straight from one place to another, on foot or by a link. Infinity if neither will do. */
  stepCost(from: Place, to: Place, context: Context): number {
    if (!withinBounds(from, context) || !withinBounds(to, context)) return Infinity;
    const links = this.#usableLinks(context).filter((link) => samePlace(link.from, from) && samePlace(link.to, to));
    const walk = this.lineCollides(from, to, this.#clearOf(from, context)) ? Infinity : distance(from.point, to.point);
    return Math.min(walk, ...links.map(({ penalty }) => penalty));
  }

  shortestPath(start: Place, goal: Place, context: Context): { cost: number; places: Place[] } | null {
    if (this.pointCollides(start) || this.pointCollides(goal, context.obstacles)) return null;
    if (!withinBounds(start, context) || !withinBounds(goal, context)) return null;
    const links = this.#usableLinks(context);
    const solid = this.#clearOf(start, context);
    const stops = [
      ...this.#wallCorners,
      ...context.obstacles.flatMap((obstacle) => this.#cornersOf(obstacle)),
      ...links.flatMap(({ from, to }) => [from, to]),
    ].filter((place) => withinBounds(place, context) && !this.pointCollides(place, solid));

    const open = new Map([goal, ...stops].map((place) => [place, { cost: Infinity, places: [] as Place[] }]));
    open.set(start, { cost: 0, places: [start] });
    for (;;) {
      const [here, path] = [...open].reduce((best, entry) => (entry[1].cost < best[1].cost ? entry : best));
      if (path.cost === Infinity) return null;
      if (here === goal) return path;
      open.delete(here);
      const obstacles = this.#clearOf(here, context);
      const improves = (next: Place, step: number) =>
        path.cost + step < Math.min(open.get(next)?.cost, open.get(goal).cost);
      const take = (next: Place, step: number) =>
        open.set(next, { cost: path.cost + step, places: [...path.places, next] });
      for (const next of open.keys()) {
        const step = distance(here.point, next.point);
        if (improves(next, step) && !this.lineCollides(here, next, obstacles)) take(next, step);
      }
      for (const { from, to, penalty } of links) if (from === here && improves(to, penalty)) take(to, penalty);
    }
  }

  /**
   * The obstacles that count for a step from a place. Nothing can be entered, so one that overlaps the place has done
   * so since the start, and is ignored until the shape is clear of it.
   */
  #clearOf(place: Place, { obstacles }: Context): Blocked[] {
    return obstacles.filter((obstacle) => !this.pointCollides(place, [obstacle]));
  }

  #usableLinks({ obstacles, links = [] }: Context): Link[] {
    return links.filter(({ from, to }) => !this.pointCollides(from, obstacles) && !this.pointCollides(to, obstacles));
  }

  #cornersOf(obstacle: Blocked): Place[] {
    if (!this.#obstacleCorners.has(obstacle)) this.#obstacleCorners.set(obstacle, this.#freePlaces(obstacle.outline));
    return this.#obstacleCorners.get(obstacle);
  }

  /** Each of the points, once on each floor where it is clear of the walls. */
  #freePlaces(points: readonly Point[]): Place[] {
    return [...new Map(points.map((point) => [`${point}`, point])).values()].flatMap((point) =>
      placesAt(this.#triangles, point)
        .filter((place, i, all) => !all.slice(0, i).some((earlier) => samePlace(earlier, place)))
        .filter((place) => !this.pointCollides(place)),
    );
  }

  #followPastWalls(from: Place, to: Place): Map<Triangle, Stretch> | null {
    const stretches = follow(from, to.point);
    if (!stretches.has(to.triangle)) return null;
    // Each entry says: while its origin is on this stretch of the line, the shape lies partly on this triangle.
    const spread = [...stretches];
    for (const [triangle, stretch] of spread) {
      for (const side of triangle.sides) {
        const part = partInside(stretch, this.#grownSides.get(side), from.point, to.point);
        if (!part) continue;
        if (!side.across) return null;
        const known = spread.some((entry) => entry[0] === side.across && covers(entry[1], part));
        if (!known) spread.push([side.across, part]);
      }
    }
    return stretches;
  }
}
