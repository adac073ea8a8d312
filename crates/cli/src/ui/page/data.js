// The files: taking them in, and what was understood from them.

import { request, troubleOf } from "./api.js";
import { dropChoicesAbout, showChoices } from "./choices.js";
import { find, make, removeButton } from "./dom.js";
import { OptionsForm } from "./options.js";
import { dropDefaults } from "./settings.js";

const FLAG = /((?<![\w"-])--[a-z][a-z-]*[a-z])/;

export class DataPanel {
  /**
   * @param {State} state
   * @param {() => void} onChange The files, the options or the whole scenario have changed.
   * @param {() => void} onUpload They are about to.
   */
  constructor(state, onChange, onUpload) {
    this.state = state;
    this.onUpload = onUpload;
    this.onChange = onChange;
    this.options = new OptionsForm(state, onChange);
    /** @type {string[]} Why the last files were not taken. */
    this.rejections = [];
    this.said = "";

    const picker = find("picker", HTMLInputElement);
    find("pick", HTMLElement).addEventListener("click", () => picker.click());
    picker.addEventListener("change", async () => {
      await this.take([...(picker.files ?? [])]);
      picker.value = "";
    });
    for (const name of ["dragover", "dragleave", "drop"]) {
      document.addEventListener(name, (event) => {
        event.preventDefault();
        document.body.classList.toggle("dragged", name === "dragover");
      });
    }
    document.addEventListener("drop", (event) => this.take([...(event.dataTransfer?.files ?? [])]));
  }

  /** @param {File[]} files */
  async take(files) {
    if (files.length === 0) return;
    this.onUpload();
    this.rejections = [];
    for (const file of files.toSorted((a, b) => a.name.localeCompare(b.name))) {
      const reason = await this.upload(file).catch((error) => troubleOf(error).faults[0].message);
      if (reason) this.rejections.push(reason);
    }
    this.onChange();
  }

  /**
   * @param {File} file
   * @returns {Promise<string | undefined>} Why not.
   */
  async upload(file) {
    const { state } = this;
    if (file.size > state.mostFileBytes) {
      return `${file.name}: over ${state.mostFileBytes >> 20} MiB; remove unused columns, or split it by period`;
    }
    const content = await file.arrayBuffer().catch(() => undefined);
    if (!content) return `${file.name} cannot be read. If it is a folder, add the files in it.`;
    const name = encodeURIComponent(file.name);
    if (/\.toml$/i.test(name)) {
      const scenario = await (await request(`scenario/${name}`, content)).json();
      state.scenario = dropDefaults(state.schema.scenario, scenario);
      state.hasExampleScenario = false;
      return;
    }
    const added = await (await request(`file/${name}`, content)).json();
    // It takes the place of the example, and of an older copy of itself.
    const kept = state.files.filter((each) => !state.hasExampleFiles && each.name !== added.name);
    state.files = [...kept, added].sort((a, b) => a.id - b.id);
    state.hasExampleFiles = false;
  }

  /** @param {ShelvedFile} file */
  remove(file) {
    const { state } = this;
    dropChoicesAbout(state, file);
    state.files = state.files.filter((each) => each !== file);
    state.understanding = undefined;
    state.hasExampleFiles = false;
    this.rejections = [];
    find("pick", HTMLElement).focus();
    this.onChange();
  }

  /** @param {string[]} series The names of those that are looked for, beside demand. */
  render(series) {
    const { files, understanding, hasExampleFiles } = this.state;
    /** @param {ShelvedFile} file */
    const item = (file) => {
      const name = hasExampleFiles ? "An invented example year" : file.name;
      return make(
        "li",
        {},
        make("span", {}, name),
        removeButton(name, () => this.remove(file)),
      );
    };
    find("files", HTMLElement).replaceChildren(...files.map(item));
    const lines = (understanding?.series ?? []).map(({ name, text }) =>
      make("p", { className: "hint" }, make("strong", {}, name), `: ${text}`),
    );
    const steps = make("p", { className: "hint" }, understanding?.steps ?? "");
    find("understood", HTMLElement).replaceChildren(steps, ...lines);
    this.options.render(series);
    showChoices(this.state, () => {
      this.options.forget();
      find("pick", HTMLElement).focus();
      this.onChange();
    });
    this.said = "";
  }

  /**
   * @param {string[]} faults
   * @param {string[]} more Warnings beside those of the understanding.
   */
  say(faults, more) {
    const errors = [...this.rejections, ...faults];
    const warnings = [...new Set([...(this.state.understanding?.warnings ?? []), ...more])];
    const said = JSON.stringify([errors, warnings]);
    if (said === this.said) return;
    this.said = said;
    find("messages", HTMLElement).replaceChildren(
      ...errors.map((text) => this.message("fault", text)),
      ...warnings.map((text) => this.message("warning", `Warning: ${text}.`)),
    );
    const asked = faults.flatMap((text) =>
      this.parts(text).flatMap(({ control }) => control ?? []),
    );
    this.options.highlight(asked);
    if (asked.length > 0) find("reading", HTMLDetailsElement).open = true;
  }

  /**
   * The reader names its cures as options of the command line. Each is a part, with its control.
   * @param {string} message
   */
  parts(message) {
    return message.split(FLAG).map((text, index, all) => ({
      text,
      control: index % 2 === 1 ? this.options.controlFor(text, all[index + 1]) : undefined,
    }));
  }

  /**
   * @param {string} className
   * @param {string} message
   */
  message(className, message) {
    const parts = this.parts(message).map(({ text, control }) => {
      if (!control) return text;
      const onclick = () => {
        find("reading", HTMLDetailsElement).open = true;
        control.focus();
      };
      return make("button", { type: "button", className: "link", onclick }, text);
    });
    return make("p", { className }, ...parts);
  }
}
