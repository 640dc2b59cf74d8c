// Which board this is.
#pragma once

#include "board.h"

void identity_read(board_t *board);
