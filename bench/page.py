"""From the move of a slider to the redrawn page, measured in a headless browser."""

import shutil
import statistics
import subprocess
from pathlib import Path

from measure import BINARY, run
from playwright.sync_api import Browser, sync_playwright

BACKUP = """
[[backup]]
name = "gas"
capacity_cost = 55
variable_cost = 0.15
max_energy_share = 0.02
"""
# A task that is queued from an animation frame runs once that frame is painted.
MOVES = """async () => {
  const slider = document.getElementById("scenario.storages[0].energy_cost slider");
  const result = document.getElementById("result");
  const times = [];
  for (let cost = 3; cost < 23; cost += 0.5) {
    const started = performance.now();
    await new Promise((done) => {
      const observer = new MutationObserver(() => result.ariaBusy === "false" && done());
      observer.observe(result, { attributes: true });
      slider.value = cost;
      slider.dispatchEvent(new Event("input"));
    });
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    times.push(performance.now() - started);
    await new Promise((done) => setTimeout(done, 100));
  }
  return times;
}"""


def move_times_ms(browser: Browser, scenario: Path) -> list[float]:
    command = [BINARY, "ui", "--no-open", "--scenario", str(scenario)]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            assert server.stdout is not None
            # Tall enough that the chart is in view, and so is painted.
            page = browser.new_page(viewport={"width": 1440, "height": 1500})
            page.goto(server.stdout.readline())
            page.wait_for_selector("#result[aria-busy=false] .timeline")
            return list(page.evaluate(MOVES))
        finally:
            server.kill()


def measure_all(scratch: Path) -> None:
    folder = scratch / "page"
    run([BINARY, "example", folder])
    (folder / "backup.toml").write_text((folder / "scenario.toml").read_text() + BACKUP)
    print("\nThe live page, on one hourly year")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name in ("scenario.toml", "backup.toml", "plan.toml"):
            times = move_times_ms(browser, folder / name)
            median, high = statistics.median(times), statistics.quantiles(times, n=20)[-1]
            print(f"  {name}: {median:.0f} ms at the median, {high:.0f} ms at the 95th percentile")
