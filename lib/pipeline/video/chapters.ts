// A long video is studied in chapters, so that memory does not grow with it, and no trail crosses a cut.

/** The frames from `first` to before `end` are studied. Those before `start` only leave a trail in the later ones. */
export interface Chapter {
  readonly first: number;
  readonly start: number;
  readonly end: number;
}

/** So many frames are studied at once, if the trail is short. A detector looks at no more. */
const CHAPTER_FRAMES = 120;
/** A chapter is at least so many trails long, or most frames would be studied twice. */
const LEAST_TRAILS = 3;

/** The chapters of a clip, given where its shots begin, and the trail's length in frames. */
export function chaptersOf(shotStarts: readonly number[], total: number, length: number): Chapter[] {
  const most = Math.max(CHAPTER_FRAMES, LEAST_TRAILS * length);
  return shotStarts.flatMap((from, shot) => {
    const to = shotStarts[shot + 1] ?? total;
    if (to - from <= most) return [{ first: from, start: from, end: to }];
    const count = Math.ceil((to - from - length) / (most - length));
    const firstOf = (k: number): number => from + Math.round(k * (to - from - length) / count);
    return Array.from({ length: count }, (_, k) => ({
      first: firstOf(k),
      start: k === 0 ? from : firstOf(k) + length,
      end: firstOf(k + 1) + length,
    }));
  });
}
