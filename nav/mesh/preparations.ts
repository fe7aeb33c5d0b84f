import type { Convex } from "../collision/convex.ts";
import type { Obstacle } from "../collision/obstacle.ts";
import type { Ground } from "../ground/ground.ts";
import { type IndexChoice, PreparedShape } from "../search/prepared-shape.ts";
import { keyOf, type Shape } from "./shape.ts";

/** One PreparedShape for each distinct shape, all with the same fixed obstacles. */
export class Preparations {
  readonly fixed: readonly Obstacle[];
  readonly #ground: Ground;
  readonly #index: IndexChoice;
  readonly #byKey = new Map<string, PreparedShape>();
  readonly #adopted = new Set<string>();

  constructor(ground: Ground, fixed: readonly Obstacle[], index: IndexChoice) {
    this.#ground = ground;
    this.fixed = fixed;
    this.#index = index;
  }

  /** `convex` is the one object that stands for the shape on this mesh. */
  get(shape: Shape, convex: Convex = shape.convex): PreparedShape {
    let prepared = this.#byKey.get(shape.key);
    if (prepared === undefined) {
      prepared = new PreparedShape(this.#ground, convex, this.fixed, this.#index);
      this.#byKey.set(shape.key, prepared);
    }
    return prepared;
  }

  peek(shape: Shape): PreparedShape | undefined {
    return this.#byKey.get(shape.key);
  }

  /** Takes in a preparation that a caller asked for or that was loaded. */
  adopt(prepared: PreparedShape): void {
    const key = keyOf(prepared.space.shape);
    this.#byKey.set(key, prepared);
    this.#adopted.add(key);
  }

  delete(shape: Shape): void {
    this.#byKey.delete(shape.key);
    this.#adopted.delete(shape.key);
  }

  /** Those adopted, or else those of `shapes`: each once, in an order that depends on the shapes alone. */
  list(shapes?: readonly Shape[]): PreparedShape[] {
    const keys = shapes ? new Set(shapes.map((shape) => keyOf(this.get(shape).space.shape))) : this.#adopted;
    return [...keys].sort().flatMap((key) => this.#byKey.get(key) ?? []);
  }
}
