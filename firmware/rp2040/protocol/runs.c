#include "runs.h"

#include <string.h>

#include "bytes.h"

#define RUN_HEADER_SIZE 10u

static void repeat(uint8_t *data, uint32_t size, uint32_t total) {
    // Doubling soon makes the copies long and word-aligned.
    for (; size < total; size *= 2)
        memcpy(data + size, data, size < total - size ? size : total - size);
}

refusal_t runs_apply(draft_t *draft, const uint8_t *runs, size_t runs_size) {
    for (uint32_t index = 0; runs_size; index++) {
        if (runs_size < RUN_HEADER_SIZE) return REFUSED(MALFORMED, index);
        uint32_t start = get32(runs), total = get32(runs + 4), size = get16(runs + 8);
        if (!size || size > total || size > runs_size - RUN_HEADER_SIZE)
            return REFUSED(MALFORMED, index);
        if (start > draft->size || total > draft->size - start) return REFUSED(OUT_OF_RANGE, index);
        uint8_t *bytes = draft_open(draft, start);
        memcpy(bytes, runs + RUN_HEADER_SIZE, size);
        repeat(bytes, size, total);
        runs += RUN_HEADER_SIZE + size;
        runs_size -= RUN_HEADER_SIZE + size;
    }
    return ACCEPTED;
}
