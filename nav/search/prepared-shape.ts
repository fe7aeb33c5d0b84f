import type { Convex } from "../collision/convex.ts";
import { compareObstacles, type Obstacle } from "../collision/obstacle.ts";
import { ObstacleIndex } from "../collision/obstacle-index.ts";
import { isPointFree, type Space } from "../collision/space.ts";
import { unmetered } from "../collision/work.ts";
import type { Ground, Position } from "../ground/ground.ts";
import { buildCornerField, type CornerField } from "./corner-field.ts";
import { buildCornerGraph, type CornerGraph } from "./corner-graph.ts";
import { Guests } from "./guests.ts";
import { buildHubLabels, type HubLabels } from "./hub-labels.ts";
import { LabelQuery } from "./label-query.ts";
import { chooseLandmarks, Landmarks, type LandmarkTables } from "./landmarks.ts";
import { PointLabels } from "./point-labels.ts";
import { groupCorners, Region } from "./regions.ts";
import type { Surroundings } from "./route.ts";
import { SearchTree } from "./search-tree.ts";
import { buildSights, type Sights } from "./sights.ts";
import { cornersInView } from "./sweep.ts";

/**
 * The most that may be built: hub labels, a corner graph with landmarks, or the corners alone. A map that is too large
 * for one gets the next by a fixed rule. All find shortest paths, but they may choose differently among equal ones.
 */
export type IndexChoice = "fastest" | "light" | "none";

export const INDEX_CHOICES: readonly IndexChoice[] = ["fastest", "light", "none"];

/** What takes long to work out. Undefined: not yet. Null: this map gets none. */
export interface Preparation {
  graph?: CornerGraph | null;
  sights?: Sights | null;
  labels?: HubLabels | null;
  groups?: Int32Array;
  landmarks?: LandmarkTables | null;
}

const SPARE_TREES = 4;

/** Obstacles hide nothing from a sweep, so with many on open ground the graph would cost more than it saves. */
const MAX_CORNERS_IN_VIEW = 600;

/** All that searches know about one shape on one ground. Each part is built when first needed, off the meter. */
export class PreparedShape {
  /** Its obstacles are the fixed ones. */
  readonly space: Space;
  readonly index: IndexChoice;
  readonly parts: Preparation = {};
  readonly #fixed: readonly Obstacle[];
  #field: CornerField | undefined;
  #labelQuery: LabelQuery | null | undefined;
  #landmarks: Landmarks | null | undefined;
  #pointLabels: PointLabels | null | undefined;
  #guests: Guests | undefined;
  #folds: boolean | undefined;
  #unfolded: PreparedShape | undefined;
  readonly #trees: SearchTree[] = [];

