// All that the protocol needs from the hardware. The tests link it to a board of their own.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAX_OUTPUTS 8u
#define TICK_NS 8u
#define UNIQUE_ID_SIZE 8u

typedef struct {
    const char *name;  // at most 32 characters
    uint8_t unique_id[UNIQUE_ID_SIZE];
    // What follows in a longer id: 0 or UNIQUE_ID_SIZE bytes.
    uint8_t id_rest[UNIQUE_ID_SIZE], id_rest_size;
    uint32_t pins;
    uint32_t memory;
    bool can_install;
    // Two word-aligned frames of `memory` bytes, and MAX_MESSAGE bytes to receive into.
    uint8_t *draft, *shown, *inbox;
} board_t;

typedef struct {
    uint8_t pin;
    uint8_t dark;
    uint16_t t0h_ns, t1h_ns, period_ns;  // whole ticks
    uint16_t reset_us;
    uint32_t start, length;  // in the frame
} output_t;

uint64_t board_micros(void);

// Send a whole message to the host, or none of it.
void board_write(const uint8_t *data, size_t size);

// Do what cannot wait for the end of a long job.
void board_service(void);

// Tell whether any pin is still sending a frame or its reset.
bool board_busy(void);

// Keep a program for the next start, and return whether it reads back. Whole sectors of the
// draft are read.
bool board_store(const uint8_t *image, size_t size);

// Say that the running program has proved itself to a host.
void board_keep_program(void);

// Drive a pin that is no output, or release it.
void board_drive(uint8_t pin, bool level);
void board_release(uint8_t pin);

// The rest are called only when the board is not busy.

// Drive these outputs' pins low, and release every other pin.
void board_use_outputs(const output_t *outputs, size_t count);

// Start the outputs whose bits are set in `mask`. The frame stays untouched while they are busy.
void board_start(const uint8_t *frame, uint32_t mask);

void board_enter_update(void);
void board_restart(void);
