// A Plotly chart that is drawn once, and first if it is on screen.
// Streamlit's own draws each chart two or three times, seen or not, which was half the time of a page.

const OFF_SCREEN_WAIT_MS = 1200;
const PARTS = `<header><strong></strong><small></small></header><div class="chart-plot" role="figure"></div>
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

class Chart {
  constructor(frame) {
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
    this.beforePrint = () => this.draw();
    addEventListener("beforeprint", this.beforePrint);
  }

  show(data) {
    const wanted = JSON.stringify([data.figure, data.config, themeOf(this.frame)]);
    this.plot.ariaLabel = data.description;
    this.frame.classList.toggle("card", Boolean(data.card));
    this.frame.querySelector("strong").textContent = data.card?.title ?? "";
    this.frame.querySelector("small").textContent = data.card?.hint ?? "";
    this.button.title = this.button.ariaLabel = data.enlarge;
    this.frame.style.setProperty("--own-height", `${data.height}px`);
    if (wanted === this.wanted) return;
    Object.assign(this, { wanted, library: data.library });
    this.plan();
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
    Object.assign(this, { due: false, size: this.measure() });
    const [figure, config, theme] = JSON.parse(this.wanted);
    const { data, layout } = JSON.parse(figure);
    await Plotly.react(this.plot, data, { ...layout, width, height, template: { layout: theme } }, config);
    this.frame.ariaBusy = String(this.due);
  }

  remove() {
    this.due = false;
    this.watchers.forEach((watcher) => watcher.disconnect());
    removeEventListener("beforeprint", this.beforePrint);
    window.Plotly?.purge(this.plot);
    this.frame.remove();
  }
}

export default function ({ data, parentElement }) {
  if (!parentElement.chart) {
    const frame = Object.assign(document.createElement("div"), { className: "chart" });
    frame.innerHTML = PARTS;
    parentElement.chart = new Chart(parentElement.appendChild(frame));
  }
  parentElement.chart.show(data);
  return () => {
    parentElement.chart.remove();
    delete parentElement.chart;
  };
}
