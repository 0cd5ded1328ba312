/** @import {MapWindow, Point, Scene} from './api.js' */

const maxSide = 8192; // the server's limit on a window
const bleed = 48; // pixels that a window has beyond the screen, for a pan to uncover

/** A Camera says which part of the map is on the screen. It sends a change event when that changes. */
export class Camera extends EventTarget {
  width = 1;
  height = 1;
  #bounds;
  #unit;
  /** @type {Point} */
  #centre = [0, 0];
  #fitted = true;
  /** The length on the ground of a pixel. */
  pixel = 1;

  /** @param {Scene} scene */
  constructor({bounds, unit}) {
    super();
    this.#bounds = bounds;
    this.#unit = unit;
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  resize(width, height) {
    if (width === this.width && height === this.height) return;
    this.width = Math.max(width, 1);
    this.height = Math.max(height, 1);
    if (this.#fitted) this.fit();
    else this.#moveTo(this.#centre);
  }

  /** Shows the whole scene, and goes on doing so when the screen is resized. */
  fit() {
    const [left, bottom, right, top] = this.#bounds;
    this.pixel = this.#fittingPixel();
    this.#moveTo([(left + right) / 2, (bottom + top) / 2]);
    this.#fitted = true;
  }

  /**
   * Moves the map by so many pixels.
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.#moveTo(this.toMap([this.width / 2 - dx, this.height / 2 - dy]));
  }

  /**
   * Magnifies the map about a pixel.
   * @param {number} factor
   * @param {Point} [about]
   */
  zoom(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const finest = 1e-13 * Math.max(...this.#bounds.map(Math.abs)) * Math.max(...this.#unit); // float64 runs out
    const pixel = Math.max(finest, Math.min(this.pixel / factor, 4 * this.#fittingPixel()));
    const kept = 1 - pixel / this.pixel;
    const centre = this.toMap([this.width / 2 + kept * (x - this.width / 2), this.height / 2 + kept * (y - this.height / 2)]);
    this.pixel = pixel;
    this.#moveTo(centre);
  }

  /**
   * Brings a place to the middle of the screen, if it is off it.
   * @param {Point} place
   */
  reveal(place) {
    const [x, y] = this.toScreen(place);
    if (x < 0 || y < 0 || x > this.width || y > this.height) this.#moveTo(place);
  }

  /**
   * @param {Point} place
   * @returns {Point}
   */
  toScreen([x, y]) {
    const [cx, cy] = this.#centre, [ux, uy] = this.#unit;
    return [this.width / 2 + (x - cx) * ux / this.pixel, this.height / 2 - (y - cy) * uy / this.pixel];
  }

  /**
   * @param {Point} pixel
   * @returns {Point}
   */
  toMap([x, y]) {
    const [cx, cy] = this.#centre, [ux, uy] = this.#unit;
    return [cx + (x - this.width / 2) * this.pixel / ux, cy - (y - this.height / 2) * this.pixel / uy];
  }

  /**
   * Is toMap with no more decimals than a pixel tells apart.
   * @param {Point} pixel
   * @returns {Point}
   */
  pick(pixel) {
    const decimals = Math.max(0, -Math.floor(Math.log10(this.pixel / Math.max(...this.#unit) / 2)));
    const [x, y] = this.toMap(pixel);
    return decimals > 100 ? [x, y] : [Number(x.toFixed(decimals)), Number(y.toFixed(decimals))];
  }

  /** @returns {MapWindow} */
  window() {
    const width = this.width + 2 * bleed, height = this.height + 2 * bleed;
    const [left, top] = this.toMap([-bleed, -bleed]);
    const [right, bottom] = this.toMap([width - bleed, height - bleed]);
    return {left, bottom, right, top, width: Math.min(width, maxSide), height: Math.min(height, maxSide)};
  }

  #fittingPixel() {
    const [left, bottom, right, top] = this.#bounds, [ux, uy] = this.#unit;
    return 1.08 * Math.max((right - left) * ux / this.width, (top - bottom) * uy / this.height);
  }

  /** @param {Point} centre which is kept within the scene's bounds, so that the scene cannot be lost */
  #moveTo([x, y]) {
    const [left, bottom, right, top] = this.#bounds;
    this.#centre = [Math.max(left, Math.min(right, x)), Math.max(bottom, Math.min(top, y))];
    this.#fitted = false;
    this.dispatchEvent(new Event('change'));
  }
}
