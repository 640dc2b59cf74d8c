#include "install.h"

#include <string.h>

#include "bytes.h"
#include "image.h"

static uint32_t loaded;

refusal_t install_load(const board_t *board, const uint8_t *payload, size_t size) {
    if (size <= 4) return REFUSED(MALFORMED, 0);
    uint32_t offset = get32(payload), count = (uint32_t)size - 4;
    if (offset > loaded) return REFUSED(OUT_OF_RANGE, 0);
    if (count > board->memory - offset) return REFUSED(TOO_LARGE, 0);
    memcpy(board->draft + offset, payload + 4, count);
    if (!offset || offset + count > loaded) loaded = offset + count;
    return ACCEPTED;
}

static bool is_whole(const image_t *image, uint32_t size) {
    return size > sizeof *image && image->magic == IMAGE_MAGIC && image->words &&
           image->words <= (size - sizeof *image) / 4 &&
           image_sum(image->program, image->words) == image->sum;
}

refusal_t install_finish(const board_t *board, const uint8_t *payload, size_t size) {
    if (size != 4) return REFUSED(MALFORMED, 0);
    uint32_t image_size = loaded;
    loaded = 0;
    if (get32(payload) != image_size || !is_whole((const image_t *)board->draft, image_size))
        return REFUSED(BAD_IMAGE, 0);
    return board_store(board->draft, image_size) ? ACCEPTED : REFUSED(CANNOT_STORE, 0);
}
