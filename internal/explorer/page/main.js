// Joins the parts of the page. Each of three parts of the map follows its own state with its own request:
//
//   the camera                              ->  view    ->  the scene and the objects
//   the view, the query and the settings    ->  look    ->  the region, the objects seen and the count
//   the view, the time and the range        ->  moment  ->  the movers

import * as api from './api.js';
import {Camera} from './camera.js';
import {element} from './dom.js';
import {Follower} from './follower.js';
import {Layer} from './layer.js';
import {navigate, showScale} from './navigation.js';
import {dotRadius, paintMovers, paintScene, paintSight, paintWalls} from './paint.js';
import {Player} from './player.js';
import {Query} from './query.js';
import {reportLook, reportProblem, reportScene, reportView, waitFor} from './report.js';
import {Settings} from './settings.js';

/** @param {api.Scene} scene */
function explore(scene) {
  reportScene(scene);
  const camera = new Camera(scene), query = new Query(camera), settings = new Settings(scene);
  const sceneLayer = new Layer('scene-layer', camera), sightLayer = new Layer('sight-layer', camera);
  const wallLayer = new Layer('wall-layer', camera);
  const wkt = element('wkt', HTMLInputElement);
  /** @type {{window: api.MapWindow, view: api.View, radius: number} | null} */
  let shown = null;
  /** @type {string | null} WKT that has been typed, and that the server has yet to read. */
  let typed = null;

  const looks = new Follower(async (signal) => {
    if (!shown) return;
    const {window, view, radius} = shown, {method, range} = settings, text = typed;
    typed = null;
    const request = {...(text ? {wkt: text} : {query: query.vertices}), method, range, window};
    const look = await waitFor('result', api.look(request, signal));
    paintSight(sightLayer.begin(window), view, radius, look);
    reportLook(scene, look);
    if (text) query.goTo(look.query);
    if (document.activeElement !== wkt) wkt.value = look.wkt;
  }, reportProblem);
  query.addEventListener('change', () => looks.follow());
  settings.addEventListener('change', () => looks.restart());
  wkt.addEventListener('change', () => {
    typed = wkt.value.trim();
    looks.restart();
  });

  const moments = scene.tracks && followTracks(scene.tracks, camera, settings);

  const views = new Follower(async (signal) => {
    const window = camera.window(), view = await waitFor('stage', api.view({window}, signal));
    shown = {window, view, radius: dotRadius(view)};
    paintScene(sceneLayer.begin(window), view, shown.radius);
    paintWalls(wallLayer.begin(window), view);
    reportView(view);
    looks.follow();
    moments?.follow();
  }, reportProblem);
  camera.addEventListener('change', () => {
    showScale(camera, scene.metres);
    views.follow();
  });

  navigate(camera, (pixel) => query.click(pixel));
  offerQueries(scene.queries, query);
}

/**
 * @param {api.Span} span
 * @param {Camera} camera
 * @param {Settings} settings
 */
function followTracks(span, camera, settings) {
  const player = new Player(span), layer = new Layer('mover-layer', camera);
  const moments = new Follower(async (signal) => {
    const moment = await waitFor('player', api.moment({time: player.time, range: settings.range}, signal));
    const window = camera.window();
    paintMovers(layer.begin(window), window, moment);
    player.show(moment);
  }, (error) => {
    player.pause();
    reportProblem(error);
  });
  player.addEventListener('change', () => moments.follow());
  settings.addEventListener('change', () => moments.restart());
  return moments;
}

/**
 * Starts at the first of the queries, and offers the others.
 * @param {api.Scene['queries']} queries
 * @param {Query} query
 */
function offerQueries(queries, query) {
  const list = element('preset', HTMLSelectElement);
  list.hidden = element('preset-label', HTMLElement).hidden = queries.length < 2;
  list.append(...queries.map(({id}) => new Option(id)));
  list.addEventListener('change', () => query.goTo(queries[list.selectedIndex].vertices));
  query.addEventListener('change', () => (list.selectedIndex = queries.findIndex(({vertices}) => vertices === query.vertices)));
  query.goTo(queries[0].vertices);
}

api.scene().then(explore, reportProblem);
