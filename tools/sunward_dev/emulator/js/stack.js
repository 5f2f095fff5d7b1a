// How deep an RP2040's stack has been, interrupts included. It is judged by the words that are no longer zero.
const BOTTOM = 0x20040000;
const TOP = 0x20042000;

// In bytes, since the last call.
function takeDeepestStack(mcu) {
  let deepest = BOTTOM;
  while (deepest < TOP && !mcu.readUint32(deepest)) deepest += 4;
  for (let address = deepest; address < mcu.core.SP; address += 4) mcu.writeUint32(address, 0);
  return TOP - deepest;
}

module.exports = { takeDeepestStack };
