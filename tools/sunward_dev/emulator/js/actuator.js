// A motor behind a two-input bridge, with a reed switch and its own end switches. It must answer the
// firmware within milliseconds, so it lives here and not with the other virtual mechanics.
const FRICTION = 0.25; // The share of the supply that it takes to turn at all.
const LAG_NANOS = 80e6;
const TICK_NANOS = 5e6;
const BOUNCE_NANOS = [300e3, 900e3];
const FUNCTION_PWM = 4;

class Actuator {
  // `place`, `low` and `high` are in edges of the reed, and `speed` is in edges a second.
  constructor(board, { forward, back, reed, place, low, high, speed }) {
    Object.assign(this, { board, forward, back, reed, place, low, high, speed });
    this.now = 0; // Its speed.
    this.level = 0;
    this.jammed = false;
    this.drivenNanos = 0;
    board.pins.drive(reed, 0);
    board.pins.onOutput = () => this.wake();
    this.attach(board.mcu);
  }

  attach(mcu) {
    this.mcu = mcu;
    this.alarm = mcu.clock.createAlarm(() => this.tick());
    this.ticking = false;
    this.wake();
  }

  wake() {
    if (!this.ticking) this.alarm.schedule(TICK_NANOS);
    this.ticking = true;
  }

  duty(pin) {
    if (this.mcu.gpio[pin].functionSelect !== FUNCTION_PWM) return this.board.pins.outputs[pin];
    const slice = this.mcu.pwm.channels[(pin >> 1) & 7];
    return Math.min(1, (pin & 1 ? slice.cc >>> 16 : slice.cc & 0xffff) / (slice.top + 1));
  }

  tick() {
    const asked = this.duty(this.forward) - this.duty(this.back);
    const push = (asked < 0 ? this.place <= this.low : this.place >= this.high) ? 0 : asked;
    const final = (Math.sign(push) * this.speed * Math.max(0, Math.abs(push) - FRICTION)) / (1 - FRICTION);
    this.now += ((final - this.now) * TICK_NANOS) / LAG_NANOS;
    if (this.jammed || (!final && Math.abs(this.now) < 0.03 * this.speed)) this.now = 0;
    if (asked) this.drivenNanos += TICK_NANOS;
    const before = Math.floor(this.place);
    this.place += (this.now * TICK_NANOS) / 1e9;
    if (Math.floor(this.place) !== before) {
      this.flip();
      for (const nanos of BOUNCE_NANOS) this.mcu.clock.createAlarm(() => this.flip()).schedule(nanos);
    }
    this.ticking = false;
    if (asked || this.now) this.wake();
  }

  flip() {
    this.level ^= 1;
    this.board.pins.drive(this.reed, this.level ? null : 0);
  }
}

module.exports = { Actuator };
