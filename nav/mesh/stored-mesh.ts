import type { PreparedShape } from "../search/prepared-shape.ts";
import type { Mesh } from "./mesh.ts";
import type { MeshCore } from "./mesh-core.ts";
import type { MeshContents } from "./nav-file.ts";

/** What a file holds of a mesh, with the given preparations. */
export function contentsOf(core: MeshCore, prepared: readonly PreparedShape[]): MeshContents {
  const { ground, index, burnt } = core;
  const anchors = Array.from(core.anchors, ([name, position]) => ({ name, position }));
  return { ground, index, anchors, burnt, links: core.links.list(), terrain: [...core.terrain.keys()], prepared };
}

/** Fills a new mesh, made from the same ground and index, with the rest of a file's contents. */
export function restoreContents(mesh: Mesh, { anchors, burnt, links, terrain = [], prepared }: MeshContents): void {
  const { core } = mesh;
  core.setBurnt(burnt);
  for (const { name, position } of anchors) core.anchors.set(name, Object.freeze({ ...position }));
  for (const { entry, exit, penalty, enabled } of links) mesh.addLink(entry, exit, penalty).enabled = enabled;
  for (const section of terrain) core.terrain.set(section, null);
  for (const shape of prepared) core.preparations.adopt(shape);
}
