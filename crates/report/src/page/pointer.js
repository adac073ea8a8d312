// A timeline under the pointer and the keyboard.

/** A shorter drag is a click. */
const LEAST_DRAG_PIXELS = 6;

/**
 * @typedef {object} Handled
 * @property {() => View} shown
 * @property {(view: View | undefined) => void} zoom
 * @property {(x: number) => number} stepAt
 * @property {(x: number | undefined) => void} pointAt
 * @property {(from: number, to: number) => void} mark
 */

/**
 * Dragging zooms in, and a double click out. With keys: + and −, the arrows, and Escape.
 * @param {HTMLElement} area
 * @param {Handled} timeline
 */
export function handle(area, timeline) {
  /** @type {number | undefined} */
  let pressedAt;
  /** @param {MouseEvent} event */
  const xOf = (event) => event.clientX - area.getBoundingClientRect().left;
  const release = () => {
    pressedAt = undefined;
    timeline.mark(0, 0);
  };

  area.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    pressedAt = xOf(event);
    area.setPointerCapture(event.pointerId);
    timeline.pointAt(pressedAt);
  });
  area.addEventListener("pointermove", (event) => {
    timeline.pointAt(xOf(event));
    if (pressedAt !== undefined) timeline.mark(pressedAt, xOf(event));
  });
  area.addEventListener("pointerup", (event) => {
    const [left, right] = [pressedAt ?? xOf(event), xOf(event)].sort((a, b) => a - b);
    release();
    if (right - left >= LEAST_DRAG_PIXELS)
      timeline.zoom([timeline.stepAt(left), timeline.stepAt(right)]);
  });
  area.addEventListener("pointercancel", release);
  area.addEventListener("pointerleave", (event) => {
    // A finger always leaves, and its values should stay to be read.
    if (event.pointerType === "mouse") timeline.pointAt(undefined);
  });
  area.addEventListener("dblclick", () => timeline.zoom(undefined));
  area.addEventListener("keydown", (event) => {
    const [from, to] = timeline.shown();
    const quarter = Math.ceil((to - from) / 4);
    /** @type {Record<string, View | undefined>} */
    const views = {
      "+": [from + quarter, to - quarter],
      "-": [from - 2 * quarter, to + 2 * quarter],
      ArrowLeft: [from - quarter, to - quarter],
      ArrowRight: [from + quarter, to + quarter],
      Escape: undefined,
    };
    if (!(event.key in views) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    timeline.zoom(views[event.key]);
  });
}
