"""Settings, each read from the environment variable QUAYLINE_<NAME>."""

from pathlib import Path
from typing import Literal
from urllib.parse import quote

import platformdirs
from pydantic import Field, PositiveFloat, PositiveInt, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="QUAYLINE_", env_ignore_empty=True)

    data_dir: Path = Field(default_factory=lambda: platformdirs.user_data_path("quayline", False))
    # Both may hold a password, so neither is shown.
    database_url: str | None = Field(default=None, repr=False)
    broker_url: str | None = Field(default=None, repr=False)

    threads: PositiveInt | None = None
    # Workers report once a second, so a shorter lease would give living ones up for dead.
    lease_seconds: float = Field(default=15, ge=3)
    log_level: Literal["DEBUG", "INFO", "WARNING", "ERROR"] = "INFO"

    max_run_seconds: PositiveFloat = 600
    max_queued_runs: PositiveInt = 1000
    max_queued_runs_per_user: PositiveInt = 200
    max_request_mb: PositiveInt = 32

    @field_validator("broker_url")
    @classmethod
    def _is_redis(cls, url: str | None) -> str | None:
        if url is not None and not url.startswith(("redis://", "rediss://")):
            raise ValueError("must begin with redis:// or rediss://")
        return url

    @property
    def resolved_database_url(self) -> str:
        file = self.data_dir.resolve() / "quayline.db"
        return self.database_url or f"sqlite:///{quote(str(file))}"
