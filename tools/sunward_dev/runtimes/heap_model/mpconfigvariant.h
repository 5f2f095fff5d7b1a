// A variant of the unix port whose objects have the sizes that they have on an ESP32.
// The choices are those of ports/esp32/mpconfigport.h.
#define MICROPY_CONFIG_ROM_LEVEL (MICROPY_CONFIG_ROM_LEVEL_EXTRA_FEATURES)
#define MICROPY_FLOAT_IMPL (MICROPY_FLOAT_IMPL_FLOAT)
#define MICROPY_LONGINT_IMPL (MICROPY_LONGINT_IMPL_MPZ)
#define MICROPY_ERROR_REPORTING (MICROPY_ERROR_REPORTING_NORMAL)
#define MICROPY_PERSISTENT_CODE_LOAD (1)
#define MICROPY_OPT_COMPUTED_GOTO (1)
#define MICROPY_ENABLE_EMERGENCY_EXCEPTION_BUF (1)
#define MICROPY_EMERGENCY_EXCEPTION_BUF_SIZE (256)

// Each import has a path of this length on the stack.
#include <limits.h>
#undef PATH_MAX
#define PATH_MAX (128)

// heap.c hands out the areas, as ESP-IDF does on the chip.
#define MICROPY_GC_SPLIT_HEAP (1)
#define MICROPY_GC_SPLIT_HEAP_N_HEAPS (1)
#define MICROPY_GC_SPLIT_HEAP_AUTO (1)
void *model_second_area(void);
void model_give_back(void);
#define MP_PLAT_ALLOC_HEAP(size) model_second_area()
#define MP_PLAT_FREE_HEAP(area) model_give_back()

// What the unix port's own files need.
#define MICROPY_ASYNC_KBD_INTR (1)
#define MICROPY_DEBUG_PRINTERS (1)
#define MICROPY_PY_OS_INCLUDEFILE "ports/unix/modos.c"
#define MICROPY_PY_OS_URANDOM (1)
#define MICROPY_PY_TIME (1)
