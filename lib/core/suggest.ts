/** Edits that turn one word into the other; swapping two neighbours counts as one. */
function editDistance(a: string, b: string): number {
  const table = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = table[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(table[i - 1][j] + 1, row[j - 1] + 1, table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], table[i - 2][j - 2] + 1);
      }
    }
  }
  return table[a.length][b.length];
}

/** The tail for an error about a mistyped word, such as `; did you mean --mode?`. Empty if nothing is close. */
export function didYouMean(word: string, known: Iterable<string>): string {
  let best = "", least = word.length <= 4 ? 2 : word.length <= 40 ? 3 : 0;
  for (const candidate of least > 0 ? known : []) {
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best ? `; did you mean ${best}?` : "";
}
