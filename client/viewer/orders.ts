// What a click on the map asks of the server.
import type { Point } from "../../nav/math/point.ts";
import type { NavClient } from "../nav-client.ts";
import type { Atlas } from "./atlas.ts";
import { reachOf } from "./draw-actors.ts";
import { centreOf, outlineOf, type Pen, pointsOf } from "./pen.ts";
import type { Routes } from "./routes.ts";

/** A crate's half-width, in radii of the own agent. */
const CRATE_RADII = 2;

export class Orders {
  readonly #nav: NavClient;
  readonly #atlas: Atlas;
  readonly #routes: Routes;
  readonly #pen: Pen;

  /** The pen is only asked whether points are in outlines. */
  constructor(nav: NavClient, atlas: Atlas, routes: Routes, pen: Pen) {
    this.#routes = routes;
    this.#nav = nav;
    this.#atlas = atlas;
    this.#pen = pen;
  }

  /** Off the ground, the server takes the closest free place. */
  async walk(point: Point, floor: number | null): Promise<void> {
    const own = this.#nav.ownAgents;
    if (own.length === 0) throw new Error("You have no agent in this room");
    const target = { x: Math.round(point.x), y: Math.round(point.y), z: this.#heightAt(point, floor) };
    this.#routes.goalHeight = target.z;
    await (own.length === 1 ? this.#nav.move(own[0], target) : this.#nav.moveGroup(own, target));
  }

  /** Removes the obstacle that is seen at the point, or else drops a crate there. */
  async toggleCrate(point: Point, floor: number | null): Promise<void> {
    const hit = this.obstacleAt(point, floor);
    if (hit !== undefined) return this.#nav.removeObstacle(hit);
    const z = this.#heightAt(point, floor);
    if (z === undefined) throw new Error("There is no ground to put a crate on");
    await this.#nav.placeObstacle(this.crateAt(point), z);
  }

  crateAt(point: Point): number[] {
    const { shapes, ownAgents } = this.#nav;
    const shape = shapes.get(this.#nav.agentShape(ownAgents[0]) ?? "") ?? [...shapes.values()][0];
    const [x, y, half] = [Math.round(point.x), Math.round(point.y), CRATE_RADII * reachOf(shape)];
    return [x - half, y - half, x + half, y - half, x + half, y + half, x - half, y + half];
  }

  obstacleAt(point: Point, floor: number | null): number | undefined {
    const isUnderPoint = (points: readonly number[]) => {
      const local = points.map((value, i) => value - (i % 2 === 0 ? point.x : point.y));
      const { e, f } = this.#pen.getTransform();
      return this.#pen.isPointInPath(outlineOf(local), e, f);
    };
    return this.#nav.obstacles().findLast(({ points, z }) => {
      return (
        isUnderPoint(points) && (z === undefined || this.#atlas.isInSight({ ...centreOf(pointsOf(points)), z }, floor))
      );
    })?.id;
  }

  /** Of the highest ground that is shown there. */
  #heightAt(point: Point, floor: number | null): number | undefined {
    return this.#atlas.footingsAt(point).find((footing) => floor === null || footing.floor <= floor)?.z;
  }
}
