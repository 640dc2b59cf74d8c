#include "layout.h"

#include <string.h>

#include "bytes.h"

#define SHORTEST_PULSE_NS 100
#define LONGEST_PERIOD_NS 5000
#define SHORTEST_RESET_US 50
#define LONGEST_RESET_US 5000

static bool timing_is_valid(const output_t *output) {
    return output->t0h_ns >= SHORTEST_PULSE_NS &&
           output->t1h_ns >= output->t0h_ns + SHORTEST_PULSE_NS &&
           output->period_ns >= output->t1h_ns + SHORTEST_PULSE_NS &&
           output->period_ns <= LONGEST_PERIOD_NS && output->reset_us >= SHORTEST_RESET_US &&
           output->reset_us <= LONGEST_RESET_US;
}

static uint16_t floor_to_tick(uint32_t ns) { return (uint16_t)(ns / TICK_NS * TICK_NS); }

refusal_t layout_read(layout_t *layout, const board_t *board, const uint8_t *records,
                      size_t count) {
    if (count > MAX_OUTPUTS) return REFUSED(TOO_LARGE, MAX_OUTPUTS);
    uint32_t free_pins = board->pins;
    uint32_t start = 0;
    for (uint32_t index = 0; index < count; index++) {
        const uint8_t *record = records + index * OUTPUT_RECORD_SIZE;
        output_t output = {
            .pin = record[0],
            .dark = record[1],
            .t0h_ns = get16(record + 2),
            .t1h_ns = get16(record + 4),
            .period_ns = get16(record + 6),
            .reset_us = get16(record + 8),
            .start = start,
            .length = get32(record + 10),
        };
        if (output.pin >= 32 || !(free_pins >> output.pin & 1)) return REFUSED(BAD_PIN, index);
        if (!timing_is_valid(&output)) return REFUSED(BAD_TIMING, index);
        if (!output.length) return REFUSED(MALFORMED, index);
        if (output.length > board->memory - start) return REFUSED(TOO_LARGE, index);
        output.t0h_ns = floor_to_tick(output.t0h_ns + TICK_NS / 2);
        output.t1h_ns = floor_to_tick(output.t1h_ns + TICK_NS / 2);
        output.period_ns = floor_to_tick(output.period_ns + TICK_NS - 1);
        layout->outputs[index] = output;
        free_pins &= ~(1u << output.pin);
        start += output.length;
    }
    layout->count = count;
    layout->frame_size = start;
    layout->pins = board->pins & ~free_pins;
    memcpy(layout->records, records, count * OUTPUT_RECORD_SIZE);
    return ACCEPTED;
}

bool layout_equal(const layout_t *a, const layout_t *b) {
    return a->count == b->count && !memcmp(a->records, b->records, a->count * OUTPUT_RECORD_SIZE);
}

static bool has_like(const layout_t *layout, const output_t *wanted) {
    for (size_t index = 0; index < layout->count; index++) {
        const output_t *output = &layout->outputs[index];
        if (output->pin == wanted->pin)
            return output->length == wanted->length && output->dark == wanted->dark;
    }
    return false;
}

uint32_t layout_abandoned(const layout_t *old, const layout_t *new) {
    uint32_t mask = 0;
    for (size_t index = 0; index < old->count; index++)
        if (!has_like(new, &old->outputs[index])) mask |= 1u << index;
    return mask;
}

void layout_darken(const layout_t *layout, uint8_t *frame) {
    for (size_t index = 0; index < layout->count; index++) {
        const output_t *output = &layout->outputs[index];
        memset(frame + output->start, output->dark, output->length);
    }
}
