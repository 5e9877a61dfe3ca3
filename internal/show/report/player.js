// The player of the report. Its data is that of playedRun, in player.go.
"use strict";

const STATES = {
  w: { name: "awake", colour: "#e69f00" },
  s: { name: "asleep", colour: "#9ecae1" },
  d: { name: "dead", colour: "#000000" },
  a: { name: "adopted", colour: "#009e73" },
  u: { name: "undetermined", colour: "#cc79a7" },
};
// What an agent has sent to find the dead and restore their subbands. A vertex has the colour of the first that applies.
const WATCH = [
  { field: "restoring", one: "restoring message", name: "helped to restore subbands", colour: "#009e73" },
  { field: "notices", one: "notice", name: "gave notice", colour: "#d55e00" },
  { field: "questions", one: "question", name: "asked", colour: "#0072b2" },
  { field: "answers", one: "answer", name: "only answered", colour: "#9ecae1" },
];
const QUIET = { name: "did none of these", colour: "#e3e7ea" };
const HINT = "Point at a vertex for its values. Click it, or move to it with the arrow keys, to outline its balls and plot its error.";
const SHOT_COLOUR = "#d50000";
const NO_VALUE_COLOUR = "#a0a0a0";
const BALL_COLOURS = ["#d55e00", "#0072b2"];
const VIRIDIS = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
const ERROR_DECADES = 12;
const FRAME_MILLISECONDS = 400;

const byId = (id) => document.getElementById(id);

// Data

// unpack mirrors replay.Number.
function unpack(base64) {
  const bytes = new DataView(Uint8Array.from(atob(base64), (c) => c.charCodeAt(0)).buffer);
  return Float64Array.from({ length: bytes.byteLength / 2 }, (_, i) => {
    const steps = bytes.getInt16(2 * i, true);
    return steps === -32768 ? NaN : Math.sign(steps) * 10 ** (Math.abs(steps) / 600 - 27);
  });
}

function prepare(run) {
  run.frames = run.replay.frames.map((f) => ({ ...f, errors: unpack(f.errors), energies: unpack(f.energies) }));
  for (const frame of run.frames) frame.watch = WATCH.map(({ field }) => unpack(frame[field] ?? "").map(Math.round));
  run.neighbours = run.labels.map(() => []);
  for (const [v, w] of run.edges) {
    run.neighbours[v].push(w);
    run.neighbours[w].push(v);
  }
  const shown = new Map(run.replay.rows.map((row, v) => [row, v]));
  run.keeperOf = new Map(run.replay.keepers.map(([dead, keeper]) => [shown.get(dead), shown.get(keeper)]));
  run.largest = { error: 0, energy: 0 };
  for (const frame of run.frames) {
    frame.errors.forEach((e) => (run.largest.error = Math.max(run.largest.error, Math.abs(e) || 0)));
    frame.energies.forEach((e) => (run.largest.energy = Math.max(run.largest.energy, e)));
  }
  return run;
}

// frameAt returns the last frame that is no later than a look.
const frameAt = (run, look) => run.frames.findLast((frame) => frame.look <= look);

// hopsFrom returns the distance of each vertex within a radius.
function hopsFrom(run, centre, radius) {
  const hops = new Map([[centre, 0]]);
  for (const [v, distance] of hops) {
    for (const w of distance < radius ? run.neighbours[v] : []) {
      if (!hops.has(w)) hops.set(w, distance + 1);
    }
  }
  return hops;
}

// Words

function describeMoment(run, frame) {
  if (frame.look === 0) return "The readings";
  if (frame.level === 0) return "The end";
  const level = run.replay.levels - frame.level + 1;
  return level > 1 ? `Iteration ${frame.iteration} at level ${level}, whose values are low-pass ones` : `Iteration ${frame.iteration}`;
}

function countStates(frame) {
  const counts = Object.entries(STATES).map(([letter, state]) => [frame.states.split(letter).length - 1, state.name]);
  return counts.filter(([count]) => count > 0).map((pair) => pair.join(" ")).join(", ");
}

// describeWatch lists what some vertices have sent since the frame before.
function describeWatch(frame, vertices) {
  const counts = frame.watch.map((sent) => vertices.reduce((sum, v) => sum + (sent[v] ?? 0), 0));
  return counts.flatMap((count, i) => (count > 0 ? `${count} ${WATCH[i].one}${count > 1 ? "s" : ""}` : [])).join(", ");
}

function describeEnergy(microjoules) {
  const [size, unit] = [[1e6, "J"], [1e3, "mJ"]].find(([least]) => microjoules >= least) ?? [1, "µJ"];
  return `${Number((microjoules / size).toPrecision(3))} ${unit}`;
}

