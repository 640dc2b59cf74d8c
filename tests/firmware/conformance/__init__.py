"""One suite for docs/protocol.md, run against every bridge in targets/."""
