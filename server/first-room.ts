// Colyseus puts plugins' hooks on a room class's prototype just after it has constructed the first room of that class.
// But a room with `onUncaughtException` binds its own hooks in its constructor. So that first room would call none of
// the plugin's hooks that the game also defines.
import type { Room, RoomPlugin } from "@colyseus/core";

type Hook = (...args: unknown[]) => unknown;

const PLUGIN_RUNS_FIRST = { onCreate: true, onJoin: true, onLeave: false, onDispose: false };

const classesSeen = new WeakSet<object>();

function joinHooks(plugin: RoomPlugin, room: Room): void {
  const [ofPlugin, ofRoom] = [plugin, room] as unknown as Record<string, Hook>[];
  for (const [name, pluginFirst] of Object.entries(PLUGIN_RUNS_FIRST)) {
    if (!Object.hasOwn(room, name) || !ofRoom[name]) continue;
    const hooks = [ofPlugin[name].bind(plugin), ofRoom[name].bind(room)];
    if (!pluginFirst) hooks.reverse();
    ofRoom[name] = async (...args) => {
      for (const hook of hooks) await hook(...args);
    };
  }
}

/** Call it in the plugin's constructor. The plugin's hooks must bear being called twice. */
export function hookIntoFirstRoom(plugin: RoomPlugin): void {
  Object.defineProperty(plugin, "room", {
    configurable: true,
    set(room: Room) {
      Object.defineProperty(plugin, "room", { value: room, writable: true });
      if (!classesSeen.has(room.constructor)) joinHooks(plugin, room);
      classesSeen.add(room.constructor);
    },
  });
}
