import { describe, expect, it } from "vitest";
import { ResultCache } from "../../src/runtime/cache";

const frame = (cells) => ({ table: [Array(cells).fill(1)], history: [] });

describe("the cache", () => {
  it("holds no more than its capacity, and drops what was used longest ago", () => {
    const cache = new ResultCache(100_000);
    const keys = Array.from({ length: 1000 }, (_, k) => `key${k}`);
    for (const key of keys) {
      cache.add(key, frame(100));
      cache.get("key0");
    }
    const kept = keys.filter((key) => cache.get(key));
    expect(kept).toEqual(["key0", ...keys.slice(1 - kept.length)]);
    // 100 numbers take at least 800 bytes.
    expect(kept.length).toBeLessThan(125);
    expect(kept.length).toBeGreaterThan(25);
  });

  it("does not let one large result push out the rest", () => {
    const cache = new ResultCache(100_000);
    cache.add("small", frame(1));
    cache.add("large", frame(10_000));
    cache.add("text", { table: [["x".repeat(30_000)]], history: [] });
    expect(["small", "large", "text"].filter((key) => cache.get(key))).toEqual(["small"]);
  });

  it("holds nothing when it is off", () => {
    const cache = new ResultCache(0);
    cache.add("key", frame(1));
    expect(cache.get("key")).toBeUndefined();
  });
});
