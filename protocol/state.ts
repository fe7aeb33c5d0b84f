// The replicated state. Every number has an explicit integer type, since `t.number()` may travel as a float.
import { type SchemaType, schema, t } from "@colyseus/schema";

/** The position's fields are read and written by pose.ts. */
export const NavAgent = schema(
  {
    baseX: t.int32().default(0),
    baseY: t.int32().default(0),
    baseZ: t.int32().default(0),
    offsetXY: t.int32().default(0),
    offsetZ: t.int16().default(0),
    precisionXY: t.uint16().default(0),
    carryX: t.int32().default(0),
    carryY: t.int32().default(0),
    /** An index into the welcome's `statuses`. */
    status: t.uint8().default(0),
    /** An index into the welcome's `shapes`. */
    shape: t.uint16().default(0),
  },
  "NavAgent",
);
export type NavAgent = SchemaType<typeof NavAgent>;

export const NavObstacle = schema(
  {
    points: t.array("int32"),
    // No field is optional: one that is unset while a client is disconnected would keep its old value there.
    everyFloor: t.boolean().default(true),
    z: t.int32().default(0),
    inSet: t.boolean().default(false),
    set: t.string().default(""),
  },
  "NavObstacle",
);
export type NavObstacle = SchemaType<typeof NavObstacle>;

/** What the plugin replicates. A game with a state of its own gives it the field `nav: t.ref(NavState)`. */
export const NavState = schema(
  {
    /** The last tick in which anything that a client sees changed, modulo 2^32. */
    tick: t.uint32().default(0),
    agents: t.map(NavAgent).view(),
    obstacles: t.map(NavObstacle).view(),
  },
  "NavState",
);
export type NavState = SchemaType<typeof NavState>;

/** The state of a room that has none of its own. */
export const NavRoomState = schema({ nav: t.ref(NavState) }, "NavRoomState");
export type NavRoomState = SchemaType<typeof NavRoomState>;
