english_only: [cannot_switch]
