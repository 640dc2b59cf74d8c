// Copies a whole program from one of two slots into RAM, and starts it. It never writes the flash.
#include "slots.h"

static void start_if_whole(uint32_t slot) {
    const image_t *image = (const image_t *)(XIP_BASE + SLOT_OFFSET(slot));
    uint32_t words = image->words, *ram = (uint32_t *)SRAM_BASE;
    if (image->magic != IMAGE_MAGIC || words > SLOT_SIZE / 4) return;
    for (uint32_t at = 0; at < words; at++) ram[at] = image->program[at];
    // Of the copy: a bit that was cut short in writing may not read the same twice.
    if (image_sum(ram, words) != image->sum) return;
    RUNNING_SLOT = slot;
    // As the boot ROM enters a program in RAM. It sets up its own stack and vectors.
    __asm volatile("dsb; isb" ::: "memory");
    ((void (*)(void))(SRAM_BASE + 1))();
}

static void load(void) {
    uint32_t slot = TRIAL - TRY_ONCE;
    TRIAL = 0;
    if (slot > 1) slot = chosen_slot();
    // With neither whole, BOOTSEL is the way out: the ROM's call for it needs a running crystal.
    for (;; slot ^= 1) start_if_whole(slot);
}

// The boot stage takes the stack and the entry from here.
__attribute__((used, section(".vectors"))) static const struct {
    uint32_t stack;
    void (*entry)(void);
} vectors = {SRAM_END, load};
