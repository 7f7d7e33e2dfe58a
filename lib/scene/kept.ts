// Lets a run with a memo make one strobe after another without doing anything twice.
import type { Run } from "../engine/run.ts";
import type { MaskedSubject } from "./steps.ts";
import type { Cutout } from "./types.ts";

/** Does some work once for a key. Its warnings are given each time. */
export async function recalled<Value>(
  run: Run,
  key: string,
  bytes: number,
  make: () => Promise<Value>,
): Promise<Value> {
  const kept = run.memo?.find<{ made: Value; warnings: string[] }>(key)?.value;
  if (kept) {
    kept.warnings.forEach(run.warn);
    return kept.made;
  }
  const earlier = new Set(run.warnings), made = await make();
  run.memo?.keep(key, { made, warnings: [...run.warnings].filter((warning) => !earlier.has(warning)) }, bytes);
  return made;
}

/** The cut-outs of some frames. `cut` is given those that are not kept yet. */
export async function recalledCutouts(
  { memo }: Run,
  positions: readonly number[],
  keyOf: (position: number) => string,
  cut: (positions: readonly number[]) => Promise<Cutout[]>,
): Promise<Cutout[]> {
  if (!memo) return await cut(positions);
  const kept = positions.map((position) => memo.find<Cutout | undefined>(keyOf(position)));
  const open = positions.filter((_, at) => !kept[at]), made = open.length > 0 ? await cut(open) : [];
  return positions.flatMap((position, at) => {
    if (kept[at]) return kept[at].value ?? [];
    const cutout = made.find((one) => one.position === position);
    memo.keep(keyOf(position), cutout, cutout && cutout.frame.data.byteLength + 2 * cutout.body.length);
    return cutout ?? [];
  });
}

/** A subject, with the number of the frame at its position 0. */
export interface NumberedSubject {
  readonly subject: MaskedSubject;
  readonly offset: number;
}

const LATEST = "the latest subject";

export function noteSubject({ memo }: Run, latest: NumberedSubject): void {
  memo?.keep(LATEST, latest);
}

/** The subject of the last strobe of a run with a memo, for showing its path and its masks. */
export function latestSubject({ memo }: Run): NumberedSubject | undefined {
  return memo?.find<NumberedSubject>(LATEST)?.value;
}
