import { createHash } from "node:crypto";
import { Federation } from "../nav/federation/federation.ts";
import { checkOptions, describe, wrongType } from "../nav/math/check.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { SUBUNITS } from "../nav/math/units.ts";
import { Mesh } from "../nav/mesh/mesh.ts";
import { Shape } from "../nav/mesh/shape.ts";
import { Simulation } from "../nav/sim/simulation.ts";
import type { NavMap } from "../protocol/map-bytes.ts";
import { extentOf, naturalRadius, radiusOf } from "./map-facts.ts";
import { type NavOptions, readSettings, type Settings } from "./options.ts";

/** The default speed crosses the map in this time, but stays within these many radii a second. */
const CROSSING_SECONDS = 15;
const SLOWEST_RADII = 10;
const FASTEST_RADII = 120;

/** A map with the shapes and the speed that go with it. */
export interface Stage {
  readonly map: NavMap;
  readonly shapes: Readonly<Record<string, Shape>>;
  /** The shape that `spawn` takes by default. */
  readonly shapeName: string;
  readonly speed: number;
  newSimulation(): Simulation;
}

const loads = new WeakMap<object, Promise<NavMap>>();

export function checkMap(map: unknown): NavMap {
  if (map instanceof Mesh || map instanceof Federation) return map;
  throw wrongType("map", map, "a Mesh or a Federation, as loadMap gives");
}

/** A loader's result is shared by all rooms. Its failure is not kept, so the next room tries again. */
async function resolveMap(source: NavOptions["map"]): Promise<NavMap> {
  if (typeof source !== "function") return checkMap(source);
  const load = loads.get(source) ?? (async () => checkMap(await source()))();
  loads.set(source, load);
  load.catch(() => loads.delete(source));
  return load;
}

/** The given shapes, or else one octagon. */
export function shapesFor(map: NavMap, { shapes, radius }: Pick<NavOptions, "shapes" | "radius">): Stage["shapes"] {
  if (shapes === undefined) return { agent: Shape.octagon(radius ?? naturalRadius(map)) };
  if (radius !== undefined) throw new NavError("conflicting-options", "give shapes or a radius, not both");
  const all = typeof shapes === "object" && shapes !== null ? Object.values(shapes) : [];
  if (all.length > 0 && all.every((shape) => shape instanceof Shape)) return shapes;
  throw wrongType("shapes", shapes, "an object with one Shape or more");
}

export function shapeNamed(shapes: Stage["shapes"], name: string): Shape {
  if (Object.hasOwn(shapes, name)) return shapes[name];
  const known = Object.keys(shapes);
  throw new NavError("unknown-shape", `there is no shape ${describe(name)}; there are ${known.join(", ")}`, { known });
}

function naturalSpeed(map: NavMap, shape: Shape, tickRate: number): number {
  const radius = Math.max(radiusOf(shape), naturalRadius(map));
  const crossing = extentOf(map) / CROSSING_SECONDS;
  const perSecond = Math.min(Math.max(crossing, SLOWEST_RADII * radius), FASTEST_RADII * radius);
  return Math.ceil((perSecond * SUBUNITS) / tickRate);
}

export async function openStage(settings: Settings): Promise<Stage> {
  const { simulation = {}, tickRate } = settings;
  checkOptions("simulation", simulation, ["contexts", "workPerTick"]);
  const map = await resolveMap(settings.map);
  const shapes = shapesFor(map, settings);
  const [shapeName] = Object.keys(shapes);
  // Paid once for each map and shape, and here, so that no tick pays it.
  for (const shape of Object.values(shapes)) map.prepare(shape);
  return {
    map,
    shapes,
    shapeName,
    speed: settings.speed ?? naturalSpeed(map, shapes[shapeName], tickRate),
    newSimulation: () => new Simulation(map, { ...simulation, shapes }),
  };
}

/** A short name for a map and its shapes. */
export async function worldDigest(options: NavOptions): Promise<string> {
  const stage = await openStage(readSettings(options));
  return createHash("sha256").update(stage.newSimulation().snapshot()).digest("hex").slice(0, 16);
}