const errorName = (run) => (run.replay.from_input ? "change" : "error");

function describeVertex(run, frame, v) {
  const error = frame.errors[v];
  const facts = [STATES[frame.states[v]].name];
  if (frame.states[v] === "a" && run.keeperOf.get(v) !== undefined) facts[0] += ` by ${run.labels[run.keeperOf.get(v)]}`;
  if (run.shots[v]) facts.push(run.shots[v]);
  if (Number.isNaN(error)) {
    facts.push("no value");
  } else {
    // The error is kept to 0.2%, so a large one leaves the value fewer digits.
    const value = run.reference[v] + error;
    const digits = Math.min(6, Math.max(1, Math.floor(2.7 + Math.log10(Math.abs(value / error)) || 1)));
    facts.push(`value ${value.toPrecision(digits)}`, `${errorName(run)} ${error.toExponential(2)}`);
  }
  facts.push(`radio ${describeEnergy(frame.energies[v])}`);
  if (describeWatch(frame, [v])) facts.push(`sent ${describeWatch(frame, [v])}`);
  return `Vertex ${run.labels[v]}: ${facts.join(", ")}.`;
}

function describeBalls(run, hops) {
  if (run.edges.length === 0) return "";
  const balls = run.replay.radii.map((radius, i) => {
    const size = [...hops.values()].filter((distance) => distance <= radius).length;
    return `B(k, ${radius}) holds ${size} (${i === 0 ? "red" : "blue"})`;
  });
  return ` ${balls.join(", and ")}.`;
}

function describeThinning(run) {
  const notes = [];
  if (run.labels.length < run.vertices) notes.push(`This is a sample of ${run.labels.length} of the ${run.vertices} vertices.`);
  if (run.frames.length < run.replay.looks) notes.push(`Only ${run.frames.length} of the ${run.replay.looks} frames are kept.`);
  if (run.edges.length === 0) notes.push("Edges and balls are not drawn.");
  return notes.join(" ");
}

// Colours

function ramp(share) {
  const at = Math.min(Math.max(share, 0), 0.999) * (VIRIDIS.length - 1);
  const [from, to] = VIRIDIS.slice(Math.floor(at));
  return `rgb(${from.map((channel, i) => Math.round(channel + (at % 1) * (to[i] - channel)))})`;
}

// sharedScale is one scale for all the runs that are shown.
function sharedScale(runs) {
  const largest = (figure) => Math.max(...runs.map((run) => run.largest[figure])) || 1;
  const high = Math.ceil(Math.log10(largest("error")));
  const errorShare = (error) => (Math.log10(Math.abs(error)) - high) / ERROR_DECADES + 1;
  return { high, low: high - ERROR_DECADES, errorShare, energy: largest("energy") };
}

function colourOf(frame, v, scale) {
  if (view.value === "state") return STATES[frame.states[v]].colour;
  if (view.value === "watch" && "da".includes(frame.states[v])) return STATES.d.colour;
  if (view.value === "watch") return (WATCH.find((_, i) => frame.watch[i][v] > 0) ?? QUIET).colour;
  if (view.value === "energy") return ramp(frame.energies[v] / scale.energy);
  return Number.isNaN(frame.errors[v]) ? NO_VALUE_COLOUR : ramp(scale.errorShare(frame.errors[v]));
}

function drawKey(runs, scale) {
  const entry = (before, style, after) => {
    const [span, swatch] = [document.createElement("span"), document.createElement("i")];
    Object.assign(swatch.style, style);
    swatch.className = style.backgroundImage ? "ramp" : "";
    span.append(before, swatch, after);
    return span;
  };
  const gradient = { backgroundImage: `linear-gradient(to right, ${VIRIDIS.map((colour) => `rgb(${colour})`)})` };
  const occurs = (_, i) => runs.some((run) => run.frames.some((frame) => frame.watch[i].length > 0));
  const entries = {
    state: () => Object.entries(STATES).filter(([letter]) => runs.some((run) => run.frames.some((frame) => frame.states.includes(letter))))
      .map(([, state]) => entry("", { background: state.colour }, state.name)),
    watch: () => [...WATCH.filter(occurs), QUIET, STATES.d].map((kind) => entry("", { background: kind.colour }, kind.name)),
    energy: () => [entry("0", gradient, describeEnergy(scale.energy))],
    error: () => [entry(`${errorName(runs[0])} 1e${scale.low}`, gradient, `1e${scale.high}`), entry("", { background: NO_VALUE_COLOUR }, "no value")],
  }[view.value]();
  if (runs.some((run) => run.shots.some(Boolean))) entries.push(entry("", { border: `2px solid ${SHOT_COLOUR}` }, "hit by a shot"));
  if (view.value === "error" && runs.every((run) => run.replay.solution)) entries.push("Errors are measured from the solution without faults.");
  if (view.value === "state" && runs.some((run) => run.keeperOf.size > 0)) entries.push("A line joins an adopted vertex to its keeper.");
  byId("key").replaceChildren(...entries);
}

