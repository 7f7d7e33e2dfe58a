// Whole poses and the empty scene, with their alignment and exposure matching.
import { floor, makeClip, type Row, time } from "../harness.ts";

export async function* suite(): AsyncGenerator<Row> {
  await makeClip();
  yield {
    name: "`strobe`",
    marey: await time("marey chrono clip --mode strobe -o out.jpg", 3),
    peer: await floor(10),
    megabytesAtMost: 1000,
  };
  yield { name: "`plate`", marey: await time("marey chrono clip --mode plate -o out.jpg", 3), peer: await floor() };
}
