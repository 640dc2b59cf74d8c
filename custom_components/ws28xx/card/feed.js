// Follows a light's pixels for as long as they are wanted.

const RETRY_MS = 5000;

function bytesOf(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}

export class Feed {
  #listener;
  #hass;
  #entityId;
  #subscription;

  // The listener has `onShape`, `onPixels` and `onProblem`.
  constructor(listener) {
    this.#listener = listener;
  }

  // With no entity it stops.
  follow(hass, entityId) {
    this.#hass = hass;
    const wanted = hass.connected ? entityId : undefined;
    if (wanted === this.#entityId) return;
    if (hass.connected) this.#subscription?.then((stop) => stop()).catch(() => {});
    this.#entityId = wanted;
    this.#subscription = undefined;
    if (wanted) this.#subscribe();
  }

  #subscribe() {
    const { connection } = this.#hass;
    const onFrame = ({ shape, pixels, subscription: id }) => {
      if (this.#subscription !== subscription) return;
      // The next frame comes only after this word, so a slow line or device gets fewer.
      connection.sendMessagePromise({ type: "ws28xx/card/received", subscription: id })
        .catch(() => {});
      if (shape) {
        const leds = shape.leds && bytesOf(shape.leds);
        const places = shape.places && new Float32Array(bytesOf(shape.places).buffer);
        this.#listener.onShape({ ...shape, leds, places });
      }
      this.#listener.onPixels(bytesOf(pixels));
    };
    const request = { type: "ws28xx/card/subscribe", entity_id: this.#entityId };
    // The library would subscribe again before a restarted Home Assistant is ready for it.
    const subscription = connection.subscribeMessage(onFrame, request, { resubscribe: false });
    this.#subscription = subscription;
    subscription.then(
      () => this.#listener.onProblem(),
      (error) => {
        this.#listener.onProblem(error);
        setTimeout(() => this.#subscription === subscription && this.#subscribe(), RETRY_MS);
      },
    );
  }
}
