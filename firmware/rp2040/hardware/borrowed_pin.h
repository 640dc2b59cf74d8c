// For a millisecond after each bus reset, the SDK's cure for erratum RP2040-E5 takes GPIO 15 and
// holds it at whatever level it has. In mid-frame, the rest would land on the first pixels.
#pragma once

#include <stdbool.h>

#define BORROWED_PIN 15u

// Call from the interrupt, as a bus reset starts. An output on the pin is forced low.
void borrowed_pin_lend(void);

// Call often, to notice the end of the loan.
void borrowed_pin_watch(void);

// Tell whether the pin may be set up again. Call with interrupts off.
bool borrowed_pin_is_back(void);
