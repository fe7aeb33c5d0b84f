// Lines the streets with houses and fills what is left with trees. A collision context keeps them all apart.
import { buildMeshAroundObstructionBoundaries } from "../../nav/build/builders.ts";
import { Random } from "../../nav/math/random.ts";
import { Shape } from "../../nav/mesh/shape.ts";
import type { Prop } from "../../protocol/scenery.ts";
import { STREETS } from "./landmarks.ts";
import { disc, flat, legsOf, type Point, rectangle } from "./outlines.ts";
import { TOWN } from "./river.ts";

const SEED = 11;
const TREE_TRIES = 1500;
/** The least room between two things, which is too little to walk through; many gaps turn out wider. */
const GAP = 24;
const FRONT_YARD = 45;

/** `taken` are outlines that must stay clear. Doorsteps are on the street, one before each house. */
export function fillPlots(taken: readonly number[][]): { props: Prop[]; doorsteps: Point[] } {
  const random = new Random(SEED);
  const land = buildMeshAroundObstructionBoundaries([
    rectangle([TOWN.width / 2, TOWN.height / 2], TOWN.width, TOWN.height),
  ]);
  const context = land.newContext();
  const take = (outline: number[]) => context.addAgent(land.placeLargeStatic2DObstacle(outline));
  const props: Prop[] = [];
  const doorsteps: Point[] = [];

  const build = (kind: Prop["kind"], centre: Point, outline: (centre: Point, margin: number) => number[]): boolean => {
    const [x, y] = flat([centre]);
    const position = land.positionNear3DPoint(x, y, 0, 0, 0);
    if (!position || land.testPointCollision(Shape.polygon(outline([0, 0], GAP)), position, context)) return false;
    const points = outline([x, y], 0);
    props.push({ kind, points });
    take(points);
    return true;
  };

  const legs = STREETS.flatMap(({ line, width }) => legsOf(line).map((leg) => ({ ...leg, width })));
  taken.forEach(take);
  for (const { at, length, width, along } of legs) take(rectangle(at(length / 2), length + width / 2, width, along));

  for (const { at, length, width, along } of legs) {
    for (const side of [-1, 1]) {
      for (let distance = 0; distance < length; distance += 40) {
        const [front, depth] = [random.between(300, 480), random.between(230, 290)];
        const centre = at(distance + front / 2, side * (width / 2 + FRONT_YARD + depth / 2));
        if (!build("house", centre, (where, margin) => rectangle(where, front + 2 * margin, depth + 2 * margin, along)))
          continue;
        doorsteps.push(at(distance + front / 2, side * (width / 2 - 30)));
        distance += front + (random.below(3) === 0 ? 110 : 0);
      }
    }
  }

  for (let tries = 0; tries < TREE_TRIES; tries++) {
    const radius = random.between(60, 115);
    build("tree", [random.below(TOWN.width), random.below(TOWN.height)], (where, margin) =>
      disc(where, radius + margin),
    );
  }
  return { props, doorsteps };
}
