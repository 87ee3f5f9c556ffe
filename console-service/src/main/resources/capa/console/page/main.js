import { json } from "./api.js";
import { required } from "./dom.js";
import { connect } from "./live.js";
import { compareView } from "./views/compare.js";
import { designView } from "./views/design.js";
import { locateView } from "./views/locate.js";
import { reportsView } from "./views/reports.js";
import { trackView } from "./views/track.js";

const example = await json("/page/examples/two-targets.json");
const design = designView(example);

/** @type {Record<string, {element: HTMLElement, enter?: () => unknown}>} */
const views = {
  design,
  compare: compareView(design.answer),
  locate: locateView(design.answer, example),
  track: trackView(),
  reports: reportsView((scenario) => {
    design.load(scenario);
    location.hash = "design";
  }),
};

function route() {
  const asked = location.hash.slice(1);
  const current = Object.hasOwn(views, asked) ? asked : "design";
  for (const [name, view] of Object.entries(views)) {
    const link = required(`nav a[href="#${name}"]`);
    view.element.hidden = name !== current;
    link.ariaCurrent = name === current ? "page" : null;
    if (name === current) {
      document.title = `${link.textContent} · capa`;
      view.enter?.();
    }
  }
}

for (const [name, view] of Object.entries(views)) {
  view.element.id = `${name}-view`;
  required("main").append(view.element);
}
addEventListener("hashchange", route);
route();
connect();
