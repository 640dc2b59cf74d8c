#include "bridge.h"

#include <string.h>

#include "bytes.h"
#include "crc32.h"
#include "deltas.h"
#include "framing.h"
#include "install.h"
#include "layout.h"
#include "runs.h"

#define PROTOCOL_MAJOR 1
#define PROTOCOL_MINOR 1
#define FLAG_PARALLEL 1u
#define FLAG_UPDATE 2u
#define FLAG_DELTAS 8u
#define FLAG_INSTALL 16u
// USB holds back what the bridge has not read, so this needs no buffer. It fits any whole frame.
#define WINDOW 131072u
// Hello with the longest name.
#define LONGEST_REPLY (41u + 2 * UNIQUE_ID_SIZE + 32u)
#define NO_PIN 0xFFu

#define SECOND_US 1000000u
#define REPAINT_US SECOND_US
#define STALLED_MESSAGE_US 100000u

enum { HELLO = 0x10, STATUS, CONFIGURE, PIXELS, SHOW, BAUD, UPDATE, DELTAS = 0x18, SUPPLY, LOAD, INSTALL };
enum { QUIET = 0x40, REPLY = 0x80, ERROR = 0xFF };
typedef enum { UNCONFIGURED, WAITING, SHOWING, BLANKED } state_t;

typedef struct {
    uint8_t pin;  // of the relay
    bool active_level, is_on;
} supply_t;

#define UNSWITCHED ((supply_t){NO_PIN, true, true})

static const board_t *board;
static parser_t parser;
static layout_t layout;
static draft_t draft;
static state_t state;
static supply_t supply;
static uint32_t frames, errors;
static uint64_t blank_after_us;
static uint64_t last_byte_us, last_request_us, last_sending_us;

static uint8_t outbox[LONGEST_REPLY + FRAMING_SIZE];
static uint8_t *const reply_start = outbox + HEADER_SIZE;

static void send(uint8_t type, uint8_t sequence, const uint8_t *end) {
    board_write(outbox, frame_message(outbox, type, sequence, (size_t)(end - reply_start)));
}

// Send what lies between `reply_start` and `end`.
static refusal_t reply(const message_t *request, const uint8_t *end) {
    if (!(request->type & QUIET)) send(request->type | REPLY, request->sequence, end);
    return ACCEPTED;
}

static uint32_t uptime_seconds(void) { return (uint32_t)(board_micros() / SECOND_US); }

static void finish_sending(void) {
    while (board_busy()) board_service();
}

// Without their supply, the chips would be fed through their data pin.
static void start_outputs(uint32_t mask) { board_start(board->shown, supply.is_on ? mask : 0); }

static void paint(void) {
    start_outputs((1u << layout.count) - 1);
    last_sending_us = board_micros();
}

// Call it between frames. Without a supply there will be none, and a host can still replace it.
static void keep_program_if_proved(void) {
    if (frames || !supply.is_on) board_keep_program();
}

static void paint_dark(void) {
    layout_darken(&layout, board->shown);
    paint();
}

static bool has_pin(uint32_t pins, uint8_t pin) { return pin < 32 && pins >> pin & 1; }

static void set_supply(supply_t new) {
    if (supply.pin != NO_PIN && supply.pin != new.pin) board_release(supply.pin);
    supply = new;
    if (new.pin != NO_PIN) board_drive(new.pin, new.is_on == new.active_level);
}

static uint8_t *put_counted(uint8_t *at, const void *data, size_t size) {
    *at++ = (uint8_t)size;
    memcpy(at, data, size);
    return at + size;
}

