// The words and figures beside the map.

import {element, write} from './dom.js';
import * as format from './format.js';
/** @import {Look, Scene, View} from './api.js' */

/** @param {Scene} scene */
export function reportScene(scene) {
  document.title = `${scene.title} – viscount`;
  write('title', scene.title);
  const facts = [format.counted(scene.vertices, 'vertex', 'vertices'), format.counted(scene.holes, 'hole')];
  if (scene.tracks) facts.push(format.counted(scene.tracks.movers, 'track'));
  write('summary', facts.join(', '));
  write('total', scene.objects ? `of ${format.counted(scene.objects, 'object')} seen` : 'of the scene is visible');
  for (const [name, value] of Object.entries(scene.colours)) document.body.style.setProperty(`--${name}`, value);
  document.body.classList.toggle('has-objects', scene.objects > 0);
  document.body.classList.toggle('has-tracks', scene.tracks !== null);
}

/** @param {View} view */
export function reportView({dots, shapes, within}) {
  const drawn = dots.length / 2 + shapes.length;
  element('thinned', HTMLElement).hidden = drawn === within;
  write('thinned', `${format.grouped(drawn)} of the ${format.grouped(within)} objects here are drawn; all are counted`);
}

/**
 * Marks a part of the page as waiting for an answer, until it comes.
 * @template T
 * @param {string} id
 * @param {Promise<T>} answer
 */
export async function waitFor(id, answer) {
  const part = element(id, HTMLElement);
  part.ariaBusy = 'true';
  try {
    return await answer;
  } finally {
    part.ariaBusy = 'false';
    part.getAnimations({subtree: true}); // brings the style up to date, so that the next wait starts from nothing
  }
}

/**
 * @param {Scene} scene
 * @param {Look} look
 */
export function reportLook(scene, {count, problem, area, method, seconds = 0, ids = [], region}) {
  element('map', HTMLElement).classList.toggle('outside', !region);
  if (count === null) return reportProblem(problem);
  const share = `${format.rounded(100 * area / scene.area)}%`;
  const size = `Area ${format.area(area * scene.unit[0] * scene.unit[1], scene.metres)}`;
  write('problem', '');
  write('count', scene.objects ? format.grouped(count) : share);
  write('area', scene.objects ? `${size}, ${share} of the scene` : size);
  write('cost', scene.objects ? `Counted by ${method} in ${format.duration(seconds)}` : 'Give --objects to count them.');
  const list = ids.join(', ') + (count > ids.length ? ', …' : '');
  write('ids', list && `Seen: ${list}`);
  element('ids', HTMLElement).title = list;
}

/** @param {unknown} problem an error or a message, which takes the place of the figures */
export function reportProblem(problem) {
  write('problem', format.sentence(problem instanceof Error ? problem.message : String(problem)));
  write('count', '–');
  for (const id of ['area', 'cost', 'ids']) write(id, '');
}
