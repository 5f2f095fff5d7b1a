// network.WLAN on the real lwIP, with the emulator's js/radio.js in the place of the CYW43 chip.
// It behaves as extmod/network_cyw43.c and cyw43-driver 1.1.0 do, as far as Sunward calls them.
#include <string.h>

#include "py/mperrno.h"
#include "py/mphal.h"
#include "py/runtime.h"
#include "extmod/modnetwork.h"
#include "shared/netutils/dhcpserver.h"

#include "hardware/irq.h"
#include "lwip/apps/mdns.h"
#include "lwip/dhcp.h"
#include "lwip/etharp.h"
#include "lwip/ethip6.h"
#include "netif/ethernet.h"
#include "pendsv.h"

// js/radio.js has the same numbers.
#define RADIO_IRQ XIP_IRQ
enum { POWER, JOIN, LEAVE, JOIN_STATUS, ACCESS_POINT, SEND, RECEIVE, QUIET };

enum { STATION, OWN_NETWORK };
enum { LINK_JOINING = 1, LINK_NO_ADDRESS = 2, LINK_UP = 3 };
enum { SEC_OPEN = 0, SEC_WPA2 = 0x00400004, SEC_WPA_WPA2 = 0x00400006, SEC_WPA3 = 0x01000004, SEC_WPA2_WPA3 = 0x01400004 };

#define POWER_UP_MS 150 // The driver's own waits. A real chip must load its firmware too.

typedef struct {
    mp_obj_base_t base;
    int number;
    bool was_asked_on; // All that active() reports. deinit() does not clear it.
    bool is_started;
    bool has_netif;
    struct netif netif;
} wlan_t;

static wlan_t wlans[] = {{{&wlan_type}, STATION}, {{&wlan_type}, OWN_NETWORK}};
static struct { char ssid[33], key[65]; int security; } own = {"PICO0000", "picoW123", SEC_WPA2};
static bool is_powered;
static struct dhcp dhcp_client;
static dhcp_server_t dhcp_server;
static uint8_t frame[1514];

static int radio(int call, uintptr_t first, uintptr_t second, uintptr_t third) {
    register uintptr_t r0 asm ("r0") = call;
    register uintptr_t r1 asm ("r1") = first;
    register uintptr_t r2 asm ("r2") = second;
    register uintptr_t r3 asm ("r3") = third;
    asm volatile ("bkpt 0xe2" : "+r" (r0) : "r" (r1), "r" (r2), "r" (r3) : "memory");
    return r0;
}

// Frames

static err_t send_frame(struct netif *netif, struct pbuf *packet) {
    wlan_t *self = netif->state;
    radio(SEND, self->number, (uintptr_t)frame, pbuf_copy_partial(packet, frame, sizeof(frame), 0));
    return ERR_OK;
}

static void receive_frames(wlan_t *self) {
    int length;
    while ((length = radio(RECEIVE, self->number, (uintptr_t)frame, sizeof(frame)))) {
        struct pbuf *packet = netif_is_link_up(&self->netif) ? pbuf_alloc(PBUF_RAW, length, PBUF_POOL) : NULL;
        if (packet) {
            pbuf_take(packet, frame, length);
            if (ethernet_input(packet, &self->netif) != ERR_OK) {
                pbuf_free(packet);
            }
        }
    }
}

static void serve_radio(void) {
    wlan_t *station = &wlans[STATION];
    if (station->has_netif && radio(JOIN_STATUS, 0, 0, 0) == LINK_UP) {
        netif_set_link_up(&station->netif);
    } else if (station->has_netif) {
        netif_set_link_down(&station->netif);
    }
    receive_frames(station);
    receive_frames(&wlans[OWN_NETWORK]);
}

static void on_interrupt(void) {
    radio(QUIET, 0, 0, 0);
    pendsv_schedule_dispatch(PENDSV_DISPATCH_WLAN, serve_radio);
}

// lwIP's interfaces

static err_t describe_netif(struct netif *netif) {
    static const uint8_t address[] = {0x28, 0xcd, 0xc1, 0, 0, 1};
    netif->linkoutput = send_frame;
    netif->output = etharp_output;
    netif->output_ip6 = ethip6_output;
    netif->mtu = 1500;
    netif->flags = NETIF_FLAG_BROADCAST | NETIF_FLAG_ETHARP | NETIF_FLAG_ETHERNET | NETIF_FLAG_IGMP | NETIF_FLAG_MLD6;
    netif->hwaddr_len = sizeof(address);
    memcpy(netif->hwaddr, address, sizeof(address));
    return ERR_OK;
}

static void remove_netif(wlan_t *self) {
    if (!self->has_netif) {
        return;
    }
    mdns_resp_remove_netif(&self->netif);
    if (self->number == STATION) {
        dhcp_stop(&self->netif);
    } else {
        dhcp_server_deinit(&dhcp_server);
    }
    netif_remove(&self->netif);
    ip_addr_set_zero_ip4(&self->netif.ip_addr);
    self->netif.flags = 0;
    self->has_netif = false;
}

