/** Options for a process whose editors keep their profiles in a folder. GIMP takes even an empty variable for a path. */
export function profilesIn(folder, more = {}) {
  const kept = Object.entries(Deno.env.toObject()).filter(([name]) => !/^GIMP\d_/.test(name));
  const own = { XDG_CONFIG_HOME: folder.file("config"), XDG_DATA_HOME: folder.file("data") };
  return { clearEnv: true, env: { ...Object.fromEntries(kept), ...own, ...more } };
}
