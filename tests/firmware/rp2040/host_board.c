// A board for the firmware's portable part, on this computer. sanitized.py drives it.
//
// In:  a letter and a 32-bit number: F, that many bytes to feed; or T, milliseconds to let pass.
// Out: one line for each thing that the bridge does, then a line with a full stop.
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge.h"
#include "framing.h"

static uint64_t micros;
static output_t outputs[MAX_OUTPUTS];
static size_t output_count;

static void print_hex(const uint8_t *data, size_t size) {
    for (size_t i = 0; i < size; i++) {
        putchar("0123456789abcdef"[data[i] >> 4]);
        putchar("0123456789abcdef"[data[i] & 15]);
    }
    putchar('\n');
}

uint64_t board_micros(void) { return micros; }

void board_service(void) {}

bool board_busy(void) { return false; }

void board_write(const uint8_t *data, size_t size) {
    printf("write ");
    print_hex(data, size);
}

void board_drive(uint8_t pin, bool level) { printf("drive %u %u\n", pin, level); }

void board_release(uint8_t pin) { printf("release %u\n", pin); }

void board_use_outputs(const output_t *new_outputs, size_t count) {
    assert(count <= MAX_OUTPUTS);
    memcpy(outputs, new_outputs, count * sizeof *outputs);
    output_count = count;
    printf("pins");
    for (size_t i = 0; i < count; i++) printf(" %u", outputs[i].pin);
    putchar('\n');
}

void board_start(const uint8_t *frame, uint32_t mask) {
    assert(mask >> output_count == 0);
    for (size_t i = 0; i < output_count; i++) {
        const output_t *output = &outputs[i];
        if (!(mask >> i & 1)) continue;
        printf("send %llu %u %u %u %u ", (unsigned long long)micros, output->pin, output->t0h_ns,
               output->t1h_ns, output->period_ns);
        print_hex(frame + output->start, output->length);
    }
}

void board_enter_update(void) { puts("update"); }

bool board_store(const uint8_t *image, size_t size) { return image && size; }

void board_keep_program(void) {}

void board_restart(void) { puts("restart"); }

static void feed(uint32_t size) {
    uint8_t *data = malloc(size);
    if (fread(data, 1, size, stdin) != size) abort();
    bridge_feed(data, size);
    free(data);
}

int main(int argc, char **argv) {
    assert(argc == 3);
    uint32_t memory = (uint32_t)atol(argv[1]);
    // Each buffer is a block of its own, so that the sanitizer guards both of its ends.
    static board_t board = {.name = "A name of thirty-two characters!", .unique_id = "portable"};
    board.pins = 0x1C7FFFFF;
    board.memory = memory;
    board.can_install = atoi(argv[2]);
    board.draft = malloc(memory);
    board.shown = malloc(memory);
    board.inbox = malloc(MAX_MESSAGE);
    bridge_init(&board);
    bridge_announce();
    while (true) {
        puts(".");
        fflush(stdout);
        int command = getchar();
        uint32_t number;
        if (fread(&number, sizeof number, 1, stdin) != 1) return 0;
        if (command == 'F') feed(number);
        for (; command == 'T' && number; number--) {
            micros += 1000;
            bridge_tick();
            bridge_starve();
        }
    }
}
