// One light as the controls see it: its state, its settings' entities, and its actions.

export class Light {
  #onProblem;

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

  // The id of the entity for "speed", "intensity" or "palette", unless the user has disabled it.
  settingId(key) {
    const device = this.hass.entities[this.entityId]?.device_id;
    return Object.values(this.hass.entities).find((entity) =>
      entity.platform === "ws28xx" && entity.device_id === device && entity.translation_key === key
    )?.entity_id;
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
