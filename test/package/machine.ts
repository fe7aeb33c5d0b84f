import { delimiter } from "node:path";

/** The environment without what `npm run` adds, so that `node` is the machine's own and not the repository's. */
export function machineEnvironment() {
  const kept = Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_registry)|NODE$|INIT_CWD$)/.test(name));
  const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
  return { ...Object.fromEntries(kept), PATH: folders.join(delimiter) };
}
