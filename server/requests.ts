import type { Client, MessageContext } from "@colyseus/core";
import { NavError } from "../nav/math/nav-error.ts";
import { AGENT_STATUSES } from "../nav/sim/commands.ts";
import { mapToBytes } from "../protocol/map-bytes.ts";
import { REQUEST, type Refusal, type Welcome } from "../protocol/messages.ts";
import { readHello, readOrder } from "../protocol/requests.ts";
import type { Host } from "./host.ts";
import type { Member } from "./member.ts";
import { metrics } from "./metrics.ts";
import { charge, takeOrder } from "./orders.ts";
import { LockstepReplicator } from "./replication/lockstep.ts";

type Handler = (host: Host, member: Member, message: unknown) => unknown;

function welcome({ settings, shapes }: Host, member: Member, message: unknown): Welcome {
  member.greet(readHello(message));
  return {
    mode: settings.mode,
    tickRate: settings.tickRate,
    shapes,
    statuses: AGENT_STATUSES,
    editable: settings.mayEditObstacles !== undefined,
    ticket: member.ticket,
  };
}

/** Only a lockstep room gives out the whole world. */
function lockstepOf({ replicator }: Host): LockstepReplicator {
  if (replicator instanceof LockstepReplicator) return replicator;
  throw new NavError("not-allowed", "this room is not in lockstep mode");
}

function sendMap(host: Host, member: Member): Uint8Array {
  lockstepOf(host);
  if (member.hasMap) throw new NavError("rate-limited", "the map is sent once on a connection");
  member.hasMap = true;
  return mapToBytes(host.map);
}

const HANDLERS: Readonly<Record<string, Handler>> = {
  [REQUEST.hello]: welcome,
  [REQUEST.order]: (host, member, message) => takeOrder(host, member, readOrder(message)),
  [REQUEST.map]: sendMap,
  [REQUEST.sync]: (host, member) => lockstepOf(host).requestSnapshot(member),
};

function refusalOf(host: Host, error: unknown): Refusal {
  if (error instanceof NavError) return { code: error.code, message: error.message };
  host.faults.report("request", error);
  return { code: "server-fault", message: "the server failed to handle this request" };
}

/**
 * The room's message handlers. None of them throws: that would end the process or, in a room with
 * `onUncaughtException`, answer the request as if it had succeeded.
 */
export function requestHandlers(getHost: () => Host) {
  const wrap =
    (type: string, handler: Handler) => async (client: Client, message: unknown, context: MessageContext) => {
      const host = getHost();
      try {
        const member = host.roster.memberOf(client);
        // A greeting is free once on a connection, so that a client that spent its allowance can still reconnect.
        if (type !== REQUEST.hello || member.hello) charge(host, member);
        return await handler(host, member, message);
      } catch (error) {
        const refusal = refusalOf(host, error);
        metrics.refusals.inc({ code: refusal.code });
        return context.reject(refusal);
      }
    };
  return Object.fromEntries(Object.entries(HANDLERS).map(([type, handler]) => [type, wrap(type, handler)]));
}
