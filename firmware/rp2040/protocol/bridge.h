// The bridge's side of docs/protocol.md, in portable C.
#pragma once

#include "board.h"

#define FIRMWARE_MAJOR 1
#define FIRMWARE_MINOR 1
#define FIRMWARE_PATCH 0

// The board must outlive the bridge.
void bridge_init(const board_t *board);

// Tell a host that is already listening that the bridge has started.
void bridge_announce(void);

// Take any number of bytes from the host, and act on them.
void bridge_feed(const uint8_t *data, size_t size);

// Say that no byte is waiting, so that a message whose end never came can be dropped.
void bridge_starve(void);

// Blank or repaint, if that is due. It never waits.
void bridge_tick(void);
