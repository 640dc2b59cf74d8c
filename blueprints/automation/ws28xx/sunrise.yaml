blueprint:
  name: WS28xx sunrise alarm
  description: >-
    Rises from darkness through red to a warm white, and stays there. It sets the light's palette
    and speed, which the light then keeps.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    light:
      name: Light
      selector:
        entity:
          filter: {integration: ws28xx, domain: light}
    start:
      name: Start
      description: When the first glow appears.
      default: "06:30:00"
      selector:
        time:
    days:
      name: Days
      default: [mon, tue, wed, thu, fri]
      selector:
        select:
          multiple: true
          mode: list
          options:
            - {value: mon, label: Monday}
            - {value: tue, label: Tuesday}
            - {value: wed, label: Wednesday}
            - {value: thu, label: Thursday}
            - {value: fri, label: Friday}
            - {value: sat, label: Saturday}
            - {value: sun, label: Sunday}
    minutes:
      name: Length
      default: 30
      selector:
        number: {min: 1, max: 100, unit_of_measurement: min}
    brightness:
      name: Brightness at the end
      default: 100
      selector:
        number: {min: 1, max: 100, unit_of_measurement: "%"}

variables:
  minutes: !input minutes
  brightness: !input brightness
triggers:
  - trigger: time
    at: !input start
conditions:
  - condition: time
    weekday: !input days
actions:
  - action: ws28xx.start_effect
    target:
      entity_id: !input light
    data:
      effect: sunrise
      palette: auto
      # Ten minutes at speed 50, and ten times as long at 0.
      speed: "{{ (100 - 50 * log(minutes, 10)) | round }}"
      brightness: "{{ (2.55 * brightness) | round }}"
