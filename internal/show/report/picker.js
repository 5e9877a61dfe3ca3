// The chart of a sensor that the reader picks. Its data is that of picker, in picker.go.
"use strict";
{
  const data = JSON.parse(document.getElementById("readings").textContent);
  const section = document.getElementById("picker");
  const [select, canvas, readout] = ["select", "canvas", ".readout"].map((name) => section.querySelector(name));
  const LINES = [{ name: "input", colour: "#d55e00" }, { name: "output", colour: "#0072b2" }];
  const MARGIN = { left: 64, right: 12, top: 12, bottom: 24 };
  const last = data.times.length - 1;
  let pointedAt = last;

  const show = (value) => (value === null ? "none" : String(Number(value.toPrecision(6))));
  const timeName = (i) => data.times[i] || `trial ${i + 1}`;
  const plotWidth = () => canvas.clientWidth - MARGIN.left - MARGIN.right;

  function draw() {
    const series = LINES.map(({ name }) => data[name].map((values) => values[select.selectedIndex]));
    const known = series.flat().filter((value) => value !== null);
    const [low, high] = [Math.min, Math.max].map((end) => known.reduce((a, b) => end(a, b), known[0] ?? 0));
    const bottom = canvas.clientHeight - MARGIN.bottom;
    const x = (i) => MARGIN.left + (plotWidth() * i) / last;
    const y = (value) => bottom - (bottom - MARGIN.top) * (high > low ? (value - low) / (high - low) : 0.5);

    [canvas.width, canvas.height] = [canvas.clientWidth, canvas.clientHeight].map((size) => size * devicePixelRatio);
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { font: "12px system-ui, sans-serif", fillStyle: "#4d5760", strokeStyle: "#d4d9de" });
    pen.strokeRect(x(0), MARGIN.top, plotWidth(), bottom - MARGIN.top);
    pen.fillRect(x(pointedAt), MARGIN.top, 1, bottom - MARGIN.top);
    pen.fillText(timeName(0), x(0), bottom + 17);
    pen.textAlign = "right";
    pen.fillText(timeName(last), x(last), bottom + 17);
    for (const value of [low, high]) pen.fillText(show(value), MARGIN.left - 6, y(value) + 4);
    series.forEach((values, line) => {
      Object.assign(pen, { strokeStyle: LINES[line].colour, fillStyle: LINES[line].colour, lineWidth: 1.5 });
      pen.beginPath();
      values.forEach((value, i) => {
        if (value === null) return;
        // A gap in the readings is a gap in the line, and a reading between two gaps needs a mark of its own.
        const joined = (values[i - 1] ?? null) !== null;
        pen[joined ? "lineTo" : "moveTo"](x(i), y(value));
        if (i === pointedAt || (!joined && (values[i + 1] ?? null) === null)) pen.fillRect(x(i) - 2.5, y(value) - 2.5, 5, 5);
      });
      pen.stroke();
    });
    readout.textContent = `At ${timeName(pointedAt)}: ${LINES.map(({ name }, line) => `${name} ${show(series[line][pointedAt])}`).join(", ")}.`;
  }

  function point(i) {
    pointedAt = Math.min(Math.max(Math.round(i), 0), last);
    draw();
  }

  for (const label of data.labels) select.add(new Option(label));
  select.addEventListener("change", draw);
  for (const kind of ["pointermove", "pointerdown"]) canvas.addEventListener(kind, (event) => point((last * (event.offsetX - MARGIN.left)) / plotWidth()));
  canvas.addEventListener("keydown", (event) => point(pointedAt + ({ ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? 0)));
  addEventListener("resize", draw);
  section.hidden = false;
  draw();
}
