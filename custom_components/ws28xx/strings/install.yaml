# Installing the ESP32 bridge from the dialog.
config:
  step:
    install:
      title: Install the bridge?
      description: This **{chip}** has MicroPython {version}, but no bridge runs on it. Home Assistant can install the bridge as the board's `main.py`.
      submit: Install
    install_over:
      title: Replace the board's program?
      description: |-
        This **{chip}** has MicroPython {version} and a `main.py` of its own. Home Assistant can install the bridge in its place.

        The old program will no longer run. It stays on the board as `{backup}`, and no other file is changed.
      submit: Replace and install
  progress:
    installing: Copying the bridge to the board. Keep it plugged in.
  error:
    board_changed: The board is no longer as it was found, so nothing was installed. Try again.
    board_failed: "MicroPython failed: {reason}. Check the cable and that the board's flash has room, and try again."
    old_micropython: "The board has MicroPython {version}. Flash {oldest} or later, and try again."
    wrong_chip: "This board has MicroPython on the chip {chip}. The bridge for MicroPython needs an ESP32, S2, S3, C3 or C6. For a Raspberry Pi Pico, use the file above."
