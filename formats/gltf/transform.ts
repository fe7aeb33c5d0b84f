// Affine transforms as glTF stores them: 16 numbers, column by column. They are never split into translation,
// rotation and scale, which would lose a shear and fail on a scale of zero.
import { MathUtils, type mat4, type vec3, type vec4 } from "@gltf-transform/core";

export type Transform = readonly number[];

export function compose(
  translation: ArrayLike<number> = [0, 0, 0],
  rotation: ArrayLike<number> = [0, 0, 0, 1],
  scale: ArrayLike<number> = [1, 1, 1],
): Transform {
  // Quantised or rounded quaternions are not quite of unit length, which would stretch the mesh.
  const length = Math.sqrt(Array.from(rotation).reduce((sum, part) => sum + part * part, 0)) || 1;
  const unit = Array.from(rotation, (part) => part / length);
  return MathUtils.compose(translation as vec3, unit as vec4, scale as vec3, new Array(16) as mat4);
}

/** `inner` first, then `outer`. */
export function multiply(outer: Transform, inner: Transform): Transform {
  return inner.map((_, at) => {
    const [row, column] = [at & 3, at & 12];
    let sum = 0;
    for (let k = 0; k < 4; k++) sum += outer[4 * k + row] * inner[column + k];
    return sum;
  });
}

/** Whether the transform turns faces inside out. */
export function isMirror(m: Transform): boolean {
  const determinant =
    m[0] * (m[5] * m[10] - m[6] * m[9]) - m[4] * (m[1] * m[10] - m[2] * m[9]) + m[8] * (m[1] * m[6] - m[2] * m[5]);
  return determinant < 0;
}

export function pushTransformed(m: Transform, points: Float64Array, into: number[]): void {
  for (let at = 0; at < points.length; at += 3) {
    for (let row = 0; row < 3; row++) {
      into.push(m[row] * points[at] + m[4 + row] * points[at + 1] + m[8 + row] * points[at + 2] + m[12 + row]);
    }
  }
}
