// Joins the protocol to USB, the clock and the watchdog. Interrupts only wake the one loop.
#include "borrowed_pin.h"
#include "bridge.h"
#include "device/dcd.h"
#include "framing.h"
#include "hardware/sync.h"
#include "hardware/watchdog.h"
#include "identity.h"
#include "outputs.h"
#include "pico/bootrom.h"
#include "pico/time.h"
#include "storage.h"
#include "tusb.h"

#define FRAME_MEMORY (96u * 1024)
// GPIO 0 to 29. A Pico keeps four of them for itself, but other boards bring them out.
#define EVERY_PIN 0x3FFFFFFFu

#define WATCHDOG_MS 2000
#define WAKE_MS 10
#define READER_PATIENCE_MS 50
#define LAST_REPLY_MS 50
// A new program that has sent no frame by then gives way to the one before.
#define TRIAL_US 60000000u

// Aligned, so that a frame is copied by words. Each byte is written before it is read.
static uint8_t __aligned(4) __uninitialized_ram(frames)[2][FRAME_MEMORY];
static uint8_t inbox[MAX_MESSAGE];

static board_t board = {
    .name = BOARD_NAME,
    .pins = EVERY_PIN,
    .memory = FRAME_MEMORY,
#if PICO_RP2040
    .can_install = true,
#endif
    .draft = frames[0],
    .shown = frames[1],
    .inbox = inbox,
};

uint64_t board_micros(void) { return time_us_64(); }

void board_service(void) {
    tud_task();
    // Also what was written while the bus was suspended.
    tud_cdc_write_flush();
    borrowed_pin_watch();
    if (!outputs_are_stuck()) watchdog_update();
}

// DTR is ignored: not every host raises it. One that does not read loses whole replies, and is
// waited for only once, so that it cannot hold up the frames that it sends.
void board_write(const uint8_t *data, size_t size) {
    static bool host_reads = true;
    absolute_time_t deadline = make_timeout_time_ms(READER_PATIENCE_MS);
    while (tud_cdc_write_available() < size) {
        if (!host_reads || time_reached(deadline)) {
            host_reads = false;
            return;
        }
        board_service();
    }
    // Room for one short reply proves nothing; an empty buffer does.
    host_reads |= tud_cdc_write_available() == CFG_TUD_CDC_TX_BUFSIZE;
    tud_cdc_write(data, size);
    tud_cdc_write_flush();
}

// Time for the host to fetch the reply and hand it on, before the port vanishes.
static void let_reply_leave(void) {
    absolute_time_t deadline = make_timeout_time_ms(LAST_REPLY_MS);
    while (!time_reached(deadline)) board_service();
}

void board_enter_update(void) {
    let_reply_leave();
    reset_usb_boot(0, 0);
}

void board_restart(void) {
    let_reply_leave();
    watchdog_reboot(0, 0, 0);
    while (true) __wfe();
}

// The processor's own event flag will not do: every mutex in TinyUSB sets it.
static volatile bool has_work;

static void wake(void) {
    has_work = true;
    __sev();
}

void tud_event_hook_cb(__unused uint8_t port, uint32_t event, __unused bool in_interrupt) {
    if (event == DCD_EVENT_BUS_RESET) borrowed_pin_lend();
    wake();
}

static bool on_timer(__unused repeating_timer_t *timer) {
    wake();
    return true;
}

int main(void) {
    watchdog_enable(WATCHDOG_MS, false);
    identity_read(&board);
    bridge_init(&board);
    static repeating_timer_t timer;
    add_repeating_timer_ms(WAKE_MS, on_timer, NULL, &timer);
    tud_init(0);

    bool announced = false, is_on_trial = storage_is_on_trial();
    while (true) {
        has_work = false;
        board_service();
        // No sooner: the bus resets of enumeration empty the port's buffers.
        if (!announced && tud_mounted()) {
            bridge_announce();
            announced = true;
        }
        uint8_t packet[CFG_TUD_CDC_EP_BUFSIZE];
        uint32_t size = tud_cdc_read(packet, sizeof packet);
        if (size) bridge_feed(packet, size);
        else bridge_starve();
        bridge_tick();
        if (is_on_trial && time_us_32() > TRIAL_US) {
            if (storage_is_on_trial()) board_restart();
            is_on_trial = false;
        }
        // A tight wait: the host cannot send its next packet until board_service() has run.
        // The end of a frame raises no interrupt, so there is no sleep until then.
        while (!size && !has_work)
            if (!board_busy()) __wfe();
    }
}
