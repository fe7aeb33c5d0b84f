// A map as it travels to lockstep clients and to the viewer.
import { Federation } from "../nav/federation/federation.ts";
import { containerKind } from "../nav/math/container.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { Mesh } from "../nav/mesh/mesh.ts";

export type NavMap = Mesh | Federation;

/** A larger world is not sent, since all its tiles would be read and held at once. */
const MAX_TILE_BYTES = 64 * 1024 * 1024;

const saved = new WeakMap<NavMap, Uint8Array>();

function save(map: NavMap): Uint8Array {
  const size = map instanceof Federation ? map.store.manifest.sizes.reduce((sum, bytes) => sum + bytes, 0) : 0;
  if (size <= MAX_TILE_BYTES) return map.save();
  const message = `the map's tiles take ${size} bytes, and a server sends at most ${MAX_TILE_BYTES}`;
  throw new NavError("too-large", message, { size, limit: MAX_TILE_BYTES });
}

/** Made once for each map, and shared: do not change the bytes. */
export function mapToBytes(map: NavMap): Uint8Array {
  const bytes = saved.get(map) ?? save(map);
  saved.set(map, bytes);
  return bytes;
}

export function mapFromBytes(bytes: Uint8Array): NavMap {
  return containerKind(bytes) === "federation" ? Federation.load(bytes) : Mesh.load(bytes);
}
