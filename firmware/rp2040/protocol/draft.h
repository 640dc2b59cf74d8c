// The frame that the host is writing.
#pragma once

#include <stdint.h>

typedef struct {
    uint8_t *bytes;
    uint32_t size;
    // The CRC of the first `checked` bytes.
    uint32_t checked, crc;
} draft_t;

// Return the address to write at from `start` on. Call it before every change.
uint8_t *draft_open(draft_t *draft, uint32_t start);

uint32_t draft_crc(draft_t *draft);
