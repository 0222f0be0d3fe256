// The list of cues. Only the rows in sight exist, so that a city's worth scrolls freely.

const ROW_HEIGHT = 52;
/** @type {Record<string, string>} */
const SIGNS = {
  start: "●", "straight on": "↑", "turn round": "↩\ufe0e", left: "←", right: "→",
  "keep left": "↖\ufe0e", "slight left": "↖\ufe0e", "sharp left": "↙\ufe0e",
  "keep right": "↗\ufe0e", "slight right": "↗\ufe0e", "sharp right": "↘\ufe0e",
  "keep middle": "↑",
};

/** @param {string} tag @param {string} text */
const create = (tag, text = "") => Object.assign(document.createElement(tag), { textContent: text });

class CueList {
  element = byId("cues");
  /** The cues that are listed. */
  range = [0, data.cues.length];
  current = 0;

  /** @param {(cue: number) => void} onChoice */
  constructor(onChoice) {
    this.element.onscroll = () => this.render();
    this.element.onclick = (event) => {
      const row = /** @type {Element} */ (event.target).closest(".cue");
      if (row) onChoice(Number(row.id.slice("cue-".length)));
    };
    this.element.onkeydown = (event) => {
      /** @type {Record<string, number>} */
      const moves = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity, Enter: 0 };
      if (!(event.key in moves) || data.cues.length === 0) return;
      event.preventDefault();
      onChoice(Math.max(this.range[0], Math.min(this.range[1] - 1, this.current + moves[event.key])));
    };
  }

  /** @param {number} cue */
  select(cue) {
    this.current = cue;
    const top = (cue - this.range[0]) * ROW_HEIGHT;
    const { scrollTop, clientHeight } = this.element;
    if (top < scrollTop || top + ROW_HEIGHT > scrollTop + clientHeight) {
      this.element.scrollTop = top - (clientHeight - ROW_HEIGHT) / 2;
    }
    this.element.setAttribute("aria-activedescendant", `cue-${cue}`);
    this.render();
  }

  render() {
    const [first, end] = this.range;
    const top = first + Math.floor(this.element.scrollTop / ROW_HEIGHT);
    const bottom = Math.min(end, top + this.element.clientHeight / ROW_HEIGHT + 6);
    const rows = [];
    for (let cue = Math.max(first, top - 5); cue < bottom; cue++) {
      const row = document.getElementById(`cue-${cue}`) ?? this.row(cue);
      row.style.top = `${(cue - first) * ROW_HEIGHT}px`;
      row.ariaSelected = `${cue === this.current}`;
      row.ariaPosInSet = `${cue - first + 1}`;
      row.ariaSetSize = `${end - first}`;
      rows.push(row);
    }
    byId("rows").style.height = `${(end - first) * ROW_HEIGHT}px`;
    byId("rows").replaceChildren(...rows);
  }

  /** @param {number} cue */
  row(cue) {
    const [, turn, street, mark, refill] = data.cues[cue];
    const [first, end] = spanOf(cue);
    const { outing } = steps[first];
    const sign = Object.assign(create("i", SIGNS[turn.replace(/^\d\w+ /, "")] ?? turn.replace(/\D/g, "")), { ariaHidden: "true" });
    const tone = { repeat: colour("repeated"), transit: colour("transit"), "travel only": colour("repeated") }[mark];
    sign.style.setProperty("--tone", tone ?? outingColour(outing));
    const place = first === outings[outing]
      ? isSplit && `outing ${data.outings[outing].number}`
      : `at ${showLength(starts[first] - starts[outings[outing]])}`;
    const row = Object.assign(create("div"), { id: `cue-${cue}`, className: "cue", role: "option", title: street });
    row.append(sign, create("b", street), create("span", showLength(starts[end] - starts[first])));
    row.append(create("small", [turn, place, mark].filter(Boolean).join(" · ")));
    if (refill) row.append(Object.assign(create("mark", "then refill"), { title: refill }));
    return row;
  }
}
