# Adding a bridge, and what goes wrong with its link.
local:
  firmware_links: &firmware_links |-
    A bridge is a small board on a USB cable that drives the strips. If yours has no firmware yet:

    - **Raspberry Pi Pico:** hold BOOTSEL while you plug it into a computer, and copy {rp2040} onto it. A Pico 2 takes {rp2350}, which is untested.
    - **ESP32:** install MicroPython and choose the board's port below. Home Assistant then offers to install the bridge, which is {esp32}.
    - A board that runs **WLED**, **Adalight** or **HyperSerial** needs no new firmware. The next step says what to set on it.
  port_form: &port_form
    data:
      device: Serial port
      protocol: Firmware on the bridge
      baudrate: Baud rate
      release_lines: Release DTR and RTS
    data_description:
      device: The port that the bridge is plugged into, or the URL of a serial server.
      protocol: Keep WS28xx if you installed one of this integration's firmware files.
      baudrate: Usually empty. For WS28xx and WLED it is the highest rate to try. For the others it is the rate that the firmware was built for.
      release_lines: Turn on only if the board stays in reset or in its bootloader while the port is open.

config:
  initiate_flow:
    user: Add bridge
  step:
    user:
      <<: *port_form
      title: Add a bridge
      description: *firmware_links
    reconfigure:
      <<: *port_form
      title: Change the bridge's connection
      description: *firmware_links
    usb_confirm:
      title: WS28xx bridge
      description: Add this bridge? You can describe its first strip next.
    replace:
      title: This is another board
      description: The board on this port is not the one that was set up. Submit to move all strips, segments and entities to it.
  error:
    <<: *field_errors
    bad_address: "An address needs a host and a port, as in socket://192.168.1.5:3333."
    bad_baudrate: "The serial adapter cannot do {rate} baud. Choose another rate."
    bad_device: "A port is a path or a URL of at most {most} characters."
    baudrate_lost: "WLED has not answered since it went to {rate} baud. Restart it, and enter a lower rate."
    cannot_open: "Cannot open {device}: {reason}."
    incompatible: "The bridge's firmware (protocol {found}) does not keep to protocol {wanted}. Install this release's firmware, or update the integration."
    no_answer: "No {protocol} bridge answered on {device} at {rate} baud. Check the choice of firmware and the baud rate."
    no_permission: "Home Assistant has no permission to open {device}. Add its user to the port's group, usually dialout."
    no_rfc2217: "{device} did not finish the RFC 2217 handshake. Ser2net 4.3 and pyserial's server never do, as they leave out an answer that Home Assistant waits for. Set the server to plain TCP, and use socket://."
    no_scheme: "For a serial server, enter socket://{device}."
    no_server: "No server answers at {device}. Check the host and the port, and that the server is running."
    not_a_port: "{device} is not a serial port."
    port_busy: "Another program is using {device}."
    port_in_use: "{user} already uses this port."
    port_lost: "{device} went away during the test."
    port_missing: "{device} does not exist. Check the cable, and that a container has been given the device."
    port_stalled: "{device} has stopped taking data. Plug it in again."
    unknown_host: "The host of {device} is not known. Check its spelling, or use its IP address."
    unknown_scheme: "Home Assistant does not know addresses like {device}. For a serial server, use socket://HOST:PORT."
  abort:
    already_configured: This bridge is already set up.
    already_in_progress: This bridge is already being set up.
    reconfigure_successful: The connection was changed.
  create_entry:
    default: "Found {model}, firmware {firmware}."

config_subentries:
  strip:
    step:
      wled_strip:
        description: |-
          Found **WLED {firmware}** with {capacity} LEDs. Strips follow each other in the order that you add them.

          WLED owns the pin, the timing and the color order: set them, and the total length, in its LED preferences. Keep its current limiter on, and turn off its boot effect. White LEDs light only through its auto-white setting.
      adalight_strip:
        description: |-
          Using **{model}**. Adalight need not answer, so only the strip can tell you that it works. Strips follow each other in the order that you add them.

          The receiver owns the pin, the timing, the color order, the total length and the baud rate: set them in its sketch. The strips here must add up to that length. With ESPHome's Adalight effect, set gamma to 1 here, and expect an RGBW strip to draw a third more than is estimated.
      hyperserial_strip:
        description: |-
          Found **{model}**, version {firmware}. Strips follow each other in the order that you add them.

          The firmware build owns the pin, the timing and the color order, which is GRB or GRBW. Install the build that matches the strip.

selector:
  protocol:
    options:
      native: WS28xx
      wled: WLED
      adalight: Adalight
      hyperserial: HyperSerial

issues:
  incompatible:
    title: "{plain_bridge} has incompatible firmware"
    description: |-
      {reason}.

      Install the firmware that came with this release, or update the integration. The bridge's Reconfigure dialog links to the files.
  refused:
    title: "{plain_bridge} refuses its strips"
    description: |-
      {reason}.

      Edit that strip, or install the firmware that came with this release.
  cannot_switch:
    title: "{plain_bridge} cannot work its relay"
    description: |-
      {reason}.

      Choose another relay pin in the bridge's options, or install the firmware that came with this release.
  wrong_bridge:
    title: "Another board is on the port of {plain_bridge}"
    description: It gets no frames. Plug the right board in, or use Reconfigure to choose its new port or to move the strips to the new board.
  link_errors:
    title: "The link to {plain_bridge} has many errors"
    description: |-
      There were {errors} errors within {minutes} minutes, so effects may stutter.

      Try a shorter USB cable, away from the strips' power wires, and check the common ground. With an ESP board, use Reconfigure to enter a lower baud rate. This notice goes after {minutes} minutes without an error.

# Errors that are only logged or printed.
english_only: [cannot_link, cannot_save, no_update, refused, silent, unknown, wrong_bridge]
