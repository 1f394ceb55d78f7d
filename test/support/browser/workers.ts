/** Runs in the page before any script, and counts the messages that its workers send. */
function countMessages() {
  window.workerMessages = 0;
  window.Worker = class extends Worker {
    constructor(url) {
      super(url);
      this.addEventListener("message", () => window.workerMessages++);
    }
  };
}

/** For the `prepare` option, so that `workersIdle` can be used. */
export const watchWorkers = (page) => page.addInitScript(countMessages);

/** Resolves once no worker has spoken for half a second, which a busy one does five times over. */
export async function workersIdle(page) {
  for (let before, now = -1; before !== now;) {
    await page.waitForTimeout(500);
    [before, now] = [now, await page.evaluate(() => window.workerMessages)];
  }
}
