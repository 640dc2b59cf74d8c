// A new program goes to the slot that is not running, and is started once. Only when it has sent
// a frame does it become the choice. So at every moment, the loader has a whole one to start.
//
// Interrupts stay on: all code is in RAM, and nothing else reads the flash.
#include "storage.h"

#include "board.h"

#if PICO_RP2040
#include <string.h>

#include "hardware/flash.h"
#include "slots.h"

bool storage_is_on_trial(void) { return RUNNING_SLOT != chosen_slot(); }

bool board_store(const uint8_t *image, size_t size) {
    uint32_t slot = !RUNNING_SLOT, offset = SLOT_OFFSET(slot);
    // On trial, the other slot holds the only program that is known to work.
    if (size > SLOT_SIZE || storage_is_on_trial()) return false;
    for (size_t done = 0; done < size; done += FLASH_SECTOR_SIZE) {
        // An erase takes up to 400 ms, and the watchdog must be fed.
        board_service();
        flash_range_erase(offset + done, FLASH_SECTOR_SIZE);
        flash_range_program(offset + done, image + done, FLASH_SECTOR_SIZE);
    }
    if (memcmp((const void *)(XIP_BASE + offset), image, size)) return false;
    TRIAL = TRY_ONCE + slot;
    return true;
}

void board_keep_program(void) {
    static bool has_tried;
    if (has_tried) return;
    has_tried = true;
    if (!storage_is_on_trial()) return;
    uint32_t page[FLASH_PAGE_SIZE / 4] = {RUNNING_SLOT ? SECOND_IS_CHOSEN : 0};
    flash_range_erase(CHOICE_OFFSET, FLASH_SECTOR_SIZE);
    flash_range_program(CHOICE_OFFSET, (const uint8_t *)page, FLASH_PAGE_SIZE);
}
#else
bool storage_is_on_trial(void) { return false; }

bool board_store(const uint8_t *image, size_t size) {
    (void)image, (void)size;
    return false;
}

void board_keep_program(void) {}
#endif
