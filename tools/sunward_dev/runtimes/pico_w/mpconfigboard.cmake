set(PICO_BOARD "pico")
set(MICROPY_PY_LWIP ON)
set(MICROPY_SOURCE_BOARD ${MICROPY_BOARD_DIR}/wlan.c)

# The RAM that a real Pico W gives to its radio's driver and to Bluetooth, so that the heap is as small.
set(MICROPY_C_HEAP_SIZE 22200)
