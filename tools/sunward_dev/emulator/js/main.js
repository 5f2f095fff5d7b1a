// The emulator's process. It takes one JSON request a line on stdin and answers on stdout, and it
// serves the board's console on a loopback port. It ends with stdin, so it cannot outlive its parent.
const net = require("net");
const readline = require("readline");
const { Actuator } = require("./actuator");
const { Board } = require("./board");
const { Pacer } = require("./pacer");
const { takeDeepestStack } = require("./stack");

// rp2040js remarks on each register that it lacks, and stdout is kept for answers.
console.log = console.warn = () => {};

const EXCHANGE_NANOS = 2e6; // The longest that a frame waits to leave the radio.

let board, pacer;
const bytes = (base64) => Buffer.from(base64, "base64");

function serveConsole() {
  const clients = new Set();
  board.console.onOutput = (data) => clients.forEach((client) => client.write(data));
  const server = net.createServer({ noDelay: true }, (client) => {
    clients.add(client);
    client.on("data", (data) => board.console.type(data));
    client.on("close", () => clients.delete(client));
    client.on("error", () => client.destroy());
  });
  return new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(server.address().port)));
}

const requests = {
  start({ chip, bootrom = "", flash }) {
    board = new Board(require(`./${chip}`), bytes(bootrom), bytes(flash));
    pacer = new Pacer(board);
    return serveConsole();
  },
  status: () => ({ nanos: board.nanos, boots: board.boots }),
  pace: ({ paused }) => pacer.setPaused(paused),
  async run({ seconds, until, start }) {
    const printed = () => until !== undefined && board.console.transcript.includes(until, start);
    await pacer.sprint(seconds * 1e9, printed);
    return printed();
  },
  powerCycle: ({ offSeconds }) => board.powerCycle(offSeconds * 1e9),
  longestFeedGap: () => board.feeds.takeLongest(),
  deepestStack: () => takeDeepestStack(board.mcu),

  saveFlash: () => Buffer.from(board.flash.contents).toString("base64"),
  restoreFlash({ flash }) {
    board.flash.load(bytes(flash));
    board.powerCycle(0);
  },
  eraseCounts: () => board.flash.eraseCounts,

  type: ({ data }) => board.console.type(bytes(data)),
  transcript: ({ start }) => board.console.transcript.slice(start),

  edges: ({ start }) => board.pins.edges.slice(start),
  level: ({ pin }) => board.pins.levels[pin],
  drive: ({ pin, level }) => board.pins.drive(pin, level),
  setVolts: ({ pin, volts }) => board.pins.setVolts(pin, volts),
  addSwitch: (options) => board.pins.addSwitch(options),
  switchCount: ({ index }) => board.pins.switches[index].count,
  addActuator(options) {
    board.actuator = new Actuator(board, options);
  },
  actuator({ jammed }) {
    board.actuator.jammed = jammed ?? board.actuator.jammed;
    return { place: board.actuator.place, drivenNanos: board.actuator.drivenNanos };
  },

  sendToUart: ({ number, data, baudrate }) => board.uarts[number].send(bytes(data), baudrate),

  setRouter: ({ router }) => board.radio.setRouter(router),
  radio: () => ({ powered: board.radio.powered, ownNetwork: board.radio.ownNetwork, joined: board.radio.isUp(0) }),
  // Hands frames to the radio, and runs until it sends some or the time is up.
  exchange({ frames, seconds }) {
    const { radio } = board;
    for (const [number, frame] of frames) radio.transmit(number, bytes(frame));
    const end = board.nanos + seconds * 1e9;
    while (board.nanos < end - 1 && !radio.sent.length) board.runSlice(Math.min(end, board.nanos + EXCHANGE_NANOS));
    const sent = radio.sent.splice(0).map(([number, frame]) => [number, frame.toString("base64")]);
    return { nanos: board.nanos, frames: sent };
  },

  addDisplay({ address }) {
    board.displayed = board.bus.record(address);
  },
  displayed: () => board.displayed,

  clockRead: () => ({ nanos: board.nanos, ...board.ds3231.inspect() }),
  clockWrite: ({ address, values, fraction }) => board.ds3231.overwrite(address, values, fraction),
  clockPlug: ({ plugged }) => board.bus.plug(plugged),
};

const lines = readline.createInterface({ input: process.stdin });
lines.on("close", () => process.exit());
lines.on("line", async (line) => {
  const { request, ...options } = JSON.parse(line);
  process.stdout.write(JSON.stringify((await requests[request](options)) ?? null) + "\n");
});
