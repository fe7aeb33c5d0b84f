// The triangles of a glTF scene, in world space.
import { NavError } from "../../nav/math/nav-error.ts";
import { checkDocument } from "../document-schema.ts";
import { checkLimit, MAX_TRIANGLES } from "../limits.ts";
import { badMap, checkNames, listNames } from "../map-error.ts";
import type { Warn } from "../map-options.ts";
import type { Model } from "../model.ts";
import { Accessors } from "./accessors.ts";
import { type Gltf, type GltfNode, type GltfPrimitive, gltfSchema, itemOf } from "./schema.ts";
import { compose, isMirror, multiply, pushTransformed, type Transform } from "./transform.ts";

const TRIANGLES = 4;
const TRIANGLE_STRIP = 5;

export interface GltfSource {
  readonly path: string;
  readonly document: unknown;
  readonly binaryChunk?: Uint8Array;
}

/** A node with a mesh, where the scene puts it. */
interface Placement {
  readonly name: string;
  readonly node: GltfNode;
  readonly mesh: Gltf["meshes"][number];
  readonly transform: Transform;
}

function rootsOf(gltf: Gltf): number[] {
  if (gltf.scenes.length > 0) return itemOf("scene", gltf.scenes, gltf.scene).nodes;
  const children = new Set(gltf.nodes.flatMap((node) => node.children));
  return [...gltf.nodes.keys()].filter((at) => !children.has(at));
}

/** Walks the scene in the order of the file. Naming a node in `objects` takes its descendants too. */
function placementsOf(gltf: Gltf, objects: readonly string[] | undefined): Placement[] {
  const placements: Placement[] = [];
  const names = new Set<string>();
  const seen = new Set<number>();
  const stack = rootsOf(gltf)
    .map((at) => ({ at, parent: compose(), isInside: !objects }))
    .reverse();
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { at, parent, isInside } = next;
    const node = itemOf("node", gltf.nodes, at);
    if (seen.has(at)) throw badMap(`node ${at} has two parents, or is its own ancestor`, { node: at });
    seen.add(at);
    const mesh = node.mesh === undefined ? undefined : itemOf("mesh", gltf.meshes, node.mesh);
    const ownNames = [node.name, mesh?.name ?? ""].filter((name) => name !== "");
    for (const name of ownNames) names.add(name);
    const isWanted = isInside || ownNames.some((name) => objects?.includes(name));
    const transform = multiply(parent, node.matrix ?? compose(node.translation, node.rotation, node.scale));
    if (mesh && isWanted) placements.push({ name: ownNames[0] ?? `node ${at}`, node, mesh, transform });
    for (const child of node.children.toReversed()) stack.push({ at: child, parent: transform, isInside: isWanted });
  }
  checkNames("node or mesh", objects, names);
  return placements;
}

function instanceCount(gltf: Gltf, node: GltfNode): number {
  const attributes = Object.values(node.extensions?.EXT_mesh_gpu_instancing?.attributes ?? {});
  const counts = attributes.map((at) => itemOf("accessor", gltf.accessors, at).count);
  if (counts.some((count) => count !== counts[0])) throw badMap("a node's lists of instances differ in length");
  return counts[0] ?? 1;
}

/** Refuses a scene that is too large from its declared counts, before anything is unpacked or copied. */
function checkSize(gltf: Gltf, placements: readonly Placement[]): void {
  const countOf = (at: number | undefined): number =>
    at === undefined ? 0 : itemOf("accessor", gltf.accessors, at).count;
  let vertices = 0;
  let triangles = 0;
  for (const { node, mesh } of placements) {
    const instances = instanceCount(gltf, node);
    for (const { attributes, indices, mode } of mesh.primitives) {
      vertices += Math.max(1, instances) * Math.max(1, countOf(attributes.POSITION));
      triangles += instances * Math.floor(countOf(indices ?? attributes.POSITION) / (mode === TRIANGLES ? 3 : 1));
    }
    checkLimit("vertices", vertices, MAX_TRIANGLES);
    checkLimit("triangles", triangles, MAX_TRIANGLES);
  }
}

