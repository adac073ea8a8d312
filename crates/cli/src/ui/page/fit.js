// Fits the example's sources to the user's files, so that those give a result at once. What the user
// has changed is left alone.

/** @type {Record<string, number>} Per kWh; about what the example's costs per kW come to. */
const LCOE = { solar: 0.035, wind: 0.045 };

export class Fitter {
  /** @param {Message} scenario */
  constructor(scenario) {
    /** @type {Message[]} */
    const sources = scenario.sources ?? [];
    this.entries = sources.map((source) => ({
      source,
      name: source.name,
      perKw: source.capacityCost,
      isLeftOut: false,
    }));
  }

  /**
   * Those that the files have lacked so far, and that are to be looked for in new ones.
   * @param {Message[]} sources The scenario's.
   */
  leftOut(sources) {
    // One that was removed, renamed or replaced is no longer the example's.
    this.entries = this.entries.filter(({ source, name, isLeftOut }) =>
      isLeftOut
        ? sources.every((each) => each.name !== name)
        : sources.includes(source) && source.name === name,
    );
    return this.entries.filter((entry) => entry.isLeftOut).map((entry) => entry.source);
  }

  /**
   * @param {Message} scenario
   * @param {Understanding} understanding
   * @returns {string} What differs from the example.
   */
  fit(scenario, { series }) {
    const notes = [];
    this.leftOut(scenario.sources);
    for (const entry of this.entries) {
      const { source, name, perKw } = entry;
      const found = series.find((each) => each.name === name);
      if (!found)
        scenario.sources = scenario.sources.filter(
          (/** @type {Message} */ each) => each !== source,
        );
      else if (entry.isLeftOut) scenario.sources.push(source);
      entry.isLeftOut = !found;
      if (!found) {
        notes.push(`No column is taken as ${name}, so it is left out.`);
        continue;
      }
      const costs = [
        { capacityCost: perKw, lcoe: undefined },
        { capacityCost: undefined, lcoe: LCOE[name] },
      ];
      if (
        !costs.some(
          (cost) => cost.capacityCost === source.capacityCost && cost.lcoe === source.lcoe,
        )
      )
        continue;
      Object.assign(source, costs[found.isCapacityFactor ? 0 : 1]);
      if (!found.isCapacityFactor)
        notes.push(`The plant behind ${name} has no rating, so it is priced by LCOE.`);
    }
    return notes.join(" ");
  }
}
