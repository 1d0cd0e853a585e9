// Ties the controls of review.html to its view. render/review/sections.py writes the rest of the page.

const TAP = 6; // pixels that a pointer may move and still have tapped
const REACH = { touch: 14, mouse: 4 }; // pixels from the pointer within which a part is picked
const MOST_SUGGESTIONS = 20;

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const panel = document.querySelector("main");
let view = null;
let asked = 0; // counts what the panel was asked to show, since a working arrives a moment later
let overviewScroll = 0;

async function workingOf(part) {
  const packed = new Blob([unpack(data.workings[Math.floor(part / data.batch)], Uint8Array)]);
  const batch = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).json();
  return batch[part % data.batch];
}

function turnTo(showsPart) {
  if (!byId("overview").hidden) overviewScroll = panel.scrollTop;
  byId("overview").hidden = showsPart;
  byId("part").hidden = byId("back").hidden = !showsPart;
  panel.scrollTop = showsPart ? 0 : overviewScroll;
}

function say(text) {
  asked += 1;
  byId("part").textContent = text;
  turnTo(true);
}

async function showPart(part) {
  view?.select(part);
  if (!window.DecompressionStream) return say(`${data.ids[part]}: this browser is too old to show a part's working.`);
  const turn = ++asked;
  const working = await workingOf(part);
  if (turn !== asked) return;
  byId("part").innerHTML = working; // made by render/review/markup.py, which escapes all text
  turnTo(true);
}

function showOverview() {
  asked += 1;
  view?.select(null);
  turnTo(false);
}

function goToPart(part) {
  view?.spotlight({ parts: [part], markers: [] });
  showPart(part);
}

function matches(text) {
  const words = text.toLowerCase().split(/\s+/);
  return data.ids.filter((id) => words.every((word) => id.toLowerCase().includes(word)));
}

function find(text) {
  const found = data.ids.includes(text) ? [text] : matches(text);
  if (found.length === 1) return goToPart(data.ids.indexOf(found[0]));
  view?.select(null);
  if (!found.length) return say(`No part's id holds “${text}”.`);
  say(`${found.length} parts match “${text}”.${found.length > MOST_SUGGESTIONS ? " These are the first." : ""}`);
  const links = document.createElement("p");
  links.className = "links";
  for (const id of found.slice(0, MOST_SUGGESTIONS)) {
    const link = Object.assign(document.createElement("button"), { className: "link", textContent: id });
    link.dataset.part = id;
    links.append(link);
  }
  byId("part").append(links);
  const names = new Set(found);
  view?.spotlight({ parts: [...data.ids.keys()].filter((part) => names.has(data.ids[part])), markers: [] });
}

function colourBy(title) {
  const colouring = data.colourings.find((each) => each.title === title);
  byId("colouring").value = title;
  byId("legend").replaceChildren(
    ...colouring.legend.map(([label, colour]) => {
      const entry = document.createElement("span");
      entry.append(document.createElement("i"), label);
      entry.firstChild.style.background = colour;
      return entry;
    }),
  );
  view.colourBy(colouring);
}

/** A drag turns the model and a pinch zooms it, so neither is a tap. */
function listenForTaps() {
  let pressed = null;
  const hasMoved = (event) => Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > TAP;
  view.canvas.addEventListener("pointerdown", (event) => (pressed = event.isPrimary && !event.button ? event : null));
  view.canvas.addEventListener("pointermove", (event) => (pressed = pressed && !hasMoved(event) ? pressed : null));
  view.canvas.addEventListener("pointerup", (event) => {
    if (!pressed || hasMoved(event)) return;
    pressed = null;
    const part = view.pick(event.clientX, event.clientY, REACH[event.pointerType] ?? REACH.mouse);
    if (part === null) showOverview();
    else showPart(part);
  });
}

function startView() {
  try {
    view = new View(byId("view"), data);
  } catch (error) {
    byId("no-view").textContent = `This browser cannot draw the model (${error.message}). A part's id still finds its working.`;
    return;
  }
  byId("no-view").hidden = true;
  byId("controls").hidden = false;
  byId("building").parentElement.hidden = !data.edges;
  byId("colouring").append(...data.colourings.map(({ title }) => new Option(title)));
  byId("colouring").addEventListener("change", (event) => colourBy(event.target.value));
  byId("fit").addEventListener("click", () => view.spotlight(null));
  const followSwitches = () => {
    view.boards = byId("boards").checked;
    view.building.visible = byId("building").checked;
    view.redraw();
  };
  byId("boards").addEventListener("change", followSwitches);
  byId("building").addEventListener("change", followSwitches);
  colourBy(data.colourings[0].title);
  followSwitches();
  listenForTaps();
  view.start();
}

byId("find").hidden = false;
byId("find").addEventListener("submit", (event) => {
  event.preventDefault();
  if (byId("wanted").value.trim()) find(byId("wanted").value.trim());
  byId("wanted").blur();
});
byId("wanted").addEventListener("input", ({ target }) => {
  byId("suggestions").replaceChildren(...matches(target.value).slice(0, MOST_SUGGESTIONS).map((id) => new Option(id)));
});
byId("back").addEventListener("click", () => {
  if (view?.spotlit) view.spotlight(null);
  showOverview();
});
panel.addEventListener("click", ({ target }) => {
  const { part, finding, colouring } = target.dataset;
  if (part) goToPart(data.ids.indexOf(part));
  if (finding) view?.spotlight(data.findings[finding]);
  if (colouring && view) {
    colourBy(colouring);
    view.spotlight(null);
  }
});
startView();