async function* instancesOf(gltf: Gltf, accessors: Accessors, placement: Placement): AsyncGenerator<Transform> {
  const { TRANSLATION, ROTATION, SCALE } = placement.node.extensions?.EXT_mesh_gpu_instancing?.attributes ?? {};
  const translations = TRANSLATION === undefined ? undefined : await accessors.read(TRANSLATION, "VEC3");
  const rotations = ROTATION === undefined ? undefined : await accessors.read(ROTATION, "VEC4");
  const scales = SCALE === undefined ? undefined : await accessors.read(SCALE, "VEC3");
  for (let i = 0, count = instanceCount(gltf, placement.node); i < count; i++) {
    const element = (numbers: Float64Array | undefined, size: number) => numbers?.subarray(size * i, size * i + size);
    yield multiply(placement.transform, compose(element(translations, 3), element(rotations, 4), element(scales, 3)));
  }
}

/** Three indices a triangle, from a list, a strip or a fan. */
async function trianglesOf(accessors: Accessors, primitive: GltfPrimitive, count: number, name: string) {
  const { indices, mode } = primitive;
  const order =
    indices === undefined ? new Float64Array(count).map((_, i) => i) : await accessors.read(indices, "SCALAR");
  const stray = order.find((index) => !Number.isInteger(index) || index < 0 || index >= count);
  if (stray !== undefined) throw badMap(`${listNames([name])} uses vertex ${stray}, but has ${count}`, { name });
  if (mode === TRIANGLES) {
    if (order.length % 3 === 0) return order;
    throw badMap(`${listNames([name])} has ${order.length} corners, which are not whole triangles`, { name });
  }
  const triangles: number[] = [];
  for (let i = 2; i < order.length; i++) {
    const [a, b] = mode !== TRIANGLE_STRIP ? [0, i - 1] : i % 2 === 0 ? [i - 2, i - 1] : [i - 1, i - 2];
    // Strips are joined by triangles that repeat a vertex.
    if (new Set([order[a], order[b], order[i]]).size === 3) triangles.push(order[a], order[b], order[i]);
  }
  return triangles;
}

function addInstance(model: Model, points: Float64Array, triangles: ArrayLike<number>, transform: Transform): void {
  const first = model.vertices.length / 3;
  const [second, third] = isMirror(transform) ? [2, 1] : [1, 2];
  pushTransformed(transform, points, model.vertices);
  for (let at = 0; at < triangles.length; at += 3) {
    model.indices.push(first + triangles[at], first + triangles[at + second], first + triangles[at + third]);
  }
}

function warnOfOmissions(gltf: Gltf, placements: readonly Placement[], warn: Warn): void {
  const report = (code: string, text: string, applies: (placement: Placement) => boolean): void => {
    const names = placements.filter(applies).map(({ name }) => name);
    if (names.length > 0) warn(code, `${text}: ${listNames(names)}`, { names });
  };
  report("skipped-geometry", "skipped lines or points in", ({ mesh }) =>
    mesh.primitives.some(({ mode }) => mode < TRIANGLES),
  );
  report("rest-pose", "read without their skins or morph targets", ({ node, mesh }) =>
    Boolean(node.skin !== undefined || (node.weights ?? mesh.weights)?.some((weight) => weight !== 0)),
  );
  const { scene, scenes } = gltf;
  if (scenes.length > 1) warn("skipped-scenes", `read only scene ${scene} of ${scenes.length}`, { scene });
}

export async function readGltf(source: GltfSource, objects: readonly string[] | undefined, warn: Warn): Promise<Model> {
  const gltf = checkDocument("glTF", gltfSchema, source.document);
  if (gltf.nodes.length === 0) gltf.nodes = gltf.meshes.map((_, mesh) => ({ name: "", children: [], mesh }));
  const placements = placementsOf(gltf, objects);
  checkSize(gltf, placements);
  const accessors = new Accessors(gltf, source.path, source.binaryChunk);
  const model: Model = { vertices: [], indices: [] };
  for (const placement of placements) {
    const { name, mesh } = placement;
    for (const primitive of mesh.primitives) {
      const { POSITION } = primitive.attributes;
      if (primitive.mode < TRIANGLES || POSITION === undefined) continue;
      if (primitive.extensions?.KHR_draco_mesh_compression && gltf.accessors[POSITION].bufferView === undefined) {
        const message = `${listNames([name])} is compressed with Draco: export it without compression, or with meshopt`;
        throw new NavError("unsupported", message, { name });
      }
      const points = await accessors.read(POSITION, "VEC3");
      const triangles = await trianglesOf(accessors, primitive, points.length / 3, name);
      for await (const transform of instancesOf(gltf, accessors, placement)) {
        addInstance(model, points, triangles, transform);
      }
    }
  }
  warnOfOmissions(gltf, placements, warn);
  return model;
}
