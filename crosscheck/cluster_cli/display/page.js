"use strict";

// page.py writes the data. Scenes are listed parents first, and drawing 0 holds every vertex.
const byId = id => document.getElementById(id);
const { title, conclusion, summary, labels, shortLabels, edges, scenes, drawings } =
  JSON.parse(byId("data").textContent);

// Text only ever enters the page through textContent.
function append(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function* ancestors(scene) {
  for (let above = scenes[scene.parent]; above; above = scenes[above.parent]) yield above;
}

// ---- Geometry, in pixels ----

const RADIUS = 13;              // of a vertex with a short label
const LETTER_WIDTH = 8.5;
const CELL_GAP = 6;             // between neighbouring vertices, at the least
const LAYER_GAP = 26;           // between layers, so that their edges can be seen
const LAYER_ROW = 44;           // a vertex with a tag above it
const WIDEST_LAYER = 220;       // a few layers are not stretched across a wide window
const TOP_MARGIN = 30;          // for the names of the layers
const BOTTOM_MARGIN = 20;       // for the note on hidden vertices
const SMALLEST_ZOOM = 0.7;      // text is still legible; a drawing that needs more room scrolls
const CLEARANCE = 5;            // between an edge and a vertex that it passes
const BENDS = [0, -45, 45, -75, 75, -110, 110, -150, 150];  // of a curve's control point; left first, away from tags
const SAMPLE_SPACING = 10;      // between the points of a curve that are tested
const MOST_BEND_TESTS = 20000;  // edges times vertices; a larger drawing would be slow to bend, and no clearer for it

const halfWidths = shortLabels.map(label => Math.max(RADIUS, 4 + LETTER_WIDTH * [...label].length / 2));

// The zoom at which a drawing fits the panel, its size before zooming, and the point of each vertex drawn.
function measure(drawing) {
  const panel = byId("panel");
  const layered = drawing.headings.length > 0;
  const widest = Object.keys(drawing.points).reduce((most, vertex) => Math.max(most, 2 * halfWidths[vertex]), 0);
  const neededWidth = drawing.columns * (widest + (layered ? LAYER_GAP : CELL_GAP));
  const neededHeight = TOP_MARGIN + drawing.rows * (layered ? LAYER_ROW : 2 * RADIUS + CELL_GAP) + BOTTOM_MARGIN;
  const fittingZoom = Math.min(1, panel.clientWidth / neededWidth, panel.clientHeight / neededHeight);
  const zoom = Math.max(SMALLEST_ZOOM, fittingZoom);
  const width = Math.max(neededWidth, panel.clientWidth / zoom);
  const height = Math.max(neededHeight, panel.clientHeight / zoom);
  const usedWidth = layered ? Math.min(width, drawing.columns * WIDEST_LAYER) : width;
  const left = (width - usedWidth) / 2;
  const usedHeight = height - TOP_MARGIN - BOTTOM_MARGIN;
  const points = new Map();
  for (const [vertex, [x, y]] of Object.entries(drawing.points)) {
    points.set(Number(vertex), { x: left + x * usedWidth, y: TOP_MARGIN + y * usedHeight });
  }
  return { zoom, width, height, left, columnWidth: usedWidth / drawing.columns, points };
}

function controlPoint(from, to, bend) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  return {
    x: (from.x + to.x) / 2 + bend * (to.y - from.y) / length,
    y: (from.y + to.y) / 2 - bend * (to.x - from.x) / length,
  };
}

function touchesAnotherVertex(from, control, to, points) {
  const samples = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / SAMPLE_SPACING);
  for (let i = 1; i < samples; i++) {
    const t = i / samples;
    const x = (1 - t) ** 2 * from.x + 2 * t * (1 - t) * control.x + t ** 2 * to.x;
    const y = (1 - t) ** 2 * from.y + 2 * t * (1 - t) * control.y + t ** 2 * to.y;
    for (const [vertex, point] of points) {
      if (point === from || point === to) continue;
      const withinWidth = Math.abs(x - point.x) < halfWidths[vertex] + CLEARANCE;
      if (withinWidth && Math.abs(y - point.y) < RADIUS + CLEARANCE) return true;
    }
  }
  return false;
}

