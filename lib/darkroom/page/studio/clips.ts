// Keeps the settings and marey's open clip together: a drop is a step of the work, and undoing it reopens the last clip.
import type { ClipFacts, Status } from "../../shared/protocol.ts";
import { ask, post } from "../server.ts";
import { complain } from "../ui/toasts.ts";
import type { Session } from "./session.ts";

/** Returns what takes each status, and says whether that has brought another clip. */
export function followClips(session: Session): (status: Status) => boolean {
  /** The clip that this page has asked for, until it is there. */
  let asked: number | undefined;
  session.listen(() => {
    const { source, state } = session;
    if (asked !== undefined || state.source === undefined || source === state.source) return;
    post("clip", {}, { source: asked = source }).catch((error) => {
      complain(error);
      session.replaceClip(state.source!);
      asked = undefined;
    });
  });
  return ({ version, source = 0, count, complete }) => {
    if (version === session.state.version) {
      if (complete && !session.state.complete) session.update({ count, complete });
      return false;
    }
    const isAnswer = source === asked;
    // While the settings move to the new clip, the old one must not be asked for.
    asked = source;
    if (!isAnswer && source !== session.source) session.replaceClip(source);
    asked = undefined;
    const forgotten = {
      clip: undefined,
      preview: undefined,
      trailPoses: undefined,
      suitedMode: undefined,
      marking: undefined,
    };
    session.update({ version, source, count, complete, ...forgotten, playhead: 0, view: "result" });
    const isCurrent = (): boolean => session.state.version === version;
    ask<ClipFacts>("clip").then((clip) => isCurrent() && session.update({ clip }), complain);
    if (session.choosesMode) {
      ask<string>("mode").catch(() => session.form.defaultMode)
        .then((suitedMode) => isCurrent() && session.update({ suitedMode }));
    }
    return true;
  };
}
