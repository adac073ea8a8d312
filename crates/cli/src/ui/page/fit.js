// Fits the example's scenario to the user's files, so that they give a result at once.

/** @type {Record<string, number>} Per kWh; about what the example's costs per kW come to. */
const LCOE = { solar: 0.035, wind: 0.045 };

export class Fitter {
  /** @param {Message} scenario */
  constructor(scenario) {
    /** @type {Map<string, Message>} Each source as it was, for when its series comes back. */
    this.known = new Map(scenario.sources.map((/** @type {Message} */ each) => [each.name, each]));
    /** @type {Map<Message, number>} The cost per kW of each that is now priced by LCOE. */
    this.costsPerKw = new Map();
  }

  /**
   * @param {Message} scenario
   * @param {Understanding} understanding
   * @returns {string} What differs from the example.
   */
  fit(scenario, { series }) {
    const notes = [];
    for (const [name, source] of this.known) {
      const found = series.find((each) => each.name === name);
      const others = scenario.sources.filter((/** @type {Message} */ each) => each !== source);
      if (!found) {
        scenario.sources = others;
        notes.push(`The files have no ${name}, so it is left out.`);
        continue;
      }
      if (!scenario.sources.includes(source)) scenario.sources.push(source);
      if (!found.isCapacityFactor && source.capacityCost !== undefined) {
        this.costsPerKw.set(source, source.capacityCost);
        Object.assign(source, { capacityCost: undefined, lcoe: LCOE[name] });
      } else if (found.isCapacityFactor && this.costsPerKw.has(source)) {
        Object.assign(source, { capacityCost: this.costsPerKw.get(source), lcoe: undefined });
        this.costsPerKw.delete(source);
      }
      if (this.costsPerKw.has(source))
        notes.push(`The plant behind ${name} has no rating, so it is priced by LCOE.`);
    }
    return notes.join(" ");
  }

  /**
   * One that the user has removed or renamed is no longer the example's.
   * @param {Message} scenario
   * @param {Understanding | undefined} understanding
   */
  release(scenario, understanding) {
    for (const [name, source] of this.known) {
      const wasFound = understanding?.series.some((each) => each.name === name);
      if (source.name !== name || (wasFound && !scenario.sources.includes(source)))
        this.known.delete(name);
    }
  }
}