// An edge is straight, unless that would take it through a vertex and a curve would not.
function edgeShape(from, to, points, mayBend) {
  const controls = BENDS.map(bend => controlPoint(from, to, bend));
  const clear = mayBend && controls.find(control => !touchesAnotherVertex(from, control, to, points));
  const control = clear || controls[0];
  return `M${from.x} ${from.y}Q${control.x} ${control.y} ${to.x} ${to.y}`;
}

// ---- The drawing. Its elements last, so that a vertex glides to a new place. ----

// In a dense graph, plain edges fade so that they do not bury the highlighted ones.
const MOST_DARK_EDGES_PER_VERTEX = 3;
const keptOpacity = Math.min(1, MOST_DARK_EDGES_PER_VERTEX * labels.length / Math.max(1, edges.length));
byId("edges").style.setProperty("--kept-opacity", keptOpacity);

const edgePaths = edges.map(() => append(byId("edges"), "path"));
const vertexGroups = labels.map((label, vertex) => {
  const group = append(byId("vertices"), "g");
  const half = halfWidths[vertex];
  append(group, "title", {}, label);
  append(group, "rect", { x: -half, y: -RADIUS, width: 2 * half, height: 2 * RADIUS, rx: RADIUS });
  append(group, "text", {}, shortLabels[vertex]);
  append(group, "text", { class: "tag", x: 6, y: -RADIUS - 8 });
  return group;
});
let placed = { drawing: null };  // the drawing on show, with its measurements

function place(drawing) {
  placed = { drawing, ...measure(drawing) };
  const { zoom, width, height, points } = placed;
  byId("drawing").setAttribute("width", Math.floor(zoom * width));
  byId("drawing").setAttribute("height", Math.floor(zoom * height));
  byId("zoom").style.transform = `scale(${zoom})`;
  for (const [vertex, { x, y }] of points) vertexGroups[vertex].style.transform = `translate(${x}px, ${y}px)`;
  const drawn = [...edges.keys()].filter(index => isDrawn(edges[index]));
  const mayBend = drawn.length * points.size <= MOST_BEND_TESTS;
  for (const index of drawn) {
    const [from, to] = edges[index].map(vertex => points.get(vertex)).sort((a, b) => a.y - b.y);
    edgePaths[index].setAttribute("d", edgeShape(from, to, points, mayBend));
  }
}

function isDrawn(edge) {
  return edge.every(vertex => placed.points.has(vertex));
}

function drawBands(named) {
  const { drawing, height, left, columnWidth, points } = placed;
  const bands = byId("bands");
  bands.replaceChildren();
  if (named) {
    drawing.headings.forEach((heading, column) => {
      const x = left + column * columnWidth;
      const inset = columnWidth / 8;
      append(bands, "rect", { x: x + inset, y: 6, width: columnWidth - 2 * inset, height: height - 24, rx: 8 });
      append(bands, "text", { x: x + columnWidth / 2, y: 19, class: "layer" }, heading);
    });
  }
  const hidden = labels.length - points.size;
  if (hidden > 0) {
    append(bands, "text", { x: 16, y: height - 9, class: "note" }, `Vertices hidden, in other components: ${hidden}`);
  }
}

function drawEdges(scene) {
  // A later kind wins over an earlier one.
  const kinds = new Map();
  for (const kind of ["marked", "conflicts", "chosen", "deleted"]) {
    for (const index of scene[kind]) kinds.set(index, kind);
  }
  for (const above of ancestors(scene)) {
    for (const index of above.deleted) kinds.set(index, "gone");
  }
  edgePaths.forEach((path, index) => {
    path.setAttribute("class", isDrawn(edges[index]) ? kinds.get(index) ?? "kept" : "hidden");
  });
  // A marked edge is a double line: a pale core runs along it, whatever its kind.
  byId("edges").querySelectorAll(".core").forEach(core => core.remove());
  for (const index of scene.marked) {
    if (!["gone", "deleted"].includes(kinds.get(index))) {
      append(byId("edges"), "path", { class: "core", d: edgePaths[index].getAttribute("d") });
    }
  }
}

