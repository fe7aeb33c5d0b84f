// Imports run one way.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../support/needs.ts";
import { importsOf, SHIPPED, sourcesIn } from "./sources.ts";

const MAY_IMPORT = {
  nav: [],
  formats: ["nav"],
  protocol: ["nav"],
  server: ["protocol", "nav"],
  client: ["protocol", "nav"],
  cli: ["server", "formats", "protocol", "nav"],
};
/** A folder of nav/ imports only those before it. */
const NAV_ORDER = ["math", "ground", "collision", "search", "motion", "mesh", "build", "federation", "sim", "index.ts"];
const RUN_IN_BROWSERS = ["nav", "protocol", "client"];

const { dependencies, peerDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const declared = Object.keys({ ...dependencies, ...peerDependencies });
const packageOf = (specifier) => specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");

function isAllowed(importer, imported) {
  const [[from, fromLayer], [to, toLayer]] = [importer.split("/"), imported.split("/")];
  if (imported.startsWith("node:")) return !RUN_IN_BROWSERS.includes(from);
  if (!imported.endsWith(".ts")) return declared.includes(packageOf(imported));
  if (from !== to) return MAY_IMPORT[from].includes(to);
  return from !== "nav" || (NAV_ORDER.includes(toLayer) && NAV_ORDER.indexOf(toLayer) <= NAV_ORDER.indexOf(fromLayer));
}

const faultsOf = (source) =>
  importsOf(source)
    .filter((imported) => !isAllowed(source.path, imported))
    .map((imported) => `${source.path} imports ${imported}`);

test("no import runs back, takes Node into a browser, or names a package that users will lack", () => {
  assert.equal(sourcesIn(...SHIPPED).flatMap(faultsOf), []);
});

test("each kind of wrong import is found", () => {
  const lines = [
    'import type {\n  Mesh,\n} from "../mesh/mesh.ts";',
    'export { x } from "../../server/index.ts";',
    'const fs = await import("node:fs");',
    'import "uvu/assert";',
  ];
  for (const text of lines) assert.is(faultsOf({ path: "nav/search/sample.ts", text }).length, 1, text);
  assert.equal(faultsOf({ path: "nav/search/sample.ts", text: 'import { a } from "../math/integer.ts";' }), []);
});

test("files have kebab-case names that tell their job", () => {
  const paths = sourcesIn(...SHIPPED, "loadtest", "test").map(({ path }) => path);
  const isWellNamed = (path) =>
    /^[a-z0-9/-]+(\.test|\.d)?\.ts$/.test(path) && !/\/(utils?|helpers?|common)[./]/.test(path);
  assert.equal(
    paths.filter((path) => !isWellNamed(path)),
    [],
  );
});

test.run();
