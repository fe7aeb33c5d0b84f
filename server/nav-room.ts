import { definePlugins, Room, type RoomException, type RoomMethodName, ServerError } from "@colyseus/core";
import { Faults } from "./faults.ts";
import type { NavOptions } from "./options.ts";
import { NavPlugin } from "./plugin.ts";

/**
 * A room that does navigation and nothing else: `server.define("nav", NavRoom, { map })`. With no map, it runs on the
 * demo town's ground.
 */
export class NavRoom extends Room {
  override plugins = definePlugins([new NavPlugin()]);
  readonly #faults = new Faults(this);

  /** Declares the type of the options for `define`. The plugin reads them, without what a client added. */
  override onCreate(_options: Partial<NavOptions>): void | Promise<void> {}

  /** Without this, an error in a subclass's handler or timer would end the process and every room in it. */
  override onUncaughtException(error: RoomException, method: RoomMethodName): void {
    if (!(error.cause instanceof ServerError)) this.#faults.report(method, error.cause);
  }
}
