// One light as the controls see it: its state, its settings' entities, and its actions.

export class Light {
  #onProblem;
  #registry;
  #ids;

  constructor(hass, entityId, onProblem) {
    this.hass = hass;
    this.entityId = entityId;
    this.#onProblem = onProblem;
  }

  get state() {
    return this.hass.states[this.entityId];
  }

  get attributes() {
    return this.state?.attributes ?? {};
  }

  get isOn() {
    return this.state?.state === "on";
  }

  get isAway() {
    return !this.isOn && this.state?.state !== "off";
  }

  get hasColor() {
    return this.supports("rgb");
  }

  supports(mode) {
    return this.attributes.supported_color_modes?.includes(mode) ?? false;
  }

  get showsStream() {
    const stateOf = (key) => this.hass.states[this.settingId(key)]?.state;
    return this.isOn && stateOf("receiving") === "on" && stateOf("stream") !== "off";
  }

  // The id of one of the light's other entities, such as "speed", unless the user has disabled it.
  settingId(key) {
    const { entities } = this.hass;
    // This is asked at every change in the whole home.
    if (entities !== this.#registry) {
      const device = entities[this.entityId]?.device_id;
      const own = Object.values(entities).filter((entity) =>
        entity.platform === "ws28xx" && entity.device_id === device
      );
      this.#ids = new Map(own.map((entity) => [entity.translation_key, entity.entity_id]));
      this.#registry = entities;
    }
    return this.#ids.get(key);
  }

  turnOn(data) {
    return this.call("light.turn_on", data);
  }

  // Resolves to whether it worked. The card shows why not.
  async call(action, data = {}, entityId = this.entityId) {
    try {
      await this.hass.callService(...action.split("."), data, { entity_id: entityId }, false);
      this.#onProblem();
      return true;
    } catch (error) {
      this.#onProblem(error);
      return false;
    }
  }

  async swatches(kind) {
    if (this.isAway) return {};
    try {
      return await this.hass.callWS({
        type: "ws28xx/card/swatches",
        entity_id: this.entityId,
        kind,
      });
    } catch (error) {
      this.#onProblem(error);
      return {};
    }
  }
}
