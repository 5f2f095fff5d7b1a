// A block device for littlefs. It is a file on the computer, and so outside the heap and kept through resets.
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "extmod/vfs.h"
#include "model.h"

#define BLOCK 4096

static size_t size;

static uint8_t *block_at(mp_obj_t number) {
    static uint8_t *contents;
    if (!contents) {
        int file = open(getenv("FLASH"), O_RDWR);
        size = lseek(file, 0, SEEK_END);
        contents = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    }
    return contents + BLOCK * mp_obj_get_int(number);
}

static mp_obj_t readblocks(size_t count, const mp_obj_t *args) {
    mp_buffer_info_t into;
    mp_get_buffer_raise(args[2], &into, MP_BUFFER_WRITE);
    memcpy(into.buf, block_at(args[1]) + mp_obj_get_int(args[3]), into.len);
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_VAR_BETWEEN(readblocks_obj, 4, 4, readblocks);

static mp_obj_t writeblocks(size_t count, const mp_obj_t *args) {
    mp_buffer_info_t data;
    mp_get_buffer_raise(args[2], &data, MP_BUFFER_READ);
    memcpy(block_at(args[1]) + mp_obj_get_int(args[3]), data.buf, data.len);
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_VAR_BETWEEN(writeblocks_obj, 4, 4, writeblocks);

static mp_obj_t control(mp_obj_t self, mp_obj_t request, mp_obj_t number) {
    uint8_t *block = block_at(number);
    switch (mp_obj_get_int(request)) {
        case MP_BLOCKDEV_IOCTL_BLOCK_COUNT:
            return MP_OBJ_NEW_SMALL_INT(size / BLOCK);
        case MP_BLOCKDEV_IOCTL_BLOCK_SIZE:
            return MP_OBJ_NEW_SMALL_INT(BLOCK);
        case MP_BLOCKDEV_IOCTL_BLOCK_ERASE:
            memset(block, 0xff, BLOCK);
    }
    return MP_OBJ_NEW_SMALL_INT(0);
}
static MP_DEFINE_CONST_FUN_OBJ_3(control_obj, control);

static const mp_rom_map_elem_t methods[] = {
    { MP_ROM_QSTR(MP_QSTR_readblocks), MP_ROM_PTR(&readblocks_obj) },
    { MP_ROM_QSTR(MP_QSTR_writeblocks), MP_ROM_PTR(&writeblocks_obj) },
    { MP_ROM_QSTR(MP_QSTR_ioctl), MP_ROM_PTR(&control_obj) },
};
static MP_DEFINE_CONST_DICT(methods_dict, methods);
static MP_DEFINE_CONST_OBJ_TYPE(flash_type, MP_QSTR_Flash, MP_TYPE_FLAG_NONE, locals_dict, &methods_dict);

const mp_obj_base_t model_flash = { &flash_type };
