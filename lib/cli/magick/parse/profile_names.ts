// The argument of `+profile`.

/** Whether a list of patterns such as `!icc,*` names a profile; the first that matches decides. */
function namesProfile(patterns: string, ...names: string[]): boolean {
  const found = patterns.toLowerCase().split(",").map((one) => one.trim())
    .find((one) => one === "*" || names.includes(one.replace(/^!/, "")));
  return found !== undefined && !found.startsWith("!");
}

const PROFILE_NAMES = { icc: ["icc", "icm"], exif: ["exif", "app1"], xmp: ["xmp"], iptc: ["iptc", "8bim"] } as const;

/** The profiles that `+profile` drops for a list of patterns. */
export function profilesNamed(patterns: string): (keyof typeof PROFILE_NAMES)[] {
  return (["icc", "exif", "xmp", "iptc"] as const).filter((name) => namesProfile(patterns, ...PROFILE_NAMES[name]));
}
