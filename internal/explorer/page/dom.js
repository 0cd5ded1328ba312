/**
 * Finds an element of index.html.
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${type.name} #${id}`);
}

/**
 * Sets an element's content. Whatever comes from a file goes this way, and so stays text.
 * @param {string} id
 * @param {string} text
 */
export function write(id, text) {
  const target = element(id, HTMLElement);
  if (target.textContent !== text) target.textContent = text;
}

/**
 * The way in which an arrow key points on the screen, or null for another key.
 * @param {KeyboardEvent} event
 */
export function arrow({key}) {
  const x = Number(key === 'ArrowRight') - Number(key === 'ArrowLeft');
  const y = Number(key === 'ArrowDown') - Number(key === 'ArrowUp');
  return x || y ? {x, y} : null;
}

/**
 * Listens for keys, but leaves the browser's shortcuts alone.
 * @param {HTMLElement} target
 * @param {(event: KeyboardEvent) => boolean} handle reports whether it used the key
 */
export function onKey(target, handle) {
  target.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !handle(event)) return;
    event.preventDefault();
    event.stopPropagation();
  });
}
