// Gathers a new program in the draft's memory, and has it stored once it is whole.
#pragma once

#include "board.h"
#include "refusal.h"

refusal_t install_load(const board_t *board, const uint8_t *payload, size_t size);

refusal_t install_finish(const board_t *board, const uint8_t *payload, size_t size);
