// A Pico or Pico 2 and what is wired to it. Each boot gets a new chip; all else lives through resets.
const { UsbConsole } = require("./console");
const { DS3231 } = require("./ds3231");
const { Feeds } = require("./feeds");
const { Flash } = require("./flash");
const { I2cBus } = require("./i2c-bus");
const { Pins } = require("./pins");
const { clockStateMachines } = require("./pio");
const { Radio } = require("./radio");
const { UartWire } = require("./uart");

const SLICE_STEPS = 50000; // About a millisecond of work, so that sockets are served promptly.
const SILENT = { debug() {}, info() {}, warn() {}, error() {} };

class Board {
  // `chip` is what rp2040.js or rp2350.js exports.
  constructor(chip, bootrom, flash) {
    this.chip = chip;
    this.flash = new Flash(flash, chip.flashSize);
    this.bootrom = new Uint32Array(Uint8Array.from(chip.prepareRom(bootrom)).buffer);
    this.console = new UsbConsole(chip.USBCDC);
    this.pins = new Pins(() => this.nanos);
    this.ds3231 = new DS3231(() => this.nanos);
    this.bus = new I2cBus(this.ds3231, this.pins);
    this.uarts = [new UartWire(0), new UartWire(1)];
    this.radio = new Radio(); // Only the Pico W's image calls it.
    this.feeds = new Feeds(() => this.nanos);
    this.boots = 0;
    this.bootNanos = 0;
    this.boot();
  }

  // Emulated time since the first boot. The chip's own timer starts again at each one.
  get nanos() {
    return this.bootNanos + (this.mcu?.clock.nanos ?? 0);
  }

  // `oldWatchdog` is given if it caused this boot: its reason and scratch registers are kept.
  boot(oldWatchdog) {
    this.bootNanos = this.nanos;
    this.boots++;
    this.resetting = false;
    const { mcu, core, watchdog } = this.chip.create(this.bootrom, (code, r) => {
      this.flash.onBreak(code, r);
      this.radio.onBreak(code, r);
    });
    Object.assign(this, { mcu, core, watchdog });
    mcu.logger = SILENT;
    clockStateMachines(mcu);
    for (const part of [this.flash, this.console, this.pins, this.bus, this.radio, ...this.uarts]) part.attach(mcu);
    this.feeds.attach(watchdog);
    this.actuator?.attach(mcu);

    if (oldWatchdog) {
      watchdog.reason = oldWatchdog.reason;
      watchdog.scratchData.set(oldWatchdog.scratchData);
    }
    watchdog.onWatchdogTrigger = () => {
      watchdog.alarm.enable = false; // Or it would fire again at this same instant, for ever.
      this.resetting = true;
    };
  }

  powerCycle(offNanos) {
    this.boot();
    this.bootNanos += offNanos;
  }

  // Does a bounded amount of work, and says whether emulated time has reached `untilNanos`.
  // It stops early when the board prints, since one more step could sleep for seconds.
  runSlice(untilNanos) {
    const { core } = this;
    const { clock } = this.mcu;
    const { cycleNanos } = this.chip;
    const end = untilNanos - this.bootNanos;
    this.console.printed = false;
    for (let step = 0; step < SLICE_STEPS && clock.nanos < end; step++) {
      if (this.resetting || this.console.printed) break;
      if (core.waiting) clock.tick(Math.min(clock.nextAlarm?.nanos ?? end, end) - clock.nanos);
      else clock.tick(core.executeInstruction() * cycleNanos);
    }
    if (this.resetting) this.boot(this.watchdog);
    return clock.nanos >= end;
  }
}

module.exports = { Board };
