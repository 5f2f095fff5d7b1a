// Times the gaps between feeds of the watchdog, which show from outside how long the firmware was held up.
const LOAD = 0x04;

class Feeds {
  constructor(now) {
    this.now = now;
    this.longestNanos = 0;
    this.last = null;
  }

  attach(watchdog) {
    this.noteGap();
    this.last = null;
    const { writeUint32 } = watchdog;
    watchdog.writeUint32 = (offset, value) => {
      if (offset === LOAD) {
        this.noteGap();
        this.last = this.now();
      }
      writeUint32.call(watchdog, offset, value);
    };
  }

  noteGap() {
    if (this.last !== null) this.longestNanos = Math.max(this.longestNanos, this.now() - this.last);
  }

  // The longest since the last call. A gap that has not yet ended counts too.
  takeLongest() {
    this.noteGap();
    const longest = this.longestNanos;
    this.longestNanos = 0;
    return longest;
  }
}

module.exports = { Feeds };
