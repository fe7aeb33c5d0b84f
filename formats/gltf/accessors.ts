// The numbers behind a glTF file's accessors. Only the buffers that geometry needs are opened.
// glTF Transform does the decoding, but trusts every count and offset, so each is checked here first.
import { type Accessor, type GLTF, Logger, WebIO } from "@gltf-transform/core";
import { checkLimit, MAX_TRIANGLES, MAX_UNPACKED_BYTES } from "../limits.ts";
import { badMap, decoding, inFile } from "../map-error.ts";
import { readBytes, resolveReference } from "../read-file.ts";
import { type Gltf, type GltfAccessor, itemOf } from "./schema.ts";

const COMPONENT_BYTES: Readonly<Record<number, number>> = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 };
const COMPONENTS = { SCALAR: 1, VEC3: 3, VEC4: 4 };

interface Span {
  readonly buffer: number;
  readonly byteOffset: number;
  readonly byteLength: number;
}

function unescaped(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri; // Some exporters write a name such as "50% grey.bin" as it is.
  }
}

async function cached<Value>(cache: Map<number, Value>, key: number, make: () => Promise<Value>): Promise<Value> {
  const value = cache.get(key) ?? (await make());
  cache.set(key, value);
  return value;
}

export class Accessors {
  readonly #gltf: Gltf;
  readonly #path: string;
  readonly #binaryChunk: Uint8Array | undefined;
  readonly #buffers = new Map<number, Uint8Array>();
  readonly #views = new Map<number, Uint8Array>();
  readonly #numbers = new Map<number, Float64Array>();
  readonly #io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  #bytesHeld = 0;

  constructor(gltf: Gltf, path: string, binaryChunk: Uint8Array | undefined) {
    this.#gltf = gltf;
    this.#path = path;
    this.#binaryChunk = binaryChunk;
  }

  /** All the numbers of an accessor, with quantisation undone. */
  async read(at: number, type: keyof typeof COMPONENTS): Promise<Float64Array> {
    const accessor = itemOf("accessor", this.#gltf.accessors, at);
    if (accessor.type !== type) throw badMap(`accessor ${at} must be of type ${type}`, { accessor: at });
    return cached(this.#numbers, at, async () => {
      const size = COMPONENTS[type];
      checkLimit(`numbers in accessor ${at}`, accessor.count * size, 3 * MAX_TRIANGLES);
      this.#hold(8 * accessor.count * size);
      const decoded = await this.#decode(at, accessor, size);
      const numbers = new Float64Array(accessor.count * size);
      const element: number[] = [];
      for (let i = 0; i < accessor.count; i++) numbers.set(decoded.getElement(i, element), i * size);
      return numbers;
    });
  }

  /** Hands the library a document of this one accessor, with a buffer for each of its runs of elements. */
  async #decode(at: number, accessor: GltfAccessor, size: number): Promise<Accessor> {
    const resources: Record<string, Uint8Array<ArrayBuffer>> = {};
    const bufferViews: GLTF.IBufferView[] = [];
    const addRun = async (view: number, start: number, count: number, componentType: number, components: number) => {
      const bytes = await this.#view(view);
      const elementBytes = components * (COMPONENT_BYTES[componentType] ?? Number.NaN);
      const byteStride = this.#gltf.bufferViews[view].byteStride || elementBytes;
      if (!(byteStride >= elementBytes && start + (count - 1) * byteStride + elementBytes <= bytes.length)) {
        throw badMap(`accessor ${at} does not fit in buffer view ${view}`, { accessor: at });
      }
      resources[bufferViews.length] = bytes as Uint8Array<ArrayBuffer>;
      return bufferViews.push({ buffer: bufferViews.length, byteLength: bytes.length, byteStride }) - 1;
    };
    const copy = structuredClone(accessor);
    const { componentType, sparse } = copy;
    if (!COMPONENT_BYTES[componentType]) throw badMap(`accessor ${at} has an unknown component type`, { accessor: at });
    if (copy.bufferView !== undefined) {
      copy.bufferView = await addRun(copy.bufferView, copy.byteOffset, copy.count, componentType, size);
    }
    if (sparse) {
      const { count, indices, values } = sparse;
      indices.bufferView = await addRun(indices.bufferView, indices.byteOffset, count, indices.componentType, 1);
      values.bufferView = await addRun(values.bufferView, values.byteOffset, count, componentType, size);
    }
    const buffers = bufferViews.map(({ buffer, byteLength }) => ({ uri: String(buffer), byteLength }));
    const json = { asset: { version: "2.0" }, buffers, bufferViews, accessors: [copy as GLTF.IAccessor] };
    const document = await this.#io.readJSON({ json, resources });
    return document.getRoot().listAccessors()[0];
  }

  #hold(bytes: number): void {
    this.#bytesHeld += bytes;
    checkLimit("bytes of unpacked geometry", this.#bytesHeld, MAX_UNPACKED_BYTES);
  }

  #view(at: number): Promise<Uint8Array> {
    return cached(this.#views, at, async () => {
      const view = itemOf("buffer view", this.#gltf.bufferViews, at);
      const packed = view.extensions?.EXT_meshopt_compression ?? view.extensions?.KHR_meshopt_compression;
      const source = await this.#span(at, packed ?? view);
      if (!packed) return source;
      const { count, byteStride, mode, filter } = packed;
      const isSound = mode === "ATTRIBUTES" ? byteStride % 4 === 0 : byteStride === 2 || byteStride === 4;
      if (!isSound || count * byteStride !== view.byteLength || (mode === "TRIANGLES" && count % 3 !== 0)) {
        throw badMap(`buffer view ${at} has meshopt sizes that disagree`, { bufferView: at });
      }
      this.#hold(view.byteLength);
      const { MeshoptDecoder } = await import("meshoptimizer/decoder");
      await MeshoptDecoder.ready;
      const bytes = new Uint8Array(view.byteLength);
      decoding(`buffer view ${at}`, () =>
        MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, source, mode, filter),
      );
      return bytes;
    });
  }

  async #span(view: number, { buffer, byteOffset, byteLength }: Span): Promise<Uint8Array> {
    const bytes = await cached(this.#buffers, buffer, () => this.#open(buffer));
    if (byteOffset + byteLength > bytes.length) {
      const reason = `buffer ${buffer} is cut short: it has ${bytes.length} bytes, and buffer view ${view} needs more`;
      throw badMap(reason, { buffer, bufferView: view });
    }
    return bytes.subarray(byteOffset, byteOffset + byteLength);
  }

  async #open(buffer: number): Promise<Uint8Array> {
    const { uri } = itemOf("buffer", this.#gltf.buffers, buffer);
    if (uri === undefined) {
      if (buffer === 0 && this.#binaryChunk) return this.#binaryChunk;
      throw badMap(`buffer ${buffer} has no data`, { buffer });
    }
    const embedded = /^data:[^,]{0,200};base64,/i.exec(uri);
    if (embedded) return Buffer.from(uri.slice(embedded[0].length), "base64");
    const path = await resolveReference(this.#path, unescaped(uri));
    const bytes = await inFile(path, () => readBytes(path, MAX_UNPACKED_BYTES));
    this.#hold(bytes.length);
    return bytes;
  }
}