// A tag gives a vertex its letter in the paper, and its layer if its column does not.
function tagOf(vertex, scene, layer, named) {
  const letters = Object.keys(scene.roles).filter(letter => scene.roles[letter] === vertex);
  const parts = letters.filter(letter => letter !== labels[vertex]);
  if (layer && layer !== "A") {
    const { headings, points } = placed.drawing;
    if (!named) parts.push(layer);
    else if (layer !== headings[Math.floor(points[vertex][0] * headings.length)]) parts.push(`in ${layer}`);
  }
  return parts.join(", ");
}

function drawVertices(scene, named) {
  const layerOf = new Map();
  for (const [name, members] of Object.entries(scene.layers)) {
    for (const vertex of members) layerOf.set(vertex, name);
  }
  const H = new Set(scene.H);
  vertexGroups.forEach((group, vertex) => {
    const drawn = placed.points.has(vertex);
    group.classList.toggle("hidden", !drawn);
    group.classList.toggle("chosen", vertex === scene.chosenVertex);
    group.classList.toggle("H", H.has(vertex));
    group.classList.toggle("cut-off", layerOf.size > 0 && !layerOf.has(vertex));
    group.querySelector(".tag").textContent = drawn ? tagOf(vertex, scene, layerOf.get(vertex), named) : "";
  });
}

// In a drawing larger than the panel, bring the place of the step into sight.
function revealStep(scene) {
  const panel = byId("panel");
  const [index] = [...scene.chosen, ...scene.deleted];
  const point = index === undefined ? undefined : placed.points.get(edges[index][0]);
  if (!point) return;
  const outOfSight = (position, start, extent) => position < start || position > start + extent;
  const target = {};
  const x = placed.zoom * point.x;
  const y = placed.zoom * point.y;
  if (outOfSight(x, panel.scrollLeft, panel.clientWidth)) target.left = x - panel.clientWidth / 2;
  if (outOfSight(y, panel.scrollTop, panel.clientHeight)) target.top = y - panel.clientHeight / 2;
  panel.scrollTo(target);
}

function draw(scene) {
  const own = drawings[scene.drawing];  // undefined unless the scene's rule is arranged in layers
  const drawing = own && byId("in-layers").checked ? own : drawings[0];
  if (drawing !== placed.drawing) place(drawing);
  // Columns are named only while they mean something: in their own rule, and on the first view.
  const named = drawing === own || scene === scenes[0];
  drawBands(named);
  drawEdges(scene);
  drawVertices(scene, named);
  revealStep(scene);
}

// Fit the drawing to the panel at once, without gliding.
function refit() {
  const svg = byId("drawing");
  svg.classList.add("still");
  svg.setAttribute("width", 0);  // so that old scroll bars take no room from the measurement
  svg.setAttribute("height", 0);
  placed = { drawing: null };
  draw(scenes[current]);
  svg.getBoundingClientRect();  // applies the new places while nothing glides
  svg.classList.remove("still");
}

// ---- The explanation ----

// Each word is a block of its own, so that no line ends at the hyphen of an edge.
function appendWords(parent, text) {
  for (const word of text.split(" ")) {
    append(parent, "span", { class: "word" }, word);
    parent.append(" ");
  }
}

function explain(scene) {
  const story = byId("story");
  story.replaceChildren();
  append(story, "h2", {}, scene.title);
  for (const line of scene.lines) appendWords(append(story, "p"), line);
  append(story, "p", { class: "lesson" }, scene.lesson);

  const sets = byId("sets");
  sets.replaceChildren();
  for (const [name, value] of scene.sets) {
    const row = append(sets, "p", name === "j" ? { class: "j" } : {});
    append(row, "b", {}, name);
    appendWords(row, value);
  }
  if (scene.parent === null && scene.sets.length === 0) {
    for (const line of summary) appendWords(append(sets, "p"), line);
  }
}

