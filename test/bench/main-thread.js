// Runs in the page before any script. It adds up the add-in's own time within each of the main thread's tasks: its
// functions as office.js calls them, and its message handlers. `longestHolds` gives the most so far, and starts afresh.
(() => {
  let [own, longestOwn, longestTask] = [0, 0, 0];
  let task;
  // A task of the highest priority runs as soon as the present one ends.
  const noteTaskEnd = () => scheduler.postTask(() => ([own, task] = [0, undefined]), { priority: "user-blocking" });
  const timed =
    (work) =>
    (...args) => {
      task ??= noteTaskEnd();
      const start = performance.now();
      try {
        return work(...args);
      } finally {
        own += performance.now() - start;
        longestOwn = Math.max(longestOwn, own);
      }
    };

  for (const { prototype } of [Worker, MessagePort]) {
    const { set } = Object.getOwnPropertyDescriptor(prototype, "onmessage");
    Object.defineProperty(prototype, "onmessage", {
      set(handler) {
        set.call(this, timed(handler));
      },
    });
  }
  // This fires after office.js has run, and before the add-in's deferred script.
  document.addEventListener(
    "readystatechange",
    () => {
      const { associate } = window.CustomFunctions;
      window.CustomFunctions.associate = (id, handler) => associate(id, timed(handler));
    },
    { once: true },
  );
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) longestTask = Math.max(longestTask, duration);
  }).observe({ type: "longtask" });

  window.longestHolds = () => {
    const holds = { own: longestOwn, task: longestTask };
    longestOwn = longestTask = 0;
    return holds;
  };
})();
