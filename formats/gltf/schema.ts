// The part of glTF 2.0 that says where triangles are. The rest (materials, textures, animations) is never looked at.
import { z } from "zod";
import { badMap } from "../map-error.ts";

const index = z.int().nonnegative();
const offset = index.default(0);
const numbers = (length: number) => z.array(z.number()).length(length).optional();

const meshopt = z.object({
  buffer: index,
  byteOffset: offset,
  byteLength: index,
  byteStride: index.min(1).max(256),
  count: index,
  mode: z.enum(["ATTRIBUTES", "TRIANGLES", "INDICES"]),
  filter: z.enum(["NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"]).default("NONE"),
});

const bufferView = z.object({
  buffer: index,
  byteOffset: offset,
  byteLength: index,
  byteStride: index.optional(),
  extensions: z
    .object({ EXT_meshopt_compression: meshopt.optional(), KHR_meshopt_compression: meshopt.optional() })
    .optional(),
});

const accessor = z.object({
  bufferView: index.optional(),
  byteOffset: offset,
  componentType: index,
  normalized: z.boolean().default(false),
  count: index,
  type: z.string(),
  sparse: z
    .object({
      count: index,
      indices: z.object({ bufferView: index, byteOffset: offset, componentType: index }),
      values: z.object({ bufferView: index, byteOffset: offset }),
    })
    .optional(),
});

const primitive = z.object({
  attributes: z.object({ POSITION: index.optional() }),
  indices: index.optional(),
  mode: index.max(6).default(4),
  extensions: z.object({ KHR_draco_mesh_compression: z.unknown().optional() }).optional(),
});

const instancing = z.object({
  attributes: z.object({ TRANSLATION: index.optional(), ROTATION: index.optional(), SCALE: index.optional() }),
});

const name = z
  .string()
  .catch("")
  .transform((text) => text.normalize());

const node = z.object({
  name,
  children: z.array(index).default([]),
  mesh: index.optional(),
  skin: index.optional(),
  weights: z.array(z.number()).optional(),
  matrix: numbers(16),
  translation: numbers(3),
  rotation: numbers(4),
  scale: numbers(3),
  extensions: z.object({ EXT_mesh_gpu_instancing: instancing.optional() }).optional(),
});

const mesh = z.object({ name, primitives: z.array(primitive).default([]), weights: z.array(z.number()).optional() });

export const gltfSchema = z.object({
  asset: z.object({ version: z.string().regex(/^2\./, "only glTF 2 can be read") }),
  scene: index.default(0),
  scenes: z.array(z.object({ nodes: z.array(index).default([]) })).default([]),
  nodes: z.array(node).default([]),
  meshes: z.array(mesh).default([]),
  accessors: z.array(accessor).default([]),
  bufferViews: z.array(bufferView).default([]),
  buffers: z.array(z.object({ uri: z.string().optional() })).default([]),
});

export type Gltf = z.infer<typeof gltfSchema>;
export type GltfAccessor = z.infer<typeof accessor>;
export type GltfNode = z.infer<typeof node>;
export type GltfPrimitive = z.infer<typeof primitive>;

/** What one part of the file refers to by number. */
export function itemOf<Item>(kind: string, list: readonly Item[], at: number): Item {
  if (at < list.length) return list[at];
  throw badMap(`it refers to ${kind} ${at}, but has only ${list.length}`, { kind, index: at });
}
