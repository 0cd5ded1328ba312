import {element, write} from './dom.js';
import {counted} from './format.js';
/** @import {Moment, Span} from './api.js' */

const playSeconds = 60; // to play all the tracks at normal speed

/** A Player is the time slider. It sends a change event when the time changes. */
export class Player extends EventTarget {
  #span;
  #slider = element('time', HTMLInputElement);
  #fraction = 0; // of the span; finer than the slider's steps
  #frame = 0; // the animation frame that is due, while playing

  /** @param {Span} span */
  constructor(span) {
    super();
    this.#span = span;
    element('player', HTMLElement).hidden = false;
    this.#slider.addEventListener('input', () => this.#seek(this.#slider.valueAsNumber / Number(this.#slider.max)));
    element('play', HTMLElement).addEventListener('click', () => (this.#frame ? this.pause() : this.#play()));
  }

  get time() {
    const {start, end} = this.#span;
    if (this.#fraction === 1) return end;
    const decimals = Math.max(0, Math.min(100, 5 - Math.floor(Math.log10(end - start)))); // to keep the clock short
    return Math.max(start, Math.min(end, Number((start + this.#fraction * (end - start)).toFixed(decimals))));
  }

  /** @param {Moment} moment */
  show({clock, movers, pairs, sightlines}) {
    const drawn = sightlines.length < pairs ? `, ${counted(sightlines.length, 'line')} drawn` : '';
    write('clock', clock);
    write('pairs', `${counted(movers.length, 'mover')}, ${counted(pairs, 'pair')} in sight${drawn}`);
    this.#slider.ariaValueText = clock;
  }

  pause() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    write('play', 'Play');
  }

  #play() {
    if (this.#fraction === 1) this.#seek(0);
    write('play', 'Pause');
    const speed = element('speed', HTMLSelectElement);
    let last = performance.now();
    const advance = () => {
      const now = performance.now(), seconds = Math.min(0.25, (now - last) / 1000); // a hidden tab gets no frames
      last = now;
      this.#frame = requestAnimationFrame(advance);
      this.#seek(Math.min(1, this.#fraction + seconds * Number(speed.value) / playSeconds));
      if (this.#fraction === 1) this.pause();
    };
    advance();
  }

  /** @param {number} fraction */
  #seek(fraction) {
    this.#fraction = fraction;
    this.#slider.valueAsNumber = fraction * Number(this.#slider.max);
    this.dispatchEvent(new Event('change'));
  }
}