  /** The `fixed` obstacles are folded into the graph where that pays, and then cost a query no more than walls do. */
  constructor(ground: Ground, shape: Convex, fixed: readonly Obstacle[] = [], index: IndexChoice = "fastest") {
    this.#fixed = [...new Set(fixed)].sort(compareObstacles);
    const obstacles = new ObstacleIndex();
    for (const obstacle of this.#fixed) obstacles.add(obstacle);
    this.space = { ground, shape, obstacles: fixed.length > 0 ? [obstacles] : [], ignored: null };
    this.index = index;
  }

  /** Builds every part now. */
  prepare(): void {
    const { searched } = this;
    searched.labelQuery;
    searched.guests;
    searched.landmarks?.complete();
  }

  /** Whether paths are found on a graph with the fixed obstacles in it. If not, they are met as other obstacles are. */
  get folds(): boolean {
    this.#folds ??= this.#fixed.length === 0 || unmetered(() => cornersInView(this.field)) <= MAX_CORNERS_IN_VIEW;
    return this.#folds;
  }

  /** The one whose parts path queries use. */
  get searched(): PreparedShape {
    return this.folds ? this : this.unfolded;
  }

  get field(): CornerField {
    this.#field ??= unmetered(() => buildCornerField(this.space, this.#fixed));
    return this.#field;
  }

  get graph(): CornerGraph | null {
    const { parts } = this;
    if (parts.graph === undefined)
      parts.graph = this.index === "none" ? null : unmetered(() => buildCornerGraph(this.field, this.sights));
    return parts.graph;
  }

  get sights(): Sights | null {
    const { parts } = this;
    if (parts.sights === undefined)
      parts.sights = this.index === "fastest" ? unmetered(() => buildSights(this.field)) : null;
    return parts.sights;
  }

  get labelQuery(): LabelQuery | null {
    if (this.#labelQuery === undefined) {
      const { parts, graph } = this;
      if (parts.labels === undefined) {
        parts.labels = graph !== null && this.index === "fastest" ? unmetered(() => buildHubLabels(graph)) : null;
      }
      this.#labelQuery = graph && parts.labels && new LabelQuery(this.field, this.sights, graph, parts.labels);
    }
    return this.#labelQuery;
  }

  /** For each corner, the lowest corner of its connected region. */
  get groups(): Int32Array {
    this.parts.groups ??= unmetered(() => groupCorners(this.field));
    return this.parts.groups;
  }

  get landmarks(): Landmarks | null {
    if (this.#landmarks === undefined) {
      const { parts, graph, field } = this;
      if (parts.landmarks === undefined)
        parts.landmarks = graph && unmetered(() => chooseLandmarks(field, graph, this.groups));
      const tables = parts.landmarks;
      this.#landmarks = tables && unmetered(() => new Landmarks(field, this.sights, tables));
    }
    return this.#landmarks;
  }

  get pointLabels(): PointLabels | null {
    if (this.#pointLabels === undefined) {
      const { graph, labelQuery, landmarks, parts } = this;
      this.#pointLabels =
        graph && labelQuery && landmarks && parts.labels
          ? new PointLabels(this.field, this.sights, graph, parts.labels, landmarks.tables.scale)
          : null;
    }
    return this.#pointLabels;
  }

  get guests(): Guests {
    this.#guests ??= new Guests(this.field, this.sights, this.groups, this.landmarks);
    return this.#guests;
  }

  /** The same shape and ground with nothing fixed. If the obstacles fold, only a search that starts inside one needs it. */
  get unfolded(): PreparedShape {
    this.#unfolded ??= new PreparedShape(this.space.ground, this.space.shape, [], this.folds ? "none" : this.index);
    return this.#unfolded;
  }

  /** The fixed obstacles and those of the surroundings together. */
  spaceAmong({ obstacles, ignored }: Surroundings): Space {
    return {
      ground: this.space.ground,
      shape: this.space.shape,
      obstacles: [...obstacles, ...this.space.obstacles],
      ignored,
    };
  }

  /** The connected region among walls and fixed obstacles, or null if they obstruct the position. */
  regionAt(position: Position): Region | null {
    return isPointFree(this.space, position) ? new Region(this.field, this.groups, position) : null;
  }

  /** Bytes held by the parts built so far, roughly. */
  get byteSize(): number {
    const { graph, sights, labels, groups, landmarks } = this.parts;
    const parts = [this.#field, this.#field?.portals, graph, sights, labels, landmarks, { groups }];
    const arrays = parts.flatMap((part) => Object.values(part ?? {}));
    const owned = this.#trees.reduce((sum, tree) => sum + tree.byteSize, this.#unfolded?.byteSize ?? 0);
    const scratch = (this.#field?.count ?? 0) * ((this.#labelQuery ? 48 : 0) + (this.#landmarks ? 10 : 0));
    return arrays.reduce(
      (sum: number, array) => sum + (ArrayBuffer.isView(array) ? array.byteLength : 0),
      owned + scratch + (this.#pointLabels?.byteSize ?? 0),
    );
  }

  borrowTree(): SearchTree {
    return this.#trees.pop() ?? new SearchTree(this.field.table, this.field.count);
  }

  returnTree(tree: SearchTree): void {
    if (this.#trees.length >= SPARE_TREES || tree.isBloated) return;
    tree.clear();
    this.#trees.push(tree);
  }
}
