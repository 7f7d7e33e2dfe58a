// The poses in the picture: a click switches one off, and dragging takes it along its path.
import type { Point } from "../stage/camera.ts";
import type { Grab } from "../stage/cursor.ts";
import type { Stage } from "../stage/stage.ts";
import { box, fill } from "../ui/dom.ts";
import { outline, square } from "./outlines.ts";
import { nearestStation } from "./poses.ts";
import type { Session } from "./session.ts";

export class PoseHandling {
  readonly #session: Session;
  readonly #stage: Stage;
  readonly #layer = box("layer");
  #isDragging = false;

  constructor(session: Session, stage: Stage) {
    [this.#session, this.#stage] = [session, stage];
    stage.marks.append(this.#layer);
    stage.cursor.onMove.push(() => this.#hover());
    session.listen(() => this.#showPointed());
  }

  /** The pose that the screen shows at a pixel, whatever has been asked for since. */
  poseAt(pixel: Point | undefined): number | undefined {
    const { view, preview, marking } = this.#session.state;
    if (this.#session.playsVideo) return undefined;
    if (!pixel || view === "source" || marking?.key === "crop" || !this.#stage.holds(pixel)) return undefined;
    const frame = preview?.finder?.frameAt(pixel);
    return preview?.posed.includes(frame!) ? frame : undefined;
  }

  #hover(): void {
    if (this.#isDragging) return;
    const pointedPose = this.poseAt(this.#stage.cursor.pixel);
    this.#stage.node.classList.toggle("on-pose", pointedPose !== undefined);
    if (pointedPose !== this.#session.state.pointedPose) this.#session.update({ pointedPose });
  }

  #showPointed(): void {
    if (this.#isDragging) return;
    const { view, preview, pointedPose } = this.#session.state;
    const isStill = view !== "source" && !this.#session.playsVideo;
    const area = isStill && pointedPose !== undefined && preview?.finder?.boxOf(pointedPose);
    fill(this.#layer, area && outline("pose", area, preview!, `Frame ${pointedPose}`));
  }

  /** Takes hold of the pose at a pixel, if there is one with a path. */
  grab(start: Point): Grab | undefined {
    const session = this.#session, pose = this.poseAt(start), { preview } = session.state;
    if (pose === undefined || !session.poses.includes(pose)) return undefined;
    const places = new Set(session.placesFor(pose)), own = preview!.finder!.boxOf(pose);
    const path = preview!.finder!.pathThrough(pose).filter(({ frame }) => places.has(frame));
    const home = path.find(({ frame }) => frame === pose);
    if (!own || !home) return undefined;
    const dots = path.map((station) => outline("station", square(station, 0), preview!));
    let at = home;
    return {
      move: ({ x, y }) => {
        this.#isDragging = true;
        at = nearestStation(path, { x: home.x + x - start.x, y: home.y + y - start.y }, at.frame);
        const area = { ...own, x: own.x + at.x - home.x, y: own.y + at.y - home.y };
        fill(this.#layer, ...dots, outline("pose moving", area, preview!, `Frame ${at.frame}`));
      },
      end: (isDone) => {
        this.#isDragging = false;
        if (isDone) session.movePose(pose, at.frame);
        this.#showPointed();
      },
    };
  }
}
