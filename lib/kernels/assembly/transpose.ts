import { highHalves, highLanes, highWords, lowHalves, lowLanes, lowWords } from "./interleave";

// @inline

function storeFourRows(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const firstTop = lowLanes(a, b),
    firstBottom = lowLanes(c, d),
    secondTop = highLanes(a, b),
    secondBottom = highLanes(c, d);
  v128.store(to, lowHalves(firstTop, firstBottom));
  v128.store(to, highHalves(firstTop, firstBottom), 16);
  v128.store(to, lowHalves(secondTop, secondBottom), 32);
  v128.store(to, highHalves(secondTop, secondBottom), 48);
}

/** Swaps the rows and columns of 8 by 8 words, in place. */
// @inline

export function transposeWords(block: usize): void {
  const a = v128.load(block), b = v128.load(block, 16), c = v128.load(block, 32), d = v128.load(block, 48);
  const e = v128.load(block, 64), f = v128.load(block, 80), g = v128.load(block, 96), h = v128.load(block, 112);
  storeFourRows(block, lowWords(a, b), lowWords(c, d), lowWords(e, f), lowWords(g, h));
  storeFourRows(block + 64, highWords(a, b), highWords(c, d), highWords(e, f), highWords(g, h));
}
