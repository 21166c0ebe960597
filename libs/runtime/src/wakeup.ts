/** Wakes a loop that waits for work. A signal while the loop is busy is kept for its next wait. */
export class Wakeup {
  private isSignalled = false;
  private wake: (() => void) | undefined;

  signal(): void {
    this.isSignalled = true;
    this.wake?.();
  }

  /** Tells whether it was signalled within that time. */
  async wait(ms: number): Promise<boolean> {
    if (!this.isSignalled) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((this.wake = resolve), ms)));
      clearTimeout(timer);
    }
    const { isSignalled } = this;
    this.isSignalled = false;
    return isSignalled;
  }
}
