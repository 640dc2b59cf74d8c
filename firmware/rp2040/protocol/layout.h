// The outputs that a Configure request asks for.
#pragma once

#include "board.h"
#include "refusal.h"

#define OUTPUT_RECORD_SIZE 14u

typedef struct {
    size_t count;
    uint32_t frame_size;
    uint32_t pins;
    output_t outputs[MAX_OUTPUTS];
    // As the host sent them: two requests can differ and still round to the same outputs.
    uint8_t records[MAX_OUTPUTS * OUTPUT_RECORD_SIZE];
} layout_t;

// Check `count` records against the board, and round their times to its clock.
refusal_t layout_read(layout_t *layout, const board_t *board, const uint8_t *records, size_t count);

bool layout_equal(const layout_t *a, const layout_t *b);

// Return a bit for each old output whose pixels the new layout cannot be trusted to darken.
uint32_t layout_abandoned(const layout_t *old, const layout_t *new);

// Fill each output's part of a frame with its dark byte.
void layout_darken(const layout_t *layout, uint8_t *frame);
