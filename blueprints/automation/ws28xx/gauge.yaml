blueprint:
  name: WS28xx gauge
  description: >-
    Fills a light as far as a sensor's value. Turn the light on to see it. An effect pauses the
    gauge, and No effect brings it back.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    light:
      name: Light
      selector:
        entity:
          filter: {integration: ws28xx, domain: light}
    sensor:
      name: Sensor
      selector:
        entity:
          filter: {domain: [sensor, number, input_number, counter]}
    empty:
      name: Value when empty
      default: 0
      selector: &value
        number: {mode: box, step: any}
    full:
      name: Value when full
      description: It may be the lower of the two, for a time that counts down.
      default: 100
      selector: *value
    first_color:
      name: Color at the start
      default: [255, 0, 0]
      selector: &color
        color_rgb:
    middle_color:
      name: Color in the middle
      default: [255, 255, 0]
      selector: *color
    last_color:
      name: Color at the end
      default: [0, 255, 0]
      selector: *color

mode: queued
variables:
  sensor: !input sensor
  empty: !input empty
  full: !input full
triggers:
  - trigger: state
    entity_id: !input sensor
    to: ~
  # A light that is off has no effect, so this also sees it come on.
  - trigger: state
    entity_id: !input light
    attribute: effect
    to: &ours ["off", painted]
  - trigger: event
    event_type: automation_reloaded
  - trigger: homeassistant
    event: start
conditions:
  - condition: state
    entity_id: !input light
    attribute: effect
    state: *ours
  - "{{ states(sensor) | is_number }}"
actions:
  - action: ws28xx.show_level
    target:
      entity_id: !input light
    data:
      level: >-
        {% set value = states(sensor) | float %}
        {% set share = (value - empty) / (full - empty) if full != empty else (value >= full) | int %}
        {{ (100 * [0, [share, 1] | min] | max) | round(2) }}
      colors:
        - !input first_color
        - !input middle_color
        - !input last_color
      transition: 1
