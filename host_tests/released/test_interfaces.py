"""What other programs see of a release: `status json`, the page's routes and MQTT's topics."""

import json

import pytest
from support.broker import with_broker
from support.released import gathered, shape
from support.trackers import GOLDEN, rig, status
from support.web import PASSWORD, with_page

STATUS, ROUTES, SETUP_ROUTES, MQTT = map(gathered, ("status", "routes", "setup_routes", "mqtt"))


def lost(old, new, place=""):
    """The keys that are gone, or of another type. One that was null may be anything."""
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return [] if old in (None, new) else [place]
    return [
        found
        for key in old
        for found in (lost(old[key], new[key], f"{place}.{key}") if key in new else [f"{place}.{key}"])
    ]


def test_a_lost_key_is_noticed_and_a_new_one_is_not():
    old = shape({"a": None, "b": 1, "c": {"d": "", "e": []}, "f": None})
    assert lost(old, shape({"a": 1, "b": "1", "c": {"d": ""}, "new": 0})) == [".b", ".c.e", ".f"]


@pytest.mark.parametrize("name", STATUS)
def test_status_keeps_its_keys(name):
    for was in STATUS[name]:
        with rig(**was["given"]) as tracker:
            tracker.run(200)
            assert lost(was["shape"], shape(status(tracker))) == []


def check_reply(reply, releases):
    assert reply.status == 200, reply.text
    for was in releases:
        assert reply.header("Content-Type").split(";")[0] == was["type"]
        if was["shape"]:
            assert lost(was["shape"], shape(json.loads(reply.text))) == []


@pytest.mark.parametrize("route", ROUTES)
def test_a_route_answers(route):
    posts = {
        "POST /api/command": ("snow", 20),
        "POST /api/settings": ({"tracking": {"min_elevation": 50}}, 90),
    }
    body, elevation = posts[route] if route.startswith("POST") else (None, 40.7)
    with with_page() as tracker:
        tracker.run(30)
        check_reply(tracker.lan.ask(route.split()[1], body), ROUTES[route])
        tracker.run(30)
        assert tracker.angles()[1] == pytest.approx(elevation, abs=0.4)


@pytest.mark.parametrize("route", SETUP_ROUTES)
def test_a_route_of_the_set_up_page_answers(route):
    method, path = route.split()
    with with_page() as tracker:
        for name in "settings.json", "checked.json", "position.json":
            del tracker.flash.files[name]
        tracker.run(5)
        form = {"board": "pico-28byj48", "time": tracker.true_seconds(), "at_home": True, **GOLDEN}
        form |= {"password": PASSWORD, "ssid": "home", "wifi_password": "wifi secret"}
        check_reply(tracker.lan.ask(path, form if method == "POST" else None, None), SETUP_ROUTES[route])
        if method == "POST":
            tracker.run(60)
            assert tracker.angles() == pytest.approx([185, 40.7], abs=0.5)
            assert tracker.lan.ask("/api/settings").status == 200 and tracker.air.access_point is None


@pytest.mark.parametrize("name", MQTT)
def test_mqtt_keeps_its_topics(name):
    for was in MQTT[name]:
        with with_broker(**was["given"]) as tracker:
            broker = tracker.broker
            tracker.run(30)
            assert broker.command("stow") == "ok: held by stow"
            assert set(was["topics"]) <= {topic for topic, _, _ in broker.published}
            assert broker.on("/available") == ["online"]
            assert lost(was["shape"], shape(broker.status())) == []
            entities = json.loads(broker.on("/config")[0])["components"].values()
            assert was["entities"].items() <= {(one["unique_id"], one["platform"]) for one in entities}


def test_mqtt_hears_its_group_its_wind_and_home_assistant():
    with with_broker(commands=["snow"], wind_topic="weather/wind") as tracker:
        broker = tracker.broker
        tracker.run(30)
        broker.deliver("sunward/all/command", "snow")
        broker.deliver("homeassistant/status", "online")
        tracker.run(15)
        broker.deliver("weather/wind", "20")
        tracker.run(15)
        assert (broker.status()["holds"], broker.status()["remote_wind"]) == (["wind", "snow"], 20)
        assert len(broker.on("/config")) == 2
