exceptions:
  update_failed: "The update failed. {reason}."
  update_not_started: "The new firmware did not start, and the bridge runs {version}."
english_only: [bad_image, cannot_store, cannot_switch]
