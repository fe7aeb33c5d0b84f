import type { Room } from "@colyseus/sdk";
import { NavError } from "../nav/math/nav-error.ts";
import type { Refusal } from "../protocol/messages.ts";

/** Sends a request. It rejects with a NavError: the server's reason, or `disconnected` or `no-answer`. */
export async function request<T>(room: Room, type: string, message?: unknown, timeout?: number): Promise<T> {
  try {
    return await room.request(type, message, { timeout });
  } catch (cause) {
    const { name, message: text, reason } = cause as Error & { reason?: Refusal };
    if (reason) throw new NavError(reason.code, reason.message, { request: type });
    if (name === "no_handler") throw new NavError("not-a-nav-room", `the room "${room.name}" has no navstep plugin`);
    throw new NavError(room.connection.isOpen ? "no-answer" : "disconnected", text, { request: type }, { cause });
  }
}
