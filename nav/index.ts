export { bakeGround, buildMeshFromGroundTiles } from "./build/bake/bake-ground.ts";
export { bakeGroundTile } from "./build/bake/ground-tile.ts";
export type { BakeOptions } from "./build/bake/options.ts";
export type { BakeSource, ConvexSolid } from "./build/bake/source.ts";
export { getGroundTilesOverlapped, SourceTiling, type SourceTilingOptions } from "./build/bake/source-tiling.ts";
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
export type { FederationOptions, TileStorage } from "./federation/assembly.ts";
export { type BuildOptions, Federation, FederationBuilder, type TileRequest } from "./federation/federation.ts";
export type { PlacedChunk, TileContent } from "./federation/tile-content.ts";
export type { TileSource, TileStatistics } from "./federation/tile-store.ts";
export {
  findClosestWorldPosition,
  findWorldPath,
  type WorldPath,
  type WorldPosition,
} from "./federation/world-queries.ts";
export type { Position } from "./ground/ground.ts";
export { type Attributes, NavError } from "./math/nav-error.ts";
export type { NavWarning, WarningHandler } from "./math/nav-warning.ts";
export type { TriangleSoup } from "./math/triangle-soup.ts";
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
export type {
  AgentState,
  AgentStatus,
  Command,
  LinkState,
  ObstacleState,
  SimEvent,
  WorldPoint,
} from "./sim/commands.ts";
export { checkReplay, type ReplayOptions, type ReplayResult, replayHeader, replayTick } from "./sim/replay.ts";
export { Simulation, type SimulationOptions } from "./sim/simulation.ts";
export { diffSnapshots, type SnapshotDifference } from "./sim/snapshot-diff.ts";
