// The module `model`, whose objects stand for the virtual hardware's. That lives in CPython, and so takes
// none of the heap that is being measured. _memory/wire.py is the other end, and describes the messages.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "extmod/modtime.h"
#include "py/objtuple.h"
#include "model.h"

#define MOST_NAMES 8192
#define MOST_KINDS 256
#define MOST_CALLBACKS 32
#define TICKS_MASK ((1 << 30) - 1)

typedef struct {
    mp_obj_base_t base;
    int32_t handle;
    int32_t kind; // objects of one kind have the same methods
} remote_t;

static const mp_obj_type_t remote_type, method_type;
static mp_obj_base_t methods[MOST_NAMES]; // by the number of their name
static bool is_method[MOST_KINDS][MOST_NAMES];
static int64_t microseconds; // time passes only on the computer, and each of its messages tells it
static uint8_t buffer[1 << 16], *at;

MP_REGISTER_ROOT_POINTER(mp_obj_t model_callbacks[32]);

// A chip has these names in its flash. Here they would be interned on the heap.
const qstr model_names[] = {
    MP_QSTR_machine, MP_QSTR_Pin, MP_QSTR_IN, MP_QSTR_OUT, MP_QSTR_OPEN_DRAIN, MP_QSTR_PULL_UP, MP_QSTR_irq,
    MP_QSTR_IRQ_FALLING, MP_QSTR_IRQ_RISING, MP_QSTR_Signal, MP_QSTR_invert, MP_QSTR_I2C, MP_QSTR_scl,
    MP_QSTR_sda, MP_QSTR_freq, MP_QSTR_readfrom_mem_into, MP_QSTR_writeto, MP_QSTR_writeto_mem, MP_QSTR_PWM,
    MP_QSTR_duty_u16, MP_QSTR_duty_ns, MP_QSTR_ADC, MP_QSTR_atten, MP_QSTR_ATTN_11DB, MP_QSTR_read_uv,
    MP_QSTR_read_u16, MP_QSTR_WDT, MP_QSTR_timeout, MP_QSTR_feed, MP_QSTR_reset, MP_QSTR_reset_cause,
    MP_QSTR_WDT_RESET, MP_QSTR_PWRON_RESET, MP_QSTR_unique_id, MP_QSTR_mem32, MP_QSTR_esp32, MP_QSTR_RMT,
    MP_QSTR_pin, MP_QSTR_clock_div, MP_QSTR_write_pulses, MP_QSTR_wait_done, MP_QSTR_bitstream_channel,
    MP_QSTR_idf_heap_info, MP_QSTR_HEAP_DATA, MP_QSTR_network, MP_QSTR_WLAN, MP_QSTR_STA_IF, MP_QSTR_AP_IF,
    MP_QSTR_hostname, MP_QSTR_active, MP_QSTR_connect, MP_QSTR_disconnect, MP_QSTR_isconnected,
    MP_QSTR_ifconfig, MP_QSTR_status, MP_QSTR_config, MP_QSTR_ssid, MP_QSTR_password, MP_QSTR_security,
    MP_QSTR_deinit, MP_QSTR_socket, MP_QSTR_getaddrinfo, MP_QSTR_AF_INET, MP_QSTR_SOCK_DGRAM,
    MP_QSTR_SOL_SOCKET, MP_QSTR_SO_REUSEADDR, MP_QSTR_setsockopt, MP_QSTR_setblocking, MP_QSTR_bind,
    MP_QSTR_listen, MP_QSTR_accept, MP_QSTR_sendto,
};

static void put(const void *data, size_t size) {
    memcpy(at, data, size);
    at += size;
}

static void put_number(char tag, int32_t number) {
    *at++ = tag;
    put(&number, 4);
}

static int32_t take_number(void) {
    at += 4;
    return *(int32_t *)(at - 4);
}

static int slot_of(mp_obj_t callback) {
    mp_obj_t *slots = MP_STATE_VM(model_callbacks);
    for (int slot = 0; slot < MOST_CALLBACKS; slot++) {
        if (slots[slot] == MP_OBJ_NULL || mp_obj_equal(slots[slot], callback)) {
            slots[slot] = callback;
            return slot;
        }
    }
    abort();
}

