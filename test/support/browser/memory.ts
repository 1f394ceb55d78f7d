/** Gives a function that reads the live bytes, heap and buffers, of the page and of its workers together. */
export async function memoryProbe(page) {
  const session = await page.context().newCDPSession(page);
  const workers = new Set<string>();
  const replies = new Map();
  session.on("Target.attachedToTarget", ({ sessionId }) => workers.add(sessionId));
  session.on("Target.detachedFromTarget", ({ sessionId }) => workers.delete(sessionId));
  session.on("Target.receivedMessageFromTarget", ({ message }) => {
    const { id, result } = JSON.parse(message);
    replies.get(id)?.(result);
  });
  await session.send("Target.setAutoAttach", { autoAttach: true, waitForDebuggerOnStart: false, flatten: false });

  const toWorker = (sessionId) => (method) =>
    new Promise((resolve, reject) => {
      const id = replies.size + 1;
      replies.set(id, resolve);
      session.send("Target.sendMessageToTarget", { sessionId, message: JSON.stringify({ id, method }) }).catch(reject);
    });
  async function liveBytes(send) {
    await send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize = 0 } = await send("Runtime.getHeapUsage");
    return usedSize + backingStorageSize;
  }
  return async () => {
    const inWorkers = await Promise.all([...workers].map((id) => liveBytes(toWorker(id))));
    return { page: await liveBytes((method) => session.send(method)), workers: inWorkers.reduce((a, b) => a + b, 0) };
  };
}
