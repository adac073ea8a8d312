// A slider and a number that move together.

import { make } from "./dom.js";
import { rounded } from "./settings.js";

const SLIDER_STEPS = 200;

/**
 * @param {object} setting
 * @param {string} setting.id That of the number.
 * @param {string} setting.name For those who cannot see the label.
 * @param {number} setting.value
 * @param {(value: number) => number} setting.endFor The end of a slider that suits a value.
 * @param {(value: number) => void} setting.onChange It gets NaN while the number is none.
 */
export function numberControl({ id, name, value, endFor, onChange }) {
  const number = make("input", { id, type: "number", step: "any", ariaLabel: name });
  const slider = make("input", { id: `${id} slider`, type: "range", min: "0", ariaLabel: name });
  /** @param {number} shown */
  const fitSlider = (shown) => {
    const end = endFor(shown);
    Object.assign(slider, { max: String(end), step: String(rounded(end / SLIDER_STEPS)) });
    slider.value = String(shown);
  };
  if (Number.isFinite(value)) number.value = String(rounded(value));
  fitSlider(value || 0);

  slider.addEventListener("input", () => {
    number.value = slider.value;
    onChange(slider.valueAsNumber);
  });
  number.addEventListener("input", () => {
    if (Number.isFinite(number.valueAsNumber)) fitSlider(number.valueAsNumber);
    onChange(number.valueAsNumber);
  });
  return [slider, number];
}
