// The row of small frames along the filmstrip.
import { fetchPicture } from "../server.ts";
import { clamp, coalesced } from "../tools.ts";
import { box, element, paint } from "../ui/dom.ts";
import type { Session } from "./session.ts";

/** Milliseconds for which the first preview has the processor to itself. */
const HEAD_START = 400;

/** As many frames as fit are shown, evenly spread, whatever the length of the clip. */
export function createThumbnails(session: Session): HTMLElement {
  const node = box("thumbnails");
  let laidOut = "";
  const update = coalesced(async () => {
    const { clip, count, complete, version } = session.state;
    if (!clip || !complete) return;
    const aspect = clamp(clip.width / clip.height, 0.6, 1.8), height = Math.ceil(node.clientHeight * devicePixelRatio);
    const slots = clamp(Math.round(node.clientWidth / node.clientHeight / aspect) || 1, 1, count);
    if (laidOut === `${version} ${slots}`) return;
    laidOut = `${version} ${slots}`;
    if (!session.state.preview) await new Promise((resolve) => setTimeout(resolve, HEAD_START));
    const canvases = Array.from({ length: slots }, () => element("canvas", { width: 1, height: 1 }));
    node.replaceChildren(...canvases);
    for (const [slot, canvas] of canvases.entries()) {
      const index = Math.floor((slot + 0.5) * count / slots);
      // A damaged frame leaves its slot empty; the preview says why.
      const picture = await fetchPicture("small", { index, height }).catch(() => undefined);
      if (picture) paint(canvas, picture.bitmap);
    }
  });
  session.listen(update);
  new ResizeObserver(update).observe(node);
  return node;
}
