// A chart that plotly.js draws.

import { backgrounds } from "./theme.js";

const CONFIG = {
  responsive: true,
  displaylogo: false,
  modeBarButtonsToRemove: ["lasso2d", "select2d", "resetScale2d"],
};

export class Plot {
  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
  }

  /**
   * @param {{data: {profile?: number}[], layout: {height: number}}} chart
   * @param {number} profile Traces that belong to another are not shown.
   */
  async load({ data, layout }, profile) {
    const traces = data.map((trace) => ({
      ...trace,
      visible: (trace.profile ?? profile) === profile,
    }));
    this.element.style.height = `${layout.height}px`;
    await Plotly.react(this.element, traces, { ...layout, ...backgrounds() }, CONFIG);
  }

  dispose() {
    Plotly.purge(this.element);
  }
}
