// The place and the value of the pixel that is pointed at.
import type { FrameFacts } from "../../shared/protocol.ts";
import { ask } from "../server.ts";
import { coalesced } from "../tools.ts";
import { box, element, fill } from "../ui/dom.ts";
import type { Stage } from "./stage.ts";

const CHANNELS = [["Grey"], ["Grey", "A"], ["R", "G", "B"], ["R", "G", "B", "A"]];
const WHITES: Readonly<Record<string, number>> = { u8: 255, u16: 65535, f32: 1 };

/** A frame of the sequence that stands still on the stage. */
export interface StillFrame {
  readonly index: number;
  readonly facts: FrameFacts;
}

function entry(name: string, value: number): HTMLElement {
  return element("span", {}, element("i", {}, `${name} `), `${+value.toPrecision(6)} `);
}

function valuesOf(samples: readonly number[], type: string): HTMLElement[] {
  const swatch = box("swatch"), colour = [0, 1, 2].map((at) => samples[samples.length < 3 ? 0 : at] / WHITES[type]);
  swatch.style.background = `color(srgb ${colour.join(" ")})`;
  return [swatch, ...samples.map((sample, at) => entry(CHANNELS[samples.length - 1][at], sample))];
}

/**
 * Adds the readout to a stage, and returns the function that brings it up to date.
 * The samples come from marey, since the bitmap may be reduced and has only 8 bits.
 */
export function addReadout(stage: Stage, still: () => StillFrame | undefined): () => void {
  const node = element("div", { class: "chip readout", hidden: true });
  const update = coalesced(async () => {
    const { pixel } = stage.cursor, frame = still();
    if (!pixel || !stage.holds(pixel)) return void (node.hidden = true);
    const samples = frame && await ask<number[]>("pixel", { index: frame.index, ...pixel }).catch(() => undefined);
    fill(node, entry("x", pixel.x), entry("y", pixel.y), ...samples ? valuesOf(samples, frame.facts.type) : []);
    node.hidden = false;
  });
  stage.node.append(node);
  stage.cursor.onMove.push(update);
  return update;
}
