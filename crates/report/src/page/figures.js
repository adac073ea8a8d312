// Draws the figures of a report. Given another report, it redraws them in place.

import { Plot } from "./plot.js";
import { darkScreen, inTheme } from "./theme.js";
import { Timeline } from "./timeline.js";

export class Figures {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    /** @type {Map<string, Plot | Timeline>} By their titles. */
    this.shown = new Map();
    root.addEventListener("click", ({ target }) => {
      if (target instanceof HTMLButtonElement && target.dataset.profile)
        this.zoomTo(target.dataset);
    });
    root.querySelector(".chooser select")?.addEventListener("change", () => this.draw());
    darkScreen.addEventListener("change", () => this.draw());
  }

  async draw() {
    const earlier = this.shown;
    const chooser = this.root.querySelector(".chooser select");
    const profile = chooser instanceof HTMLSelectElement ? Number(chooser.value) : 0;
    this.shown = new Map();
    const drawings = [...this.root.querySelectorAll("figure")].map((figure) => {
      const [, place, script] = /** @type {HTMLElement[]} */ ([...figure.children]);
      const data = JSON.parse(script.textContent, inTheme);
      let key = figure.dataset.title ?? "";
      while (this.shown.has(key)) key += "'";
      const chart =
        earlier.get(key) ??
        (place.matches(".timeline") ? new Timeline(place, data) : new Plot(place));
      earlier.delete(key);
      this.shown.set(key, chart);
      if (chart.element !== place) place.replaceWith(chart.element);
      return chart.load(data, profile);
    });
    for (const gone of earlier.values()) gone.dispose();
    await Promise.all(drawings);
  }

  /** @param {DOMStringMap} period As a table's button has it. */
  zoomTo({ profile, first, count }) {
    for (const chart of this.shown.values()) {
      if (chart instanceof Timeline && chart.data.calendar.profile === Number(profile)) {
        chart.zoomTo([Number(first), Number(count)]);
      }
    }
  }
}
