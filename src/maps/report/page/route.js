// The route as data: its links, steps and cues, and where along it each lies.

/**
 * @typedef {object} Data
 * @property {string} title
 * @property {string} verdict
 * @property {Record<string, string>} facts The text of the elements with these ids.
 * @property {boolean} metric
 * @property {number} unit The length of one step of the coordinates.
 * @property {number[][]} shapes For each link x, y and then differences.
 * @property {[link: number, reversed: number, purpose: number, length: number][]} steps
 * @property {{number: number, firstStep: number, heading: ?string, base: string, figures: string}[]} outings
 *   A single route is one without a heading.
 * @property {string[]} colours Those of the first outings.
 * @property {[step: number, turn: string, street: string, mark: string, refill: ?string][]} cues
 * @property {{street: string, reason: string, length: number, links: number[]}[]} omissions
 * @property {?string} credit
 * @property {[number: ?number, text: string][]} gpx In pieces, each for one outing or for all.
 * @property {?string} noGpx
 *
 * @typedef {[x: number, y: number]} Point
 * @typedef {[left: number, top: number, right: number, bottom: number]} Box
 * @typedef {{points: Point[], box: Box}} Shape
 */

const [SERVICE, REPEAT, TRANSIT] = [0, 1, 2];

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");

/** @param {Point[]} points @returns {Box} */
function boxOf(points) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
  }
  return [left, top, right, bottom];
}

/** The last position whose key is at most `value`, or 0. @param {number[]} keys @param {number} value */
function lastUpTo(keys, value) {
  let [low, high] = [0, keys.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keys[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** @param {number} length */
function showLength(length) {
  if (!data.metric) return `${Number(length.toPrecision(5))} units`;
  return length < 999.5 ? `${Math.round(length)} m` : `${(length / 1000).toFixed(2)} km`;
}

/** @type {Shape[]} */
const links = data.shapes.map((numbers) => {
  /** @type {Point[]} */
  const points = [];
  for (let i = 0, x = 0, y = 0; i < numbers.length; i += 2) {
    points.push([(x += numbers[i]), (y += numbers[i + 1])]);
  }
  return { points, box: boxOf(points) };
});

/** The first step of each outing. */
const outings = data.outings.map((outing) => outing.firstStep);
const isSplit = data.outings.some((outing) => outing.heading);

/** The first step of an outing, and the one after its last. @param {number} outing Negative for all. */
const stepsOf = (outing) => [outings[outing] ?? 0, (outing >= 0 && outings[outing + 1]) || data.steps.length];

const steps = data.steps.map(([link, reversed, purpose], step) => {
  const { points, box } = links[link];
  const outing = lastUpTo(outings, step);
  return { points: reversed ? [...points].reverse() : points, box, purpose, outing };
});

/** How far along the route each step starts, and last the whole length. */
const starts = [0];
for (const step of data.steps) starts.push(starts[starts.length - 1] + step[3]);

/** The first step of each cue. */
const cueSteps = data.cues.map((cue) => cue[0]);

/** The first step of a cue, and the one after its last. @param {number} cue */
const spanOf = (cue) => [cueSteps[cue], cueSteps[cue + 1] ?? steps.length];

/** The first cue of some steps, and the one after their last. @param {number[]} range */
const cuesOf = ([first, end]) => (end ? [lastUpTo(cueSteps, first), lastUpTo(cueSteps, end - 1) + 1] : [0, 0]);

/** The steps that end at a refill. */
const refillSteps = data.cues.flatMap(([, , , , refill], cue) => (refill ? [spanOf(cue)[1] - 1] : []));

/** Where each of some outings starts, and where they refill. @param {number[]} range */
function stopsOf([first, end]) {
  const within = (/** @type {number[]} */ list) => list.filter((step) => first <= step && step < end);
  return {
    bases: within(outings).map((step) => steps[step].points[0]),
    refills: within(refillSteps).map((step) => steps[step].points.slice(-1)[0]),
  };
}

/** A line up to a share of its length, and its direction there. @param {Point[]} points @param {number} share */
function partOf(points, share) {
  const lengths = points.slice(1).map(([x, y], i) => Math.hypot(x - points[i][0], y - points[i][1]));
  let rest = share * lengths.reduce((sum, length) => sum + length);
  let i = 0;
  while (i < lengths.length - 1 && rest > lengths[i]) rest -= lengths[i++];
  const [[x, y], [nextX, nextY], t] = [points[i], points[i + 1], rest / (lengths[i] || 1)];
  /** @type {Point} */
  const end = [x + t * (nextX - x), y + t * (nextY - y)];
  return { points: [...points.slice(0, i + 1), end], end, angle: Math.atan2(nextY - y, nextX - x) };
}

/** @param {Point[]} points @param {Point} place */
function distanceTo(points, [x, y]) {
  let least = Infinity;
  for (let i = 1; i < points.length; i++) {
    const [fromX, fromY] = points[i - 1];
    const [dx, dy] = [points[i][0] - fromX, points[i][1] - fromY];
    const t = Math.max(0, Math.min(1, ((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1)));
    least = Math.min(least, Math.hypot(fromX + t * dx - x, fromY + t * dy - y));
  }
  return least;
}
