// Output n has DMA channel n and a state machine of its own, so the CPU has no part in the timing.
#include "outputs.h"

#include "board.h"
#include "borrowed_pin.h"
#include "hardware/dma.h"
#include "hardware/sync.h"
#include "hardware/timer.h"
#include "waveform.h"

// All of the memory on one output at the longest period takes 3.9 s.
#define LONGEST_FRAME_US 5000000u

typedef struct {
    output_t output;
    PIO pio;
    uint machine;
    bool has_last_byte;
} line_t;

static line_t lines[MAX_OUTPUTS];
static uint line_count;
static uint32_t driven_pins;

// The lines from this one on may still be sending. Watching one at a time keeps the main loop
// short, and USB waits for that loop after every packet.
static uint watched;
static uint32_t started_us;
// When the last reset that is owed so far will be over, or 0.
static uint64_t quiet_until_us;

static void owe_reset(const line_t *line) {
    uint64_t end = time_us_64() + line->output.reset_us;
    if (end > quiet_until_us) quiet_until_us = end;
}

static bool has_ended(line_t *line, uint channel) {
    uint32_t stalled = 1u << (PIO_FDEBUG_TXSTALL_LSB + line->machine);
    if (!line->has_last_byte) {
        if (dma_channel_is_busy(channel) || !pio_sm_is_tx_fifo_empty(line->pio, line->machine))
            return false;
        // The flag, left over from before the frame, is set again when the last bit has ended.
        line->pio->fdebug = stalled;
        line->has_last_byte = true;
    }
    return line->pio->fdebug & stalled;
}

bool board_busy(void) {
    for (; watched < line_count; watched++) {
        if (!has_ended(&lines[watched], watched)) return true;
        owe_reset(&lines[watched]);
    }
    if (quiet_until_us && time_us_64() > quiet_until_us) quiet_until_us = 0;
    return quiet_until_us;
}

bool outputs_are_stuck(void) {
    return watched < line_count && time_us_32() - started_us > LONGEST_FRAME_US;
}

static void open_line(uint index, const output_t *output) {
    line_t *line = &lines[index];
    line->output = *output;
    line->pio = pio_get_instance(index / NUM_PIO_STATE_MACHINES);
    line->machine = index % NUM_PIO_STATE_MACHINES;
    waveform_load(line->pio, line->machine, output);

    dma_channel_config config = dma_channel_get_default_config(index);
    channel_config_set_transfer_data_size(&config, DMA_SIZE_8);
    channel_config_set_dreq(&config, pio_get_dreq(line->pio, line->machine, true));
    dma_channel_configure(index, &config, &line->pio->txf[line->machine], NULL, output->length,
                          false);
    // A reset first: the strip may have taken noise on the undriven pin for bits.
    owe_reset(line);
}

void board_drive(uint8_t pin, bool level) {
    // The level first, so that a relay that is active low does not twitch.
    gpio_put(pin, level);
    gpio_set_dir(pin, GPIO_OUT);
    gpio_set_function(pin, GPIO_FUNC_SIO);
}

void board_release(uint8_t pin) {
    // The pad's pull-down then holds the line low. On an RP2350 it can only with the input off.
    gpio_deinit(pin);
    gpio_set_input_enabled(pin, false);
}

void board_use_outputs(const output_t *outputs, size_t count) {
    // A PIO block goes on driving a pin low when its machine moves on, so kept pins never float.
    uint32_t pins = 0;
    for (uint index = 0; index < count; index++) {
        open_line(index, &outputs[index]);
        pins |= 1u << outputs[index].pin;
    }
    for (uint pin = 0; pin < 32; pin++)
        if ((driven_pins & ~pins) >> pin & 1) board_release(pin);
    driven_pins = pins;
    watched = line_count = count;
}

void board_start(const uint8_t *frame, uint32_t mask) {
    uint32_t interrupts = save_and_disable_interrupts();
    for (uint index = 0; index < line_count; index++) {
        dma_channel_set_read_addr(index, frame + lines[index].output.start, false);
        lines[index].has_last_byte = false;
        // Between frames, where the end of its being forced low cuts none.
        if (lines[index].output.pin != BORROWED_PIN) continue;
        if (borrowed_pin_is_back()) pio_gpio_init(lines[index].pio, BORROWED_PIN);
        else mask &= ~(1u << index);
    }
    restore_interrupts(interrupts);
    watched = 0;
    started_us = time_us_32();
    // The frame must be in memory before the DMA looks.
    __compiler_memory_barrier();
    dma_start_channel_mask(mask);
}
