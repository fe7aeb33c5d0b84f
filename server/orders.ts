import { NavError } from "../nav/math/nav-error.ts";
import type { Order } from "../protocol/requests.ts";
import type { Host } from "./host.ts";
import type { Member } from "./member.ts";
import { metrics } from "./metrics.ts";

/** A group order counts as one order for each this many agents, and an obstacle for each this many coordinates. */
const ITEMS_PER_ORDER = 16;

/** Charges a member for a request, before any work goes into it. */
export function charge(host: Host, member: Member): void {
  if (!member.orders.open) {
    const limit = host.settings.limits.ordersPerSecond;
    throw new NavError("rate-limited", `more than ${limit} orders a second`, { limit });
  }
  member.orders.spend(1);
}

function checkMayCommand({ settings, nav, faults, world }: Host, { client, owner }: Member, id: number): void {
  const allowed = settings.mayCommand
    ? faults.ask("mayCommand", () => settings.mayCommand?.(nav, client, id))
    : world.owners.ownerOf(id) === owner;
  if (!allowed) throw new NavError("not-your-agent", `agent ${id} is not yours to command`, { id });
}

function checkAllowed(host: Host, member: Member, order: Order): void {
  if (order.type === "placeObstacle" || order.type === "removeObstacle") {
    const { settings, nav, faults } = host;
    if (faults.ask("mayEditObstacles", () => settings.mayEditObstacles?.(nav, member.client, order))) return;
    throw new NavError("not-allowed", "this room does not let you place or remove that obstacle");
  }
  for (const id of order.type === "moveGroup" ? order.ids : [order.id]) checkMayCommand(host, member, id);
  // Following would give away where an agent out of sight is.
  if (order.type === "follow" && !host.replicator.sees(member, order.target)) {
    throw new NavError("not-in-sight", `agent ${order.target} is not in sight`, { id: order.target });
  }
}

/** Queues a client's order if it is allowed. Settles after the step that applies it, with a new obstacle's id. */
export function takeOrder(host: Host, member: Member, order: Order): Promise<number | undefined> {
  const items = order.type === "moveGroup" ? order.ids : order.type === "placeObstacle" ? order.points : [];
  member.orders.spend(Math.floor(items.length / ITEMS_PER_ORDER));
  checkAllowed(host, member, order);
  const command = order.type === "placeObstacle" ? { ...order, id: host.world.chooseId() } : order;
  return new Promise((resolve, reject) => {
    host.world.enqueue(command, (refusal) => {
      if (refusal) return reject(refusal);
      metrics.orders.inc();
      resolve(command.type === "placeObstacle" ? command.id : undefined);
    });
  });
}
