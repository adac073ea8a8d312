"""The HTML pages, in a real browser with no network."""

import shutil

import pytest
from conftest import doldrums
from playwright.sync_api import sync_playwright

HOSTILE = "</script><img src=x onerror=alert(1)><b>$x$"
POINTS = "plot => Math.max(...plot.data.map(trace => trace.x.length))"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def report(browser, tmp_path):
    """Runs a command, and opens its page. Errors, dialogs and requests fail the test."""
    context = browser.new_context(offline=True, viewport={"width": 1200, "height": 900})
    page, trouble = context.new_page(), []
    page.on("pageerror", trouble.append)
    page.on("dialog", trouble.append)
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("request", lambda call: call.url.startswith("http") and trouble.append(call.url))

    def show(*arguments):
        printed = doldrums(*arguments, "--report", tmp_path / "page.html")
        page.goto((tmp_path / "page.html").as_uri())
        page.wait_for_selector("body[data-drawn]")
        assert " ".join(printed.split()).startswith(page.inner_text("h1"))
        for figure in page.locator("figure").all():
            assert figure.locator(".cartesianlayer .trace, .cartesianlayer .contour").count() > 0
            assert "(" in " ".join(figure.locator(".xtitle, .ytitle").all_text_contents())
        return page

    yield show
    context.close()
    assert trouble == []


def titles(page):
    return " ".join(page.locator("figcaption strong").all_inner_texts())


def test_sizing_shows_costs_and_shaded_operation(report, example):
    page = report("size", example / "synthetic.csv", "--scenario", example / "scenario.toml")
    assert titles(page) == "Cost split. Operation."
    assert page.locator(".shapelayer path").count() > 0


def test_a_plan_shows_its_trade_its_limits_and_its_currency_as_text(report, example, tmp_path):
    scenario = tmp_path / "plan.toml"
    scenario.write_text((example / "plan.toml").read_text().replace('"EUR"', f'"{HOSTILE}"'))
    page = report("size", example / "synthetic.csv", "--scenario", scenario)
    legend = page.locator(".legendtext").all_text_contents()
    assert {"Imports", "Exports", "dam discharging", "Demand after waiting"} <= set(legend)
    assert f"{HOSTILE} per tonne" in page.inner_text("main")
    assert HOSTILE in page.locator(".xtitle").first.text_content()
    assert page.locator("img, main b").count() == 0


def test_a_study_of_a_cap_draws_what_the_last_of_it_costs(report, example):
    plan = [example / "synthetic.csv", "--scenario", example / "plan.toml", "--to", "2029-02-28"]
    page = report("study", *plan, "--vary", "emissions.max_kg_per_kwh=0:0.1:5")
    assert titles(page) == "Total LCOE against a limit. The carbon price that the cap implies."
    assert page.locator(".xtitle").first.text_content() == "emissions cap (kg per kWh)"
    for plot in page.locator(".plot").all():
        curve = plot.evaluate("plot => plot.data[0].y")
        assert len(curve) == 5 and curve == sorted(curve, reverse=True) and curve[0] > curve[-1]


def test_a_frontier_shows_its_four_views(report, example):
    page = report("frontier", example / "synthetic.csv", "--round-trip", "0.8")
    assert all(f"Fig. {name}" in titles(page) for name in ["1A", "1B", "1C", "S2"])


def test_an_evaluation_shades_its_shortfalls(report, example, tmp_path):
    design = tmp_path / "design.json"
    design.write_text(doldrums("size", example / "synthetic.csv", "--from", "2029-06-01", "--json"))
    page = report("evaluate", example / "synthetic.csv", "--design", design)
    assert "unserved" in page.inner_text("h1")
    assert page.locator(".shapelayer path").count() > 0


def test_the_papers_study_has_every_figure_and_a_chooser(report, tmp_path):
    doldrums("example", tmp_path, "--years", "3")
    page = report("study", "--paper", tmp_path / "synthetic.csv", "--separate", "years")
    for name in ["1A", "1B", "1C", "1D", "2A", "3", "S2", "S6", "S8", "S9", "S10"]:
        assert f" {name})" in titles(page) or f" {name}," in titles(page)
    plot = page.locator(".chooser + .charts .plot").first
    page.select_option("select", label="2030")
    shown = plot.evaluate("plot => plot.data.filter(t => t.visible).map(t => t.profile)")
    assert shown == [1] * 5


def test_36_years_are_drawn_coarsely_and_in_full_on_zooming(report, tmp_path):
    doldrums("example", tmp_path, "--years", "36")
    page = report("size", tmp_path / "synthetic.csv")
    plot = page.locator(".plot").last
    assert plot.evaluate(POINTS) <= 1600
    plot.evaluate("plot => Plotly.relayout(plot, {'xaxis.range': ['2050-01-10', '2050-01-20']})")
    assert plot.evaluate(POINTS) == pytest.approx(240, abs=3)
    assert plot.evaluate("plot => plot.data[0].x[1]") == "2050-01-10T01:00:00"
    plot.locator(".updatemenu-button").first.click()
    assert plot.evaluate(POINTS) > 1000


def test_skipped_leap_days_leave_later_dates_true(report, tmp_path):
    doldrums("example", tmp_path, "--years", "9")
    page = report("size", tmp_path / "synthetic.csv", "--skip-leap-days")
    plot = page.locator(".plot").last
    plot.evaluate("plot => Plotly.relayout(plot, {'xaxis.range': ['2036-02-27', '2036-03-03']})")
    days = {time[:10] for time in plot.evaluate("plot => plot.data[0].x")}
    assert days == {"2036-02-27", "2036-02-28", "2036-03-01", "2036-03-02", "2036-03-03"}


def test_names_stay_text(report, example, tmp_path):
    scenario = tmp_path / "scenario.toml"
    scenario.write_text((example / "scenario.toml").read_text().replace("battery", HOSTILE))
    page = report("size", example / "synthetic.csv", "--scenario", scenario)
    assert f"{HOSTILE} discharging" in page.locator(".legendtext").all_text_contents()
    assert HOSTILE in page.inner_text("table")

    # Profiles of the same name are told apart by their paths, and a path can spell an end tag.
    paths = [tmp_path / "<" / "script>", tmp_path / "other" / "script>"]
    for path in paths:
        path.parent.mkdir()
        shutil.copy(example / "synthetic.csv", path)
    page = report("study", *paths)
    assert any("</script>" in tick for tick in page.locator(".xtick").all_text_contents())
    assert page.locator("img, main b").count() == 0
