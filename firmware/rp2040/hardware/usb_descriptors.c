// How the bridge names itself. Many Picos share the ids, so discovery goes by the product string.
#include <string.h>

#include "bridge.h"
#include "pico/unique_id.h"
#include "tusb.h"

#define RASPBERRY_PI 0x2E8A
#if PICO_RP2040
#define PICO_SDK_SERIAL_PORT 0x000A
#else
#define PICO_SDK_SERIAL_PORT 0x0009
#endif
#define ENGLISH 0x0409
#define LONGEST_STRING 16
#define MILLIAMPS 100

enum { LANGUAGES, MANUFACTURER, PRODUCT, SERIAL_NUMBER };
enum { NOTIFY_ENDPOINT = 0x81, OUT_ENDPOINT = 0x02, IN_ENDPOINT = 0x82 };

static const tusb_desc_device_t device = {
    .bLength = sizeof device,
    .bDescriptorType = TUSB_DESC_DEVICE,
    .bcdUSB = 0x0200,
    // The port's two interfaces are grouped by an association descriptor.
    .bDeviceClass = TUSB_CLASS_MISC,
    .bDeviceSubClass = MISC_SUBCLASS_COMMON,
    .bDeviceProtocol = MISC_PROTOCOL_IAD,
    .bMaxPacketSize0 = CFG_TUD_ENDPOINT0_SIZE,
    .idVendor = RASPBERRY_PI,
    .idProduct = PICO_SDK_SERIAL_PORT,
    .bcdDevice = FIRMWARE_MAJOR << 8 | FIRMWARE_MINOR << 4 | FIRMWARE_PATCH,
    .iManufacturer = MANUFACTURER,
    .iProduct = PRODUCT,
    .iSerialNumber = SERIAL_NUMBER,
    .bNumConfigurations = 1,
};

static const uint8_t configuration[] = {
    TUD_CONFIG_DESCRIPTOR(1, 2, 0, TUD_CONFIG_DESC_LEN + TUD_CDC_DESC_LEN, 0, MILLIAMPS),
    TUD_CDC_DESCRIPTOR(0, 0, NOTIFY_ENDPOINT, 8, OUT_ENDPOINT, IN_ENDPOINT, CFG_TUD_CDC_EP_BUFSIZE),
};

const uint8_t *tud_descriptor_device_cb(void) { return (const uint8_t *)&device; }

const uint8_t *tud_descriptor_configuration_cb(__unused uint8_t index) { return configuration; }

static const uint16_t *string_descriptor(const char *text) {
    static uint16_t descriptor[1 + LONGEST_STRING];
    size_t length = strlen(text);
    descriptor[0] = (uint16_t)(TUSB_DESC_STRING << 8 | (2 + 2 * length));
    for (size_t i = 0; i < length; i++) descriptor[1 + i] = text[i];
    return descriptor;
}

const uint16_t *tud_descriptor_string_cb(uint8_t index, __unused uint16_t language) {
    static const uint16_t languages[] = {TUSB_DESC_STRING << 8 | 4, ENGLISH};
    char serial_number[LONGEST_STRING + 1];
    switch (index) {
        case LANGUAGES: return languages;
        case MANUFACTURER: return string_descriptor("ws28xx");
        case PRODUCT: return string_descriptor("WS28xx Bridge");
        case SERIAL_NUMBER:
            pico_get_unique_board_id_string(serial_number, sizeof serial_number);
            return string_descriptor(serial_number);
        default: return NULL;
    }
}
