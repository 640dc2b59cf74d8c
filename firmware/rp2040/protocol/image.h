// A program as it is sent and stored. Loaders in the field read it, so it must never change.
#pragma once

#include <stdint.h>

// "ws40": this firmware, for an RP2040.
#define IMAGE_MAGIC 0x30347377u

typedef struct {
    uint32_t magic, words, sum;
    uint32_t program[];
} image_t;

// By words, because the loader runs on the slow clock of power-on.
static inline uint32_t image_sum(const uint32_t *program, uint32_t words) {
    uint32_t sum = words;
    for (uint32_t at = 0; at < words; at++) {
        sum = (sum ^ program[at]) * 0x9E3779B1u;
        sum ^= sum >> 15;
    }
    return sum;
}