static void put_value(mp_obj_t value) {
    mp_buffer_info_t bytes;
    if (value == mp_const_none || mp_obj_is_bool(value)) {
        put_number(value == mp_const_none ? 'n' : '?', value == mp_const_true);
    } else if (mp_obj_is_int(value)) {
        put_number('i', mp_obj_get_int_truncated(value));
    } else if (mp_obj_is_float(value)) {
        float number = mp_obj_get_float(value);
        *at++ = 'f';
        put(&number, 4);
    } else if (mp_obj_is_type(value, &remote_type)) {
        put_number('r', ((remote_t *)MP_OBJ_TO_PTR(value))->handle);
    } else if (mp_obj_is_type(value, &mp_type_tuple) || mp_obj_is_type(value, &mp_type_list)) {
        size_t count;
        mp_obj_t *items;
        mp_obj_get_array(value, &count, &items);
        put_number('t', count);
        for (size_t index = 0; index < count; index++) {
            put_value(items[index]);
        }
    } else if (mp_get_buffer(value, &bytes, MP_BUFFER_READ)) {
        put_number(mp_obj_is_str(value) ? 's' : mp_obj_is_type(value, &mp_type_bytearray) ? 'a' : 'b', bytes.len);
        put(bytes.buf, bytes.len);
    } else {
        put_number('c', slot_of(value));
    }
}

static mp_obj_t new_remote(int32_t handle, int32_t kind) {
    remote_t *remote = mp_obj_malloc(remote_t, &remote_type);
    remote->handle = handle;
    remote->kind = kind;
    return MP_OBJ_FROM_PTR(remote);
}

static mp_obj_t take_value(void) {
    char tag = *at++;
    int32_t number = take_number();
    switch (tag) {
        case '?':
            return mp_obj_new_bool(number);
        case 'i':
            return mp_obj_new_int(number);
        case 'f':
            return mp_obj_new_float(*(float *)(at - 4));
        case 'r':
            return new_remote(number, take_number());
        case 's':
            at += number;
            return mp_obj_new_str((char *)at - number, number);
        case 'b':
            at += number;
            return number ? mp_obj_new_bytes(at - number, number) : mp_const_empty_bytes;
        case 't': {
            mp_obj_tuple_t *tuple = MP_OBJ_TO_PTR(mp_obj_new_tuple(number, NULL));
            for (int index = 0; index < number; index++) {
                tuple->items[index] = take_value();
            }
            return MP_OBJ_FROM_PTR(tuple);
        }
    }
    return mp_const_none;
}

static void begin(char request, int32_t handle) {
    at = buffer + 5;
    put_number(request, handle);
    put(&model_failures, 4);
    put(&model_peak, 4);
    model_peak = 0;
}

// Sends what was put, and gives the kind of the answer. The rest of it is then ready to be taken.
static char exchange(void) {
    int32_t size = at - buffer;
    at = buffer;
    put_number(0xff, size - 5);
    if (write(1, buffer, size) != size) {
        _exit(1);
    }
    for (size = 0; size < 4 || size < 4 + *(int32_t *)buffer;) {
        int more = read(0, buffer + size, sizeof buffer - size);
        if (more <= 0) {
            _exit(0); // the chip was reset
        }
        size += more;
    }
    memcpy(&microseconds, buffer + 4, 8);
    at = buffer + 13;
    return buffer[12];
}

// Gives MP_OBJ_NULL if the answer is that it is a method.
static mp_obj_t await_answer(void) {
    char answer;
    while ((answer = exchange()) == 'c') {
        mp_obj_t callback = MP_STATE_VM(model_callbacks)[take_number()];
        mp_call_function_1(callback, take_value());
        begin('d', 0);
    }
    if (answer == 'e') {
        mp_obj_t type = mp_load_global(mp_obj_str_get_qstr(take_value()));
        nlr_raise(mp_call_function_1(type, take_value()));
    }
    return answer == 'm' ? MP_OBJ_NULL : take_value();
}

