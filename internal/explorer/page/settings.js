import {element, write} from './dom.js';
/** @import {Scene} from './api.js' */

const decades = 2.5; // that the slider covers, up to the scene's diagonal; its last step is no limit

/** Settings are the method and the range. They send a change event when the user changes either. */
export class Settings extends EventTarget {
  /** 0 for no limit. */
  range;
  #method = element('method', HTMLSelectElement);

  /** @param {Scene} scene */
  constructor({methods, method, range, bounds: [left, bottom, right, top], metres}) {
    super();
    this.#method.append(...methods.map((name) => new Option(name, name, false, name === method)));
    this.#method.addEventListener('change', () => this.dispatchEvent(new Event('change')));

    const field = element('range', HTMLInputElement), slider = element('range-slider', HTMLInputElement);
    const diagonal = Math.hypot(right - left, top - bottom), steps = Number(slider.max);
    const showInField = () => {
      field.value = this.range ? String(this.range) : '';
      slider.ariaValueText = field.value || field.placeholder;
    };
    const showOnSlider = () => {
      slider.valueAsNumber = this.range ? Math.min(steps - 1, steps * (1 + Math.log10(this.range / diagonal) / decades)) : steps;
    };
    slider.addEventListener('input', () => {
      const short = 1 - slider.valueAsNumber / steps;
      this.range = short ? Number((diagonal * 10 ** (-decades * short)).toPrecision(2)) : 0;
      showInField();
      this.dispatchEvent(new Event('change'));
    });
    field.addEventListener('change', () => {
      if (!field.reportValidity()) return;
      this.range = Number(field.value);
      showInField();
      showOnSlider();
      this.dispatchEvent(new Event('change'));
    });
    this.range = range;
    showInField();
    showOnSlider();
    if (metres) write('range-label', 'Range, m');
  }

  get method() {
    return this.#method.value;
  }
}
