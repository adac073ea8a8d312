"use strict";

// Long series are drawn as means over at most this many spans, and anew after every zoom.
const MOST_POINTS = 1500;
const HOUR = 3600e3;
const CONFIG = { responsive: true, displaylogo: false, modeBarButtonsToRemove: ["lasso2d", "select2d"] };

function unpack(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float32Array(bytes.buffer);
}

// Spans are parts or multiples of a day, so that the daily cycle does not alias.
function stepsPerPoint(steps, stepMs) {
  const hours = ((steps / MOST_POINTS) * stepMs) / HOUR;
  if (steps <= MOST_POINTS) return 1;
  const span = [1, 2, 3].find((choice) => choice >= hours) ?? 24 * Math.ceil(hours / 24);
  return Math.max(1, Math.round((span * HOUR) / stepMs));
}

function resampler({ data, layout, timeline }) {
  const { startMs, stepMs, dated, gaps } = timeline;
  const series = data.map((trace) => trace.packed && unpack(trace.packed));
  data.forEach((trace) => delete trace.packed);
  const count = series.find(Boolean).length;
  const elapsed = (step) => gaps.reduce((ms, gap) => (gap.nextStep <= step ? ms + gap.ms : ms), step * stepMs);
  const toX = (step) => (dated ? new Date(startMs + elapsed(step)).toISOString().slice(0, 19) : elapsed(step) / HOUR);
  const toMs = (x) => (dated ? Date.parse(x.length > 10 ? `${x.replace(" ", "T")}${x.length < 14 ? ":00" : ""}Z` : x) : x * HOUR);
  const withoutGaps = (ms) => gaps.reduce((left, gap) => left - Math.min(gap.ms, Math.max(0, left - gap.nextStep * stepMs)), ms);
  const toStep = (x) => Math.min(count, Math.max(0, withoutGaps(toMs(x) - startMs) / stepMs));

  return (range) => {
    const [from, to] = range ? range.map(toStep) : [0, count];
    const stride = stepsPerPoint(to - from, stepMs);
    const starts = [];
    for (let step = Math.floor(from / stride) * stride; step < Math.min(count, to + stride); step += stride) starts.push(step);
    const end = Math.min(count, (starts.at(-1) ?? 0) + stride);
    const x = [...starts, end].map(toX);
    series.forEach((values, index) => {
      if (!values) return;
      const mean = (step) => values.subarray(step, step + stride).reduce((sum, value) => sum + value, 0) / Math.min(stride, count - step);
      const y = starts.map(mean);
      data[index] = { ...data[index], x, y: [...y, y.at(-1)] };
    });
    const means = stride > 1 ? ` (means over ${(stride * stepMs) / HOUR} h; drag to zoom in)` : "";
    layout.xaxis.title = { text: (dated ? "Time" : "Hours from the start") + means };
  };
}

async function draw(figure) {
  const plot = figure.querySelector(".plot");
  const chart = JSON.parse(figure.querySelector("script").textContent);
  const resample = chart.timeline && resampler(chart);
  const chooser = document.querySelector(".chooser select");
  const choose = () => {
    for (const trace of chart.data.filter((trace) => "profile" in trace)) trace.visible = trace.profile === Number(chooser.value);
  };
  const redraw = () => Plotly.react(plot, chart.data, chart.layout, CONFIG);

  resample?.();
  choose();
  plot.style.height = `${chart.layout.height}px`;
  await redraw();
  if (chart.data.some((trace) => "profile" in trace)) {
    chooser.addEventListener("change", () => {
      choose();
      chart.data = chart.data.map((trace) => ({ ...trace }));
      redraw();
    });
  }
  if (resample) {
    plot.on("plotly_relayout", (change) => {
      if (!Object.keys(change).some((key) => key.startsWith("xaxis"))) return;
      chart.layout = plot.layout;
      resample(change["xaxis.autorange"] ? undefined : plot.layout.xaxis.range);
      redraw();
    });
  }
}

Promise.all([...document.querySelectorAll("figure")].map(draw)).then(() => {
  document.body.dataset.drawn = "true";
});
