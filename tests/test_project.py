"""The layers, the translations and the packaging, held against the code."""

import ast
import json
import re
import string
import tomllib

from homeassistant.helpers import entity_registry as er, selector
from PIL import Image
import pytest
import yaml

from custom_components.ws28xx.driver import VERSION
from custom_components.ws28xx.driver.render.alert import STYLES
from custom_components.ws28xx.driver.render.palettes import PALETTES
from custom_components.ws28xx.services import ACTIONS
from scripts.lib import translations
from scripts.lib.real_home_assistant import INTEGRATION, ROOT, STRINGS
from tests.harness import DOMAIN, add_bridge, open_dialog, submit_strip
from tests.stock_receivers import STOCK_RECEIVERS

ICONS = json.loads((INTEGRATION / "icons.json").read_text())


def nodes(folder, kind):
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, kind):
                yield path, node


def imports(folder):
    """Yield each imported module's name, with relative ones from the integration's folder."""
    for path, node in nodes(folder, ast.Import | ast.ImportFrom):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        else:
            package = path.relative_to(INTEGRATION).parts[: -node.level] if node.level else ()
            yield "." * bool(node.level) + ".".join([*package, node.module or ""])


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [
        ("driver", r"homeassistant|custom_components|voluptuous|probatio|\.(?!driver)"),
        ("driver/render", r"\.driver\.(chips|config|output|link)"),
        ("driver/output", r"\.driver\.(link|render\.effects)"),
        ("driver/link", r"\.driver\.(render|output)"),
    ],
)
def test_layers_keep_apart(folder, forbidden):
    names = set(imports(INTEGRATION / folder))
    assert "numpy" in names
    assert [name for name in names if re.match(forbidden, name)] == []


def test_translations_are_current():
    assert translations.TARGET.read_text("utf-8") == translations.english(), (
        "run scripts/translations"
    )


def placeholders(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}


def test_every_error_is_translated_with_the_details_that_it_has():
    forms = [STRINGS["config"], STRINGS["options"], *STRINGS["config_subentries"].values()]
    texts = [(key, text) for form in forms for key, text in form["error"].items()]
    texts += [(key, entry["message"]) for key, entry in STRINGS["exceptions"].items()]
    raised = {
        call.args[0].value: {keyword.arg for keyword in call.keywords}
        for _, call in nodes(INTEGRATION, ast.Call)
        if getattr(call.func, "id", "") in ("InputError", "LinkError")
        and isinstance(call.args[0], ast.Constant)
    }
    assert set(raised) - {key for key, _ in texts} == set(translations.read()["english_only"])
    for key, text in texts:
        assert placeholders(text) <= raised.get(key, {"device", "limit", "dark"}), key


def check_fields(schema, strings):
    for name, field in schema.schema.items():
        if hasattr(field, "schema"):
            assert strings["sections"][name]["name"]
            check_fields(field.schema, strings["sections"][name])
            continue
        assert strings["data"][name]
        assert strings["data_description"][name]
        if key := field.config.get("translation_key"):
            assert set(field.config["options"]) <= set(STRINGS["selector"][key]["options"])


def check_form(form, strings):
    step = strings["step"][form["step_id"]]
    check_fields(form["data_schema"], step)
    assert placeholders(step.get("description", "")) <= set(form["description_placeholders"] or ())


async def test_every_field_has_a_label_and_a_line_of_help(plug_in, rig):
    hass, entry, subentries = rig.hass, rig.entry, STRINGS["config_subentries"]
    await rig.strip()
    await rig.segment("Shelf")
    for source in ("user", "reconfigure"):
        context = {"source": source, "entry_id": entry.entry_id}
        check_form(
            await hass.config_entries.flow.async_init(DOMAIN, context=context), STRINGS["config"]
        )
    check_form(await hass.config_entries.options.async_init(entry.entry_id), STRINGS["options"])
    for kind, edit in [
        ("strip", None),
        ("strip", "Kitchen"),
        ("segment", None),
        ("segment", "Shelf"),
    ]:
        check_form(await open_dialog(hass, entry, kind, edit), subentries[kind])
    for test in ("color_test", "length_test"):
        fields = {"name": "Hall", "chip": "ws2805", "leds": 1, "pin": 3, test: True}
        check_form(form := await submit_strip(hass, entry, **fields), subentries["strip"])
        hass.config_entries.subentries.async_abort(form["flow_id"])
    for protocol, receiver in STOCK_RECEIVERS.items():
        entry = await add_bridge(hass, plug_in(receiver()).path, protocol=protocol)
        check_form(await open_dialog(hass, entry, "strip"), subentries["strip"])


async def test_every_entity_has_a_name_and_an_icon(rig):
    await rig.strip()
    entities = list(er.async_get(rig.hass).entities.values())
    assert len(entities) == 11
    for entity in entities:
        assert entity.original_name or entity.domain == "light"
        assert (
            entity.original_device_class or ICONS["entity"][entity.domain][entity.translation_key]
        )


def test_every_action_can_be_used_from_the_editor():
    described = yaml.safe_load((INTEGRATION / "services.yaml").read_text())
    assert set(described) == set(ACTIONS) == set(ICONS["services"]) == set(STRINGS["services"])
    for name, action in ACTIONS.items():
        fields, texts = (one[name].get("fields", {}) for one in (described, STRINGS["services"]))
        assert set(fields) == set(texts) == set(action.schema)
        assert all(selector.selector(field["selector"]) for field in fields.values())
        assert all(text["name"] and text["description"] for text in texts.values())
    palettes = described["start_effect"]["fields"]["palette"]["selector"]["select"]["options"]
    assert set(palettes) == {"auto", *PALETTES}
    assert described["alert"]["fields"]["style"]["selector"]["select"]["options"] == list(STYLES)


def test_packaging():
    manifest = json.loads((INTEGRATION / "manifest.json").read_text())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert manifest["version"] == project["version"] == VERSION
    assert list(manifest) == ["domain", "name", *sorted(list(manifest)[2:])]
    assert {"codeowners", "documentation", "issue_tracker"} <= set(manifest)
    assert json.loads((ROOT / "hacs.json").read_text())["name"] == manifest["name"]
    assert (ROOT / "requirements_command.txt").read_text().splitlines()[1:] == project[
        "dependencies"
    ]
    for name, size in (("icon.png", 256), ("icon@2x.png", 512)):
        with Image.open(INTEGRATION / "brand" / name) as icon:
            assert icon.size == (size, size)


def test_the_quality_scale_lists_every_rule_with_a_reason_for_each_exception():
    rules = yaml.safe_load((INTEGRATION / "quality_scale.yaml").read_text())["rules"]
    assert len(rules) >= 52
    for rule in rules.values():
        assert rule == "done" or (rule["status"] in ("done", "exempt", "todo") and rule["comment"])


def test_every_link_in_the_docs_leads_somewhere():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
        return {"", *(re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings)}

    pages, reached = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")], set()
    for page in pages:
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text("utf-8")):
            path, _, anchor = link.partition("#")
            reached.add(target := (page.parent / path).resolve() if path else page)
            assert target.exists(), (page.name, link)
            assert not anchor or anchor in anchors(target), (page.name, link)
    assert set(pages[1:]) <= reached
