// Whatever an entry point exports has to keep working for ever, so the list changes only on purpose.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../support/needs.ts";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const pinned = JSON.parse(read("test/rules/exports.json"));
const entries = Object.entries(JSON.parse(read("package.json")).exports).filter(([, target]) => target.default);

test("each entry point is pinned", () => {
  assert.equal(
    entries.map(([name]) => name),
    Object.keys(pinned),
  );
});

for (const [name, target] of entries) {
  test(`${name} exports what test/rules/exports.json lists`, async () => {
    const source = target.default.replace("./dist/", "").replace(/\.js$/, ".ts");
    const values = Object.keys(await import(pathToFileURL(join(ROOT, source)).href));
    assert.not.match(read(source), /^export (?!(type )?\{)/m, "an entry point lists its exports by name");
    const lists = Array.from(read(source).matchAll(/^export (?:type )?\{([^}]*)\}/gm), ([, list]) => list);
    const names = lists.flatMap((list) => list.match(/\w+(?=\s*(,|$))/g));
    assert.equal({ values: values.sort(), types: names.filter((each) => !values.includes(each)).sort() }, pinned[name]);
  });
}

test.run();
