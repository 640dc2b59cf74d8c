# Our own assessment. Home Assistant grades only the integrations that it ships.
rules:
  # Bronze
  action-setup: done
  appropriate-polling:
    status: exempt
    comment: Nothing is polled. The link pushes frames, and checks the bridge once a second.
  brands:
    status: done
    comment: The icon is in brand/, as custom integrations keep it.
  common-modules:
    status: done
    comment: The base entities are in entity.py. hub.py stands in for a coordinator.
  config-flow: done
  config-flow-test-coverage: done
  dependency-transparency:
    status: done
    comment: The driver is in this repository. It needs numpy, and serialx from the usb integration. Images need Pillow.
  docs-actions: done
  docs-conditions:
    status: exempt
    comment: The integration has no conditions of its own.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers:
    status: exempt
    comment: The integration has no triggers of its own.
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure:
    status: done
    comment: Adalight has no reply, so for it only the port is tested.
  test-before-setup:
    status: exempt
    comment: >-
      Set-up tries the bridge, and on purpose does not fail without it. Home Assistant's retries
      back off to minutes, while the link reconnects within two seconds and strips can be edited
      in the meantime. The entities are unavailable, and the cause is logged.
  unique-config-entry: done

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable: done
  integration-owner:
    status: todo
    comment: The project has no public address yet, and so no code owner.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: A serial port has no credentials.
  test-coverage: done

  # Gold
  devices: done
  diagnostics: done
  discovery:
    status: done
    comment: For the RP2040 firmware. Other boards have generic USB ids, which are never claimed.
  discovery-update-info: done
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: done
    comment: Strips cannot be detected. Those that the user adds appear without a reload.
  entity-category:
    status: done
    comment: Speed, intensity and palette have none, so that the scene editor captures them.
  entity-device-class: done
  entity-disabled-by-default: done
  entity-translations: done
  exception-translations: done
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: done
    comment: A device goes with its strip or segment.

  # Platinum
  async-dependency: done
  inject-websession:
    status: exempt
    comment: The integration makes no HTTP requests.
  strict-typing: done