static refusal_t on_hello(const message_t *request) {
    // In one piece in the image, where the tests change it to make another release.
    static const volatile uint8_t start[] = {PROTOCOL_MAJOR, PROTOCOL_MINOR, FIRMWARE_MAJOR,
                                             FIRMWARE_MINOR, FIRMWARE_PATCH, MAX_OUTPUTS};
    uint8_t *at = reply_start;
    for (size_t index = 0; index < sizeof start; index++) *at++ = start[index];
    at = put(at, FLAG_PARALLEL | FLAG_UPDATE | FLAG_DELTAS | board->can_install * FLAG_INSTALL, 2);
    at = put(at, board->pins, 8);
    at = put(at, board->memory, 4);
    at = put(at, board->memory, 4);  // one output may have it all
    at = put(at, WINDOW, 4);
    at = put(at, MAX_PAYLOAD, 2);
    at = put(at, 0, 4);  // USB has no baud rate
    at = put(at, uptime_seconds(), 4);
    at = put_counted(at, board->unique_id, UNIQUE_ID_SIZE);
    at = put_counted(at, board->name, strlen(board->name));
    return reply(request, put_counted(at, board->id_rest, board->id_rest_size));
}

static refusal_t on_status(const message_t *request) {
    uint8_t *at = put(reply_start, uptime_seconds(), 4);
    at = put(at, frames, 4);
    at = put(at, parser.damaged, 4);
    at = put(at, errors, 4);
    return reply(request, put(at, state, 1));
}

static void change_layout(const layout_t *new) {
    finish_sending();
    layout_darken(&layout, board->shown);
    start_outputs(layout_abandoned(&layout, new));
    finish_sending();
    if (has_pin(new->pins, supply.pin)) set_supply(UNSWITCHED);
    layout = *new;
    board_use_outputs(layout.outputs, layout.count);
    draft.size = layout.frame_size;
    layout_darken(&layout, draft_open(&draft, 0));
    state = WAITING;
}

static refusal_t on_configure(const message_t *request) {
    if (request->size % OUTPUT_RECORD_SIZE != 2) return REFUSED(MALFORMED, 0);
    layout_t new = {0};
    refusal_t refusal =
        layout_read(&new, board, request->payload + 2, request->size / OUTPUT_RECORD_SIZE);
    if (refusal.code) return refusal;
    if (state == UNCONFIGURED || !layout_equal(&layout, &new)) change_layout(&new);
    blank_after_us = (uint64_t)get16(request->payload) * SECOND_US;
    uint8_t *at = reply_start;
    for (size_t index = 0; index < layout.count; index++) {
        const output_t *output = &layout.outputs[index];
        at = put(at, output->t0h_ns, 2);
        at = put(at, output->t1h_ns, 2);
        at = put(at, output->period_ns, 2);
        at = put(at, output->reset_us, 2);
    }
    return reply(request, at);
}

static refusal_t on_drawing(const message_t *request,
                            refusal_t apply(draft_t *, const uint8_t *, size_t)) {
    if (state == UNCONFIGURED) return REFUSED(NOT_CONFIGURED, 0);
    refusal_t refusal = apply(&draft, request->payload, request->size);
    return refusal.code ? refusal : reply(request, reply_start);
}

static refusal_t on_show(const message_t *request) {
    if (state == UNCONFIGURED) return REFUSED(NOT_CONFIGURED, 0);
    if (request->size != 4) return REFUSED(MALFORMED, 0);
    if (!supply.is_on && supply.pin != NO_PIN) return REFUSED(SUPPLY_OFF, 0);
    if (draft_crc(&draft) != get32(request->payload)) return REFUSED(BAD_FRAME, 0);
    finish_sending();
    keep_program_if_proved();
    memcpy(board->shown, draft.bytes, draft.size);
    supply.is_on = true;
    paint();
    state = SHOWING;
    frames++;
    return reply(request, reply_start);
}

static refusal_t on_supply(const message_t *request) {
    if (state == UNCONFIGURED) return REFUSED(NOT_CONFIGURED, 0);
    const uint8_t *fields = request->payload;
    if (request->size != 3 || fields[1] > 1 || fields[2] > 1) return REFUSED(MALFORMED, 0);
    supply_t new = {fields[0], fields[1], fields[2]};
    if (new.pin != NO_PIN && !has_pin(board->pins & ~layout.pins, new.pin))
        return REFUSED(BAD_PIN, 0);
    bool stays_on = supply.is_on && new.is_on && new.pin == supply.pin &&
                    (new.pin == NO_PIN || new.active_level == supply.active_level);
    if (!stays_on) {
        finish_sending();
        // In case the supply stays on after all.
        if (state == SHOWING && !new.is_on) paint_dark();
        finish_sending();
        set_supply(new);
        state = WAITING;
    }
    return reply(request, put(reply_start, stays_on, 1));
}

