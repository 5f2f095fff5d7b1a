// The wires on the GPIO pins: who drives each, what level results, and a log of the outputs.
const COUNT = 30;
const FIRST_ANALOGUE = 26;
const GPIOPinState = { Low: 0, High: 1, InputPullUp: 3, InputPullDown: 4 }; // As both emulators number them.

class Pins {
  constructor(now) {
    this.now = now;
    this.levels = Array(COUNT).fill(0);
    this.outputs = Array(COUNT).fill(0); // 1 while the chip drives the pin high.
    this.driven = Array(COUNT).fill(null); // The level that something outside holds the pin at.
    this.pulledUp = new Set(); // By a resistor outside the chip.
    this.counts = Array(5).fill(0); // What the converter makes of each of its inputs.
    this.edges = [];
    this.switches = [];
    this.onLevel = () => {};
    this.onOutput = () => {};
  }

  attach(mcu) {
    this.gpio = mcu.gpio.slice(0, COUNT);
    mcu.adc.channelValues = this.counts;
    for (const pad of this.gpio) pad.addListener(() => this.update(pad.index));
    for (const pad of this.gpio) pad.checkForUpdates();
  }

  drive(pin, level) {
    this.driven[pin] = level;
    this.update(pin);
  }

  // The converter is an ideal one, of 12 bits over 3.3 V.
  setVolts(pin, volts) {
    this.counts[pin - FIRST_ANALOGUE] = Math.max(0, Math.min(4095, Math.floor((volts / 3.3) * 4096)));
  }

  // The strongest source wins: the chip, a driver outside, a resistor outside, the pad's own pull.
  resolve(pin, state) {
    if (state === GPIOPinState.High) return 1;
    if (state === GPIOPinState.Low) return 0;
    if (this.driven[pin] !== null) return this.driven[pin];
    if (this.pulledUp.has(pin) || state === GPIOPinState.InputPullUp) return 1;
    return state === GPIOPinState.InputPullDown ? 0 : this.levels[pin];
  }

  update(pin) {
    const pad = this.gpio[pin];
    const state = pad.value;
    const level = this.resolve(pin, state);
    if (pad.rawInputValue !== Boolean(level)) pad.setInputValue(Boolean(level));
    if (level !== this.levels[pin]) {
      this.levels[pin] = level;
      this.onLevel(pin, level);
    }
    const output = Number(state === GPIOPinState.High);
    if (output !== this.outputs[pin]) {
      this.outputs[pin] = output;
      this.edges.push([this.now() / 1000, pin, output]);
      if (output) this.countStep(pin);
      this.onOutput();
    }
  }

  addSwitch(model) {
    this.placeSwitch(model);
    return this.switches.push(model) - 1;
  }

  countStep(pin) {
    for (const model of this.switches) {
      if (model.step !== pin) continue;
      model.count += this.outputs[model.direction] ? 1 : -1;
      this.placeSwitch(model);
    }
  }

  placeSwitch({ pin, count, low, high, closedLevel }) {
    this.drive(pin, low <= count && count <= high ? closedLevel : null);
  }
}

module.exports = { Pins };
