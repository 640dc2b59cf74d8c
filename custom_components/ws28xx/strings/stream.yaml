# Streams from other programs: the forms' section, the entities and the repair notice.
local:
  step: &step
    sections:
      stream:
        name: Stream
        description: Lets a program such as LedFx, xLights or Hyperion draw on this light while it is on.
        data:
          stream: Protocol
          stream_sender: Sender
          stream_port: Port
          stream_start: First pixel or universe
          universe_size: Channels per universe
          stream_rgbw: RGBW
          stream_by_wire: Count along the wire
          stream_gamma: Apply gamma
        data_description:
          stream: Choose DDP if the program offers it.
          stream_sender: The address of the computer that sends, such as 192.168.1.20, or a network, such as 192.168.1.0/24. No other is heard.
          stream_port: Empty is the protocol's own. Lights can share a port.
          stream_start: For DDP and WLED, where this light begins in the stream, counting pixels from 0. For E1.31 and Art-Net, its first universe. Empty is 0, or 1 for E1.31.
          universe_size: For E1.31 and Art-Net. It must match the sender's, as a rule 510 or 512. Empty is 510.
          stream_rgbw: The sender sends four channels a pixel. Needed only if its packets do not say so, as with E1.31, Art-Net and xLights.
          stream_by_wire: For a light with a shape, if the sender knows the wiring itself, as xLights does from its model.
          stream_gamma: Turn it on if the colors look washed out. Off, the values pass unchanged at full brightness.
  errors: &errors
    bad_sender: "The stream's sender must be an address such as 192.168.1.20 or a network such as 192.168.1.0/24, not {value}."
    no_sender: Enter the address of the computer that sends the stream.
    not_a_sender: "No computer has the address {value}. Enter the one that the stream comes from, not the one that it goes to."
    unknown_stream: "There is no protocol {value}."

config_subentries:
  strip:
    step:
      user: *step
      reconfigure: *step
      wled_strip: *step
      adalight_strip: *step
      hyperserial_strip: *step
    error: *errors
  segment:
    step:
      user: *step
      reconfigure: *step
    error: *errors

selector:
  stream:
    options:
      "off": "Off"
      ddp: DDP
      e131: E1.31 (sACN)
      artnet: Art-Net
      wled: WLED realtime (UDP)

entity:
  binary_sensor:
    receiving:
      name: Receiving
  switch:
    stream:
      name: Stream

issues:
  no_stream:
    title: "{plain_name} cannot receive its stream"
    description: |-
      {reason}.

      Free the port, or edit **{name}** on the page of {bridge} and choose another under Stream. The light works as usual, and this notice goes within a minute of the port being free.
