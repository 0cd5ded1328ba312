import {arrow, element, onKey, write} from './dom.js';
import {pixelOf} from './navigation.js';
/** @import {Point} from './api.js' */
/** @import {Camera} from './camera.js' */

const maxVertices = 256; // the server's limit

/** A Query is the point or path that looks, and the means to edit it. It sends a change event when it is edited. */
export class Query extends EventTarget {
  /** @type {Point[]} */
  vertices = [];
  #camera;
  #handles = element('handles', HTMLElement);
  #pointTool = element('tool-point', HTMLInputElement);
  #pathTool = element('tool-path', HTMLInputElement);
  #undo = element('undo', HTMLButtonElement);

  /** @param {Camera} camera */
  constructor(camera) {
    super();
    this.#camera = camera;
    camera.addEventListener('change', () => this.#show());
    this.#pointTool.addEventListener('change', () => this.#edit(this.vertices.slice(0, 1)));
    this.#pathTool.addEventListener('change', () => this.#show());
    this.#undo.addEventListener('click', () => this.#edit(this.vertices.slice(0, -1)));
  }

  /**
   * Replaces the query, and brings it on to the screen.
   * @param {Point[]} vertices
   */
  goTo(vertices) {
    this.#pointTool.checked = vertices.length === 1;
    this.#edit(vertices);
    this.#camera.reveal(vertices[0]);
  }

  /**
   * Moves the point to a pixel, or extends the path to it.
   * @param {Point} pixel
   */
  click(pixel) {
    this.#edit([...(this.#pathTool.checked ? this.vertices : []), this.#camera.pick(pixel)]);
  }

  /** @param {Point[]} vertices */
  #edit(vertices) {
    if (vertices.length < 1 || vertices.length > maxVertices) return;
    if (vertices.length > 1) this.#pathTool.checked = true;
    this.vertices = vertices;
    this.#show();
    this.dispatchEvent(new Event('change'));
  }

  #show() {
    const handles = this.#handles.children;
    while (handles.length > this.vertices.length) this.#handles.lastChild?.remove();
    while (handles.length < this.vertices.length) this.#handles.append(this.#newHandle(handles.length));
    const pixels = this.vertices.map((vertex) => this.#camera.toScreen(vertex));
    pixels.forEach(([x, y], i) => (this.#handle(i).style.translate = `${x}px ${y}px`));
    for (const line of element('path', SVGElement).children) line.setAttribute('points', pixels.join(' '));
    this.#undo.disabled = this.vertices.length < 2;
    write('hint', this.#pathTool.checked ? 'Click to add a vertex, or drag one.' : 'Drag the point, or click to place it.');
  }

  /** @param {number} i */
  #handle(i) {
    return /** @type {HTMLElement} */ (this.#handles.children[i]);
  }

  /** @param {number} i the vertex */
  #newHandle(i) {
    const handle = Object.assign(document.createElement('div'), {
      className: 'handle', tabIndex: 0, role: 'button', ariaLabel: `Vertex ${i + 1} of the query`,
    });
    /** @type {Point} */
    let offset = [0, 0];
    handle.addEventListener('pointerdown', (event) => {
      if (event.button !== 0) return;
      event.stopPropagation();
      handle.setPointerCapture(event.pointerId);
      const [x, y] = pixelOf(event), [vx, vy] = this.#camera.toScreen(this.vertices[i]);
      offset = [vx - x, vy - y];
    });
    handle.addEventListener('pointermove', (event) => {
      if (!handle.hasPointerCapture(event.pointerId)) return;
      const [x, y] = pixelOf(event);
      this.#edit(this.vertices.with(i, this.#camera.pick([x + offset[0], y + offset[1]])));
    });
    handle.addEventListener('focus', () => handle.matches(':focus-visible') && this.#camera.reveal(this.vertices[i]));
    onKey(handle, (event) => this.#press(i, event));
    return handle;
  }

  /**
   * @param {number} i the vertex that has the focus
   * @param {KeyboardEvent} event
   */
  #press(i, event) {
    const way = arrow(event), step = event.shiftKey ? 24 : 3;
    const [x, y] = this.#camera.toScreen(this.vertices[i]);
    if (way) {
      this.#edit(this.vertices.with(i, this.#camera.pick([x + step * way.x, y + step * way.y])));
    } else if (event.key === 'Enter') {
      this.#edit(this.vertices.toSpliced(++i, 0, this.#camera.pick([x + 24, y])));
    } else if (event.key === 'Delete' || event.key === 'Backspace') {
      this.#edit(this.vertices.toSpliced(i--, 1));
    } else {
      return false;
    }
    i = Math.max(0, Math.min(i, this.vertices.length - 1));
    this.#handle(i).focus();
    this.#camera.reveal(this.vertices[i]);
    return true;
  }
}
