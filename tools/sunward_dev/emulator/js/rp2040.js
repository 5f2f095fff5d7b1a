// The Pico's chip, from rp2040js.
const { RP2040, USBCDC } = require("rp2040js");
const { trapRoutine } = require("./flash");
const { mendInterrupts } = require("./uart");
require("./speed");

const FLASH_START = 0x10000000;
const FUNCTION_TABLE_POINTER = 0x14; // RP2040 data sheet, "Bootrom Contents"

module.exports = {
  USBCDC,
  cycleNanos: 8, // 125 MHz
  flashSize: 2 * 1024 * 1024,

  prepareRom(rom) {
    for (let row = rom.readUInt16LE(FUNCTION_TABLE_POINTER); rom[row] !== 0; row += 4) {
      trapRoutine(rom, row, row + 2);
    }
    return rom;
  },

  // `onBreak` is given the code of each BKPT instruction, and the registers.
  create(rom, onBreak) {
    const mcu = new RP2040();
    mcu.loadBootrom(rom);
    mcu.onBreak = (code) => onBreak(code, mcu.core.registers);
    for (const uart of mcu.uart) mendInterrupts(uart, mcu);
    mcu.core.PC = FLASH_START;
    return { mcu, core: mcu.core, watchdog: mcu.peripherals[0x40058] };
  },
};
