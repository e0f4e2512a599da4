import { download, element } from "./dom.js";

/** One of a sentence's trees. */
export interface Picture {
  /** From `renderSvg`, which escapes every word and label. */
  readonly svg: string;
  readonly brackets: string;
  readonly caption: string;
}

/** A wide tree shrinks this far, and then scrolls. */
const SMALLEST_SCALE = 0.72;
const HINT = "Point at a phrase, or use the arrow keys, to see its span.";

/** A probability as a percentage, which is never rounded to certainty. */
export function percent(probability: number): string {
  if (probability > 0.999 && probability < 1) return "> 99.9%";
  return probability < 0.001 ? "< 0.1%" : `${Number((100 * probability).toFixed(1))}%`;
}

/** A sentence's trees, one at a time, with the means to step through them, inspect them and save them. */
export class TreeCard {
  readonly element: HTMLElement;
  private readonly previous = element("button", { ariaLabel: "Previous tree", onclick: () => this.step(-1) }, "‹");
  private readonly next = element("button", { ariaLabel: "Next tree", onclick: () => this.step(1) }, "›");
  private readonly position = element("span", { className: "rank", ariaLive: "polite" });
  private readonly caption = element("span", { className: "note" });
  private readonly figure = element("div", { className: "scroller", role: "group", ariaLabel: "Tree", tabIndex: 0 });
  private readonly readout = element("p", { className: "note readout", ariaLive: "polite" });
  private rank = 0;
  private picture?: Picture;

  constructor(
    private readonly count: number,
    private readonly pictureAt: (rank: number) => Picture | Promise<Picture>,
  ) {
    const saver = (name: string, file: string, type: string, field: keyof Picture): HTMLElement => {
      const onclick = (): void => download(file, type, `${this.picture?.[field]}\n`);
      return element("button", { ariaLabel: `Download ${name}`, onclick }, `↓ ${name}`);
    };
    const savers = element(
      "span",
      { className: "row end" },
      saver("SVG", "tree.svg", "image/svg+xml", "svg"),
      saver("brackets", "tree.txt", "text/plain", "brackets"),
    );
    const bar = element("div", { className: "row" }, this.previous, this.position, this.next, this.caption, savers);
    this.element = element("article", { className: "card" }, bar, this.figure, this.readout);
    this.figure.onpointerover = ({ target }) => this.pick((target as Element).closest<SVGElement>(".node"));
    this.figure.onpointerleave = ({ pointerType }) => pointerType === "mouse" && this.pickNone();
    this.figure.onkeydown = (event) => this.move(event);
    this.figure.onblur = () => this.pickNone();
    this.step(0);
  }

  private async step(by: number): Promise<void> {
    const rank = this.rank + by;
    if (rank < 0 || rank >= this.count) return;
    this.rank = rank;
    const picture = await this.pictureAt(rank);
    if (rank !== this.rank) return;
    this.picture = picture;
    this.figure.innerHTML = picture.svg;
    const drawing = this.figure.firstElementChild as SVGSVGElement;
    drawing.style.minWidth = `${SMALLEST_SCALE * drawing.width.baseVal.value}px`;
    this.position.textContent = `${rank + 1} of ${this.count}`;
    this.caption.textContent = picture.caption;
    // A disabled button would lose the focus.
    this.previous.ariaDisabled = String(rank === 0);
    this.next.ariaDisabled = String(rank === this.count - 1);
    this.pickNone();
  }

  private move(event: KeyboardEvent): void {
    if (event.key === "Escape") this.pickNone();
    if (event.key !== "ArrowRight" && event.key !== "ArrowLeft") return;
    event.preventDefault();
    const nodes = [...this.figure.querySelectorAll<SVGElement>(".node")];
    const at = nodes.findIndex((node) => node.classList.contains("picked"));
    const node = nodes[event.key === "ArrowRight" ? at + 1 : Math.max(0, at - 1)];
    this.pick(node);
    node?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  private pick(node: SVGElement | null | undefined): void {
    if (!node) return;
    this.pickNone();
    const { label = "", start, end, probability } = node.dataset;
    const words = [...this.figure.querySelectorAll(".word")].slice(Number(start), Number(end));
    for (const part of [node, ...words]) part.classList.add("picked");
    // The picture rounds to four places, so its 1 is no certainty.
    const chance = probability ? ` · probability ${percent(Math.min(Number(probability), 0.9999))}` : "";
    const text = words.map(({ textContent }) => textContent).join(" ");
    this.readout.replaceChildren(element("strong", {}, label), ` [${start}, ${end})${chance} · ${text}`);
  }

  private pickNone(): void {
    for (const part of this.figure.querySelectorAll(".picked")) part.classList.remove("picked");
    this.readout.textContent = HINT;
  }
}
