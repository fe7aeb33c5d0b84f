import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import express, { type Router } from "express";
import { NavError } from "../../nav/math/nav-error.ts";
import { mapToBytes, type NavMap } from "../../protocol/map-bytes.ts";

/** The page may load nothing from elsewhere. Its socket may go to another process of the same deployment. */
const CONTENT_POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "connect-src 'self' ws: wss:",
].join("; ");

/** The built page, as seen from dist/ and from the sources. */
function pageFolder(): string | undefined {
  const folders = ["../../page/", "../../dist/page/"].map((path) => fileURLToPath(new URL(path, import.meta.url)));
  return folders.find((folder) => existsSync(`${folder}index.html`));
}

/** The viewer page at /, and the map that it draws at /map. */
export function viewerRoutes(map: NavMap): Router {
  const router = express.Router();
  const folder = pageFolder();
  router.get("/map", (_request, response) => {
    try {
      const bytes = mapToBytes(map);
      response.type("application/octet-stream").set("cache-control", "no-store").end(bytes);
    } catch (error) {
      if (!(error instanceof NavError)) throw error;
      response.status(500).json({ code: error.code, error: error.message });
    }
  });
  if (folder) {
    router.use(express.static(folder, { setHeaders: (reply) => reply.set("content-security-policy", CONTENT_POLICY) }));
  } else {
    router.get("/", (_request, response) => {
      response.status(503).type("text").send("The viewer has not been built: run npm run build.\n");
    });
  }
  return router;
}
