import { Document, NodeIO } from "@gltf-transform/core";
import { EXTMeshGPUInstancing, EXTMeshoptCompression, KHRMeshQuantization } from "@gltf-transform/extensions";
import { MeshoptEncoder } from "meshoptimizer/encoder";

/** A GLB of three 2 by 2 tiles in a row at height 1: quantised, instanced, and compressed with meshopt. */
export async function packedGlb() {
  await MeshoptEncoder.ready;
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor("", buffer).setType(type).setArray(array);
  const corners = Int16Array.of(-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1).map((value) => value * 32767);
  const primitive = document
    .createPrimitive()
    .setAttribute("POSITION", accessor("VEC3", corners).setNormalized(true))
    .setIndices(accessor("SCALAR", Uint16Array.of(0, 1, 2, 0, 2, 3)));
  const instances = document
    .createExtension(EXTMeshGPUInstancing)
    .createInstancedMesh()
    .setAttribute("TRANSLATION", accessor("VEC3", Float32Array.of(0, 0, 0, 2, 0, 0, 4, 0, 0)))
    .setAttribute(
      "ROTATION",
      accessor("VEC4", Float32Array.of(0, 0, 0, 1, 0, 1, 0, 0, 0, Math.SQRT1_2, 0, Math.SQRT1_2)),
    );
  const node = document.createNode().setMesh(document.createMesh().addPrimitive(primitive)).setTranslation([1, 1, 1]);
  document.createScene().addChild(node.setExtension("EXT_mesh_gpu_instancing", instances));
  document.createExtension(KHRMeshQuantization).setRequired(true);
  document.createExtension(EXTMeshoptCompression).setRequired(true);
  return new NodeIO()
    .registerExtensions([EXTMeshGPUInstancing, EXTMeshoptCompression, KHRMeshQuantization])
    .registerDependencies({ "meshopt.encoder": MeshoptEncoder })
    .writeBinary(document);
}