static void add_netif(wlan_t *self) {
    ip_addr_t own_address = IPADDR4_INIT_BYTES(192, 168, 4, 1), mask = IPADDR4_INIT_BYTES(255, 255, 255, 0);
    const ip4_addr_t *address = self->number == STATION ? IP4_ADDR_ANY4 : ip_2_ip4(&own_address);
    struct netif *netif = &self->netif;
    netif_add(netif, address, ip_2_ip4(&mask), address, self, describe_netif, ethernet_input);
    netif_set_hostname(netif, mod_network_hostname_data);
    netif_set_default(netif);
    netif_set_up(netif);
    if (self->number == STATION) {
        dhcp_set_struct(netif, &dhcp_client);
        dhcp_start(netif);
        netif_create_ip6_linklocal_address(netif, 1);
        netif_set_ip6_autoconfig_enabled(netif, 1);
    } else {
        dhcp_server_init(&dhcp_server, &own_address, &mask);
    }
    mdns_resp_add_netif(netif, mod_network_hostname_data);
    self->has_netif = true;
}

// The chip

// Whatever talks to the chip powers it up first, even a call that switches something off.
static void power_up(void) {
    if (!is_powered) {
        is_powered = true;
        mp_hal_delay_ms(POWER_UP_MS);
        irq_set_exclusive_handler(RADIO_IRQ, on_interrupt);
        irq_set_enabled(RADIO_IRQ, true);
        radio(POWER, true, 0, 0);
    }
}

// Switching the station off does nothing: it stays joined. The access point's netif and DHCP server stay too.
static void switch_interface(wlan_t *self, bool on) {
    if (!on && self->number == STATION) {
        return;
    }
    power_up();
    lwip_lock_acquire();
    if (on && !self->is_started) {
        remove_netif(self);
        add_netif(self);
    }
    self->is_started = on;
    if (self->number == OWN_NETWORK) {
        radio(ACCESS_POINT, on ? (uintptr_t)own.ssid : 0, (uintptr_t)own.key, own.security);
        (on ? netif_set_link_up : netif_set_link_down)(&self->netif);
    }
    lwip_lock_release();
}

static int link_status(wlan_t *self) {
    if (netif_is_link_up(&self->netif)) {
        return ip4_addr_isany_val(*netif_ip4_addr(&self->netif)) ? LINK_NO_ADDRESS : LINK_UP;
    }
    int status = self->number == STATION ? radio(JOIN_STATUS, 0, 0, 0) : 0;
    return status == LINK_UP ? LINK_JOINING : status;
}

// The Python class

static mp_obj_t wlan_make_new(const mp_obj_type_t *type, size_t count, size_t keywords, const mp_obj_t *args) {
    mp_arg_check_num(count, keywords, 0, 1, false);
    return MP_OBJ_FROM_PTR(&wlans[count && mp_obj_get_int(args[0]) != MOD_NETWORK_STA_IF]);
}

