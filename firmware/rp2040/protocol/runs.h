// Writes the runs of a Pixels request into the draft.
#pragma once

#include <stddef.h>

#include "draft.h"
#include "refusal.h"

refusal_t runs_apply(draft_t *draft, const uint8_t *runs, size_t runs_size);
