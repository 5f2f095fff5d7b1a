FROZEN_MANIFEST =
MICROPY_FORCE_32BIT = 1
MICROPY_USE_READLINE = 0
$(foreach part,PY_BTREE PY_FFI PY_SOCKET PY_SSL PY_TERMIOS PY_THREAD SSL_MBEDTLS VFS_FAT VFS_LFS1,$(eval MICROPY_$(part) = 0))

# The x87 unit would round less often than a chip does.
CFLAGS += -msse2 -mfpmath=sse
CFLAGS_EXTRA = -Wno-error
# The collector takes any word for a pointer. At fixed addresses it errs in the same way in every run.
CFLAGS += -fno-pie
LDFLAGS += -no-pie -Wl,--wrap=gc_init,--wrap=gc_alloc,--wrap=gc_realloc,--wrap=mp_hal_get_random
LDFLAGS += -Wl,--wrap=mp_raise_recursion_depth
