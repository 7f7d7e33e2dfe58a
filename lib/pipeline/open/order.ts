// Whether the order of the files' names is the order in which they were taken.
import { fileName } from "../../host/paths.ts";

/** A file, with the capture time of its first frame. */
export interface Shot {
  readonly path: string;
  readonly taken?: number;
}

/** A time without fractions of a second may stand for the whole of that second. */
function isBefore(a: number, b: number): boolean {
  return a % 1000 === 0 ? a + 1000 <= b : a < b;
}

/** A warning, if a file was taken before the one that it follows. */
export function orderWarning(shots: readonly Shot[]): string | undefined {
  const dated = shots.filter(({ taken }) => taken !== undefined);
  const at = dated.findIndex(({ taken }, i) => i > 0 && isBefore(taken!, dated[i - 1].taken!));
  if (at < 0) return undefined;
  return `the files are not in the order in which they were taken: ${fileName(dated[at].path)} is older than ` +
    `${fileName(dated[at - 1].path)}; --sort time orders them by capture time`;
}
