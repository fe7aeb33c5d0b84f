// Puts a scene's queries to navstep and to the oracle, and finds the first on which they differ.
import { SUBUNITS } from "../../nav/index.ts";
import type { Point } from "./exact.ts";
import { type Context, Oracle } from "./oracle.ts";
import { BadScene, type Scene } from "./scenes.ts";
import { Subject } from "./subject.ts";
import { joinTriangles, locate, type Place, samePlace } from "./surface.ts";

/** What the queries were like, so that a test can tell that they were worth asking. */
export const newTally = () => ({ queries: 0, found: 0, bent: 0, linked: 0, detoured: 0, worstExcess: 0 });

class Disagreement extends Error {
  readonly kind: string;

  constructor(kind: string, detail: string) {
    super(`${kind}: ${detail}`);
    this.kind = kind;
  }
}

function expect(kind: string, actual: unknown, expected: unknown, about: string): void {
  if (actual !== expected) throw new Disagreement(kind, `${about} is ${actual}, but the oracle has ${expected}`);
}

const show = (points: readonly Point[]) => points.map((point) => `(${point.join(", ")})`).join(" ");

class Comparison {
  readonly #triangles;
  readonly #oracle: Oracle;
  readonly #subject: Subject;
  readonly #tally: ReturnType<typeof newTally>;
  #context: Context;

  constructor(scene: Scene, tally: ReturnType<typeof newTally>) {
    this.#triangles = joinTriangles(scene.ground.triangles);
    this.#oracle = new Oracle(this.#triangles, scene.shape);
    this.#subject = new Subject(scene);
    this.#tally = tally;
  }

  play(round: Scene["rounds"][number]): void {
    this.#context = {
      obstacles: round.obstacles.map(({ outline, origin, everyFloor }) =>
        this.#oracle.obstacle(outline, this.#given(origin), everyFloor),
      ),
      links: round.links.map(({ from, to, penalty }) => ({ from: this.#given(from), to: this.#given(to), penalty })),
      bounds: round.bounds,
    };
    this.#subject.enter(round);
    for (const { start, goal } of round.queries) {
      this.#tally.queries++;
      this.#compareCollision(start, goal);
      this.#comparePath(start, goal);
    }
  }

  #given(point: Point): Place {
    const place = locate(this.#triangles, point);
    if (!place) throw new BadScene(`${point} names no place`);
    return place;
  }

  #returned(position): Place {
    const point = this.#subject.pointOf(position);
    const place = locate(this.#triangles, point);
    if (!place) throw new Disagreement("off the ground", show([point]));
    return place;
  }

  #compareCollision(start: Point, goal: Point): void {
    const [from, to] = [this.#given(start), this.#given(goal)];
    const [a, b] = [this.#subject.positionOf(start), this.#subject.positionOf(goal)];
    const { mesh, shape } = this.#subject;
    for (const context of [undefined, this.#subject.context]) {
      const obstacles = context ? this.#context.obstacles : [];
      const about = `${show([start, goal])} ${context ? "with" : "without"} the context`;
      expect("point", mesh.testPointCollision(shape, a, context), this.#oracle.pointCollides(from, obstacles), about);
      expect(
        "line",
        mesh.testLineCollision(shape, a, b, context),
        this.#oracle.lineCollides(from, to, obstacles),
        about,
      );
    }
  }

  #comparePath(start: Point, goal: Point): void {
    const subject = this.#subject;
    const [from, to] = [this.#given(start), this.#given(goal)];
    const best = this.#oracle.shortestPath(from, to, this.#context);
    const path = subject.mesh.findShortestPath(
      subject.shape,
      subject.positionOf(start),
      subject.positionOf(goal),
      subject.context,
    );
    const places = path?.points.map((position) => this.#returned(position));
    const [ours, theirs] = [places, best?.places].map((list) => (list ? show(list.map(({ point }) => point)) : "none"));
    const about = `from ${show([start])} to ${show([goal])}\n  navstep: ${ours}\n  oracle: ${theirs}\n `;
    expect("reachability", path !== null, best !== null, about);
    if (!path) return;

    if (!samePlace(places[0], from) || !samePlace(places.at(-1), to)) throw new Disagreement("wrong ends", about);
    const cost = places
      .slice(1)
      .reduce((sum, place, i) => sum + this.#oracle.stepCost(places[i], place, this.#context), 0);
    if (cost === Infinity) throw new Disagreement("obstructed path", about);
    if (cost < best.cost - 1e-6) throw new Disagreement("the oracle was beaten", about);
    if (cost > best.cost + places.length - 1) throw new Disagreement("length", `${about} ${cost} against ${best.cost}`);
    if (Math.abs(path.cost - cost) > places.length)
      throw new Disagreement("cost", `${about} says ${path.cost} for ${cost}`);

    const tally = this.#tally;
    tally.found++;
    tally.bent += Number(places.length > 2);
    tally.linked += Number(path.getLinks().length > 0);
    tally.detoured += Number(!this.#oracle.lineCollides(from, to) && places.length > 2);
    tally.worstExcess = Math.max(tally.worstExcess, cost - best.cost);
    this.#walk(path, from, to, about);
  }

  /** The path can be walked to its end, and every position on the way is free of all that the start was. */
  #walk(path, start: Place, goal: Place, about: string): void {
    const { mesh, shape, context } = this.#subject;
    const agent = mesh.placeAgent(shape, path.points[0]);
    const solid = this.#context.obstacles.filter((obstacle) => !this.#oracle.pointCollides(start, [obstacle]));
    const stride = Math.ceil(((path.getLength() + 1) * SUBUNITS) / 7);
    for (let ticks = 20 + 2 * path.points.length; path.points.length > 1; ticks--) {
      const { collision } = agent.advanceAlongPath(path, stride, context);
      const place = this.#returned(agent.position);
      if (collision || ticks === 0 || this.#oracle.pointCollides(place, solid)) {
        throw new Disagreement("walk", `${about} at ${stride} a tick goes wrong at ${show([place.point])}`);
      }
    }
    if (!samePlace(this.#returned(agent.position), goal)) throw new Disagreement("walk", `${about} ends elsewhere`);
  }
}

/** Null if they agree. Whatever navstep throws is a disagreement too. */
export function compare(scene: Scene, tally = newTally()): Disagreement | null {
  try {
    const comparison = new Comparison(scene, tally);
    for (const round of scene.rounds) comparison.play(round);
    return null;
  } catch (error) {
    if (error instanceof BadScene) throw error;
    return error instanceof Disagreement ? error : new Disagreement(`threw ${error.code ?? error.name}`, error.stack);
  }
}
