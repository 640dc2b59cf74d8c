blueprint:
  name: WS28xx on for a stream
  description: >-
    Turns a light on when its stream starts, and off when it ends. A light that was on already
    stays on, and one whose Stream switch is off is left alone.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    receiving:
      name: The light's Receiving sensor
      selector:
        entity:
          filter: {integration: ws28xx, domain: binary_sensor}

variables:
  receiving: !input receiving
  entities: "{{ device_entities(device_id(receiving)) }}"
  light: "{{ entities | select('match', 'light[.]') | first }}"
triggers:
  - trigger: state
    entity_id: !input receiving
    to: "on"
conditions:
  - "{{ is_state(light, 'off') }}"
  - "{{ entities | select('match', 'switch[.]') | select('is_state', 'off') | list == [] }}"
actions:
  - action: light.turn_on
    target: &light
      entity_id: "{{ light }}"
  - wait_template: "{{ not is_state(receiving, 'on') }}"
  - action: light.turn_off
    target: *light
    data:
      # At once, or the light's own color would show in between.
      transition: 0
