// The user knows a dropped file by its name, not by the place of its copy.
const folders = new Set<string>();

/** Takes note of a folder that holds such copies. */
export function noteDropFolder(path: string): void {
  folders.add(path);
}

/** A name or a message without those folders. */
export function withoutDropFolders(text: string): string {
  for (const folder of folders) text = text.replaceAll(`${folder}/`, "").replaceAll(`${folder}\\`, "");
  return text;
}
