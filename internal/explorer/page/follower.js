/**
 * A Follower keeps part of the page up to date with state that may change faster than the server answers. It runs one
 * update at a time, and all the changes that come meanwhile cause one more.
 */
export class Follower {
  #update;
  #fail;
  #stale = false;
  /** @type {AbortController | null} */
  #running = null;

  /**
   * @param {(signal: AbortSignal) => Promise<void>} update reads the state, asks the server, and shows the answer
   * @param {(error: unknown) => void} fail
   */
  constructor(update, fail) {
    this.#update = update;
    this.#fail = fail;
  }

  /** Says that the state has changed. */
  follow() {
    this.#stale = true;
    if (!this.#running) void this.#run();
  }

  /** Like follow, but gives up the running update, so that the server drops it. */
  restart() {
    this.#running?.abort();
    this.follow();
  }

  async #run() {
    while (this.#stale) {
      this.#stale = false;
      const {signal} = (this.#running = new AbortController());
      await this.#update(signal).catch((error) => signal.aborted || this.#fail(error));
    }
    this.#running = null;
  }
}
