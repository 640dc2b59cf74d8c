// Writes the differences of a Deltas request into the draft.
#pragma once

#include <stddef.h>

#include "draft.h"
#include "refusal.h"

refusal_t deltas_apply(draft_t *draft, const uint8_t *payload, size_t size);
