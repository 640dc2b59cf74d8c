// Copies a whole program from one of two slots into RAM, and starts it. It never writes the flash.
#include "hardware/structs/psm.h"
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

// A program on trial may hang before it starts the watchdog itself. This gives it 8 s or more.
static void start_watchdog(void) {
    psm_hw->wdsel = PSM_WDSEL_BITS & ~(PSM_WDSEL_ROSC_BITS | PSM_WDSEL_XOSC_BITS);
    watchdog_hw->tick = WATCHDOG_TICK_ENABLE_BITS | 12;
    watchdog_hw->load = WATCHDOG_LOAD_BITS;
    watchdog_hw->ctrl = WATCHDOG_CTRL_ENABLE_BITS;
}

static void load(void) {
    uint32_t slot = TRIAL - TRY_ONCE;
    TRIAL = 0;
    if (slot > 1) slot = chosen_slot();
    else start_watchdog();
    // With neither whole, BOOTSEL is the way out: the ROM's call for it needs a running crystal.
    for (;; slot ^= 1) start_if_whole(slot);
}

// The boot stage takes the stack and the entry from here.
__attribute__((used, section(".vectors"))) static const struct {
    uint32_t stack;
    void (*entry)(void);
} vectors = {SRAM_END, load};