// Drawing

// clear sizes a canvas to its place on the page, and returns its pen.
function clear(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}

function stroke(pen, colour, width, trace) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.beginPath();
  trace();
  pen.stroke();
}

function drawMap(canvas, run, frame, scale, hops) {
  const [pen, side] = [clear(canvas), canvas.clientWidth];
  const radius = Math.min(Math.max((0.3 * side) / Math.sqrt(run.labels.length), 1.5), 10);
  const at = (v) => run.places[v].map((share) => share * side);
  const join = ([v, w]) => (pen.moveTo(...at(v)), pen.lineTo(...at(w)));
  const circle = (v, size) => (pen.moveTo(at(v)[0] + size, at(v)[1]), pen.arc(...at(v), size, 0, 2 * Math.PI));

  stroke(pen, "#d4d9de", 0.7, () => run.edges.forEach(join));
  if (view.value === "state") {
    const kept = [...run.keeperOf].filter(([dead, keeper]) => frame.states[dead] === "a" && keeper !== undefined);
    stroke(pen, STATES.a.colour, 2, () => kept.forEach(join));
  }
  run.labels.forEach((_, v) => {
    pen.fillStyle = colourOf(frame, v, scale);
    pen.beginPath();
    circle(v, radius);
    pen.fill();
  });
  stroke(pen, SHOT_COLOUR, 1.2, () => run.shots.forEach((shot, v) => shot && circle(v, radius + 0.6)));
  for (const [v, distance] of hops) {
    const colour = distance === 0 ? "#000" : BALL_COLOURS[run.replay.radii.findIndex((r) => distance <= r)];
    stroke(pen, colour, distance === 0 ? 3 : 1.6, () => circle(v, radius + (distance === 0 ? 3.5 : 2)));
  }
}

function drawHistory(canvas, run, v, scale, look) {
  const [pen, width, height, left] = [clear(canvas), canvas.clientWidth, canvas.clientHeight, 44];
  const x = (moment) => left + ((width - left - 6) * moment) / looks.at(-1);
  const y = (error) => 6 + (height - 24) * (1 - Math.max(scale.errorShare(error), 0));
  Object.assign(pen, { font: "12px system-ui, sans-serif", fillStyle: "#4d5760" });
  pen.fillText(`1e${scale.high}`, 0, 12);
  pen.fillText(`1e${scale.low}`, 0, height - 16);
  pen.fillText(`size of its ${errorName(run)}, by iteration`, left, height - 3);
  stroke(pen, "#d4d9de", 1, () => pen.rect(left, 6, width - left - 6, height - 24));
  stroke(pen, "#4d5760", 1, () => (pen.moveTo(x(look), 6), pen.lineTo(x(look), height - 18)));
  stroke(pen, BALL_COLOURS[1], 2, () => run.frames.forEach((frame, i) => {
    // The readings are no iterate, and a frame without a value is a gap in the line.
    const afterGap = i <= 1 || Number.isNaN(run.frames[i - 1].errors[v]);
    pen[afterGap ? "moveTo" : "lineTo"](x(frame.look), y(frame.errors[v]));
  }));
}

// A stage shows one run.

function drawStage(stage, scale, look) {
  const [run, part] = [runOf(stage), (name) => stage.querySelector(name)];
  const frame = frameAt(run, look);
  const [v, pointed] = [chosen, pointedAt].map((label) => run.labels.indexOf(label));
  const hops = v < 0 ? new Map() : hopsFrom(run, v, run.replay.radii.at(-1));
  part(".moment").textContent = `${describeMoment(run, frame)}: ${countStates(frame)}.`;
  const watching = describeWatch(frame, [...run.labels.keys()]);
  if (watching) part(".moment").textContent += ` Since the frame before: ${watching}.`;
  part(".thinned").textContent = describeThinning(run);
  part(".readout").textContent = HINT;
  if (pointed >= 0 && pointed !== v) part(".readout").textContent = describeVertex(run, frame, pointed);
  else if (v >= 0) part(".readout").textContent = describeVertex(run, frame, v) + describeBalls(run, hops);
  else if (chosen) part(".readout").textContent = `No vertex ${run.labels.length < run.vertices ? "of this sample " : ""}has the label “${chosen}”.`;
  part(".history").hidden = v < 0;
  drawMap(part(".map"), run, frame, scale, hops);
  if (v >= 0) drawHistory(part(".history"), run, v, scale, look);
}

