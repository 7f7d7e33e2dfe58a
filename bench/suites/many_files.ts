// Whether the time grows only in proportion to the number of files.
import { make, need, type Row, versus } from "../harness.ts";

const FEW = 5_000, MANY = 50_000;

function frames(folder: string, count: number): string {
  return `mkdir ${folder} && ffmpeg -v error -f lavfi -i testsrc2=s=32x24 -frames:v ${count} -q:v 3 ${folder}/%d.jpg`;
}

export async function* suite(): AsyncGenerator<Row> {
  await need("ffmpeg");
  await make("few", frames("few", FEW));
  await make("many", frames("many", MANY));
  // The output exists already, so the guard has to compare it with every input.
  const job = (folder: string): string => `touch ${folder}.png && marey chrono ${folder} -o ${folder}.png`;
  const few = { name: "5,000 of them", script: job("few") };
  yield { name: "50,000 JPEGs of 32×24", ...await versus(job("many"), few, MANY / FEW, 3) };
}
