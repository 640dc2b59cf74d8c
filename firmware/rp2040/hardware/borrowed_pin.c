#include "borrowed_pin.h"

#include "hardware/gpio.h"
#include "hardware/structs/usb.h"
#include "hardware/sync.h"
#include "hardware/timer.h"

// The SDK looks for the end of the reset once a millisecond, and then needs the pin for one more.
#define LOAN_AFTER_RESET_US 5000u

static volatile enum { OURS, IN_RESET, AFTER_RESET } loan;
static uint32_t reset_ended_us;

void borrowed_pin_lend(void) {
#if PICO_RP2040
    // Only B0 and B1 have the erratum.
    if (rp2040_chip_version() != 1) return;
    loan = IN_RESET;
    gpio_function_t user = gpio_get_function(BORROWED_PIN);
    if (user == GPIO_FUNC_PIO0 || user == GPIO_FUNC_PIO1)
        gpio_set_outover(BORROWED_PIN, GPIO_OVERRIDE_LOW);
#endif
}

void borrowed_pin_watch(void) {
    if (loan == OURS) return;
    uint32_t interrupts = save_and_disable_interrupts();
    if (loan == IN_RESET && usb_hw->sie_status & USB_SIE_STATUS_LINE_STATE_BITS) {
        loan = AFTER_RESET;
        reset_ended_us = time_us_32();
    } else if (loan == AFTER_RESET && time_us_32() - reset_ended_us > LOAN_AFTER_RESET_US) {
        loan = OURS;
    }
    restore_interrupts(interrupts);
}

bool borrowed_pin_is_back(void) { return loan == OURS; }
