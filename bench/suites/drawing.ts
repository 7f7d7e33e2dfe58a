// Drawing, text and contact sheets against ImageMagick.
import { make, makeClip, need, type Row, time } from "../harness.ts";

const LINES: Readonly<Record<string, string>> = {
  "contact sheet of 100 frames": "montage -label %t clip/*.jpg -geometry 240x135+4+4 sheet.jpg",
  "a name on each of 25 frames":
    "convert clip/0[01]?.jpg clip/02[0-5].jpg -gravity south -pointsize 48 -annotate +0+20 %t ppm:-",
  "2,000 shapes at 1080p": 'convert clip/001.jpg -stroke white -draw "$(cat shapes.mvg)" ppm:-',
};

function shapes(): string {
  const shape = (i: number): string => {
    const x = i * 397 % 1920, y = i * 211 % 1080;
    return i % 2 ? `circle ${x},${y} ${x + i % 60 + 2},${y}` : `line ${x},${y} ${(x + i) % 1920},${y + 90}`;
  };
  return Array.from({ length: 2000 }, (_, i) => shape(i)).join(" ");
}

export async function* suite(): AsyncGenerator<Row> {
  await need("convert", "montage");
  await makeClip();
  await make("shapes.mvg", `echo "${shapes()}" > shapes.mvg`);
  for (const [name, line] of Object.entries(LINES)) {
    // Debian's policy gives ImageMagick too little memory for the whole clip, so it gets each frame reduced.
    const theirs = line.replace("clip/*.jpg", "'clip/*.jpg[240x135]'");
    yield {
      name,
      marey: await time(`marey ${line} >/dev/null`, 3),
      peer: { name: "ImageMagick", timing: await time(`${theirs} >/dev/null`, 1), atMost: 1 },
    };
  }
}