// ---- The tree ----

const INDENT_REM = 0.7;
const DEEPEST_INDENT = 24;  // beyond it, rows would start out of sight
let current = 0;

function addRow(scene, index) {
  const parent = scenes[scene.parent];
  scene.level = 1;
  scene.indent = 0;
  if (parent) {
    parent.hasChildren = true;
    scene.level = parent.level + 1;
    // The solution path runs straight down, and whatever fails hangs off to its right.
    scene.indent = scene.solved && parent.solved ? parent.indent : parent.indent + 1;
  }
  scene.row = append(byId("tree"), "div", { id: `item-${index}`, role: "treeitem", "aria-level": scene.level });
  scene.row.classList.toggle("solved", scene.solved);
  scene.row.style.paddingLeft = `${(Math.min(scene.indent, DEEPEST_INDENT) + 0.5) * INDENT_REM}rem`;
  scene.row.onclick = () => {
    if (index === current && scene.hasChildren) setClosed(!scene.closed);
    else select(index);
  };
}

function refreshRows() {
  for (const scene of scenes) {
    const parent = scenes[scene.parent];
    scene.row.hidden = parent !== undefined && (parent.closed || parent.row.hidden);
    let twisty = " ";
    if (scene.hasChildren) {
      twisty = scene.closed ? "\u25b8" : "\u25be";
      scene.row.setAttribute("aria-expanded", !scene.closed);
    }
    scene.row.textContent = scene.solved ? `${twisty} * ${scene.shortTitle}` : `${twisty} ${scene.shortTitle}`;
  }
}

// Only the tree scrolls. In a narrow window, scrollIntoView would take the drawing out of sight.
function revealRow(row) {
  const tree = byId("tree");
  const lowest = row.offsetTop + row.offsetHeight - tree.clientHeight;
  tree.scrollTop = Math.min(row.offsetTop, Math.max(lowest, tree.scrollTop));
}

function select(index) {
  const scene = scenes[index];
  if (!scene) return;
  scenes[current].row.setAttribute("aria-selected", false);
  current = index;
  if (scene.row.hidden) {
    for (const above of ancestors(scene)) above.closed = false;
    refreshRows();
  }
  scene.row.setAttribute("aria-selected", true);
  byId("tree").setAttribute("aria-activedescendant", scene.row.id);
  revealRow(scene.row);
  explain(scene);
  draw(scene);
}

function setClosed(closed) {
  scenes[current].closed = closed;
  refreshRows();
}

// ---- Keys and buttons ----

const next = () => select(scenes.findIndex((scene, index) => index > current && !scene.row.hidden));
const previous = () => select(scenes.findLastIndex((scene, index) => index < current && !scene.row.hidden));
const nextOnPath = () => select(scenes.findIndex((scene, index) => index > current && scene.solved));

function openOrNext() {
  if (scenes[current].closed) setClosed(false);
  else next();
}

function closeOrParent() {
  const scene = scenes[current];
  if (scene.hasChildren && !scene.closed) setClosed(true);
  else select(scene.parent);
}

const keys = {
  ArrowDown: next,
  j: next,
  ArrowUp: previous,
  k: previous,
  s: nextOnPath,
  S: nextOnPath,
  ArrowRight: openOrNext,
  ArrowLeft: closeOrParent,
  Home: () => select(0),
  End: () => select(scenes.findLastIndex(scene => !scene.row.hidden)),
};

document.addEventListener("keydown", event => {
  if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  keys[event.key]();
});
byId("next").onclick = next;
byId("previous").onclick = previous;
byId("onward").onclick = nextOnPath;
byId("in-layers").onchange = () => draw(scenes[current]);

append(byId("summary"), "p", {}, title);
if (conclusion) append(append(byId("summary"), "p"), "b", {}, conclusion);
scenes.forEach(addRow);
refreshRows();
byId("drawing").classList.add("still");
select(0);
refit();
window.addEventListener("resize", refit);
