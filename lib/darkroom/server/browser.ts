// Opens an address in the user's browser.
import { system } from "../../host/system.ts";

function launcher(): string[] | undefined {
  const { os } = system.build, chosen = system.env.get("BROWSER")?.split(os === "windows" ? ";" : ":")[0].trim();
  if (chosen) return /[\\/]/.test(chosen) && !/ [-%]/.test(chosen) ? [chosen] : chosen.split(/\s+/);
  if (os === "darwin") return ["open"];
  if (os === "windows") return ["rundll32", "url.dll,FileProtocolHandler"];
  return system.env.get("DISPLAY") || system.env.get("WAYLAND_DISPLAY") ? ["xdg-open"] : undefined;
}

/** Starts `$BROWSER`, or else the system's choice, and says whether there was one to start. */
export function openBrowser(url: string): boolean {
  try {
    const [program, ...words] = launcher() ?? [];
    if (!program) return false;
    const args = words.includes("%s") ? words.map((word) => word === "%s" ? url : word) : [...words, url];
    // Detached, so that Ctrl-C does not end a browser that was started for this page.
    new system.Command(program, { args, stdin: "null", stdout: "null", stderr: "null", detached: true }).spawn()
      .unref();
    return true;
  } catch {
    // The address is printed in any case, so a missing program or permission is no failure.
    return false;
  }
}
