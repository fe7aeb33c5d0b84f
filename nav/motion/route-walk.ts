import type { Space } from "../collision/space.ts";
import type { Position } from "../ground/ground.ts";
import type { Link, Route } from "../search/route.ts";
import { Clearance } from "./clearance.ts";
import { advanceOnSegment, BLOCKED, newWalker, startSegment, WALKING, type Walker } from "./walker.ts";

/** How an advance ended. At "link" the walker is on the entry of `linkAhead`. */
export type WalkStatus = "walking" | "arrived" | "blocked" | "link";

/** A walk along a whole route, segment after segment. */
export class RouteWalk {
  readonly route: Route;
  readonly walker: Walker;
  readonly clearance = new Clearance();
  /** The index of the last point passed. */
  passed = 0;
  /** The number of links crossed. */
  crossed = 0;

  constructor(route: Route) {
    this.route = route;
    this.walker = newWalker(route.points[0]);
  }

  /** The link that leads on from the last point passed. */
  get linkAhead(): Link | null {
    const { crossings } = this.route;
    const isOnEntry = this.crossed < crossings.length && crossings[this.crossed].index === this.passed;
    return isOnEntry ? crossings[this.crossed].link : null;
  }

  /** Distance that is left at a corner carries round it; at a link or at the end it is lost. */
  advance(space: Space, distance: number): WalkStatus {
    const { walker, clearance } = this;
    const { points } = this.route;
    for (let left = distance; ; this.passed++) {
      if (walker.progress === walker.length) {
        if (this.linkAhead !== null) return "link";
        if (this.passed === points.length - 1) return "arrived";
        startSegment(walker, clearance, points[this.passed + 1].x, points[this.passed + 1].y);
      }
      left = advanceOnSegment(space, walker, clearance, left);
      if (left === WALKING) return "walking";
      if (left === BLOCKED) return "blocked";
    }
  }

  /** Lands on the exit of `linkAhead`, whatever is there. */
  cross(): void {
    this.crossed++;
    Object.assign(this.walker, newWalker(this.route.points[++this.passed]));
  }

  /** The walker's position, then the points still ahead. */
  pointsLeft(): Position[] {
    const { x, y, cell } = this.walker;
    const points = this.route.points.slice(this.passed);
    points[0] = { x, y, cell };
    return points;
  }
}
