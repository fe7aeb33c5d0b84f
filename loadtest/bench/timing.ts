// Times several contenders in turn, round after round, so that whatever else the machine does hits them alike.

export interface Contender {
  /** How many operations make a round. */
  readonly count: number;
  /** Not timed. */
  beforeRound?(): void;
  run(index: number): unknown;
}

/** Microseconds an operation. */
export interface Timing {
  readonly mean: number;
  readonly p99: number;
}

export interface Pace {
  /** Rounds go on until this has passed, but there are always three. */
  readonly seconds: number;
  /** Keep each operation's fastest round. It hides garbage collection, so it is for tuning on a busy machine. */
  readonly steady: boolean;
}

const LEAST_ROUNDS = 3;
const MOST_ROUNDS = 200;

export const mean = (values: ArrayLike<number>): number =>
  Array.from(values).reduce((sum, value) => sum + value, 0) / values.length;
export const geometricMean = (values: readonly number[]): number => Math.exp(mean(values.map(Math.log)));

export function percentile(values: ArrayLike<number>, percent: number): number {
  return Float64Array.from(values).sort()[Math.ceil((values.length * percent) / 100) - 1];
}

export function microseconds(operation: () => unknown): number {
  const start = performance.now();
  operation();
  return 1000 * (performance.now() - start);
}

function runRound(contender: Contender): number[] {
  contender.beforeRound?.();
  return Array.from({ length: contender.count }, (_, index) => microseconds(() => contender.run(index)));
}

/** The mean is that of the median round. */
function summarise(rounds: number[][], steady: boolean): Timing {
  const kept = steady ? [rounds[0].map((_, index) => Math.min(...rounds.map((round) => round[index])))] : rounds;
  return { mean: percentile(kept.map(mean), 50), p99: percentile(kept.flat(), 99) };
}

/** The first round warms up and is not counted, unless `warmUp` is off: a build of seconds warms itself. */
export function race<Name extends string>(
  contenders: Record<Name, Contender>,
  { seconds, steady }: Pace,
  warmUp = true,
): Record<Name, Timing> {
  const entries = Object.entries<Contender>(contenders).map(([name, contender]) => ({
    name,
    contender,
    rounds: [] as number[][],
  }));
  if (warmUp) for (const { contender } of entries) runRound(contender);
  const end = performance.now() + 1000 * seconds;
  for (let round = 0; round < LEAST_ROUNDS || (round < MOST_ROUNDS && performance.now() < end); round++) {
    for (const { contender, rounds } of entries) rounds.push(runRound(contender));
  }
  return Object.fromEntries(entries.map(({ name, rounds }) => [name, summarise(rounds, steady)])) as Record<
    Name,
    Timing
  >;
}

/** The megabytes of heap and buffers that are in use after a full collection. */
export function megabytesHeld(): number {
  if (!globalThis.gc) throw new Error("Run Node with --expose-gc, as `npm run bench` does.");
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}
