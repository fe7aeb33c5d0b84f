/** Sub-units to a unit: the scale of distances to advance, speeds and precision components. */
export const SUBUNITS = 256;

/** A mesh lies within ± this. Above 2^22, cross products of differences would lose the headroom that they rely on. */
export const MAX_COORDINATE = 1_500_000;

/** A shape lies within ± this of its origin. */
export const MAX_SHAPE_EXTENT = 8191;

export const MIN_INT32 = -2_147_483_648;
export const MAX_INT32 = 2_147_483_647;
export const MAX_UINT32 = 4_294_967_295;

/** An axis-aligned rectangle that includes its edges. */
export interface Bounds {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}
