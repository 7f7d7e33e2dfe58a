/** A dropped file that is not used. */
export interface LeftOut {
  readonly file: string;
  readonly reason: string;
}

/** Names the files, in one line for each reason. */
export function leftOutText(files: readonly LeftOut[]): string {
  const lines = [...Map.groupBy(files, ({ reason }) => reason)].map(([reason, alike]) =>
    `${alike.map(({ file }) => file).join(", ")}: ${reason}`
  );
  return files.length === 1 ? `Left out ${lines[0]}` : [`Left out ${files.length} files:`, ...lines].join("\n");
}
