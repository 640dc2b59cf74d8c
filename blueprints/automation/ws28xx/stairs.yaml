blueprint:
  name: WS28xx stairs
  description: Light runs ahead of whoever takes the stairs, from either end, and darkness follows later.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    light:
      name: Light
      selector:
        entity:
          filter: {integration: ws28xx, domain: light}
    first_sensor:
      name: Sensor at the start
      description: The motion sensor at the end of the stairs where the light's first pixel is.
      selector: &motion
        entity:
          filter: {domain: binary_sensor}
    last_sensor:
      name: Sensor at the other end
      selector: *motion
    steps:
      name: Steps
      description: So many equal parts light one after another. With 0 the light runs smoothly.
      default: 0
      selector:
        number: {min: 0, max: 1000, mode: box}
    seconds:
      name: Time from end to end
      default: 2
      selector:
        number: {min: 0.5, max: 20, step: 0.5, unit_of_measurement: s}
    stay:
      name: Time to stay on
      description: Counted from when neither sensor sees motion.
      default: 30
      selector:
        number: {min: 0, max: 3600, mode: box, unit_of_measurement: s}
    only_if:
      name: Only if
      description: For example, after sunset.
      default: []
      selector:
        condition:

mode: restart
variables:
  first_sensor: !input first_sensor
  last_sensor: !input last_sensor
  steps: !input steps
triggers:
  - trigger: state
    entity_id:
      - !input first_sensor
      - !input last_sensor
    to: "on"
conditions: !input only_if
actions:
  - variables:
      is_at_start: "{{ trigger.entity_id | default(first_sensor) == first_sensor }}"
      in_steps: "{{ {'steps': steps | int} if steps else {} }}"
      seconds: !input seconds
  - action: ws28xx.wipe_on
    target: &light
      entity_id: !input light
    data: "{{ dict(in_steps, style='wipe' if is_at_start else 'wipe_back', transition=seconds) }}"
  - wait_template: "{{ not is_state(first_sensor, 'on') and not is_state(last_sensor, 'on') }}"
  - delay: !input stay
  - alias: Darken towards the end where someone was last seen
    action: ws28xx.wipe_off
    target: *light
    data: "{{ dict(in_steps, style='wipe_back' if is_at_start else 'wipe', transition=seconds) }}"
