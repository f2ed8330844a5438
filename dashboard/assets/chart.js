// A Plotly chart that is drawn once, and first if it is on screen.
// Streamlit's own draws each chart two or three times, seen or not, which was half the time of a page.

const OFF_SCREEN_WAIT_MS = 1200;
const CHART_HTML = `<header><strong></strong><small></small></header><div class="chart-plot" role="figure"></div>
  <button class="icon" translate="no">fullscreen</button>`;

function loadPlotly(url) {
  return (window.plotlyLoaded ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: url, onload: resolve });
    script.onerror = () => {
      window.plotlyLoaded = null; // so that the next page tries again
      reject(Error("Plotly could not be loaded."));
    };
    document.head.append(script);
  }));
}

function themeOf(element) {
  const style = getComputedStyle(element);
  const [text, paper, line, family] = ["text-color", "background-color", "border-color", "font"].map((name) =>
    style.getPropertyValue(`--st-${name}`),
  );
  const title = { standoff: 12, font: { size: 13 } };
  const axis = { title, gridcolor: line, ticklabelstandoff: 5, spikecolor: text, spikethickness: 1 };
  return {
    font: { color: text, family },
    paper_bgcolor: "rgba(0, 0, 0, 0)",
    plot_bgcolor: "rgba(0, 0, 0, 0)",
    hoverlabel: { bgcolor: paper, bordercolor: line, font: { color: text, family } },
    legend: { font: { size: 12 } },
    xaxis: { ...axis, showgrid: false },
    yaxis: axis,
  };
}

// Plotly draws a chart all over again whenever a label or the legend outgrows its margin. Starting from
// margins that are likely to do halves its time; where they do not, it still widens them.
function marginsFor(traces, layout, width, family) {
  const ruler = (window.chartRuler ??= document.createElement("canvas").getContext("2d"));
  ruler.font = `${layout.font.size}px ${family}`;
  const widths = (texts) => texts.map((text) => ruler.measureText(text).width);
  const { xaxis, yaxis, margin } = layout;
  const values = traces.flatMap((trace) => trace.y ?? []);
  const largest = values.reduce((most, value) => Math.max(most, Number(value) || 0), 0);
  const labels = yaxis.ticktext ?? [...values.filter((y) => typeof y === "string"), `${Math.round(largest)}.0`];
  const left = yaxis.visible === false ? 0 : Math.max(...widths(labels)) + 15 + (yaxis.title ? 22 : 0);

  const named = traces.filter((trace) => trace.name && trace.showlegend !== false);
  const legend = (layout.showlegend ?? traces.length > 1) ? widths(named.map((trace) => trace.name)) : [];
  const rows = Math.ceil(legend.reduce((sum, each) => sum + 0.92 * each + 45, 0) / (width - left));

  const below = [xaxis, layout.xaxis2].filter((axis) => axis && (axis.visible ?? axis.showticklabels ?? true));
  const needed = { l: left, t: rows && 23 + 19 * rows, b: below.length && (below.some((axis) => axis.title) ? 53 : 32) };
  return { ...margin, ...Object.fromEntries(Object.entries(needed).filter(([side, room]) => room > margin[side])) };
}

class Chart {
  constructor() {
    const frame = Object.assign(document.createElement("div"), { className: "chart", innerHTML: CHART_HTML });
    this.frame = frame;
    this.plot = frame.querySelector(".chart-plot");
    this.button = frame.querySelector("button");
    this.button.onclick = () => (document.fullscreenElement ? document.exitFullscreen() : frame.requestFullscreen());
    const seen = new IntersectionObserver((entries) => {
      this.onScreen = entries.at(-1).isIntersecting;
      if (this.onScreen) this.draw();
    });
    const resized = new ResizeObserver(() => this.size && this.size !== this.measure() && this.plan());
    seen.observe(frame);
    resized.observe(this.plot);
    this.watchers = [seen, resized];
    this.listening = new AbortController();
    const until = { signal: this.listening.signal, capture: true };
    addEventListener("beforeprint", () => this.draw(), until);
    // One that is out of sight waits for a lull: the user may be on the way to another page.
    for (const input of ["click", "keydown"]) addEventListener(input, () => this.due && this.plan(), until);
  }

  show(data) {
    const wanted = JSON.stringify([data.figure, data.config]);
    this.plot.ariaLabel = data.description;
    this.frame.classList.toggle("card", Boolean(data.card));
    this.frame.querySelector("strong").textContent = data.card?.title ?? "";
    this.frame.querySelector("small").textContent = data.card?.hint ?? "";
    this.button.title = this.button.ariaLabel = data.enlarge;
    this.frame.style.setProperty("--own-height", `${data.height}px`);
    if (wanted === this.wanted && (this.due || this.theme === JSON.stringify(themeOf(this.frame)))) return;
    Object.assign(this, { wanted, library: data.library });
    this.plan();
    if (this.onScreen) this.draw(); // before the browser paints it as busy
  }

  plan() {
    this.due = true;
    this.frame.ariaBusy = "true";
    clearTimeout(this.timer);
    // Spread out, so that the page answers the user between two charts.
    const turn = [...document.querySelectorAll(".chart[aria-busy=true]")].indexOf(this.frame);
    this.timer = setTimeout(() => this.draw(), this.onScreen ? 0 : OFF_SCREEN_WAIT_MS + 150 * turn);
  }

  measure() {
    return `${this.plot.clientWidth}×${this.plot.clientHeight}`;
  }

  async draw() {
    if (!this.due) return;
    await loadPlotly(this.library);
    const [width, height] = [this.plot.clientWidth, this.plot.clientHeight];
    if (!this.due || !width) return;
    const theme = themeOf(this.frame);
    Object.assign(this, { due: false, size: this.measure(), theme: JSON.stringify(theme) });
    const [figure, config] = JSON.parse(this.wanted);
    const { data, layout } = JSON.parse(figure);
    const margin = marginsFor(data, layout, width, theme.font.family);
    await Plotly.react(this.plot, data, { ...layout, width, height, margin, template: { layout: theme } }, config);
    this.frame.ariaBusy = String(this.due);
  }

  remove() {
    this.due = false;
    this.watchers.forEach((watcher) => watcher.disconnect());
    this.listening.abort();
    window.Plotly?.purge(this.plot);
    this.frame.remove();
  }
}
