#include "deltas.h"

#include "board.h"
#include "bytes.h"

#define DELTAS_HEADER_SIZE 10u
// Less work than one USB packet takes, so that the next message comes in at full speed.
#define BYTES_BETWEEN_SERVICES 128u

refusal_t deltas_apply(draft_t *draft, const uint8_t *payload, size_t size) {
    if (size < DELTAS_HEADER_SIZE) return REFUSED(MALFORMED, 0);
    uint32_t start = get32(payload), total = get16(payload + 4), codes_size = get16(payload + 6);
    uint32_t distance = payload[8], is_added = payload[9], marks_size = (total + 7) / 8;
    if (!total || is_added > 1 || DELTAS_HEADER_SIZE + marks_size + codes_size > size)
        return REFUSED(MALFORMED, 0);
    if (start > draft->size || total > draft->size - start) return REFUSED(OUT_OF_RANGE, 0);

    const uint8_t *marks = payload + DELTAS_HEADER_SIZE, *codes = marks + marks_size;
    const uint8_t *whole = codes + codes_size, *end = payload + size;
    // The last `distance` values, in a ring.
    uint8_t earlier[UINT8_MAX] = {0};
    uint32_t turn = 0, codes_read = 0, mark = 0, kept = is_added ? 0xFF : 0;
    uint8_t *bytes = draft_open(draft, start);
    for (uint32_t at = 0; at < total; at++, mark >>= 1) {
        if (at % 8 == 0) {
            mark = marks[at / 8];
            if (at % BYTES_BETWEEN_SERVICES == 0) board_service();
        }
        uint32_t value = 0;
        if (mark & 1) {
            if (codes_read / 2 == codes_size) return REFUSED(MALFORMED, 0);
            uint32_t code = (uint32_t)codes[codes_read / 2] >> codes_read % 2 * 4 & 15;
            codes_read++;
            if (!code && whole == end) return REFUSED(MALFORMED, 0);
            value = code ? (code ^ 8) - 8 : *whole++;
        }
        if (distance) {
            value += earlier[turn];
            earlier[turn] = (uint8_t)value;
            if (++turn == distance) turn = 0;
        }
        bytes[at] = (uint8_t)(value + (bytes[at] & kept));
    }
    return ACCEPTED;
}
