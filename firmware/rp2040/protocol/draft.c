// A host writes from front to back, so most of Show's CRC can be done while USB is busy anyway.
#include "draft.h"

#include "board.h"
#include "crc32.h"

// Less work than one USB packet takes.
#define BYTES_BETWEEN_SERVICES 384u

uint8_t *draft_open(draft_t *draft, uint32_t start) {
    if (start < draft->checked) draft->checked = draft->crc = 0;
    while (draft->checked < start) {
        uint32_t count = start - draft->checked;
        if (count > BYTES_BETWEEN_SERVICES) count = BYTES_BETWEEN_SERVICES;
        draft->crc = crc32_update(draft->crc, draft->bytes + draft->checked, count);
        draft->checked += count;
        board_service();
    }
    return draft->bytes + start;
}

uint32_t draft_crc(draft_t *draft) {
    draft_open(draft, draft->size);
    return draft->crc;
}
