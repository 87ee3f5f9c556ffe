import { causes } from "./api.js";
import { notices, required } from "./dom.js";
import { connect } from "./live.js";
import { SceneHistory } from "./scene/history.js";
import { linkTo, linkedScene, linkedView } from "./scene/link.js";
import { ID, readyScenes } from "./scene/ready.js";
import { compareView } from "./views/compare.js";
import { designView } from "./views/design.js";
import { locateView } from "./views/locate.js";
import { mapView } from "./views/map.js";
import { reportsView } from "./views/reports.js";
import { trackView } from "./views/track.js";

/** A link that cannot be read says so, and leaves the scene as it is. */
function sceneInAddress() {
  required("#link-problem").replaceChildren();
  try {
    return linkedScene();
  } catch (failure) {
    required("#link-problem").replaceChildren(...notices(causes(failure), "error"));
    return undefined;
  }
}

const ready = await readyScenes();
const steps = new SceneHistory(sceneInAddress() ?? ready[0].draft);
const design = designView(steps, ready);

/** @type {Record<string, {element: HTMLElement, enter?: () => unknown, leave?: () => unknown}>} */
const views = {
  design,
  map: mapView(design.answer),
  compare: compareView(design.answer),
  locate: locateView(design.answer),
  track: trackView(),
  reports: reportsView((scenario) => {
    location.hash = linkTo("design", JSON.stringify({ ...scenario, id: ID }));
  }),
};

/** @param {string} view */
const tab = (view) => required(`nav a[href^="#${view}"]`);

function updateTabs() {
  Object.keys(views).forEach((view) => tab(view).setAttribute("href", linkTo(view, steps.text)));
}

function route() {
  const scene = sceneInAddress();
  const current = Object.hasOwn(views, linkedView()) ? linkedView() : "design";
  if (scene) {
    steps.open(scene, true);
  }
  history.replaceState(null, "", linkTo(current, steps.text));
  for (const [name, view] of Object.entries(views)) {
    view.element.hidden = name !== current;
    tab(name).ariaCurrent = name === current ? "page" : null;
    (name === current ? view.enter : view.leave)?.();
  }
  document.title = `${tab(current).textContent} · capa`;
}

required("main").replaceChildren(...Object.entries(views).map(([name, { element }]) => Object.assign(element, { id: `${name}-view` })));
addEventListener("hashchange", route);
updateTabs();
route();
steps.addEventListener("change", () => {
  required("#link-problem").replaceChildren();
  updateTabs();
});
connect();
