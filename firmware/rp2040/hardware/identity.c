#include "identity.h"

#include <string.h>

#include "hardware/flash.h"
#include "pico/unique_id.h"

#define READ_UNIQUE_ID 0x4B
// The command and four dummy bytes.
#define ID_START 5u

static_assert(PICO_UNIQUE_BOARD_ID_SIZE_BYTES == UNIQUE_ID_SIZE, "the id must fit in hello");

void identity_read(board_t *board) {
    pico_unique_board_id_t id;
    pico_get_unique_board_id(&id);
    memcpy(board->unique_id, id.id, UNIQUE_ID_SIZE);
#if PICO_RP2040
    // Some flash chips have 16 bytes, of which a whole batch shares the first eight.
    uint8_t sent[ID_START + 2 * UNIQUE_ID_SIZE] = {READ_UNIQUE_ID}, heard[sizeof sent];
    flash_do_cmd(sent, heard, sizeof sent);
    const uint8_t *rest = heard + ID_START + UNIQUE_ID_SIZE;
    // The others start again, or leave the line at one level.
    if (memcmp(rest, id.id, UNIQUE_ID_SIZE) && memcmp(rest, rest + 1, UNIQUE_ID_SIZE - 1)) {
        memcpy(board->id_rest, rest, UNIQUE_ID_SIZE);
        board->id_rest_size = UNIQUE_ID_SIZE;
    }
#endif
}