// nearest returns the label of the vertex with the least cost, which is of its offset from a point.
function nearest(run, [x, y], cost) {
  const costs = run.places.map((place) => cost(place[0] - x, place[1] - y));
  const least = Math.min(...costs);
  return least < Infinity ? run.labels[costs.indexOf(least)] : null;
}

function labelUnder(stage, event) {
  const reach = 24 / event.target.clientWidth; // a finger's width
  const point = [event.offsetX, event.offsetY].map((pixel) => pixel / event.target.clientWidth);
  return nearest(runOf(stage), point, (dx, dy) => (Math.hypot(dx, dy) < reach ? Math.hypot(dx, dy) : Infinity));
}

function moveByKey(stage, event) {
  const direction = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  if (event.key === "Escape") choose(null);
  if (!direction) return;
  event.preventDefault();
  const run = runOf(stage);
  const ahead = (dx, dy) => dx * direction[0] + dy * direction[1];
  const from = run.places[run.labels.indexOf(chosen)];
  choose(from ? nearest(run, from, (dx, dy) => (ahead(dx, dy) > 0 ? (dx * dx + dy * dy) / ahead(dx, dy) : Infinity)) ?? chosen : nearest(run, [0.5, 0.5], Math.hypot));
}

function addStage(first) {
  const stage = byId("stage").content.firstElementChild.cloneNode(true);
  const [select, map] = [stage.querySelector("select"), stage.querySelector(".map")];
  select.append(...runs.map((run, i) => new Option(run.name, i, false, i === first)));
  select.addEventListener("change", draw);
  map.addEventListener("pointermove", (event) => point(event.pointerType === "mouse" ? labelUnder(stage, event) : null));
  map.addEventListener("pointerleave", () => point(null));
  map.addEventListener("click", (event) => choose(labelUnder(stage, event)));
  map.addEventListener("keydown", (event) => moveByKey(stage, event));
  document.querySelector(".stages").append(stage);
  return stage;
}

// The player

const runs = JSON.parse(byId("replays").textContent).map(prepare);
const [slider, view, playButton, finder] = ["slider", "view", "play", "find"].map(byId);
const stages = runs.slice(0, 2).map((_, i) => addStage(i));
const runOf = (stage) => runs[stage.querySelector("select").value];
let looks = []; // the moments that the slider runs over
let chosen = null; // labels
let pointedAt = null;
let timer = null;

// offerViews leaves in the list only those for which a run that is shown has data.
function offerViews(shown) {
  const has = {
    energy: (run) => run.largest.energy > 0,
    watch: (run) => run.frames.some((frame) => frame.watch.some((sent) => sent.some((count) => count > 0))),
  };
  for (const option of view.options) option.hidden = option.disabled = !shown.some(has[option.value] ?? (() => true));
  if (view.selectedOptions[0].disabled) view.value = "error";
}

function draw() {
  const shown = stages.map(runOf);
  offerViews(shown);
  const scale = sharedScale(shown);
  looks = [...new Set(shown.flatMap((run) => run.frames.map((frame) => frame.look)))].sort((a, b) => a - b);
  slider.max = looks.length - 1;
  drawKey(shown, scale);
  stages.forEach((stage) => drawStage(stage, scale, looks[slider.value]));
  slider.setAttribute("aria-valuetext", stages[0].querySelector(".moment").textContent);
}

function point(label) {
  if (label === pointedAt) return;
  pointedAt = label;
  draw();
}

function choose(label) {
  [chosen, pointedAt, finder.value] = [label, null, label ?? ""];
  draw();
}

function pause() {
  clearInterval(timer);
  [timer, playButton.textContent] = [null, "Play"];
}

function play() {
  if (slider.value === slider.max) slider.value = 0;
  playButton.textContent = "Pause";
  timer = setInterval(() => {
    slider.stepUp();
    draw();
    if (slider.value === slider.max) pause();
  }, FRAME_MILLISECONDS);
  draw();
}

playButton.addEventListener("click", () => (timer === null ? play() : pause()));
slider.addEventListener("input", () => (pause(), draw()));
view.addEventListener("change", draw);
finder.addEventListener("input", () => ((chosen = finder.value.trim()), draw()));
addEventListener("resize", draw);
byId("player").hidden = false;
draw();
slider.value = 1; // the readings alone show little
draw();
