// Keeps new programs in the flash. Its other functions are in board.h.
#pragma once

#include <stdbool.h>

// Tell whether this program came from a slot that is not the choice yet.
bool storage_is_on_trial(void);
