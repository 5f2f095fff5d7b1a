// A Pico W's radio chip, and the air around it. runtimes/pico_w/wlan.c calls it with a BKPT instruction.
const CALL = 0xe2;
const IRQ = 6; // The flash cache's, which nothing else uses.
const CALLS = ["power", "join", "leave", "joinStatus", "accessPoint", "send", "receive", "quiet"];

const STATION = 0;
const STATUS = { down: 0, joining: 1, up: 3, failed: -1, noNetwork: -2, badPassword: -3 };
const WPA3 = 0x01000000;

const JOIN_NANOS = 1.5e9;
const LEAVE_NANOS = 20e6;
const FRAME_NANOS = 0.5e6; // A guess at the least time between two frames, over the air and the chip's bus.

class Radio {
  constructor() {
    this.router = null; // { ssid, password, wpa3Only }, while it is in reach.
    this.sent = []; // Of [interface, frame].
  }

  attach(mcu) {
    this.mcu = mcu;
    this.joinEnds = mcu.clock.createAlarm(() => this.setStatus(this.outcome()));
    // The driver forgets the join that is under way when it hears of this.
    this.leaveEnds = mcu.clock.createAlarm(() => {
      this.joinEnds.cancel();
      this.setStatus(STATUS.down);
    });
    this.frameEnds = mcu.clock.createAlarm(() => this.land());
    this.power(false);
  }

  onBreak(code, r) {
    if (code === CALL) r[0] = this[CALLS[r[0]]](r[1], r[2], r[3]) ?? 0;
  }

  // The driver's calls

  power(on) {
    this.powered = Boolean(on);
    this.status = STATUS.down;
    this.ownNetwork = null;
    this.inTheAir = [];
    this.landed = [[], []];
    for (const alarm of [this.joinEnds, this.leaveEnds, this.frameEnds]) alarm.cancel();
  }

  join(ssid, key, security) {
    this.login = { ssid: this.textAt(ssid), password: this.textAt(key), wpa3: Boolean(security & WPA3) };
    this.setStatus(STATUS.joining);
    this.joinEnds.schedule(JOIN_NANOS);
  }

  leave() {
    this.leaveEnds.schedule(LEAVE_NANOS);
  }

  joinStatus() {
    return this.status;
  }

  accessPoint(ssid, key, security) {
    this.ownNetwork = ssid ? [this.textAt(ssid), security ? this.textAt(key) : ""] : null;
  }

  send(number, address, length) {
    if (this.isUp(number)) this.sent.push([number, this.bytesAt(address, length)]);
  }

  receive(number, address, most) {
    const frame = this.landed[number].shift()?.subarray(0, most) ?? [];
    frame.forEach((byte, index) => this.mcu.writeUint8(address + index, byte));
    return frame.length;
  }

  quiet() {
    this.mcu.setInterrupt(IRQ, false);
  }

  // The air

  setRouter(router) {
    this.router = router;
    if (this.status === STATUS.up && this.outcome() !== STATUS.up) this.setStatus(STATUS.down);
  }

  transmit(number, frame) {
    if (this.isUp(number) && this.inTheAir.push([number, frame]) === 1) this.frameEnds.schedule(FRAME_NANOS);
  }

  land() {
    const [number, frame] = this.inTheAir.shift();
    this.landed[number].push(frame);
    this.mcu.setInterrupt(IRQ, true);
    if (this.inTheAir.length) this.frameEnds.schedule(FRAME_NANOS);
  }

  outcome() {
    const { router, login } = this;
    if (router?.ssid !== login.ssid) return STATUS.noNetwork;
    if (router.wpa3Only !== login.wpa3) return STATUS.failed;
    return router.password === login.password ? STATUS.up : STATUS.badPassword;
  }

  setStatus(status) {
    this.status = status;
    this.mcu.setInterrupt(IRQ, true);
  }

  isUp(number) {
    return number === STATION ? this.status === STATUS.up : this.ownNetwork !== null;
  }

  bytesAt(address, length) {
    return Buffer.from(Array.from({ length }, (_, index) => this.mcu.readUint8(address + index)));
  }

  textAt(address) {
    let length = 0;
    while (this.mcu.readUint8(address + length)) length++;
    return this.bytesAt(address, length).toString();
  }
}

module.exports = { Radio };
