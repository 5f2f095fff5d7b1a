"""A user's own main.py, which builds a bare tracker and adds the radio, an interface and a sensor itself."""

from time import sleep_ms

from sunward import app, radio, storage
from sunward.interfaces import mqtt, web
from sunward.radio import names
from sunward.radio.station import Station
from sunward.sensors import supply

settings = app.load_settings()
added = "wifi", "web", "mqtt", "supply"
tracker = app.build({name: table for name, table in settings.items() if name not in added})

radio.login = settings["wifi"]["ssid"], settings["wifi"]["password"]
station = radio.station = Station("roof")
tracker.watchers += [station, (web if "web" in settings else mqtt).build(settings, tracker)]
battery = supply.build(settings["supply"])


class Battery:
    joined = False

    def step(self, tracker):
        tracker.request(battery.hold, bool(battery.alarming(battery.hold in tracker.holds)))
        if not self.joined and names.is_address(station.address):
            self.joined = True
            storage.log(tracker.follower.clock.guess(), "joined as " + station.address)
        return 1000

    def tell(self, facts):
        facts["battery"] = battery.readings["supply"]()
        return ""


tracker.watchers.append(Battery())
while True:
    sleep_ms(tracker.step())
