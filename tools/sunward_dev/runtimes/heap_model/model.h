// What the model's three files share.
#include "py/runtime.h"

// heap.c's figures, which go to the computer with every message.
extern uint32_t model_failures; // allocations and calls that found no room, whether or not Python caught the error
extern uint32_t model_peak; // the most bytes in use since the last message, if they are being counted

extern const mp_obj_base_t model_flash;

uint32_t model_setting(const char *name);
