export { bakeGround } from "./build/bake/bake-ground.ts";
export type { BoundaryOptions } from "./build/boundary-faces.ts";
export {
  buildMeshAroundObstructionBoundaries,
  buildMeshAroundTiledObstructions,
  buildMeshByCopyingConnectedGround,
  buildMeshFromTriangles,
} from "./build/builders.ts";
export { extractConvexPolyFootprint } from "./build/footprint.ts";
export type { TiledOptions } from "./build/tiled-faces.ts";
export type { GroundTriangles, TriangleOptions } from "./build/triangle-faces.ts";
export type { TriangleSoup } from "./build/triangle-soup.ts";
export type { Position } from "./ground/ground.ts";
export { type Attributes, NavError } from "./math/nav-error.ts";
export type { NavWarning, WarningHandler } from "./math/nav-warning.ts";
export { type Bounds, SUBUNITS } from "./math/units.ts";
export { Agent } from "./mesh/agent.ts";
export type { Collision } from "./mesh/collision.ts";
export { CollisionContext } from "./mesh/collision-context.ts";
export { OffMeshLink } from "./mesh/link.ts";
export { Mesh } from "./mesh/mesh.ts";
export { ObstacleSet } from "./mesh/obstacle-set.ts";
export { type AdvanceResult, Path, type PathLink } from "./mesh/path.ts";
export { Shape } from "./mesh/shape.ts";
