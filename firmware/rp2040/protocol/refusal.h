// The protocol's errors.
#pragma once

#include <stdint.h>

typedef enum {
    NO_ERROR,
    UNKNOWN_TYPE,
    MALFORMED,
    NOT_CONFIGURED,
    BAD_PIN,
    BAD_TIMING,
    TOO_LARGE,
    OUT_OF_RANGE,
    BAD_FRAME,
    UNSUPPORTED,
    SUPPLY_OFF,
    BAD_IMAGE,
    CANNOT_STORE,
} error_code_t;

typedef struct {
    error_code_t code;
    uint32_t index;  // of the output or run at fault
} refusal_t;

#define ACCEPTED ((refusal_t){NO_ERROR, 0})
#define REFUSED(code, index) ((refusal_t){code, index})
