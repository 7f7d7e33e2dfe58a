// What a page shows badly.

/** The texts whose contrast with what lies behind them is below WCAG 2's 4.5:1. Disabled controls are exempt there. */
export function faintTexts(page) {
  return page.evaluate(() => {
    // What fades in is judged as it will be.
    for (const fade of document.getAnimations()) if (fade.effect.getTiming().iterations === 1) fade.finish();
    const context = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
    const paint = (colour, opacity = 1) => {
      Object.assign(context, { fillStyle: colour, globalAlpha: opacity }).fillRect(0, 0, 1, 1);
      const [r, g, b] = [...context.getImageData(0, 0, 1, 1).data].map((level) =>
        level <= 10 ? level / 255 / 12.92 : ((level / 255 + 0.055) / 1.055) ** 2.4
      );
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const ancestry = (node) => node ? [...ancestry(node.parentElement), getComputedStyle(node)] : [];
    const hasText = (node) =>
      node.matches("input[type=text], select") ||
      [...node.childNodes].some((one) => one instanceof Text && one.data.trim());
    const isLive = (node) =>
      node.checkVisibility({ visibilityProperty: true }) && !node.closest(":disabled, :disabled + *");
    return [...document.body.querySelectorAll("*")].filter((node) => hasText(node) && isLive(node)).flatMap((node) => {
      const styles = ancestry(node), isBlank = node.matches(":placeholder-shown");
      const behind = styles.map(({ backgroundColor }) => paint(backgroundColor)).at(-1);
      if (isBlank) styles.push(getComputedStyle(node, "::placeholder"));
      const ink = paint(styles.at(-1).color, styles.reduce((all, { opacity }) => all * opacity, 1));
      const ratio = Math.max(ink / behind, behind / ink);
      return ratio < 4.5 ? [`${node.textContent || node.ariaLabel}: ${ratio.toFixed(2)}`] : [];
    });
  });
}

/** The controls that reach past a side of the window, lie under another element, or whose text is clipped. */
export function cutOffControls(page) {
  return page.evaluate(() => {
    const controls = (document.querySelector("dialog") ?? document).querySelectorAll(
      "button, input, select, label span, .hint",
    );
    return [...controls].filter((node) => {
      if (!node.checkVisibility({ visibilityProperty: true })) return false;
      const { left, right, top, bottom } = node.getBoundingClientRect();
      const above = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
      const isCovered = node.matches("button:enabled:not(.panel *, .pin, dialog *)") && !node.contains(above);
      const isClipped = !node.matches("input, select, .pin") &&
        (node.scrollWidth > node.clientWidth + 1 || node.scrollHeight > node.clientHeight + 1);
      return left < 0 || right > innerWidth || isCovered || isClipped;
    }).map((node) => node.ariaLabel ?? node.textContent);
  });
}
