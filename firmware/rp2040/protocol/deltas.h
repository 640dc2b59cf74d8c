// Writes the differences of a Deltas request into the draft.
#pragma once

#include <stddef.h>

#include "refusal.h"

refusal_t deltas_apply(uint8_t *draft, uint32_t draft_size, const uint8_t *payload, size_t size);
