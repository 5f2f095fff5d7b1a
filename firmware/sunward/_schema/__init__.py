"""What sunward.settings is made of. The board unloads all of it once the tracker is built."""


class SettingsError(ValueError):
    """SettingsError(key, reason): a setting that cannot be used. The key is dotted, as in site.latitude."""

    def __str__(self) -> str:
        return "%s %s" % self.args
