// What a client may send, and its validation.
import { z } from "zod";
import { NavError } from "../nav/math/nav-error.ts";
import { MAX_GROUP_SIZE, MAX_OBSTACLE_POINTS, PROTOCOL_VERSION } from "./messages.ts";

const MAX_REASON_LENGTH = 200;

const id = z.uint32();
const target = { x: z.int32(), y: z.int32(), z: z.int32().optional() };

/** The length is checked first, so that an overlong list is refused without being read. */
function list(item: z.ZodNumber, min: number, max: number): z.ZodType<number[]> {
  return z.array(z.unknown()).min(min).max(max).pipe(z.array(item));
}

const orderFormat = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("move"), id, ...target }),
  z.strictObject({ type: z.literal("moveGroup"), ids: list(id, 1, MAX_GROUP_SIZE), ...target }),
  z.strictObject({ type: z.literal("stop"), id }),
  z.strictObject({ type: z.literal("hold"), id }),
  z.strictObject({ type: z.literal("follow"), id, target: id, distance: z.uint32().optional() }),
  z.strictObject({ type: z.literal("slide"), id, dx: z.int32(), dy: z.int32() }),
  z.strictObject({
    type: z.literal("placeObstacle"),
    points: list(z.int32(), 6, 2 * MAX_OBSTACLE_POINTS),
    z: z.int32().optional(),
  }),
  z.strictObject({ type: z.literal("removeObstacle"), id }),
]);

const helloFormat = z.strictObject({
  version: z.literal(PROTOCOL_VERSION, `this server speaks version ${PROTOCOL_VERSION} of the protocol`),
  paths: z.boolean().optional(),
  /** How many events the client has had, so that those lost with a connection are sent again. */
  events: z.int().nonnegative().optional(),
});

export type Order = z.infer<typeof orderFormat>;
export type ObstacleOrder = Extract<Order, { type: "placeObstacle" | "removeObstacle" }>;
export type Hello = z.infer<typeof helloFormat>;

function read<T>(format: z.ZodType<T>, name: string, message: unknown): T {
  const result = format.safeParse(message);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = [name, ...issue.path].join(".");
  throw new NavError("bad-message", `${field}: ${issue.message}`.slice(0, MAX_REASON_LENGTH), { field });
}

export function readOrder(message: unknown): Order {
  return read(orderFormat, "order", message);
}

export function readHello(message: unknown): Hello {
  return read(helloFormat, "hello", message);
}
