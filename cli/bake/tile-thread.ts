// Both ends of a worker thread that bakes ground tiles. The thread runs this same file.
import { once } from "node:events";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { NavError } from "../../nav/math/nav-error.ts";
import { runJob, type TileJob } from "./tile-job.ts";

const ROLE = "navstep tile thread";

/** An error loses its class and its fields between threads, so a refusal travels as data. */
type Reply = Uint8Array | Pick<NavError, "code" | "message" | "attributes">;

export class TileThread {
  readonly #worker = new Worker(new URL(import.meta.url), { workerData: ROLE });

  /** One job at a time. Rejects if the thread fails. */
  async run(job: TileJob): Promise<Uint8Array> {
    this.#worker.postMessage(job);
    const [reply] = (await once(this.#worker, "message")) as [Reply];
    if (reply instanceof Uint8Array) return reply;
    throw new NavError(reply.code, reply.message, reply.attributes);
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }
}

function replyTo(job: TileJob): Reply {
  try {
    return runJob(job);
  } catch (error) {
    if (!(error instanceof NavError)) throw error;
    return { code: error.code, message: error.message, attributes: error.attributes };
  }
}

if (workerData === ROLE) parentPort?.on("message", (job: TileJob) => parentPort?.postMessage(replyTo(job)));
