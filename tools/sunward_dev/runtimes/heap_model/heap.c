// A heap in one or two areas of given sizes. It counts the allocations that fail, and can find the peak.
#include <stdlib.h>
#include <string.h>

#include "py/gc.h"
#include "model.h"

#define LARGEST_AREA (1 << 20)

static uint8_t areas[2][LARGEST_AREA] __attribute__((aligned(16)));
static bool second_is_taken;
static uint32_t count_every, uncounted;

uint32_t model_failures, model_peak;

uint32_t model_setting(const char *name) {
    return atoi(getenv(name));
}

// The collector's tables take 3 bits for each block of 16 bytes.
static size_t with_tables(size_t usable) {
    return usable + usable * 3 / 128 + 32;
}

void __real_gc_init(void *start, void *end);
void __wrap_gc_init(void *start, void *end) {
    MP_STATE_THREAD(stack_limit) = model_setting("STACK");
    count_every = model_setting("COUNT_EVERY");
    __real_gc_init(areas[0], areas[0] + with_tables(model_setting("FIRST_AREA")));
}

size_t gc_get_max_new_split(void) {
    size_t usable = model_setting("SECOND_AREA");
    return second_is_taken || !usable ? 0 : with_tables(usable);
}

void *model_second_area(void) {
    second_is_taken = true;
    return areas[1];
}

void model_give_back(void) {
    second_is_taken = false;
}

// What is in use shows only after a collection. So many of them pack the heap more tightly than a chip
// does, and so a run either finds the peak or shows a fit, never both.
static void count(size_t wanted) {
    uncounted += wanted + MICROPY_BYTES_PER_GC_BLOCK / 2;
    if (count_every && uncounted >= count_every && !gc_is_locked()) {
        uncounted = 0;
        gc_collect();
        gc_info_t info;
        gc_info(&info);
        model_peak = MAX(model_peak, info.used + wanted);
    }
}

void *__real_gc_alloc(size_t size, unsigned int flags);
void *__wrap_gc_alloc(size_t size, unsigned int flags) {
    count(size);
    void *found = __real_gc_alloc(size, flags);
    model_failures += size && !found;
    return found;
}

void *__real_gc_realloc(void *old, size_t size, bool may_move);
void *__wrap_gc_realloc(void *old, size_t size, bool may_move) {
    if (may_move && size > gc_nbytes(old)) {
        count(size);
    }
    void *found = __real_gc_realloc(old, size, may_move);
    model_failures += may_move && size && !found;
    return found;
}

// A full stack counts as a failure too.
NORETURN void __real_mp_raise_recursion_depth(void);
NORETURN void __wrap_mp_raise_recursion_depth(void) {
    model_failures++;
    __real_mp_raise_recursion_depth();
}

// Seeded, so that a run can be repeated.
void __wrap_mp_hal_get_random(size_t size, void *into) {
    static unsigned int state;
    state = state ? state : 1 + model_setting("SEED");
    for (size_t at = 0; at < size; at++) {
        ((uint8_t *)into)[at] = rand_r(&state) >> 8;
    }
}
