// The place and the value of the pixel that is pointed at.
import type { FrameFacts, Reading } from "../../shared/protocol.ts";
import { ask } from "../server.ts";
import { coalesced } from "../tools.ts";
import { box, element, fill } from "../ui/dom.ts";
import type { Stage } from "./stage.ts";

const CHANNELS = [["Grey"], ["Grey", "A"], ["R", "G", "B"], ["R", "G", "B", "A"]];

/** A frame of the sequence that stands still on the stage. */
export interface StillFrame {
  readonly index: number;
  readonly facts: FrameFacts;
}

function entry(name: string, value: number): HTMLElement {
  return element("span", {}, element("i", {}, `${name} `), `${value} `);
}

function valuesOf({ samples, colour }: Reading): HTMLElement[] {
  const swatch = box("swatch");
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
    const reading = frame && await ask<Reading>("reading", { index: frame.index, ...pixel }).catch(() => undefined);
    fill(node, entry("x", pixel.x), entry("y", pixel.y), ...reading ? valuesOf(reading) : []);
    node.hidden = false;
  });
  stage.node.append(node);
  stage.cursor.onMove.push(update);
  return update;
}