static mp_obj_t wlan_active(size_t count, const mp_obj_t *args) {
    wlan_t *self = MP_OBJ_TO_PTR(args[0]);
    if (count == 1) {
        return mp_obj_new_bool(self->was_asked_on);
    }
    self->was_asked_on = mp_obj_is_true(args[1]);
    switch_interface(self, self->was_asked_on);
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_VAR_BETWEEN(wlan_active_obj, 1, 2, wlan_active);

static mp_obj_t wlan_deinit(mp_obj_t self) {
    if (is_powered) {
        lwip_lock_acquire();
        for (size_t number = 0; number < MP_ARRAY_SIZE(wlans); number++) {
            remove_netif(&wlans[number]);
            wlans[number].is_started = false;
        }
        own.ssid[0] = own.key[0] = 0;
        is_powered = false;
        radio(POWER, false, 0, 0);
        lwip_lock_release();
    }
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_1(wlan_deinit_obj, wlan_deinit);

static mp_obj_t wlan_connect(size_t count, const mp_obj_t *given, mp_map_t *keywords) {
    enum { SSID, KEY, SECURITY };
    static const mp_arg_t allowed[] = {
        { MP_QSTR_ssid, MP_ARG_REQUIRED | MP_ARG_OBJ, {.u_rom_obj = MP_ROM_NONE} },
        { MP_QSTR_key, MP_ARG_OBJ, {.u_rom_obj = MP_ROM_QSTR(MP_QSTR_)} },
        { MP_QSTR_security, MP_ARG_KW_ONLY | MP_ARG_INT, {.u_int = -1} },
    };
    mp_arg_val_t args[MP_ARRAY_SIZE(allowed)];
    mp_arg_parse_all(count - 1, given + 1, keywords, MP_ARRAY_SIZE(allowed), allowed, args);
    if (!wlans[STATION].is_started) {
        mp_raise_OSError(MP_EPERM);
    }
    const char *key = mp_obj_str_get_str(args[KEY].u_obj);
    int security = args[SECURITY].u_int != -1 ? args[SECURITY].u_int : key[0] ? SEC_WPA_WPA2 : SEC_OPEN;
    radio(JOIN, (uintptr_t)mp_obj_str_get_str(args[SSID].u_obj), (uintptr_t)key, security);
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_KW(wlan_connect_obj, 1, wlan_connect);

static mp_obj_t wlan_disconnect(mp_obj_t self) {
    power_up();
    radio(LEAVE, 0, 0, 0);
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_1(wlan_disconnect_obj, wlan_disconnect);

static mp_obj_t wlan_status(mp_obj_t self) {
    return MP_OBJ_NEW_SMALL_INT(link_status(MP_OBJ_TO_PTR(self)));
}
static MP_DEFINE_CONST_FUN_OBJ_1(wlan_status_obj, wlan_status);

static mp_obj_t wlan_isconnected(mp_obj_t self) {
    return mp_obj_new_bool(link_status(MP_OBJ_TO_PTR(self)) == LINK_UP);
}
static MP_DEFINE_CONST_FUN_OBJ_1(wlan_isconnected_obj, wlan_isconnected);

static mp_obj_t wlan_ifconfig(size_t count, const mp_obj_t *args) {
    wlan_t *self = MP_OBJ_TO_PTR(args[0]);
    return mod_network_nic_ifconfig(&self->netif, count - 1, args + 1);
}
static MP_DEFINE_CONST_FUN_OBJ_VAR_BETWEEN(wlan_ifconfig_obj, 1, 2, wlan_ifconfig);

static mp_obj_t wlan_config(size_t count, const mp_obj_t *given, mp_map_t *keywords) {
    enum { SSID, KEY, SECURITY };
    static const mp_arg_t allowed[] = {
        { MP_QSTR_ssid, MP_ARG_KW_ONLY | MP_ARG_OBJ, {.u_obj = MP_OBJ_NULL} },
        { MP_QSTR_key, MP_ARG_KW_ONLY | MP_ARG_OBJ, {.u_obj = MP_OBJ_NULL} },
        { MP_QSTR_security, MP_ARG_KW_ONLY | MP_ARG_INT, {.u_int = -1} },
    };
    mp_arg_val_t args[MP_ARRAY_SIZE(allowed)];
    mp_arg_parse_all(count - 1, given + 1, keywords, MP_ARRAY_SIZE(allowed), allowed, args);
    if (args[SSID].u_obj) {
        strncpy(own.ssid, mp_obj_str_get_str(args[SSID].u_obj), sizeof(own.ssid) - 1);
    }
    if (args[KEY].u_obj) {
        strncpy(own.key, mp_obj_str_get_str(args[KEY].u_obj), sizeof(own.key) - 1);
    }
    if (args[SECURITY].u_int != -1) {
        own.security = args[SECURITY].u_int;
    }
    wlan_t *self = MP_OBJ_TO_PTR(given[0]);
    if (self->was_asked_on) {
        switch_interface(self, false);
        switch_interface(self, true);
    }
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_KW(wlan_config_obj, 1, wlan_config);

static const mp_rom_map_elem_t wlan_members_table[] = {
    { MP_ROM_QSTR(MP_QSTR_active), MP_ROM_PTR(&wlan_active_obj) },
    { MP_ROM_QSTR(MP_QSTR_config), MP_ROM_PTR(&wlan_config_obj) },
    { MP_ROM_QSTR(MP_QSTR_connect), MP_ROM_PTR(&wlan_connect_obj) },
    { MP_ROM_QSTR(MP_QSTR_deinit), MP_ROM_PTR(&wlan_deinit_obj) },
    { MP_ROM_QSTR(MP_QSTR_disconnect), MP_ROM_PTR(&wlan_disconnect_obj) },
    { MP_ROM_QSTR(MP_QSTR_ifconfig), MP_ROM_PTR(&wlan_ifconfig_obj) },
    { MP_ROM_QSTR(MP_QSTR_isconnected), MP_ROM_PTR(&wlan_isconnected_obj) },
    { MP_ROM_QSTR(MP_QSTR_status), MP_ROM_PTR(&wlan_status_obj) },
    { MP_ROM_QSTR(MP_QSTR_SEC_OPEN), MP_ROM_INT(SEC_OPEN) },
    { MP_ROM_QSTR(MP_QSTR_SEC_WPA_WPA2), MP_ROM_INT(SEC_WPA_WPA2) },
    { MP_ROM_QSTR(MP_QSTR_SEC_WPA3), MP_ROM_INT(SEC_WPA3) },
    { MP_ROM_QSTR(MP_QSTR_SEC_WPA2_WPA3), MP_ROM_INT(SEC_WPA2_WPA3) },
};
static MP_DEFINE_CONST_DICT(wlan_members, wlan_members_table);

MP_DEFINE_CONST_OBJ_TYPE(
    wlan_type, MP_QSTR_CYW43, MP_TYPE_FLAG_NONE,
    make_new, wlan_make_new,
    locals_dict, &wlan_members
    );
