// A walker that crosses a link stays on its entry until the time is up, and then lands. The exit was noted when the
// crossing began, so a link that is removed meanwhile still delivers those that are on it.
import { NO_CELL } from "../ground/ground.ts";
import { floorDiv } from "../math/integer.ts";
import { gapBetween } from "./body.ts";
import { sharesFloor } from "./floors.ts";
import { turnTo, UNIT } from "./heading.ts";
import { Nearby } from "./neighbour-grid.ts";
import { endOrder, replan } from "./orders.ts";
import { useTurn } from "./pushing.ts";
import { cellReached, type Step } from "./rail.ts";
import { clearRoute } from "./route.ts";
import { placeOf, type State } from "./state.ts";
import { beginNextLeg } from "./walk.ts";
import { beatOf, MOVING, NONE, offsetX, offsetY, type Walker } from "./walker.ts";

/** When the exit is taken, places up to this many spans from it will do. */
const LANDING_RINGS = 4;
/** How long a walker waits for room to land. */
const BEATS_TO_LAND = 30;

export function cross(state: State, walker: Walker): void {
  useTurn(state, walker);
  walker.hopeTick = walker.progressTick = state.tick;
  if (state.tick < walker.landingTick) return;
  const hasLanded = land(state, walker);
  if (!hasLanded && state.tick < walker.landingTick + BEATS_TO_LAND * beatOf(walker)) return;
  walker.landingTick = NONE;
  state.markChanged(walker);
  if (walker.mode < MOVING) clearRoute(walker);
  else if (!hasLanded) endOrder(state, walker, "blocked");
  else if (walker.journey.length === 0) replan(state, walker);
  else beginNextLeg(state, walker);
}

/** Tries the exit, then rings round it. */
function land(state: State, walker: Walker): boolean {
  const entry = placeOf(walker);
  const exit = { tile: walker.exitTile, x: walker.exitX, y: walker.exitY, cell: walker.exitCell };
  const area = state.setPlace(walker, exit);
  const offset: Step = { x: 0, y: 0 };
  for (let choice = 0; walker.avoids && !hasRoomAmongOthers(state, walker); choice++) {
    if (choice === 12 * LANDING_RINGS) {
      state.setPlace(walker, entry);
      return false;
    }
    const ring = 1 + floorDiv(choice, 12);
    turnTo(UNIT, 0, choice % 12, ring * ((walker.body.span >> 8) + 1), offset);
    const [x, y] = [exit.x + offset.x, exit.y + offset.y];
    const cell = cellReached(area, exit, x, y);
    if (cell !== NO_CELL) state.setPlace(walker, { tile: exit.tile, x, y, cell });
  }
  state.noteMoved(walker, area);
  return true;
}

function hasRoomAmongOthers(state: State, walker: Walker): boolean {
  const near = new Nearby();
  state.grid.collect(walker, 0, near);
  return near.walkers.every(
    (other) =>
      gapBetween(walker.body, other.body, offsetX(walker, other), offsetY(walker, other)) >= 0 ||
      !sharesFloor(state, walker, other, 0),
  );
}
