name: Report from real hardware
description: Tell us how a board and a strip did, also when all went well.
title: "Hardware report: BOARD with CHIP"
body:
  - type: markdown
    attributes:
      value: |
        This project has only run in emulators, so your result matters. Disable the bridge in Home Assistant, and run
        this with your own port, chip, length and pin, while you watch the strip:

        ```sh
        ws28xx check /dev/ttyACM0 --chip ws2812b --leds 60 --pin 2 --report
        ```

        `docs/command.md` says how to get the command.
  - type: textarea
    id: report
    attributes:
      label: The report
      description: Paste `ws28xx-report.txt`. It has no names, addresses, paths or serial numbers.
      render: text
    validations:
      required: true
  - type: dropdown
    id: seen
    attributes:
      label: What did the strip show?
      options:
        - Each colour as announced, then glitter, to the last pixel
        - Other colours than announced
        - Flicker or stray pixels
        - Only a part of the strip lit
        - Nothing
    validations:
      required: true
  - type: input
    id: board
    attributes:
      label: Board
      placeholder: Raspberry Pi Pico
    validations:
      required: true
  - type: textarea
    id: wiring
    attributes:
      label: Strip and wiring
      description: The strip's voltage, the level shifter if there is one, the length of the data wire, and any USB hub.
