// Saving the answer, and the command that gives it.

import { question, request, troubleOf } from "./api.js";
import { find, make, say } from "./dom.js";

/** The browser may still be reading it. */
const KEEP_MS = 60_000;

export class Downloads {
  /**
   * @param {State} state
   * @param {(trouble: Trouble) => void} onTrouble
   */
  constructor(state, onTrouble) {
    this.state = state;
    this.buttons = [...find("downloads", HTMLElement).querySelectorAll("button")];
    for (const button of this.buttons) {
      button.title = button.dataset.file ?? "";
      button.addEventListener("click", () =>
        this.save(button.title).catch((error) => onTrouble(troubleOf(error))),
      );
    }
    const copy = find("copy", HTMLButtonElement);
    copy.addEventListener("click", async () => {
      await navigator.clipboard.writeText(find("command", HTMLElement).textContent ?? "");
      copy.textContent = "Copied";
    });
  }

  /** @param {string} name */
  async save(name) {
    const response = await request(`download/${name}`, question(this.state));
    const href = URL.createObjectURL(await response.blob());
    make("a", { href, download: name }).click();
    if (name === "scenario.toml") this.state.isUnsaved = false;
    setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
  }

  /**
   * Without an answer only the scenario can be saved, and that only while it has all its numbers.
   * @param {Solved | undefined} answer
   * @param {boolean} isScenarioWhole
   */
  follow(answer, isScenarioWhole) {
    for (const button of this.buttons) {
      button.disabled = button.title === "scenario.toml" ? !isScenarioWhole : !answer;
    }
    const files = this.state.hasExampleFiles
      ? "run “doldrums example” there"
      : "put the files beside it";
    say(
      "command-hint",
      answer
        ? `Save the scenario as scenario.toml in a folder, ${files}, and run:`
        : "There is no answer yet.",
    );
    say("command", answer?.command ?? "");
    Object.assign(find("copy", HTMLElement), { hidden: !answer, textContent: "Copy the command" });
  }
}
