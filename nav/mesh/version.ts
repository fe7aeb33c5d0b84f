import { PREPARATION_VERSION } from "../search/stored-graph.ts";
import { MESH_FORMAT } from "./nav-file.ts";

/** The version in package.json. */
const RELEASE = "0.1.0";

export interface VersionAttributes {
  /** Peers that must stay in step need the same one. */
  readonly release: string;
  /** Of the .nav files that are written. Older ones still open. */
  readonly meshFormat: number;
  /** A saved preparation of another version is not used, but made anew. */
  readonly preparationFormat: number;
}

export function getVersionAttributes(): VersionAttributes {
  return { release: RELEASE, meshFormat: MESH_FORMAT.version, preparationFormat: PREPARATION_VERSION };
}