static mp_obj_t call(mp_obj_t self, qstr name, size_t count, size_t keywords, const mp_obj_t *args) {
    if (name == MP_QSTR_recv || name == MP_QSTR_recvfrom) {
        // A socket takes all the room that it is asked for, before it looks for data.
        m_del(char, m_new(char, mp_obj_get_int(args[0]) + 1), 0);
    }
    begin('c', ((remote_t *)MP_OBJ_TO_PTR(self))->handle);
    put_value(MP_OBJ_NEW_QSTR(name));
    put_value(MP_OBJ_NEW_SMALL_INT(count));
    for (size_t index = 0; index < count + 2 * keywords; index++) {
        put_value(args[index]);
    }
    mp_obj_t result = await_answer();
    for (size_t index = 0; index < count; index++) {
        mp_buffer_info_t bytes;
        if (mp_obj_is_type(args[index], &mp_type_bytearray) && mp_get_buffer(args[index], &bytes, MP_BUFFER_WRITE)) {
            memcpy(bytes.buf, at, bytes.len);
            at += bytes.len;
        }
    }
    return result;
}

static mp_obj_t call_remote(mp_obj_t self, size_t count, size_t keywords, const mp_obj_t *args) {
    return call(self, MP_QSTR_, count, keywords, args);
}

static mp_obj_t call_method(mp_obj_t self, size_t count, size_t keywords, const mp_obj_t *args) {
    return call(args[0], (mp_obj_base_t *)MP_OBJ_TO_PTR(self) - methods, count - 1, keywords, args + 1);
}

static mp_obj_t ticks_us(void) {
    return MP_OBJ_NEW_SMALL_INT(microseconds & TICKS_MASK);
}
static MP_DEFINE_CONST_FUN_OBJ_0(ticks_us_obj, ticks_us);

static mp_obj_t ticks_ms(void) {
    return MP_OBJ_NEW_SMALL_INT(microseconds / 1000 & TICKS_MASK);
}
static MP_DEFINE_CONST_FUN_OBJ_0(ticks_ms_obj, ticks_ms);

// Most calls are for the ticks, and asking the computer for them would take most of the run.
static const mp_rom_map_elem_t ticks[] = {
    { MP_ROM_QSTR(MP_QSTR_ticks_us), MP_ROM_PTR(&ticks_us_obj) },
    { MP_ROM_QSTR(MP_QSTR_ticks_ms), MP_ROM_PTR(&ticks_ms_obj) },
    { MP_ROM_QSTR(MP_QSTR_ticks_add), MP_ROM_PTR(&mp_time_ticks_add_obj) },
    { MP_ROM_QSTR(MP_QSTR_ticks_diff), MP_ROM_PTR(&mp_time_ticks_diff_obj) },
};
static MP_DEFINE_CONST_MAP(ticks_map, ticks);

static void get_attribute(mp_obj_t self, qstr name, mp_obj_t *found) {
    remote_t *remote = MP_OBJ_TO_PTR(self);
    mp_map_elem_t *local = mp_map_lookup((mp_map_t *)&ticks_map, MP_OBJ_NEW_QSTR(name), MP_MAP_LOOKUP);
    if (local) {
        found[0] = local->value;
        return;
    }
    if (!is_method[remote->kind][name]) {
        begin('g', remote->handle);
        put_value(MP_OBJ_NEW_QSTR(name));
        if ((found[0] = await_answer()) != MP_OBJ_NULL) {
            return;
        }
        is_method[remote->kind][name] = true;
    }
    methods[name].type = &method_type;
    found[0] = MP_OBJ_FROM_PTR(&methods[name]);
    found[1] = self;
}

static MP_DEFINE_CONST_OBJ_TYPE(remote_type, MP_QSTR_object, MP_TYPE_FLAG_NONE, call, call_remote, attr, get_attribute);
static MP_DEFINE_CONST_OBJ_TYPE(method_type, MP_QSTR_function, MP_TYPE_FLAG_NONE, call, call_method);

static const remote_t computer = { { &remote_type }, 0, 0 };
static const mp_rom_map_elem_t globals[] = {
    { MP_ROM_QSTR(MP_QSTR_computer), MP_ROM_PTR(&computer) },
    { MP_ROM_QSTR(MP_QSTR_flash), MP_ROM_PTR(&model_flash) },
};
static MP_DEFINE_CONST_DICT(globals_dict, globals);
const mp_obj_module_t model_module = { { &mp_type_module }, (mp_obj_dict_t *)&globals_dict };
MP_REGISTER_MODULE(MP_QSTR_model, model_module);
