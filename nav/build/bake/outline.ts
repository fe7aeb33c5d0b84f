// Ground on the voxel lattice: flat rectangles (patches) and the edges round them. It is what a ground tile stores,
// and what tiles are joined in. Nothing in it is simplified yet, so the walls do not depend on the tiling.
//
// A patch's edges run anticlockwise, and an edge is known by the point at which it ends. A wall has one edge for each
// voxel, and so has a seam, which is a link to another block. Other edges are as long as they can be.

export const PATCH_FIRST_EDGE = 0;
export const PATCH_SECTION = 1;
export const PATCH_SURFACE = 2;
/** The plane: the height in parts at the end of the patch's last edge, which is its least corner, and the gradients. */
export const PATCH_HEIGHT = 3;
export const PATCH_GRADIENT_X = 4;
export const PATCH_GRADIENT_Y = 5;
/** In voxels. */
export const PATCH_AREA = 6;
export const PATCH_STRIDE = 7;

/** In voxels. */
export const EDGE_X = 0;
export const EDGE_Y = 1;
/** The number of the edge across, WALL or SEAM. */
export const EDGE_TWIN = 2;
export const EDGE_FLAGS = 3;
/** A wall's contact, in units from the edge's end. */
export const EDGE_CONTACT_X = 4;
export const EDGE_CONTACT_Y = 5;
/** In the same places, a seam has the tops of the floors on its two sides, by which its twin is found. */
export const EDGE_OWN_TOP = 4;
export const EDGE_OTHER_TOP = 5;
export const EDGE_STRIDE = 6;

export const SEAM = -2;

/** The flags' lowest bits: the direction in which the edge runs. */
export const DIRECTION = 3;
/** Across the edge is a step, another section or another surface type. */
export const BORDER = 4;
/** The wall is where the floor ends, not where something stands on it. */
export const LEDGE = 8;
/** There is ground close beyond the wall. */
export const THIN = 16;
/** There is another wall close across the ground. */
export const NARROW = 32;
/** The real wall runs along the edge, not at an angle to it. */
export const SQUARE = 64;
export const ALL_FLAGS = 127;

export interface Outline {
  readonly patches: Int32Array;
  readonly edges: Int32Array;
}
