blueprint:
  name: WS28xx clock with the temperature
  description: >-
    Shows the time and a temperature on a matrix, in the light's color. Turn the light on to see it.
    An effect pauses the clock, and No effect brings it back.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    light:
      name: Matrix
      selector:
        entity:
          filter: {integration: ws28xx, domain: light}
    sensor:
      name: Temperature
      description: Without one, the time stands alone.
      default: ""
      selector:
        entity:
          filter: {domain: sensor, device_class: temperature}
    twelve_hours:
      name: 12-hour clock
      default: false
      selector:
        boolean:

mode: queued
variables:
  sensor: !input sensor
  twelve_hours: !input twelve_hours
triggers:
  - trigger: time_pattern
    seconds: 0
  # A light that is off has no effect, so this also sees it come on.
  - trigger: state
    entity_id: !input light
    attribute: effect
    to: &ours ["off", text]
  - trigger: event
    event_type: automation_reloaded
conditions:
  - condition: state
    entity_id: !input light
    attribute: effect
    state: *ours
actions:
  - action: ws28xx.show_text
    target:
      entity_id: !input light
    data:
      text: >-
        {{ now().strftime('%-I:%M' if twelve_hours else '%H:%M') }}
        {% if sensor and states(sensor) | is_number -%}
          {{ states(sensor) | round }}{{ state_attr(sensor, 'unit_of_measurement') or '°' }}
        {%- endif %}
