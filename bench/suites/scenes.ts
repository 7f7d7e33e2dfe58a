// Whole poses and the empty scene, with their alignment and exposure matching.
import { FLOOR, makeClip, type Row, versus } from "../harness.ts";

export async function* suite(): AsyncGenerator<Row> {
  await makeClip();
  const job = "marey chrono clip -o out.jpg --mode";
  yield { name: "`strobe`", ...await versus(`${job} strobe`, FLOOR, 6, 3), megabytesAtMost: 1000 };
  yield { name: "`plate`", ...await versus(`${job} plate`, FLOOR, undefined, 3) };
}
