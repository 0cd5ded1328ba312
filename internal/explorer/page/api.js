// The server's JSON API, which docs/explorer.md describes.

/** @typedef {[x: number, y: number]} Point */
/** @typedef {{left: number, bottom: number, right: number, top: number, width: number, height: number}} MapWindow */
/** @typedef {{points?: number[], paths?: number[][], rings?: number[][]}} Trace In the pixels of a window. */
/** @typedef {{movers: number, start: number, end: number}} Span */

/**
 * @typedef {object} Scene
 * @property {string} title
 * @property {[left: number, bottom: number, right: number, top: number]} bounds
 * @property {Point} unit
 * @property {boolean} metres
 * @property {number} vertices
 * @property {number} holes
 * @property {number} area
 * @property {number} objects
 * @property {{id: string, vertices: Point[]}[]} queries
 * @property {string[]} methods
 * @property {string} method
 * @property {number} range
 * @property {Span | null} tracks
 * @property {Record<string, string>} colours
 */

/** @typedef {{scene: Trace, dots: number[], shapes: Trace[], within: number}} View */

/**
 * @typedef {object} Look
 * @property {Point[]} query
 * @property {string} wkt
 * @property {number | null} count
 * @property {number} area
 * @property {string} [problem]
 * @property {string} [method]
 * @property {number} [seconds]
 * @property {string[]} [ids]
 * @property {Trace} [region]
 * @property {string} [seen]
 */

/**
 * @typedef {object} Moment
 * @property {string} clock
 * @property {{id: string, at: Point}[]} movers
 * @property {number} pairs
 * @property {[a: number, b: number][]} sightlines
 */

/**
 * @param {string} name
 * @param {RequestInit} [init]
 * @returns {Promise<unknown>}
 */
async function call(name, init) {
  const response = await fetch(`api/${name}`, init).catch((/** @type {unknown} */ error) => {
    throw init?.signal?.aborted ? error : new Error('the server does not answer; is viscount serve still running?');
  });
  /** @type {{error?: string}} */
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/**
 * @param {string} name
 * @param {object} request
 * @param {AbortSignal} signal
 */
function post(name, request, signal) {
  return call(name, {method: 'POST', headers: {'Content-Type': 'application/json'}, body: JSON.stringify(request), signal});
}

export const scene = () => /** @type {Promise<Scene>} */ (call('scene'));

/**
 * @param {{window: MapWindow}} request
 * @param {AbortSignal} signal
 */
export const view = (request, signal) => /** @type {Promise<View>} */ (post('view', request, signal));

/**
 * @param {({query: Point[]} | {wkt: string}) & {method: string, range: number, window: MapWindow}} request
 * @param {AbortSignal} signal
 */
export const look = (request, signal) => /** @type {Promise<Look>} */ (post('look', request, signal));

/**
 * @param {{time: number, range: number}} request
 * @param {AbortSignal} signal
 */
export const moment = (request, signal) => /** @type {Promise<Moment>} */ (post('moment', request, signal));
