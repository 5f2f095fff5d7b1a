// Joins devices to GP4 and GP5, through the I2C0 controller or bit by bit. MicroPython drives
// the pins itself for SoftI2C, and for scan() on any bus.
const SDA = 4;
const SCL = 5;
const FUNCTION_I2C = 3;
const TX_EMPTY = 1 << 4;

class I2cBus {
  constructor(device, pins) {
    this.devices = [device];
    this.device = device; // The one that was last addressed.
    this.pins = pins;
    this.plugged = true;
    this.phase = "idle";
    pins.pulledUp.add(SDA).add(SCL); // The module's own resistors.
    pins.onLevel = (pin, level) => this.onLevel(pin, level);
  }

  plug(plugged) {
    this.plugged = plugged;
    this.phase = "idle";
    for (const pin of [SDA, SCL]) {
      this.pins.pulledUp[plugged ? "add" : "delete"](pin);
      this.pins.drive(pin, null);
    }
  }

  select(address) {
    const found = this.plugged && this.devices.find((device) => device.address === address);
    if (found) (this.device = found).start();
    return Boolean(found);
  }

  // A device that only takes writes. Gives the list that gets the bytes of each transfer.
  record(address) {
    const transfers = [];
    const write = (value) => transfers.at(-1).push(value);
    this.devices.push({ address, start: () => transfers.push([]), write, read: () => 0xff });
    return transfers;
  }

  attach(mcu) {
    const [i2c] = mcu.i2c;
    const wired = () => [SDA, SCL].every((pin) => mcu.gpio[pin].functionSelect === FUNCTION_I2C);
    // The chip reports the queue that an abort empties. rp2040js does not, so the SDK would time out.
    const { abort } = i2c;
    i2c.abort = (reason) => {
      abort.call(i2c, reason);
      i2c.setInterrupts(TX_EMPTY);
    };
    i2c.onConnect = (address) => i2c.completeConnect(wired() && this.select(address));
    i2c.onReadByte = () => i2c.completeRead(this.plugged ? this.device.read() : 0xff);
    i2c.onWriteByte = (value) => {
      if (this.plugged) this.device.write(value);
      i2c.completeWrite(this.plugged);
    };
  }

  onLevel(pin, level) {
    if (pin === SDA && this.pins.levels[SCL]) {
      this.phase = level ? "idle" : "address"; // STOP, or START.
      this.bits = this.byte = 0;
    } else if (pin === SCL && this.phase !== "idle") {
      if (level) this.sample(this.pins.levels[SDA]);
      else this.pins.drive(SDA, this.nextBit() ? null : 0);
    }
  }

  sample(bit) {
    this.bits++;
    if (this.phase !== "read" && this.bits <= 8) this.byte = (this.byte << 1) | bit;
    if (this.phase === "read" && this.bits === 9 && bit) this.phase = "idle"; // Not acknowledged.
  }

  // What the device puts on SDA as SCL falls; 1 lets go of the line.
  nextBit() {
    if (this.bits === 8) return this.acknowledge() ? 0 : 1;
    if (this.bits === 9) {
      this.bits = 0;
      this.byte = this.phase === "read" ? this.device.read() : 0;
    }
    return this.phase === "read" ? (this.byte >> (7 - this.bits)) & 1 : 1;
  }

  acknowledge() {
    if (this.phase === "read") return false;
    if (this.phase === "write") this.device.write(this.byte);
    else if (this.select(this.byte >> 1)) this.phase = this.byte & 1 ? "read" : "write";
    else this.phase = "idle";
    return this.phase !== "idle";
  }
}

module.exports = { I2cBus };
