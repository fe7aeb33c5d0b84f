/** A rectangle as a polygon. */
export const box = (minX, minY, maxX, maxY) => [minX, minY, maxX, minY, maxX, maxY, minX, maxY];
