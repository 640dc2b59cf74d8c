// What the loader and the programs agree on. It must never change.
//
//     0x00000  the SDK's boot stage and the loader, which only the bootloader's drive writes
//     0x01000  the choice: SECOND_IS_CHOSEN, or anything else for slot 0
//     0x02000  slot 0
//     0x22000  slot 1
#pragma once

#include "hardware/regs/addressmap.h"
#include "hardware/structs/watchdog.h"
#include "image.h"

#define CHOICE_OFFSET 0x1000u
#define SLOT_SIZE 0x20000u
#define SLOT_OFFSET(slot) (0x2000u + (slot) * SLOT_SIZE)
#define SECOND_IS_CHOSEN 0x31746C73u

// These outlast a restart by the watchdog, but not a power cut. The boot ROM uses the others.
// To the loader: TRY_ONCE plus a slot. From the loader: the slot that it started.
#define TRIAL (watchdog_hw->scratch[2])
#define RUNNING_SLOT (watchdog_hw->scratch[3])
#define TRY_ONCE 0x79727400u

static inline uint32_t chosen_slot(void) {
    return *(const volatile uint32_t *)(XIP_BASE + CHOICE_OFFSET) == SECOND_IS_CHOSEN;
}
