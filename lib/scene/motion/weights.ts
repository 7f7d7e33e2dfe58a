// What each cue counts for, in logarithmic odds. `deno task quality --fit` prints these tables: logistic regressions on
// the 27 clips of DAVIS 2016 that docs/performance.md names, which also gives the score on clips left out of the fit.

/** The cues of the first round. */
export type FirstCue =
  | "speedShare"
  | "speedRatio"
  | "lastingSpeed"
  | "lastingEnclosure"
  | "offCentre"
  | "age"
  | "colour"
  | "unseen"
  | "gap"
  | "unshadedGap"
  | "leastGap";

/** The cues of the later rounds. */
export type LaterCue =
  | "speedShare"
  | "speedRatio"
  | "lastingEnclosure"
  | "offCentre"
  | "age"
  | "odds"
  | "share"
  | "vicinity"
  | "below"
  | "sameColourShare"
  | "lastingShare"
  | "side"
  | "lastingSurprise"
  | "colour"
  | "unseen"
  | "gap"
  | "unshadedGap"
  | "lastingGap";

export const FIRST_WEIGHTS: Readonly<Record<FirstCue | "bias", number>> = {
  bias: 0,
  speedShare: 0,
  speedRatio: 0,
  lastingSpeed: 0,
  lastingEnclosure: 0,
  offCentre: 0,
  age: 0,
  colour: 0,
  unseen: 0,
  gap: 0,
  unshadedGap: 0,
  leastGap: 0,
};

export const LATER_WEIGHTS: readonly Readonly<Record<LaterCue | "bias", number>>[] = [{
  bias: 0,
  speedShare: 0,
  speedRatio: 0,
  lastingEnclosure: 0,
  offCentre: 0,
  age: 0,
  odds: 0,
  share: 0,
  vicinity: 0,
  below: 0,
  sameColourShare: 0,
  lastingShare: 0,
  side: 0,
  lastingSurprise: 0,
  colour: 0,
  unseen: 0,
  gap: 0,
  unshadedGap: 0,
  lastingGap: 0,
}, {
  bias: 0,
  speedShare: 0,
  speedRatio: 0,
  lastingEnclosure: 0,
  offCentre: 0,
  age: 0,
  odds: 0,
  share: 0,
  vicinity: 0,
  below: 0,
  sameColourShare: 0,
  lastingShare: 0,
  side: 0,
  lastingSurprise: 0,
  colour: 0,
  unseen: 0,
  gap: 0,
  unshadedGap: 0,
  lastingGap: 0,
}];
