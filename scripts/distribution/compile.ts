import { join } from "node:path";
import { Stage } from "./stage.ts";

const TARGETS = [
  "x86_64-unknown-linux-gnu",
  "aarch64-unknown-linux-gnu",
  "x86_64-apple-darwin",
  "aarch64-apple-darwin",
  "x86_64-pc-windows-msvc",
];

/** Writes `marey-TARGET`, an executable, for the given targets or all. */
export async function compile(into: string, targets: string[]): Promise<void> {
  using stage = new Stage(({ isOptional }) => !isOptional);
  for (const target of targets.length > 0 ? targets : TARGETS) {
    const output = join(into, `marey-${target}`);
    await stage.deno("compile", "--allow-all", "--no-check", "--target", target, "--output", output, "cli.ts");
  }
}
