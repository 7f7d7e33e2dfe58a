// The player's keys, buttons and scrubber.
import { type Action, button } from "../ui/actions.ts";
import { box, element, fill } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { slider } from "../ui/widgets.ts";
import type { Player } from "./player.ts";

const LEAP = 10;

export interface Transport {
  readonly node: HTMLElement;
  readonly actions: Readonly<Record<string, Action>>;
  update(): void;
}

export function createTransport(player: Player): Transport {
  const actions = {
    play: { label: "Play or pause", keys: ["p", "Enter"], icon: "play", run: () => player.togglePlaying() },
    next: { label: "Next frame", keys: ["Space", "ArrowRight"], icon: "next", run: () => player.step(1) },
    previous: {
      label: "Previous frame",
      keys: ["Backspace", "ArrowLeft"],
      icon: "previous",
      run: () => player.step(-1),
    },
    leap: { label: "Ten frames on", keys: ["PageDown"], run: () => player.step(LEAP) },
    leapBack: { label: "Ten frames back", keys: ["PageUp"], run: () => player.step(-LEAP) },
    first: { label: "First frame", keys: ["Home"], run: () => player.seek(0) },
    last: { label: "Last frame", keys: ["End"], run: () => player.seek(Infinity) },
    faster: { label: "Faster", keys: ["<"], icon: "plus", run: () => player.changeSpeed(1) },
    slower: { label: "Slower", keys: [">"], icon: "minus", run: () => player.changeSpeed(-1) },
    repeat: { label: "Repeat", keys: ["r"], icon: "repeat", run: () => player.toggleRepeat() },
    bounce: { label: "Auto-reverse", keys: ["a"], icon: "bounce", run: () => player.toggleBounce() },
    reverse: { label: "Play backwards", keys: ["d"], icon: "backwards", run: () => player.reverse() },
  } satisfies Record<string, Action>;
  const play = button(actions.play, undefined, "primary round");
  const [repeat, bounce, reverse] = [actions.repeat, actions.bounce, actions.reverse].map((one) => button(one));
  const position = element("b"), last = element("span"), speed = element("span", { class: "speed" });
  const scrubber = slider("Frame", () => ({ min: 0, max: player.count - 1, step: 1 }), (index) => player.seek(index));
  scrubber.node.onpointerup = () => scrubber.node.blur();
  const node = element(
    "footer",
    { class: "transport" },
    scrubber.node,
    box("counter", position, last),
    box("buttons", button(actions.previous), play, button(actions.next)),
    box("buttons options", button(actions.slower), speed, button(actions.faster), box("rule"), reverse, bounce, repeat),
  );
  const update = (): void => {
    node.hidden = player.count < 2;
    // Replacing the icon under a pressed pointer would lose the click.
    if (play.ariaPressed !== String(player.playing)) fill(play, icon(player.playing ? "pause" : "play"));
    const states = [[play, player.playing], [repeat, player.repeats], [bounce, player.bounces], [
      reverse,
      player.backwards,
    ]] as const;
    for (const [one, isOn] of states) one.ariaPressed = String(isOn);
    scrubber.show(player.index);
    position.textContent = String(player.shownIndex ?? "–");
    last.textContent = ` / ${player.count - 1}`;
    speed.textContent = `${+player.speed.toFixed(2)}×`;
  };
  update();
  return { node, actions, update };
}
