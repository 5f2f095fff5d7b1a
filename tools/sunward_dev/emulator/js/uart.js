// The wires into the chip's two UARTs. Bytes arrive at the sender's pace, whether or not the chip listens.
const TX_INTERRUPT = 1 << 5;
const BITS_A_BYTE = 10;

// rp2040js raises the TX interrupt again as soon as it is cleared, so MicroPython never leaves the handler.
// The real UART raises it when its FIFO drains, which here is after each byte.
function mendInterrupts(uart, mcu) {
  uart.checkInterrupts = () => mcu.setInterrupt(uart.irq, Boolean(uart.interruptStatus & uart.interruptMask));
  uart.onByte = () => {
    uart.interruptStatus |= TX_INTERRUPT;
    uart.checkInterrupts();
  };
}

class UartWire {
  constructor(number) {
    this.number = number;
  }

  attach(mcu) {
    this.uart = mcu.uart[this.number];
    this.waiting = [];
    this.byteEnds = mcu.clock.createAlarm(() => this.deliver());
  }

  send(data, baudrate) {
    this.byteNanos = (BITS_A_BYTE * 1e9) / baudrate;
    if (data.length && !this.waiting.length) this.byteEnds.schedule(this.byteNanos);
    this.waiting.push(...data);
  }

  deliver() {
    const byte = this.waiting.shift();
    if (this.uart.enabled) this.uart.feedByte(byte);
    if (this.waiting.length) this.byteEnds.schedule(this.byteNanos);
  }
}

module.exports = { UartWire, mendInterrupts };
