// The room that `navstep serve` runs when it is given no map.
import { Federation } from "../../nav/federation/federation.ts";
import { Shape } from "../../nav/mesh/shape.ts";
import type { WorldPoint } from "../../nav/sim/commands.ts";
import { SCENERY } from "../../protocol/scenery.ts";
import type { NavOptions } from "../options.ts";
import type { NavPlugin } from "../plugin.ts";
import { live, populate, speedOf } from "./life.ts";
import { BRIDGE_Y } from "./river.ts";
import { buildTown } from "./town.ts";

const TILE_STEP = 1500;
const OVERLAP = 200;
/** The townsfolk make way. */
const VISITOR_PRIORITY = 2;
const MOST_OBSTACLES = 500;

/** At the town's edge, a newcomer could be hidden behind the viewer's toolbar. */
function nearHighStreet(nav: NavPlugin): WorldPoint {
  const spots = Array.from({ length: 8 }, () => nav.randomSpot("visitor"));
  return spots.sort((a, b) => Math.abs(a.y - BRIDGE_Y) - Math.abs(b.y - BRIDGE_Y))[0];
}

export function demoOptions({ radius = 40, tickRate }: { radius?: number; tickRate: number }): NavOptions {
  const town = buildTown();
  return {
    map: Federation.fromMesh(town.mesh, { tileStep: TILE_STEP, overlap: Math.max(OVERLAP, 2 * radius) }),
    shapes: { visitor: Shape.octagon(radius), person: Shape.octagon(32), cart: Shape.octagon(80) },
    speed: speedOf(650, tickRate),
    tickRate,
    limits: { maxObstacles: MOST_OBSTACLES },
    onStart(nav) {
      if (!nav.resumed) for (const command of populate(town, tickRate)) nav.command(command);
    },
    onTick(nav) {
      for (const command of live(town, nav.simulation, tickRate)) nav.command(command);
    },
    agentsPerClient: 0,
    onJoin(nav, client, data) {
      if (nav.agentsOf(client).length === 0)
        nav.spawn({ owner: client, priority: VISITOR_PRIORITY, ...nearHighStreet(nav) });
      if (data[SCENERY] === true) client.send(SCENERY, town.scenery);
    },
    mayEditObstacles: (_nav, _client, order) => order.type === "placeObstacle" || order.id >= town.doors.length,
  };
}
