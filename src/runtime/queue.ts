/** First in, first out, in constant time however long it grows. */
export class Queue<Item> {
  private arriving: Item[] = [];
  private leaving: Item[] = [];

  get length(): number {
    return this.arriving.length + this.leaving.length;
  }

  add(item: Item): void {
    this.arriving.push(item);
  }

  take(): Item | undefined {
    if (this.leaving.length === 0) [this.leaving, this.arriving] = [this.arriving.reverse(), this.leaving];
    return this.leaving.pop();
  }

  takeAll(): Item[] {
    return Array.from({ length: this.length }, () => this.take()!);
  }
}