static refusal_t on_update(const message_t *request) {
    if (request->size != 4 || memcmp(request->payload, "BOOT", 4)) return REFUSED(MALFORMED, 0);
    reply(request, reply_start);
    finish_sending();
    board_enter_update();
    return ACCEPTED;
}

static refusal_t on_load(const message_t *request) {
    if (!board->can_install) return REFUSED(UNKNOWN_TYPE, 0);
    // The image is gathered in the draft's memory.
    draft_open(&draft, 0);
    refusal_t refusal = install_load(board, request->payload, request->size);
    return refusal.code ? refusal : reply(request, reply_start);
}

static refusal_t on_install(const message_t *request) {
    if (!board->can_install) return REFUSED(UNKNOWN_TYPE, 0);
    refusal_t refusal = install_finish(board, request->payload, request->size);
    if (refusal.code) return refusal;
    reply(request, reply_start);
    finish_sending();
    board_restart();
    return ACCEPTED;
}

static refusal_t dispatch(const message_t *request) {
    switch (request->type & ~QUIET) {
        case HELLO: return on_hello(request);
        case STATUS: return on_status(request);
        case CONFIGURE: return on_configure(request);
        case PIXELS: return on_drawing(request, runs_apply);
        case SHOW: return on_show(request);
        case BAUD: return REFUSED(request->size == 4 ? UNSUPPORTED : MALFORMED, 0);
        case UPDATE: return on_update(request);
        case DELTAS: return on_drawing(request, deltas_apply);
        case SUPPLY: return on_supply(request);
        case LOAD: return on_load(request);
        case INSTALL: return on_install(request);
        default: return REFUSED(UNKNOWN_TYPE, 0);
    }
}

static void handle(const message_t *request) {
    refusal_t refusal = dispatch(request);
    if (refusal.code) {
        errors++;
        uint8_t *at = put(reply_start, refusal.code, 1);
        *at++ = request->type;
        send(ERROR, request->sequence, put(at, refusal.index < 255 ? refusal.index : 255, 1));
    }
    // Afterwards, here and for the last byte: a wait for the strips is not the host's silence.
    last_request_us = board_micros();
}

static void handle_received(void) {
    message_t message;
    while (parser_find(&parser, &message)) {
        if (!(message.type & REPLY)) handle(&message);
        parser_finish(&parser);
        // One damaged message can hide hundreds of slow requests.
        board_service();
    }
}

void bridge_init(const board_t *new_board) {
    crc32_init();
    board = new_board;
    draft.bytes = board->draft;
    supply = UNSWITCHED;
    parser.buffer = board->inbox;
}

void bridge_announce(void) { on_hello(&(message_t){.type = HELLO}); }

void bridge_feed(const uint8_t *data, size_t size) {
    for (size_t taken = 0; taken < size;) {
        taken += parser_take(&parser, data + taken, size - taken);
        handle_received();
    }
    last_byte_us = board_micros();
}

void bridge_starve(void) {
    if (!parser.filled || board_micros() - last_byte_us < STALLED_MESSAGE_US) return;
    while (parser.filled) {
        parser_skip(&parser);
        handle_received();
    }
}

void bridge_tick(void) {
    if (!board_busy()) keep_program_if_proved();
    uint64_t now = board_micros();
    if (board_busy()) {
        last_sending_us = now;
    } else if (blank_after_us && state != BLANKED && now - last_request_us >= blank_after_us) {
        paint_dark();
        state = BLANKED;
    } else if (state >= SHOWING && now - last_sending_us >= REPAINT_US) {
        paint();
    }
    if (state == BLANKED && supply.pin != NO_PIN && supply.is_on && !board_busy())
        set_supply((supply_t){supply.pin, supply.active_level, false});
}
