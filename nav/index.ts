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
export type { PointXY } from "./mesh/arguments.ts";
export type { Collision } from "./mesh/collision.ts";
export { CollisionContext } from "./mesh/collision-context.ts";
export { type ClosestPositionQuery, ConnectedRegion } from "./mesh/connected-region.ts";
export type { SurfaceCost } from "./mesh/context-costs.ts";
export { type ConverterOptions, CoordinateConverter, type Point3D } from "./mesh/coordinate-converter.ts";
export { OffMeshLink } from "./mesh/link.ts";
export type { LoadOptions, SaveOptions } from "./mesh/mesh.ts";
export { Mesh } from "./mesh/mesh.ts";
export type { TerrainCallback } from "./mesh/mesh-core.ts";
export { ObstacleSet } from "./mesh/obstacle-set.ts";
export { type AdvanceResult, Path, type PathLink } from "./mesh/path.ts";
export type { CurveOptions } from "./mesh/planning.ts";
export type { GroundFilter } from "./mesh/positions.ts";
export { ResumableSearch, type SearchResult } from "./mesh/resumable-search.ts";
export { Shape } from "./mesh/shape.ts";
export { getVersionAttributes, type VersionAttributes } from "./mesh/version.ts";
export type { IndexChoice } from "./search/prepared-shape.ts";
