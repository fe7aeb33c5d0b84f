// A map as it travels to lockstep clients and to the viewer.
import { Federation } from "../nav/federation/federation.ts";
import { containerKind } from "../nav/math/container.ts";
import { Mesh } from "../nav/mesh/mesh.ts";

export type NavMap = Mesh | Federation;

const saved = new WeakMap<NavMap, Uint8Array>();

/** Made once for each map, and shared: do not change the bytes. */
export function mapToBytes(map: NavMap): Uint8Array {
  const bytes = saved.get(map) ?? map.save();
  saved.set(map, bytes);
  return bytes;
}

export function mapFromBytes(bytes: Uint8Array): NavMap {
  return containerKind(bytes) === "federation" ? Federation.load(bytes) : Mesh.load(bytes);
}
