blueprint:
  name: WS28xx cover of what is playing
  description: >-
    Lays the cover over a matrix while something plays, whether the light is on or off. Afterwards
    the light shows what it did before.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    light:
      name: Matrix
      selector:
        entity:
          filter: {integration: ws28xx, domain: light}
    player:
      name: Media player
      selector:
        entity:
          filter: {domain: media_player}
    fit:
      name: Fit
      default: contain
      selector:
        select:
          options:
            - {value: contain, label: Show the whole cover}
            - {value: cover, label: Fill the matrix and cut off the rest}

mode: restart
variables:
  player: !input player
  playing: &playing [playing, buffering]
  has_cover: "{{ states(player) in playing and state_attr(player, 'entity_picture') is not none }}"
triggers:
  - trigger: state
    entity_id: !input player
    to: *playing
  - trigger: state
    entity_id: !input player
    attribute: entity_picture
  - trigger: state
    entity_id: !input player
    from: *playing
  # An image stays on top for an hour at most, and a radio programme may be longer.
  - trigger: time_pattern
    minutes: /30
conditions:
  - alias: There is a cover to show, or one to take away
    condition: template
    value_template: >-
      {{ has_cover or (trigger.platform == 'state' and trigger.from_state is not none
         and trigger.from_state.state in playing) }}
actions:
  - if: "{{ has_cover }}"
    then:
      - action: ws28xx.show_image
        target: &light
          entity_id: !input light
        data:
          source: !input player
          fit: !input fit
          duration: 3600
          transition: 1
    else:
      - action: ws28xx.end_alert
        target: *light
