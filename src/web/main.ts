import { byId } from "./dom.js";
import { startGrammarTab } from "./grammar-tab.js";
import { startParseTab } from "./parse-tab.js";

/** By the id of its panel, what starts each tab when it is first shown. */
const unstarted = new Map([
  ["parse", startParseTab],
  ["grammar", startGrammarTab],
]);
const panels = [...unstarted.keys()];

function showPanel(): void {
  const shown = panels.find((id) => location.hash === `#${id}`) ?? panels[0];
  for (const id of panels) {
    byId(id).hidden = id !== shown;
    Object.assign(byId(`${id}-tab`), { ariaSelected: String(id === shown), tabIndex: id === shown ? 0 : -1 });
  }
  unstarted.get(shown)?.();
  unstarted.delete(shown);
}

function choosePanel(id: string): void {
  history.replaceState(null, "", `#${id}`);
  showPanel();
  byId(`${id}-tab`).focus();
}

for (const [at, id] of panels.entries()) {
  byId(`${id}-tab`).onclick = () => choosePanel(id);
  byId(`${id}-tab`).onkeydown = ({ key }) => {
    if (key === "ArrowLeft" || key === "ArrowRight") choosePanel(panels[1 - at]);
  };
}
addEventListener("hashchange", showPanel);
showPanel();
