// Command lines drawn at random for every tool that writes: none may cost an input.
import assert from "node:assert/strict";
import { fc } from "../support/frames.ts";
import { testWith, UNIX } from "../support/needs.ts";
import { ORIGINALS, originals } from "./folder.ts";

const RUNS = Number(Deno.env.get("MAREY_GUARD_RUNS") ?? 4), SEED = 1882;

/** Ways to name the same three files. */
const INPUTS = ["in", "ln", "in/*.png", "in/%d.png", ORIGINALS.join(" "), "hard.png soft.png links/1.png"];
const FREE = ["out.png", "in/out.png", "ln/out.png", "out-%d.png", "in/out-%02d.png"];
const TAKEN = [
  ...["in/1.png", "./in/../in/3.png", "png:in/2.png", "ln/2.png", "soft.png", "hard.png"],
  ...["in/%d.png", "ln/%d.png", "links/%d.png"],
];

const folderOf = (output) => output.replace(/^png:|\/?[^/]*$/g, "") || ".";
const firstTwo = (inputs) => inputs.includes(" ") ? inputs.split(" ").slice(0, 2).join(" ") : "in/1.png in/2.png";

/** The original behind each link that can be edited through. A hard link is a file of its own once it is replaced. */
const BEHIND = { "soft.png": "in/2.png", "links/1.png": "in/3.png" };

/** ImageMagick's tools edit in place a file that is typed both as an input and as the output. */
function typedTwice(inputs, output) {
  const name = output.replace(/^png:|\.\/in\/\.\.\//g, "");
  const names = [0, 1, 2].map((number) => name.replace("%d", number));
  return names.filter((one) => inputs.split(" ").includes(one)).map((one) => BEHIND[one] ?? one);
}

/** A tool that is told to write into the folder where a file was named edits that file. */
function inOwnFolder(inputs, output) {
  const folder = folderOf(output).replace("./in/../", "");
  const names = inputs.split(" ").filter((name) =>
    name === folder || (/\.png$/.test(name) && folderOf(name) === folder)
  );
  return names.flatMap((name) => BEHIND[name] ?? (name === "hard.png" ? name : ORIGINALS));
}

/** Each has a command line, the originals that this edits in place, and those that it reads, if not all. */
const TOOLS = {
  chrono: { line: (inputs, output) => `chrono ${inputs} -m lighter --threads 1 -o ${output}` },
  trail: { line: (inputs, output) => `chrono ${inputs} -m lighter --threads 1 --video-in 0/3/. -o ${output}` },
  blend: { line: (inputs, output) => `chrono ${inputs} --threads 1 -o picture.png --output-blend ${output}` },
  report: {
    line: (inputs, output) =>
      `convert ${inputs} -append picture.png --report ${output.replace("png:", "").replace(/(out.*)png/, "$1json")}`,
  },
  stack: { line: (inputs, output) => `stack ${inputs} --threads 1 -o ${output}` },
  plot: { line: (inputs, output) => `stack ${inputs} --threads 1 -o picture.png --plot ${output}` },
  convert: { line: (inputs, output) => `convert ${inputs} -negate ${output}`, edits: typedTwice },
  append: { line: (inputs, output) => `convert ${inputs} -append ${output}`, edits: typedTwice },
  write: {
    line: (inputs, output) => `convert ${inputs} -append -write ${output} null:`,
    edits: typedTwice,
    once: true,
  },
  montage: { line: (inputs, output) => `montage ${inputs} -geometry +1+1 ${output}`, edits: typedTwice },
  composite: { line: (inputs, output) => `composite -blend 50 ${inputs} ${output}`, edits: typedTwice, two: true },
  compare: { line: (inputs, output) => `compare ${inputs} ${output}`, edits: typedTwice, two: true, code: 1 },
  conjure: { line: () => "conjure job.msl", edits: typedTwice, two: true },
  mogrify: {
    line: (inputs, output) => `mogrify -negate -path ${folderOf(output)} ${inputs}`,
    edits: inOwnFolder,
    once: true,
  },
  ninox: {
    line: (inputs, output, root) => `ninox -nocutout -invert -overwrite -outdir=${root}/${folderOf(output)} ${inputs}`,
    edits: inOwnFolder,
    once: true,
  },
};

function script(inputs, output) {
  const read = (name) => `<image><read filename="${name}"/></image>`, [first, second] = inputs.split(" ");
  return `<group>${
    read(first)
  }<image><read filename="${second}"/><negate/><write filename="${output}"/></image></group>`;
}

async function holds({ line, edits, two, once, code = 0 }, drawn, output, stray) {
  using here = await originals();
  if (stray) Deno.copyFileSync(here.file("in/1.png"), here.file("in/title.png"));
  const inputs = two ? firstTwo(drawn) : drawn, typed = line(inputs, output, Deno.realPathSync(here.path));
  Deno.writeTextFileSync(here.file("job.msl"), script(inputs, output));
  const spared = [...edits?.(inputs, output) ?? [], ...two ? ["in/3.png"] : []], results = [];
  // Where the hard link is read, it is the input, and its twin is any other file.
  const watched = inputs.includes("hard.png") ? ORIGINALS.with(0, "hard.png") : ORIGINALS;
  const kept = watched.filter((name) => !spared.includes(name)), before = kept.map(here.read);
  for (const round of ["first", "second"]) {
    const result = await here.run(typed), label = `${typed}, ${round} run: ${result.stderr}`;
    assert.deepEqual(kept.filter((name, at) => here.read(name) !== before[at]), [], label);
    if (once || !FREE.includes(output)) continue;
    // A guard that refused everything would lose nothing either.
    assert.equal(result.code, code, label);
    const written = [".", "in"].flatMap((folder) => here.list(folder).map((name) => `${folder}/${name}`));
    results.push(written.filter((name) => /\/(out|picture)/.test(name)).map((name) => [name, here.read(name)]));
  }
  if (!typed.includes("--report")) {
    assert.deepEqual(results[1], results[0], `${typed} gives another result the second time`);
  }
}

for (const [at, [name, tool]] of Object.entries(TOOLS).entries()) {
  testWith([UNIX], `${name} leaves every input as it was, unless it edits it in place`, async () => {
    const drawn = [fc.constantFrom(...INPUTS), fc.constantFrom(...FREE, ...TAKEN), fc.boolean()];
    const property = fc.asyncProperty(...drawn, (...values) => holds(tool, ...values));
    await fc.assert(property, { seed: SEED + at, numRuns: RUNS, endOnFailure: true, unbiased: true });
  });
}
