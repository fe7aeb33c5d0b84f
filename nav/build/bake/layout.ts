// The records that a block is worked on in. Files with hot loops copy these into constants of their own, because V8
// folds those into the code and does not fold imports. That is worth a tenth of the time of a bake.
// For a like reason they write `| 0` after a quotient that fits 32 bits: it keeps what follows out of floating point.

// A span is known by where its record starts.
export const SPAN_NEXT = 0;
export const SPAN_LOW = 1;
export const SPAN_HIGH = 2;
export const SPAN_TRIANGLE = 3;
export const SPAN_KIND = 4;
export const SPAN_STRIDE = 5;
export const NO_SPAN = -1;

/** The inside of a solid. */
export const FILLING = 0;
export const UNWALKABLE = 1;
export const WALKABLE = 2;
/** Walkable, and under the very centre of the column. */
export const CENTRAL = 3;

/** Directions are 0 to 3, anticlockwise from +x. */
export const STEP_X = [1, 0, -1, 0];
export const STEP_Y = [0, 1, 0, -1];

// A floor is known by where its record starts. The first four numbers are its links, by direction.
export const FLOOR_COLUMN = 4;
/** The heights at which an agent may step on and off. */
export const FLOOR_BOTTOM = 5;
export const FLOOR_TOP = 6;
export const FLOOR_CEILING = 7;
/** The triangle that the ground takes its plane, section and surface type from. */
export const FLOOR_TRIANGLE = 8;
/** The heights that the unbroken surface of that triangle passes through in the column. */
export const FLOOR_LOW = 9;
export const FLOOR_HIGH = 10;
/** Left for the grouping into patches. */
export const FLOOR_PATCH = 11;
export const FLOOR_STRIDE = 12;
export const NO_FLOOR = -1;
export const NO_PATCH = -1;

/** Spans of one surface may miss each other by this much, through rounding. */
export const ROUNDING = 2;

/** The gradient of a rise of one unit in one. */
export const UNIT_GRADIENT = 16_777_216;
